// Expressions, statements and clauses, which all contain each other. Child numbers follow the rules of mortise.ohm.
import * as wording from "../../diagnostics/wording/syntax.ts";
import { foreign } from "../../diagnostics/wording/syntax-foreign.ts";
import type { Argument, ArithmeticOperator, Block, Clause, Condition, Expr, MatchArm, Statement } from "../ast.ts";
import type { Node } from "../match.ts";
import { between, isCapitalised, NULLS } from "../tokens.ts";
import { boundOf } from "./cost.ts";
import { type Entry, recordOrMap, structLiteral } from "./entries.ts";
import { type Findings, nameOf, numberOf, pathOf, textOf } from "./literals.ts";
import { applyPrecedence } from "./operators.ts";
import { bindingOf, patternOf } from "./patterns.ts";
import { typeOf } from "./types.ts";

export function expressionOf(node: Node, findings: Findings): Expr {
  const first = operandOf(node.child(0), findings);
  const operators = node.all(1);
  if (operators.length === 0) return first;
  const operands = node.child(2);
  const links = operators.map(({ token }, at) => ({
    operator: token,
    operand: operandOf(operands.child(at), findings),
  }));
  return applyPrecedence(first, links);
}

function operandOf(node: Node, findings: Findings): Expr {
  let operand = primaryOf(node.child(1), findings);
  for (const postfix of node.all(2)) operand = withPostfix(operand, postfix.child(1), findings);
  for (const { token } of node.all(0).reverse()) {
    const { kind } = token;
    const span = between(token, operand.span);
    if (kind === "-" || kind === "!") operand = { kind: "unary", operator: kind, operand, span };
    else operand = { kind: kind as "perform" | "spawn" | "await", operand, span };
  }
  return operand;
}

function withPostfix(target: Expr, node: Node, findings: Findings): Expr {
  const span = between(target.span, node.span);
  switch (node.kind) {
    case "member":
      return { kind: "member", target, name: nameOf(node.child(1)), optional: node.token.kind === "?.", span };
    case "arguments":
      return { kind: "call", callee: target, args: node.items((item) => argumentOf(item, findings)), span };
    case "list": {
      const indexes = node.items((item) => expressionOf(item, findings));
      // `Map[K, V]` is a type, which `as:` takes.
      if (indexes.length > 1 && isCapitalised(lastName(target)))
        return { kind: "index", target, index: { kind: "tuple", items: indexes, span: node.span }, span };
      if (indexes.length !== 1) findings.push(wording.misplaced("indexCount", node.span));
      return { kind: "index", target, index: indexes[0] ?? { kind: "invalid", span }, span };
    }
    case "entries":
      return structLiteral(target, entriesOf(node, findings), span, findings);
    default:
      return { kind: node.kind === "?" ? "mark" : "force", operand: target, span };
  }
}

const lastName = (node: Expr): string =>
  node.kind === "name" ? node.name : node.kind === "member" ? node.name.text : "";

function argumentOf(node: Node, findings: Findings): Argument {
  const label = node.optional(0);
  const value = expressionOf(node.child(1), findings);
  return label ? { name: nameOf(label.child(0)), value } : { value };
}

function entriesOf(node: Node, findings: Findings): Entry[] {
  return node.items((entry) => {
    if (entry.kind === "base") return { key: expressionOf(entry.child(1), findings), isBase: true };
    const value = entry.optional(2);
    return {
      key: expressionOf(entry.child(0), findings),
      value: value && expressionOf(value, findings),
      isBase: false,
    };
  });
}

function primaryOf(node: Node, findings: Findings): Expr {
  const { kind, span } = node;
  switch (kind) {
    case "<name>":
    case "<Name>":
    case "self":
      return { kind: "name", name: node.token.text, span };
    case "<int>":
    case "<float>":
      return numberOf(node.token);
    case "true":
    case "false":
      return { kind: "bool", value: kind === "true", span };
    case "none":
    case "break":
    case "continue":
      return { kind, span };
    case "<hole>":
      return { kind: "hole", name: node.token.text.slice(1), span };
    case "text":
      return textOf(node, findings, (part) => part.items((item) => expressionOf(item, findings))[0] as Expr);
    case "parentheses": {
      const items = node.items((item) => expressionOf(item, findings));
      if (items.length > 1) return { kind: "tuple", items, span };
      return items[0] ? { kind: "group", inner: items[0], span } : { kind: "unit", span };
    }
    case "list":
      return { kind, items: node.items((item) => expressionOf(item, findings)), span };
    case "entries":
      return recordOrMap(entriesOf(node, findings), span, findings);
    case "block":
      return blockOf(node, findings);
    case "if":
      return ifOf(node, findings);
    default:
      return constructOf(node, findings);
  }
}

