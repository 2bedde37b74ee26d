import * as build from "../../../tree/build.ts";
import { oppositeOf } from "../../../tree/conditions.ts";
import type { Expr } from "../../../tree/expr.ts";

/** `!condition`, with the `!` pushed inward as far as it goes. */
export function negated(condition: Expr): Expr {
  if (condition.kind === "unary") return condition.operand;
  if (condition.kind !== "binary") return build.not(condition);
  const { operator, left, right } = condition;
  if (operator === "&&" || operator === "||")
    return build.binary(operator === "&&" ? "||" : "&&", negated(left), negated(right));
  const opposite = oppositeOf(condition);
  return opposite ? { ...condition, operator: opposite } : build.not(condition);
}
