import * as wording from "../../diagnostics/wording/syntax.ts";
import type { CostBound, CostTerm } from "../ast.ts";
import type { Node } from "../match.ts";
import { between } from "../tokens.ts";
import { decimalDigits, type Findings } from "./literals.ts";

export function boundOf(node: Node, findings: Findings): CostBound {
  if (node.kind === "<int>") return { kind: "steps", digits: decimalDigits(node.token.text) };
  if (node.token.text !== "O") findings.push(wording.respell(node.token.text, "O", node.child(0).span));
  return { kind: "order", term: groupOf(node.child(1), findings) };
}

function groupOf(node: Node, findings: Findings): CostTerm {
  const terms = node.items((chain) => chainOf(chain, findings));
  if (terms.length !== 1) findings.push(wording.misplaced("costGroup", node.span));
  return terms[0] ?? { kind: "number", digits: "1", span: node.span };
}

function factorOf(node: Node, findings: Findings): CostTerm {
  const { span, token } = node;
  if (node.kind === "costGroup") return { ...groupOf(node, findings), span };
  if (node.kind === "<int>") return { kind: "number", digits: decimalDigits(token.text), span };
  if (node.kind !== "size") return { kind: "name", name: token.text, span };
  const method = node.child(2);
  if (method.token.text !== "len") findings.push(wording.respell(method.token.text, "len", method.span));
  return { kind: "size", name: token.text, span };
}

/** From loosest to tightest: `+`; `*` or nothing; `log x`; `^`; `log(x)`. */
function chainOf(node: Node, findings: Findings): CostTerm {
  const links = node.all(1).map((link) => ({ operator: link.optional(0)?.kind ?? "", factor: link.child(1) }));
  let position = 0;
  const nextIs = (operator: string) => links[position]?.operator === operator;
  const take = () => links[position++]?.factor ?? node;
  const join = (kind: "sum" | "product" | "power", left: CostTerm, right: CostTerm): CostTerm => ({
    kind,
    left,
    right,
    span: between(left.span, right.span),
  });

  function atom(factor: Node): CostTerm {
    if (factor.kind !== "<name>" || factor.token.text !== "log" || !nextIs("")) return factorOf(factor, findings);
    const next = take();
    const operand = next.kind === "costGroup" ? atom(next) : power(next);
    return { kind: "log", operand, span: between(factor.span, operand.span) };
  }
  function power(factor: Node): CostTerm {
    const base = atom(factor);
    return nextIs("^") ? join("power", base, power(take())) : base;
  }
  function product(factor: Node): CostTerm {
    let term = power(factor);
    while (nextIs("*") || nextIs("")) term = join("product", term, power(take()));
    return term;
  }
  let term = product(node.child(0));
  while (nextIs("+")) term = join("sum", term, product(take()));
  return term;
}
