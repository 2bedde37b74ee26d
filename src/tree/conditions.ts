import type { Expr } from "./expr.ts";
import { nodesOf } from "./walk.ts";

/** The operands of a run of `&&`, in order. */
export function conjunctsOf(expr: Expr): Expr[] {
  return expr.kind === "binary" && expr.operator === "&&" ? [expr.left, expr.right].flatMap(conjunctsOf) : [expr];
}

/** Evaluating it again, with no variable changed, gives the same value and does nothing else. */
export function isRepeatable(expr: Expr): boolean {
  return nodesOf(expr).every((node) => {
    if (node.kind === "call") return node.effects.length === 0;
    if (node.kind === "apply") return node.callee.type.kind === "function" && node.callee.type.effects.length === 0;
    return !["assign", "mutate", "hole", "invalid", "spawn", "await"].includes(node.kind);
  });
}
