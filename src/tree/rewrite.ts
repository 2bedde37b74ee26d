import type { Expr, Local } from "./expr.ts";
import { localsOf, nodesOf } from "./walk.ts";

/** Parts of a node that hold no expression to rewrite. */
const LEAVES = new Set(["type", "typeArgs", "span", "scope"]);

export interface Rewrite {
  /** Tried on each expression, outermost first. `inside` rewrites its parts and leaves it as it is. */
  expr?(expr: Expr, inside: () => Expr): Expr | undefined;
  /** For each variable, wherever it is bound or read. */
  local?(local: Local): Local;
}

export function rewriteExpr(root: Expr, rewrite: Rewrite): Expr {
  const copyPart = (key: string, part: unknown): unknown => {
    if (LEAVES.has(key)) return part;
    // A step of a place has a kind and a type too, but is no expression.
    return key === "steps" && Array.isArray(part) ? part.map(copyParts) : copy(part);
  };
  const copyParts = (data: object): object =>
    Object.fromEntries(Object.entries(data).map(([key, part]) => [key, copyPart(key, part)]));
  const copy = (data: unknown): unknown => {
    if (typeof data !== "object" || data === null) return data;
    if (Array.isArray(data)) return data.map(copy);
    if ("mutable" in data) return rewrite.local?.(data as Local) ?? data;
    const inside = () => copyParts(data) as Expr;
    return "kind" in data && "type" in data ? (rewrite.expr?.(data as Expr, inside) ?? inside()) : copyParts(data);
  };
  return copy(root) as Expr;
}

/** The variables that something inside `root` declares. */
export function boundLocals(root: Expr): Local[] {
  return nodesOf(root).flatMap((node) => {
    if (node.kind === "lambda") return node.params;
    if (node.kind === "match") return node.arms.flatMap((arm) => localsOf(arm.pattern));
    if (node.kind === "try") return node.catches.flatMap((clause) => clause.local ?? []);
    if (node.kind === "handle") return node.arms.flatMap((arm) => arm.params);
    return [...("pattern" in node ? localsOf(node.pattern) : []), ...("counter" in node ? [node.counter] : [])];
  });
}

/** The variables that `root` reads and doesn't declare. */
export function freeLocals(root: Expr): Local[] {
  const bound = new Set(boundLocals(root).map(({ id }) => id));
  const read = nodesOf(root).flatMap((node) =>
    node.kind === "local" && !bound.has(node.local.id) ? [node.local] : [],
  );
  return [...new Map(read.map((local) => [local.id, local])).values()];
}
