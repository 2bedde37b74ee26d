import type { Span } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/type.ts";
import { repeatForTimes } from "../../diagnostics/wording/type-foreign.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, ExprOf, Statement } from "../../tree/expr.ts";
import { BOOL, FLOAT, INT, listOf, type Type } from "../../tree/types.ts";
import { after, between, declared, hoist, isSimple, read, ungrouped } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { check, coerce, join, maybeNone, noteConflict, repeatOfText } from "../infer/expect.ts";
import { fitAll, fits, widest } from "../infer/fit.ts";
import { hasSameShape } from "../infer/solver.ts";
import { inferData, isIntLiteral } from "./arguments.ts";
import { optionalOperand } from "./members.ts";
import { assume } from "./narrowing.ts";

type Binary = Ast.Expr & { kind: "binary" };
type Kind = "int" | "float" | "string" | "duration" | "datetime";

/** The kind of the result, by `left operator right`. */
const ARITHMETIC = new Map<string, Kind>([
  ...["+", "-", "*", "/", "%"].flatMap((operator) =>
    (["int", "float"] as const).map((kind): [string, Kind] => [`${kind} ${operator} ${kind}`, kind]),
  ),
  ["string + string", "string"],
  ["duration + duration", "duration"],
  ["duration - duration", "duration"],
  ["duration * int", "duration"],
  ["int * duration", "duration"],
  ["duration / int", "duration"],
  ["datetime + duration", "datetime"],
  ["datetime - duration", "datetime"],
  ["datetime - datetime", "duration"],
]);

export const checkCondition = (cx: Context, node: Ast.Expr, what: string): Expr =>
  check(cx, node, BOOL, () => say.reasons.condition(what));

/** What the right operand can learn from the left one. */
export function operandHint(cx: Context, left: Expr): Type | undefined {
  return cx.head(left.type).kind === "list" ? left.type : undefined;
}

export function inferArithmetic(cx: Context, node: Binary, operator: Ast.ArithmeticOperator, hint?: Type): Expr {
  const wanted = cx.wanted(hint);
  const left = inferData(cx, node.left, wanted?.kind === "list" ? wanted : undefined);
  const right = inferData(cx, node.right, wanted?.kind === "list" ? wanted : operandHint(cx, left));
  return arithmetic(cx, operator, left, right, node.span, wanted);
}

export function arithmetic(
  cx: Context,
  operator: Ast.ArithmeticOperator,
  left: Expr,
  right: Expr,
  span: Span,
  wanted?: Type,
): Expr {
  const operands = [left, right];
  if (operands.some(({ type }) => cx.isFaulty(type))) return cx.invalid(span, operands);
  const open = operands.find(({ type }) => cx.solver.isOpen(type));
  if (open) {
    const other = open === left ? right : left;
    const known = cx.wanted(other.type) ?? INT;
    const isTime = known.kind === "duration" || known.kind === "datetime";
    const isVague = known.kind === "unknown" || known.kind === "never" || isIntLiteral(other);
    const scales = operator === "*" || operator === "/";
    const byPlace =
      wanted &&
      ARITHMETIC.has(
        `${wanted.kind} ${operator} ${known.kind === "int" && wanted.kind === "duration" ? "int" : wanted.kind}`,
      )
        ? wanted
        : undefined;
    const timed: Type = scales ? INT : { kind: "duration" };
    const guess = () =>
      cx.solver.unify(
        open.type,
        isTime ? timed : isVague ? (byPlace ?? (wanted?.kind === "list" ? wanted : INT)) : known,
      );
    if (isVague || isTime || !guess()) return cx.stall(open.type, open.span, operands, guess);
  }
  const kindOf = (operand: Expr, other: Expr) => {
    const [own, others] = [cx.head(operand.type).kind, cx.head(other.type).kind];
    return own === "never" || (others === "float" && fits(cx, operand, FLOAT)) ? others : own;
  };
  const [first, second] = [kindOf(left, right), kindOf(right, left)];
  if (first === "never") return left;
  const kind = ARITHMETIC.get(`${first} ${operator} ${second}`);
  if (kind) {
    const [a = left, b = right] = kind === "float" ? (fitAll(cx, operands, () => FLOAT) ?? []) : operands;
    return { kind: "binary", operator, left: a, right: b, type: { kind }, span };
  }
  if (operator === "+" && first === "list" && second === "list") {
    const {
      exprs: [a = left, b = right],
      type,
    } = join(cx, operands, wanted?.kind === "list" ? wanted : undefined, (model) =>
      say.reasons.operand(operator, model.span, cx.show(model.type)),
    );
    return { kind: "binary", operator, left: a, right: b, type, span };
  }
  const inner = operands.map(({ type }) => cx.wanted(type)?.kind);
  const wouldDo =
    inner.includes("unknown") ||
    ARITHMETIC.has(inner.join(` ${operator} `)) ||
    inner.every((each) => each === "list" || each === "int" || each === "float");
  return cx.fail(
    (wouldDo && noneAmong(cx, operands)) || wrongOperands(cx, operator, left, right, span),
    span,
    operands,
  );
}

