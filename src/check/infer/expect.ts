// Checks expressions against the types that their places want, and says what is wrong when they don't fit.
import type { Finding, Span } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/type.ts";
import { repeatForTimes } from "../../diagnostics/wording/type-foreign.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { innerTypes, NEVER, type Type, UNIT } from "../../tree/types.ts";
import { fieldsOfType } from "../names/written-types.ts";
import { withoutValue } from "./build.ts";
import type { Context } from "./context.ts";
import { branchesOf, fit, fitAll, fits, widest } from "./fit.ts";
import { hasSameShape } from "./solver.ts";

/** Put into words only when there is a mistake. */
export type Why = () => say.Reason;

export const check = (cx: Context, node: Ast.Expr, type: Type, why?: Why): Expr =>
  coerce(cx, cx.infer(node, type), type, why);

export function coerce(cx: Context, expr: Expr, type: Type, why?: Why): Expr {
  const fitted = fit(cx, expr, type);
  if (fitted) return fitted;
  noteConflict(cx, expr.type, type);
  const culprit = blame(cx, expr, type);
  return cx.fail(describe(cx, culprit.expr, culprit.type, why?.()), expr.span, [expr], type);
}

export const isUnit = (cx: Context, type: Type | undefined): boolean => !!type && cx.head(type).kind === "unit";

export const diverges = (cx: Context, expr: Expr): boolean => cx.head(expr.type).kind === "never";

/** The last part of a block, an arm or a lambda: where Unit is wanted, its value is dropped. */
export function inferTail(cx: Context, node: Ast.Expr, hint?: Type): Expr {
  const expr = cx.infer(node, hint);
  if (!isUnit(cx, hint) || isUnit(cx, expr.type) || diverges(cx, expr)) return expr;
  return withoutValue(expr);
}

/** The one type of several branches or items, and each of them made to fit it. */
export function join(cx: Context, exprs: Expr[], hint: Type | undefined, why: (first: Expr) => say.Reason) {
  const live = exprs.filter((expr) => !diverges(cx, expr));
  const [first] = live;
  if (!first) return { exprs, type: NEVER };
  const isGuided = hint !== undefined && cx.head(hint).kind !== "unknown";
  const guided = isGuided ? fitAll(cx, exprs, () => hint) : undefined;
  if (guided && hint) return { exprs: guided, type: hint };
  const common = live.reduce((type, expr) => widest(cx, type, expr.type), first.type);
  const joined = fitAll(cx, exprs, () => common);
  if (joined) return { exprs: joined, type: common };
  const followsHint = isGuided && live.some((expr) => fits(cx, expr, hint));
  const type = followsHint ? hint : fits(cx, first, common) ? common : first.type;
  const model = live.find((expr) => fits(cx, expr, type)) ?? first;
  // When several differ from the model it may be the odd one out, so only the first is reported.
  let isReported = false;
  const fitted = exprs.map((expr) => {
    const result = fit(cx, expr, type);
    if (result || (isReported && !followsHint)) return result ?? cx.invalid(expr.span, [expr], type);
    isReported = true;
    return coerce(cx, expr, type, () => why(blameless(model)));
  });
  return { exprs: fitted, type: followsHint ? type : { kind: "unknown" as const } };
}

const blameless = (expr: Expr): Expr => (expr.kind === "block" && expr.result ? blameless(expr.result) : expr);

/** Where an inferred type would have done as an optional or a Float, asks for a pass with that. */
export function noteConflict(cx: Context, first: Type, second: Type): void {
  const [a, b] = [cx.head(first), cx.head(second)];
  if (hasSameShape(a, b)) {
    const others = innerTypes(b);
    for (const [index, inner] of innerTypes(a).entries()) noteConflict(cx, inner, others[index] ?? inner);
    return;
  }
  if (a.kind === "unknown" || b.kind === "unknown") return;
  const wide = widest(cx, a, b);
  const narrow = cx.head(wide).kind === a.kind ? second : first;
  const source = cx.solver.source(narrow);
  if (source === undefined || !["optional", "float"].includes(cx.head(wide).kind)) return;
  for (const origin of cx.origins) {
    if (cx.solver.source(origin.type) === source) cx.widenings.push({ ...origin, type: widest(cx, narrow, wide) });
  }
}

