import type { BinaryOperator, Expr, ExprOf } from "./expr.ts";
import { nodesOf } from "./walk.ts";

/** The operands of a run of `&&`, in order. */
export function conjunctsOf(expr: Expr): Expr[] {
  return expr.kind === "binary" && expr.operator === "&&" ? [expr.left, expr.right].flatMap(conjunctsOf) : [expr];
}

const OPPOSITES: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

/** The comparison that is true just where this one is false. With NaN, `a < b` and `a >= b` are both false. */
export function oppositeOf({ operator, left }: ExprOf<"binary">): BinaryOperator | undefined {
  const mayBeNan = operator !== "==" && operator !== "!=" && ["float", "parameter"].includes(left.type.kind);
  return mayBeNan ? undefined : OPPOSITES[operator];
}

/** Evaluating it again, with no variable changed, gives the same value and does nothing else. */
export function isRepeatable(expr: Expr): boolean {
  return nodesOf(expr).every((node) => {
    if (node.kind === "call") return node.effects.length === 0;
    if (node.kind === "apply") return node.callee.type.kind === "function" && node.callee.type.effects.length === 0;
    return !["assign", "mutate", "hole", "invalid", "spawn", "await"].includes(node.kind);
  });
}
