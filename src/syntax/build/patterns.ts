import * as wording from "../../diagnostics/wording/syntax.ts";
import type { Name, Pattern } from "../ast.ts";
import type { Node } from "../match.ts";
import { isCapitalised } from "../tokens.ts";
import { type Findings, nameOf, numberOf, pathOf, textOf } from "./literals.ts";

export const bindingOf = (name: Name): Pattern =>
  name.text === "_" ? { kind: "wildcard", span: name.span } : { kind: "bind", name, span: name.span };

export function patternOf(node: Node, findings: Findings): Pattern {
  const first = optionOf(node.child(0), findings);
  const others = node.all(2).map((option) => optionOf(option, findings));
  return others.length === 0 ? first : { kind: "or", options: [first, ...others], span: node.span };
}

function optionOf(node: Node, findings: Findings): Pattern {
  const { span } = node;
  switch (node.kind) {
    case "namedPattern":
      return namedPattern(node, findings);
    case "none":
      return { kind: "none", span };
    case "true":
    case "false":
      return { kind: "literal", value: { kind: "bool", value: node.kind === "true", span }, span };
    case "numberPattern": {
      const operand = numberOf(node.child(1).token);
      return {
        kind: "literal",
        value: node.optional(0) ? { kind: "unary", operator: "-", operand, span } : operand,
        span,
      };
    }
    case "text": {
      const value = textOf(node, findings, (interpolation) => {
        findings.push(wording.misplaced("interpolatedPattern", interpolation.span));
        return { kind: "invalid", span };
      });
      return { kind: "literal", value, span };
    }
    case "tuplePattern": {
      const items = node.items((item) => patternOf(item, findings));
      if (items.length > 1) return { kind: "tuple", items, span };
      return items[0] ?? { kind: "literal", value: { kind: "unit", span }, span };
    }
    case "listPattern":
      return listPattern(node, findings);
    default:
      return { kind: "struct", fields: fieldPatterns(node, findings), span };
  }
}

function namedPattern(node: Node, findings: Findings): Pattern {
  const { span } = node;
  const path = pathOf(node.child(0));
  const inside = node.optional(1);
  const name = path.names.length === 1 ? path.names[0] : undefined;
  if (!inside) return name && !isCapitalised(name.text) ? bindingOf(name) : { kind: "variant", path, span };
  if (inside.kind === "fieldPatterns") return { kind: "struct", path, fields: fieldPatterns(inside, findings), span };
  const args = inside.items((argument) => {
    const label = argument.optional(0);
    return { ...(label && { name: nameOf(label.child(0)) }), pattern: patternOf(argument.child(1), findings) };
  });
  if (name?.text !== "some") return { kind: "variant", path, args, span };
  if (args.length !== 1) findings.push(wording.misplaced("someArity", span));
  return { kind: "some", inner: args[0]?.pattern ?? { kind: "wildcard", span }, span };
}

function fieldPatterns(node: Node, findings: Findings): { name: Name; pattern: Pattern }[] {
  return node
    .items((field) => {
      if (field.kind === "..") return [];
      const name = nameOf(field.child(0));
      const pattern = field.optional(2);
      return [{ name, pattern: pattern ? patternOf(pattern, findings) : bindingOf(name) }];
    })
    .flat();
}

function listPattern(node: Node, findings: Findings): Pattern {
  const list: Pattern & { kind: "list" } = { kind: "list", before: [], after: [], span: node.span };
  node.items((item) => {
    if (item.kind !== "restPattern") (list.rest ? list.after : list.before).push(patternOf(item, findings));
    else if (list.rest) findings.push(wording.misplaced("secondRest", item.span));
    else {
      const name = item.optional(1);
      list.rest = name ? bindingOf(nameOf(name)) : { kind: "wildcard", span: item.span };
    }
  });
  return list;
}
