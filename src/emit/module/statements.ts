// The top-level statements of generated JavaScript, with the names that each declares and mentions.
import { type AnyNode, type Node, parse } from "acorn";
import { full } from "acorn-walk";

export interface TopLevel {
  node: AnyNode;
  declares: string[];
  /** Local ones too. The code's makers give no local a top-level name, so those can't be confused. */
  mentions: Set<string>;
}

/** Without the names of properties. */
export function variablesIn(root: Node): string[] {
  const names: string[] = [];
  full(root, (node) => {
    if (node.type === "Identifier") names.push(node.name);
  });
  return names;
}

function declaredBy(node: AnyNode): string[] {
  switch (node.type) {
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => variablesIn(id));
    case "ImportDeclaration":
      return node.specifiers.map(({ local }) => local.name);
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return node.id ? [node.id.name] : [];
    default:
      return [];
  }
}

export const statementsIn = (code: string): TopLevel[] =>
  parse(code, { ecmaVersion: "latest", sourceType: "module", locations: true }).body.map((node) => ({
    node,
    declares: declaredBy(node),
    mentions: new Set(variablesIn(node)),
  }));