/** One error for all the optionals among some operands. */
function noneAmong(cx: Context, operands: Expr[]) {
  const optionals = operands.filter((operand) => operand.kind !== "none" && cx.head(operand.type).kind === "optional");
  const [first, second] = optionals.map((operand) => maybeNone(cx, operand));
  return first?.edits && second?.edits ? { ...first, edits: [...first.edits, ...second.edits] } : first;
}

function wrongOperands(cx: Context, operator: string, left: Expr, right: Expr, span: Span) {
  const [repeat] = [left, right].flatMap((operand) => repeatOfText(cx, operand) ?? []);
  if (repeat && [left, right].some(({ type }) => cx.head(type).kind === "string")) return repeatForTimes(repeat);
  noteConflict(cx, left.type, right.type);
  const describe = (operand: Expr, other: Expr) => {
    const list = cx.head(other.type);
    const { span, type } = operand;
    return {
      span,
      source: cx.source(span),
      type: cx.show(type),
      kind: cx.head(type).kind,
      only:
        operand.kind === "list" && operand.items.length === 1
          ? cx.source(span).slice(1, -1).replace(/,\s*$/, "").trim()
          : undefined,
      isItem: list.kind === "list" && fits(cx, operand, list.item),
    };
  };
  return say.operands(span, operator, describe(left, right), describe(right, left));
}

export function inferUnary(cx: Context, node: Ast.Expr & { kind: "unary" }, hint?: Type): Expr {
  const { operator, span } = node;
  if (operator === "!") {
    const operand = cx.infer(node.operand, BOOL);
    const type = cx.head(operand.type);
    if (type.kind === "optional" && !fits(cx, { ...operand, type: type.inner }, BOOL)) {
      return cx.fail(say.negatedOptional(span, cx.source(node.operand.span), cx.show(type)), span, [operand], BOOL);
    }
    return {
      kind: "unary",
      operator,
      operand: coerce(cx, operand, BOOL, () => say.reasons.condition("`!`")),
      type: BOOL,
      span,
    };
  }
  const operand = cx.infer(node.operand);
  const { type } = operand;
  const isNumber = (each?: Type) => !!each && ["int", "float", "duration", "never"].includes(each.kind);
  const wanted = cx.wanted(hint);
  if (cx.solver.isOpen(type))
    return cx.stall(
      type,
      operand.span,
      [operand],
      () => cx.solver.unify(type, wanted && isNumber(wanted) ? wanted : INT),
      type,
    );
  if (isNumber(cx.head(type))) return { kind: "unary", operator, operand, type, span };
  if (!cx.isFaulty(type))
    cx.report(isNumber(cx.wanted(type)) ? maybeNone(cx, operand) : say.notNegatable(span, cx.show(type)));
  return cx.invalid(span, [operand]);
}

/** Checks code that may be skipped: what it proves is forgotten, and what it assigns stays so. */
export function perhaps<T>(cx: Context, action: () => T): T {
  const before = cx.narrowed;
  const result = action();
  if (cx.narrowed !== before) cx.narrowed = before.filter((fact) => cx.narrowed.includes(fact));
  return result;
}

export function inferLogical(cx: Context, node: Binary, operator: "&&" | "||" | "==>"): Expr {
  const left = checkCondition(cx, node.left, `\`${operator}\``);
  const right = perhaps(cx, () => {
    assume(cx, node.left, operator !== "||");
    return checkCondition(cx, node.right, `\`${operator}\``);
  });
  return { kind: "binary", operator, left, right, type: BOOL, span: node.span };
}

