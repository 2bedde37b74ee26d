import type { BinaryOperator } from "./expr.ts";

/** How tightly each form binds, loosest first. An `open` form, such as a lambda, reaches as far right as it can. */
export const LEVEL = {
  open: 0,
  implication: 1,
  or: 2,
  and: 3,
  comparison: 4,
  pipe: 5,
  fallback: 6,
  range: 7,
  sum: 8,
  product: 9,
  prefix: 10,
  postfix: 11,
} as const;

export const LEVEL_OF: Record<BinaryOperator, number> = {
  "==>": LEVEL.implication,
  "||": LEVEL.or,
  "&&": LEVEL.and,
  "==": LEVEL.comparison,
  "!=": LEVEL.comparison,
  "<": LEVEL.comparison,
  "<=": LEVEL.comparison,
  ">": LEVEL.comparison,
  ">=": LEVEL.comparison,
  "??": LEVEL.fallback,
  "+": LEVEL.sum,
  "-": LEVEL.sum,
  "*": LEVEL.product,
  "/": LEVEL.product,
  "%": LEVEL.product,
};
