// Child numbers follow the rules of mortise.ohm.
import type { Span } from "../../diagnostics/diagnostic.ts";
import * as wording from "../../diagnostics/wording/syntax.ts";
import type { Clause, Declaration, FunctionDeclaration, Name, Parameter, Variant } from "../ast.ts";
import type { Node } from "../match.ts";
import { between, isCapitalised } from "../tokens.ts";
import { blockOf, clausesOf, expressionOf } from "./expressions.ts";
import { type Findings, nameOf, pathOf, textOf } from "./literals.ts";
import { outcomeOf, typeOf } from "./types.ts";

type Preamble = Pick<FunctionDeclaration, "isPublic" | "doc" | "attributes" | "span">;

const docOf = ({ token: { doc } }: Node) => (doc === undefined ? {} : { doc });

export function declarationOf(root: Node, findings: Findings): Declaration {
  const node = root.child(2);
  const pub = root.optional(1);
  const span = between(root.span, node.span);
  const attributes = root.all(0).map((attribute) => nameOf(attribute.child(1)));
  const preamble = { isPublic: pub !== undefined, ...docOf(pub ?? node), ...docOf(root), attributes, span };
  const named = () => ({ ...preamble, name: capitalised(node.child(1), findings) });
  if ((node.kind === "import" || node.kind === "test") && (pub || attributes.length > 0)) {
    findings.push(wording.needlessPreamble(node.kind, { start: span.start, end: node.span.start }));
  }
  switch (node.kind) {
    case "function":
      return functionOf(node, preamble, (pub ?? node).span, findings);
    case "struct": {
      const fields: Parameter[] = [];
      const clauses: Clause[] = [];
      node.optional(3)?.items((member) => {
        if (member.kind === "parameter") fields.push(parameterOf(member, findings));
        else clauses.push(...clausesOf([member], "struct", findings));
      });
      const kind = node.token.kind === "error" ? "error" : "struct";
      return { kind, ...named(), typeParams: typeParameters(node), fields, clauses };
    }
    case "enum": {
      const variants = node.child(3).items((variant) => variantOf(variant, findings));
      return { kind: "enum", ...named(), typeParams: typeParameters(node), variants };
    }
    case "alias":
      return { kind: "alias", ...named(), typeParams: typeParameters(node), type: typeOf(node.child(4)) };
    case "constant": {
      const type = node.optional(3);
      const value = expressionOf(node.child(5), findings);
      return { kind: "constant", ...preamble, name: nameOf(node.child(1)), ...(type && { type: typeOf(type) }), value };
    }
    case "effect": {
      const operations = node.child(2).items((item) => operationOf(item, preamble.isPublic, findings));
      return { kind: "effect", ...named(), operations };
    }
    case "test":
      return { kind: "test", title: titleOf(node.child(1), findings), body: blockOf(node.child(2), findings), span };
    default:
      return importOf(node, span, findings);
  }
}

function capitalised(node: Node, findings: Findings): Name {
  const name = nameOf(node);
  if (!isCapitalised(name.text)) findings.push(wording.needsCapital(name.text, name.span));
  return name;
}

const typeParameters = (declaration: Node): Name[] => declaration.optional(2)?.items(nameOf) ?? [];

function functionOf(node: Node, preamble: Preamble, opening: Span, findings: Findings): FunctionDeclaration {
  const body = node.optional(6);
  return {
    kind: "function",
    ...preamble,
    name: nameOf(node.child(1)),
    typeParams: typeParameters(node),
    params: node.child(3).items((parameter) => parameterOf(parameter, findings)),
    ...outcomeOf(node.child(4)),
    // An empty outcome ends where the parameters do.
    signature: between(opening, node.child(4).span),
    clauses: clausesOf(node.all(5), "function", findings),
    ...(body && { body: blockOf(body, findings) }),
  };
}

function operationOf(node: Node, isPublic: boolean, findings: Findings): FunctionDeclaration {
  const preamble = { isPublic, ...docOf(node), attributes: [], span: node.span };
  const { body, ...operation } = functionOf(node, preamble, node.span, findings);
  if (body) findings.push(wording.misplaced("operationBody", body.span));
  return operation;
}

function parameterOf(node: Node, findings: Findings): Parameter {
  const value = node.optional(4);
  return {
    name: nameOf(node.child(0)),
    type: typeOf(node.child(2)),
    ...(value && { default: expressionOf(value, findings) }),
    ...docOf(node),
    span: node.span,
  };
}

function variantOf(node: Node, findings: Findings): Variant {
  const fields = node.optional(1)?.items((field) => {
    const label = field.optional(0);
    return { ...(label && { name: nameOf(label.child(0)) }), type: typeOf(field.child(1)) };
  });
  return { name: capitalised(node.child(0), findings), fields: fields ?? [], ...docOf(node), span: node.span };
}

function titleOf(node: Node, findings: Findings): string {
  const text = textOf(node, findings, ({ span }) => {
    findings.push(wording.misplaced("interpolatedTitle", span));
    return { kind: "invalid", span };
  });
  return text.kind === "text" ? text.parts.filter((part) => typeof part === "string").join("") : "";
}

function importOf(node: Node, span: Span, findings: Findings): Declaration {
  const alias = node.optional(5);
  const names = node.optional(3)?.items((item) => {
    const renamed = item.optional(2);
    return { name: nameOf(item.child(0)), ...(renamed && { alias: nameOf(renamed) }) };
  });
  if (alias && names) findings.push(wording.misplaced("renamedNames", alias.span));
  const module = pathOf(node.child(1));
  return { kind: "import", module, ...(alias && { alias: nameOf(alias) }), ...(names && { names }), span };
}
