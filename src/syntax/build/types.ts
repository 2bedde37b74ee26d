import type { PathList, TypeNode } from "../ast.ts";
import type { Node } from "../match.ts";
import { between } from "../tokens.ts";
import { nameOf, pathOf } from "./literals.ts";

export function typeOf(node: Node): TypeNode {
  let type = plainType(node.child(0));
  for (const { token } of node.all(1)) {
    for (let end = token.end - token.text.length + 1; end <= token.end; end++) {
      type = { kind: "optional", inner: type, span: { start: node.token.start, end } };
    }
  }
  return type;
}

function plainType(node: Node): TypeNode {
  const { span } = node;
  switch (node.kind) {
    case "namedType":
      return { kind: "named", path: pathOf(node.child(0)), args: node.optional(1)?.items(typeOf) ?? [], span };
    case "recordType": {
      const fields = node.items((field) => ({ name: nameOf(field.child(0)), type: typeOf(field.child(2)) }));
      return { kind: "record", fields, span };
    }
    case "functionType":
      return { kind: "function", params: node.child(1).items(typeOf), ...outcomeOf(node.child(2)), span };
    default: {
      const items = node.items(typeOf);
      return items.length === 1 && items[0] ? { ...items[0], span } : { kind: "tuple", items, span };
    }
  }
}

interface Outcome {
  result?: TypeNode;
  errors?: PathList;
  effects?: PathList;
}

/** What follows the parameters of a function or a function type. */
export function outcomeOf(node: Node): Outcome {
  const pathList = (at: number): PathList | undefined => {
    const [mark, paths] = [node.optional(at), node.optional(at + 1)];
    return mark && paths && { items: paths.items(pathOf), span: between(mark.span, paths.span) };
  };
  const [result, errors, effects] = [node.optional(1), pathList(2), pathList(4)];
  return { ...(result && { result: typeOf(result) }), ...(errors && { errors }), ...(effects && { effects }) };
}