export function inferRange(cx: Context, node: Binary): ExprOf<"range"> {
  const from = check(cx, node.left, INT, say.reasons.range);
  const to = check(cx, node.right, INT, say.reasons.range);
  return { kind: "range", from, to, inclusive: node.operator === "..=", type: listOf(INT), span: node.span };
}

export function inferFallback(cx: Context, node: Binary, hint?: Type): Expr {
  const { span } = node;
  const { value: left, inner } = optionalOperand(cx, node.left, (type) =>
    say.neverNone(node.left.span, span, "??", type),
  );
  const isUseful = inner && cx.head(inner).kind !== "unknown";
  const right = perhaps(cx, () => {
    return cx.infer(node.right, isUseful || !hint || cx.head(hint).kind === "unit" ? inner : cx.wanted(hint));
  });
  if (!inner) return cx.invalid(span, [left, right], left.type);
  const staysOptional = cx.head(right.type).kind === "optional" && cx.head(inner).kind !== "optional";
  if (!staysOptional) {
    const fallback = coerce(cx, right, inner, () => say.reasons.fallback(left.span, cx.show(left.type)));
    return { kind: "binary", operator: "??", left, right: fallback, type: inner, span };
  }
  // `??` itself always unwraps, so a fallback that may be none takes a match.
  const { type } = left;
  const local = cx.newLocal(`$${cx.locals.length}`, inner);
  const arms: ExprOf<"match">["arms"] = [
    {
      pattern: { kind: "some", inner: { kind: "bind", local } },
      body: { kind: "some", value: read(local, left.span), type, span: left.span },
    },
    { pattern: { kind: "none" }, body: coerce(cx, right, type, () => say.reasons.fallback(left.span, cx.show(type))) },
  ];
  return { kind: "match", subject: left, arms, type, span };
}

function compare(cx: Context, operator: Ast.ComparisonOperator, first: Expr, second: Expr, span: Span): Expr {
  const seesOptional = first.kind === "none" || second.kind === "none";
  const operands = seesOptional ? [declared(first), declared(second)] : [first, second];
  const [a, b] = [cx.head((operands[0] ?? first).type), cx.head((operands[1] ?? second).type)];
  const isOrder = operator !== "==" && operator !== "!=";
  const isLopsided =
    isOrder && (a.kind === "optional") !== (b.kind === "optional") && a.kind !== "unknown" && b.kind !== "unknown";
  const wouldLoseFields =
    (a.kind === "record" || b.kind === "record") &&
    [a, b].every(({ kind }) => kind === "record" || kind === "named") &&
    !hasSameShape(a, b);
  const type = widest(cx, a, b);
  const [left, right] = (!isLopsided && !wouldLoseFields && fitAll(cx, operands, () => type)) || [];
  if (left && right) {
    if (!seesOptional) cx.requireComparable(type, span);
    return { kind: "binary", operator, left, right, type: BOOL, span };
  }
  return cx.fail(
    (isLopsided && noneAmong(cx, operands)) || wrongOperands(cx, operator, first, second, span),
    span,
    operands,
    BOOL,
  );
}

export function inferComparison(cx: Context, node: Ast.Expr & { kind: "comparison" }): Expr {
  const chain = (first: Expr, from: Ast.Expr, [link, ...rest]: typeof node.links): Expr => {
    if (!link) return first;
    const isHole = ungrouped(link.operand).kind === "hole";
    const hint = isHole || !["int", "optional"].includes(cx.head(first.type).kind) ? first.type : cx.wanted(first.type);
    let [left, right] = [first, inferData(cx, link.operand, hint?.kind === "int" && !isHole ? undefined : hint)];
    const span = between(from.span, link.operand.span);
    if (rest.length === 0) return compare(cx, link.operator, left, right, span);
    const statements: Statement[] = [];
    if (!isSimple(right)) {
      left = isSimple(left, true) ? left : hoist(cx, left, statements);
      right = hoist(cx, right, statements);
    }
    const { errorCount } = cx;
    const head = compare(cx, link.operator, left, right, span);
    const middle = cx.errorCount > errorCount ? cx.invalid(right.span) : { ...right };
    const tail = perhaps(cx, () => chain(middle, link.operand, rest));
    return after(statements, {
      kind: "binary",
      operator: "&&",
      left: head,
      right: tail,
      type: BOOL,
      span: between(from.span, node.span),
    });
  };
  return chain(inferData(cx, node.first), node.first, node.links);
}
