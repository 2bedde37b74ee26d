// Small pieces of typed tree that the removal of sugar needs.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Local, Statement } from "../../tree/expr.ts";
import { UNIT } from "../../tree/types.ts";
import type { Context } from "./context.ts";

export const read = (local: Local, span: Span): Expr => ({ kind: "local", local, type: local.type, span });

export const statementOf = (value: Expr): Statement => ({ kind: "expression", value, span: value.span });

export const between = (first: Span, last: Span): Span => ({ start: first.start, end: last.end });

export const ungrouped = (node: Ast.Expr): Ast.Expr => (node.kind === "group" ? ungrouped(node.inner) : node);

/** An optional as it is declared, whatever is known of it here. */
export const declared = (expr: Expr): Expr => (expr.kind === "unwrap" && expr.narrowed ? expr.value : expr);

export const after = (statements: Statement[], result: Expr, span = result.span): Expr =>
  statements.length === 0 ? result : { kind: "block", statements, result, type: result.type, span };

export const withoutValue = (expr: Expr): Expr => ({
  kind: "block",
  statements: [statementOf(expr)],
  type: UNIT,
  span: expr.span,
});

/** Whether evaluating it twice in a row does no harm. With `anytime`, neither does evaluating it later. */
export function isSimple(expr: Expr, anytime = false): boolean {
  switch (expr.kind) {
    case "int":
    case "float":
    case "bool":
    case "string":
    case "unit":
    case "none":
      return true;
    case "local":
      return !(anytime && expr.local.mutable);
    case "field":
    case "item":
      return isSimple(expr.target, anytime);
    case "unary":
      return isSimple(expr.operand, anytime);
    case "some":
      return isSimple(expr.value, anytime);
    case "unwrap":
      return expr.narrowed && isSimple(expr.value, anytime);
    default:
      return false;
  }
}

/** Evaluates `value` in a new `let`, and gives what reads it. */
export function hoist(cx: Context, value: Expr, statements: Statement[]): Expr {
  const local = cx.newLocal(`$${cx.locals.length}`, value.type);
  statements.push({ kind: "let", pattern: { kind: "bind", local }, value, span: value.span });
  return read(local, value.span);
}

/** Makes `values` safe to evaluate as listed, though those in `written` must be evaluated in that order. */
export function inWrittenOrder(cx: Context, values: Expr[], written: Expr[], statements: Statement[]): Expr[] {
  const ordered = written.filter((value) => !isSimple(value, true));
  const positions = ordered.map((value) => values.indexOf(value));
  if (positions.every((position, index) => position >= (positions[index - 1] ?? 0))) return values;
  const hoisted = new Map(ordered.map((value) => [value, hoist(cx, value, statements)]));
  return values.map((value) => hoisted.get(value) ?? value);
}