function constructOf(node: Node, findings: Findings): Expr {
  const { kind, span } = node;
  const expression = (index: number) => expressionOf(node.child(index), findings);
  switch (kind) {
    case "lambda":
      return { kind, params: lambdaParameters(node.child(0), findings), body: bodyOf(node.child(2), findings), span };
    case "quantifier": {
      const quantifier = node.token.kind === "forall" ? "forall" : "exists";
      const pattern = patternOf(node.child(1), findings);
      return { kind, quantifier, pattern, source: expression(3), body: expression(5), span };
    }
    case "match": {
      const subject = expression(1);
      const arms = node.child(2).items((arm) => armOf(arm, findings));
      // As a name it would match everything, and the arms below it would never run.
      for (const { pattern, guard } of arms.slice(0, -1)) {
        if (pattern.kind !== "bind" || guard || !NULLS.has(pattern.name.text)) continue;
        findings.push(foreign("null", pattern.span, [{ span: pattern.span, text: "none" }]));
      }
      return { kind, subject, arms, span };
    }
    case "return": {
      const value = node.optional(1);
      return { kind, ...(value && { value: expressionOf(value, findings) }), span };
    }
    case "throw":
      return { kind, value: expression(1), span };
    case "try": {
      const body = blockOf(node.child(1), findings);
      const catches = node.all(2).map((clause) => {
        const error = clause.optional(3);
        const body = blockOf(clause.child(4), findings);
        return { name: nameOf(clause.child(1)), ...(error && { error: pathOf(error) }), body, span: clause.span };
      });
      return { kind, body, catches, span };
    }
    case "handle": {
      const body = blockOf(node.child(1), findings);
      const arms = node.child(3).items((arm) => ({
        operation: pathOf(arm.child(0)),
        params: arm.child(1).items(nameOf),
        body: bodyOf(arm.child(3), findings),
        span: arm.span,
      }));
      return { kind, body, arms, span };
    }
    default:
      return { kind: "scope", body: blockOf(node.child(1), findings), span };
  }
}

function lambdaParameters(node: Node, findings: Findings): (Expr & { kind: "lambda" })["params"] {
  if (node.kind === "<name>") return [{ pattern: bindingOf(nameOf(node)) }];
  return node.items((parameter) => {
    const type = parameter.optional(2);
    return { pattern: patternOf(parameter.child(0), findings), ...(type && { type: typeOf(type) }) };
  });
}

function armOf(node: Node, findings: Findings): MatchArm {
  const guard = node.optional(2);
  return {
    pattern: patternOf(node.child(0), findings),
    ...(guard && { guard: expressionOf(guard, findings) }),
    body: bodyOf(node.child(4), findings),
    span: node.span,
  };
}

/** The body of an arm or a lambda. */
function bodyOf(node: Node, findings: Findings): Expr {
  const statement = statementOf(node, findings);
  if (statement.kind === "expression") return statement.value;
  return { kind: "block", statements: [statement], span: statement.span };
}

function ifOf(node: Node, findings: Findings): Expr {
  const branch = (keyword: Node, head: Node, body: Node): Expr & { kind: "if" } => ({
    kind: "if",
    condition: conditionOf(head, findings),
    body: blockOf(body, findings),
    span: between(keyword.span, node.span),
  });
  const first = branch(node.child(0), node.child(1), node.child(2));
  let last = first;
  node.all(4).forEach((keyword, at) => {
    const next = branch(keyword, node.child(5).child(at), node.child(6).child(at));
    last.otherwise = next;
    last = next;
  });
  const otherwise = node.optional(8);
  if (otherwise) last.otherwise = blockOf(otherwise, findings);
  return first;
}

function conditionOf(node: Node, findings: Findings): Condition {
  const pattern = node.optional(1);
  return { ...(pattern && { pattern: patternOf(pattern, findings) }), value: expressionOf(node.child(3), findings) };
}

export function blockOf(node: Node, findings: Findings): Block {
  return { kind: "block", statements: node.items((item) => statementOf(item, findings)), span: node.span };
}

function statementOf(node: Node, findings: Findings): Statement {
  const { kind, span } = node;
  switch (kind) {
    case "simple": {
      const first = expressionOf(node.child(0), findings);
      const value = node.optional(2);
      if (!value) return { kind: "expression", value: first, span };
      const operator = node.optional(1)?.kind.slice(0, -1) as ArithmeticOperator | "";
      return {
        kind: "assign",
        target: first,
        ...(operator && { operator }),
        value: expressionOf(value, findings),
        span,
      };
    }
    case "let": {
      const type = node.optional(3);
      const pattern = patternOf(node.child(1), findings);
      const value = expressionOf(node.child(5), findings);
      return { kind, mutable: node.token.kind === "var", pattern, ...(type && { type: typeOf(type) }), value, span };
    }
    case "for": {
      const filter = node.optional(5);
      return {
        kind,
        pattern: patternOf(node.child(1), findings),
        source: expressionOf(node.child(3), findings),
        ...(filter && { filter: expressionOf(filter, findings) }),
        clauses: clausesOf(node.all(6), "loop", findings),
        body: blockOf(node.child(7), findings),
        span,
      };
    }
    case "while": {
      const condition = conditionOf(node.child(1), findings);
      const clauses = clausesOf(node.all(2), "loop", findings);
      return { kind, condition, clauses, body: blockOf(node.child(3), findings), span };
    }
    default:
      return { kind: "assert", condition: expressionOf(node.child(1), findings), span };
  }
}

const CLAUSES_OF = {
  function: ["requires", "ensures", "example", "decreases", "cost"],
  loop: ["invariant", "decreases"],
  struct: ["invariant"],
};

export function clausesOf(nodes: Node[], owner: keyof typeof CLAUSES_OF, findings: Findings): Clause[] {
  return nodes.flatMap((node): Clause[] => {
    const { span, token } = node;
    if (!CLAUSES_OF[owner].includes(token.kind)) {
      findings.push(wording.misplacedClause(token.kind, owner, CLAUSES_OF[owner], node.child(0).span));
      return [];
    }
    if (node.kind === "cost") return [{ kind: "cost", bound: boundOf(node.child(2), findings), span }];
    if (node.kind === "measures") {
      const measures = [node.child(1), ...node.all(3)].map((measure) => expressionOf(measure, findings));
      return [{ kind: "decreases", measures, span }];
    }
    const kind = token.kind as "requires" | "ensures" | "example" | "invariant";
    return [{ kind, condition: expressionOf(node.child(1), findings), span }];
  });
}
