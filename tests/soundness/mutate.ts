// Small changes to a function's body, of the kinds that real mistakes are.
import * as build from "../../src/tree/build.ts";
import type { Expr } from "../../src/tree/expr.ts";
import type { FunctionDefinition } from "../../src/tree/program.ts";
import { typeKey } from "../../src/tree/types.ts";
import { isLoop, type Node, nodesOf } from "../../src/tree/walk.ts";

const NEIGHBOURS = new Map(
  Object.entries({
    "+": ["-"],
    "-": ["+"],
    "*": ["+"],
    "/": ["*", "%"],
    "%": ["/"],
    "<": ["<=", ">"],
    "<=": ["<", ">="],
    ">": [">=", "<"],
    ">=": [">", "<="],
    "==": ["!="],
    "!=": ["=="],
    "&&": ["||"],
    "||": ["&&"],
  }),
);

function replacementsOf(node: Node, { params }: FunctionDefinition): Node[] {
  const shifted = (expr: Expr) => [1, -1].map((by) => build.binary("+", expr, build.int(by)));
  switch (node.kind) {
    case "int":
      return shifted(node);
    case "bool":
      return [{ ...node, value: !node.value }];
    case "local": {
      const alike = params.filter(({ id, type }) => id !== node.local.id && typeKey(type) === typeKey(node.type));
      return [...alike.map((local) => ({ ...node, local })), ...(node.type.kind === "int" ? shifted(node) : [])];
    }
    case "binary": {
      const isJoin = node.operator === "+" && node.type.kind !== "int";
      const swapped = { ...node, left: node.right, right: node.left };
      return isJoin ? [swapped] : (NEIGHBOURS.get(node.operator) ?? []).map((operator) => ({ ...node, operator }));
    }
    case "if":
      return [{ ...node, condition: build.not(node.condition) }];
    case "forRange":
    case "range":
      return [{ ...node, inclusive: !node.inclusive }];
    case "break":
      return [{ ...node, kind: "continue" }];
    case "continue":
      return [{ ...node, kind: "break" }];
    case "block": {
      const removable = node.statements.filter((each) => each.kind === "assign" || each.value?.type.kind === "unit");
      const without = (gone: Node) => ({ ...node, statements: node.statements.filter((each) => each !== gone) });
      return removable.filter(({ kind }) => kind !== "let").map(without);
    }
    default:
      return [];
  }
}

function replaced(data: unknown, old: Node, next: Node): unknown {
  if (data === old) return next;
  if (typeof data !== "object" || data === null || "mutable" in data) return data;
  if (Array.isArray(data)) return data.map((item) => replaced(item, old, next));
  return Object.fromEntries(Object.entries(data).map(([key, part]) => [key, replaced(part, old, next)]));
}

/** Each keeps the function's loops and variables, so what was inferred of the original can be stated of it. */
export function mutantsOf(definition: FunctionDefinition): { at: Node; make(): FunctionDefinition }[] {
  const nodes = definition.body ? nodesOf(definition.body) : [];
  const measures = new Set(nodes.filter(isLoop).flatMap((loop) => loop.decreases.flatMap(nodesOf)));
  return nodes
    .filter((node) => !measures.has(node))
    .flatMap((at) =>
      replacementsOf(at, definition).map((next) => ({
        at,
        make: () => ({ ...definition, body: replaced(definition.body, at, next) as Expr }),
      })),
    );
}
