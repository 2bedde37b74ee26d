// What may change: a `var`, or a part of one.
import type { Finding, SpanEdit } from "../../diagnostics/diagnostic.ts";
import { changeInContract } from "../../diagnostics/wording/effect.ts";
import * as say from "../../diagnostics/wording/type-changes.ts";
import type { Expr, Local, Place, PlaceStep } from "../../tree/expr.ts";
import type { Context } from "../infer/context.ts";

/** The variable that `expr` is a part of, and the way down to it; else the part that is in the way. */
export function trace(cx: Context, expr: Expr): Place | Expr {
  if (expr.kind === "local") return expr.local.name.startsWith("$") ? expr : { local: expr.local, steps: [] };
  const { type, span } = expr;
  const below = (target: Expr, step: PlaceStep) => {
    const place = trace(cx, target);
    return "steps" in place ? { ...place, steps: [...place.steps, step] } : place;
  };
  switch (expr.kind) {
    case "field":
      return below(expr.target, { kind: "field", name: expr.name, type, span });
    case "item":
      return below(expr.target, { kind: "item", position: expr.position, type, span });
    case "unwrap":
      return below(expr.value, { kind: "unwrap", type, span });
    case "index":
      return cx.head(expr.target.type).kind === "string"
        ? expr
        : below(expr.target, { kind: "index", index: expr.index, type, span });
    default:
      return expr;
  }
}

/** Undefined after an error, which is reported. `by` is the method that changes it, if one does. */
export function placeOf(cx: Context, expr: Expr, by?: string): Place | undefined {
  const place = trace(cx, expr);
  if (!("steps" in place)) {
    const isLost = place.kind === "invalid" || (place.kind === "block" && place.result?.kind === "invalid");
    if (isLost) return undefined;
    const isConstant = place.kind === "call" && !cx.source(place.span).endsWith(")");
    cx.report(say.notAPlace(expr.span, place.kind === "index" ? "character" : isConstant ? "constant" : "value", by));
    return undefined;
  }
  const mistake = whyUnchangeable(cx, place.local, expr, by);
  if (!mistake) return place;
  // One `let` that should be a `var` is one mistake, however often the variable is changed.
  if (!cx.unchangeable.has(place.local)) cx.report(mistake);
  cx.unchangeable.add(place.local);
  return place;
}

function whyUnchangeable(cx: Context, local: Local, { span }: Expr, by?: string): Finding | undefined {
  const { sealed } = cx.frame;
  const binding = cx.lookUp(local.name);
  if (sealed && local.id < sealed.floor) {
    return sealed.by === "contract"
      ? changeInContract(span, local.name)
      : say.captured(span, local.name, sealed.by, binding?.span);
  }
  if (local.mutable || !binding) return undefined;
  const { statement, body, role } = binding;
  let edit: SpanEdit | undefined;
  if (statement && cx.source(statement.span).startsWith("let")) {
    edit = { span: { start: statement.span.start, end: statement.span.start + "let".length }, text: "var" };
  } else if (body?.kind === "block" && cx.text[body.span.start] === "{")
    edit = say.shadowingVar(cx.text, body, local.name);
  return say.immutable(span, local.name, role, binding.span, by, edit);
}

/** A copy of a place's expression, with each index replaced, outermost list first. */
export function withIndexes(expr: Expr, replace: (index: Expr) => Expr): Expr {
  if (expr.kind === "unwrap") return { ...expr, value: withIndexes(expr.value, replace) };
  if (expr.kind === "index") return { ...expr, target: withIndexes(expr.target, replace), index: replace(expr.index) };
  return expr.kind === "field" || expr.kind === "item"
    ? { ...expr, target: withIndexes(expr.target, replace) }
    : { ...expr };
}