/** The smallest part of `expr` that is at fault. */
function blame(cx: Context, expr: Expr, type: Type): { expr: Expr; type: Type } {
  const target = cx.wanted(type) ?? type;
  const branches = branchesOf(expr);
  let parts = branches.map((branch) => ({ expr: branch, type }));
  if (expr.kind === "list" && target.kind === "list")
    parts = expr.items.map((item) => ({ expr: item, type: target.item }));
  if (expr.kind === "tuple" && target.kind === "tuple" && target.items.length === expr.items.length) {
    parts = expr.items.map((item, index) => ({ expr: item, type: target.items[index] ?? UNIT }));
  }
  const wrong = parts.filter((part) => !fits(cx, part.expr, part.type));
  const [first] = wrong;
  // A part that the checker made up has no text of its own to repair.
  const isWritten = first && (first.expr.span.start !== expr.span.start || first.expr.span.end !== expr.span.end);
  return isWritten && wrong.length === 1 ? blame(cx, first.expr, first.type) : { expr, type };
}

/** For an optional that is used as if it were its value. */
export function maybeNone(cx: Context, expr: Expr, reason?: say.Reason): Finding {
  const type = cx.head(expr.type);
  const isNested = type.kind === "optional" && cx.head(type.inner).kind === "optional";
  return say.maybeNone(expr.span, cx.source(expr.span), cx.show(type), !isNested, reason);
}

/** The name in `text.repeat(n)`, which makes a list here and a String in other languages. */
export function repeatOfText(cx: Context, expr: Expr): Span | undefined {
  const [text] = expr.kind === "call" && expr.callee === "@list.repeat" ? expr.args : [];
  if (!text || cx.head(text.type).kind !== "string") return undefined;
  const isPlain = text.span.start > expr.span.start && cx.source(expr.span).startsWith("repeat");
  const start = isPlain ? expr.span.start : cx.text.indexOf("repeat", text.span.end);
  return start < 0 || start >= expr.span.end ? undefined : { start, end: start + "repeat".length };
}

function describe(cx: Context, expr: Expr, type: Type, reason?: say.Reason): Finding {
  const actual = cx.head(expr.type);
  const target = cx.wanted(type) ?? type;
  const repeat = target.kind === "string" && repeatOfText(cx, expr);
  if (repeat) return repeatForTimes(repeat);
  const fitsAs = (other: Type) => fits(cx, { kind: "invalid", type: other, span: expr.span }, type);
  if (actual.kind === "optional" && expr.kind !== "none" && expr.kind !== "some" && fitsAs(actual.inner)) {
    return maybeNone(cx, expr, reason);
  }
  const mismatch = {
    span: expr.span,
    source: cx.source(expr.span),
    expected: cx.show(type),
    actual: cx.show(actual),
    reason,
  };
  if (actual.kind === "function" && target.kind === "function") {
    const extra = [...actual.effects, ...actual.errors].filter(
      (id) => ![...target.effects, ...target.errors].includes(id),
    );
    if (fitsAs({ ...actual, errors: [], effects: [] }))
      return say.doesTooMuch(
        mismatch,
        extra.map((id) => cx.spell(id)),
      );
  }
  if (actual.kind === "function" && actual.params.length === 0 && fitsAs(actual.result)) return say.notCalled(mismatch);
  const [tested, more] = target.kind === "function" && cx.head(target.result).kind === "bool" ? target.params : [];
  if (tested && !more && actual.kind !== "function" && !cx.solver.isOpen(tested) && fits(cx, expr, tested))
    return say.itemForTest(mismatch);
  if (actual.kind === "unit" && expr.kind === "if" && !expr.otherwise) return say.missingElse(mismatch);
  if (actual.kind === "unit" && expr.kind === "block") return say.missingValue(mismatch);
  if (actual.kind === "unit" && expr.kind === "mutate") return say.changesInPlace(mismatch);
  if (expr.kind === "none") return say.noneNotAllowed(mismatch);
  if (expr.kind === "list" && target.kind === "set" && fitsAs({ kind: "set", item: innerTypes(actual)[0] ?? UNIT })) {
    return say.convertible(mismatch, "literal", "set");
  }
  const available = target.kind === "record" && fieldsOfType(cx.scope, actual);
  if (available) {
    const lacking = target.fields.filter(({ name }) => !available.some((field) => field.name === name));
    if (lacking.length > 0)
      return say.lacksFields(
        mismatch,
        lacking.map(({ name }) => name),
      );
  }
  if (target.kind === "parameter" || actual.kind === "parameter") {
    return say.rigidParameter(mismatch, cx.show(target.kind === "parameter" ? target : actual));
  }
  return say.convertible(mismatch, actual.kind, target.kind);
}
