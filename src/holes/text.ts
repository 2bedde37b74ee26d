import type { Expr } from "../tree/expr.ts";
import { printExpr } from "../tree/print.ts";
import type { Hole } from "./find.ts";

/** An expression as it would be written in a hole, whose type is known there. */
export function textOf(expr: Expr, { module, node }: Hole): string {
  const isEmpty = expr.kind === "map" ? expr.entries.length === 0 : expr.kind === "set" && expr.items.length === 0;
  if (isEmpty && expr.type.kind === node.type.kind) return "{}";
  const isStatements = expr.kind === "block" && !expr.result && expr.statements.length > 0;
  const text = printExpr(expr, module.spell);
  return isStatements ? text.slice("{ ".length, -" }".length) : text;
}
