// Fields, tuple items, indexes, `?.`, `?` and `!`.
import type { Finding, Span } from "../../diagnostics/diagnostic.ts";
import { opaqueType } from "../../diagnostics/wording/library.ts";
import { needlessMark } from "../../diagnostics/wording/lint.ts";
import * as say from "../../diagnostics/wording/type.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, ExprOf } from "../../tree/expr.ts";
import { INT, isLibraryId, listOf, optionalOf, STRING, type Type } from "../../tree/types.ts";
import { declared, read, ungrouped } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { check, maybeNone, noteConflict } from "../infer/expect.ts";
import { lookUp } from "../names/scope.ts";
import { BROKEN, isOpaque } from "../names/symbols.ts";
import { fieldsOfType, structFields } from "../names/written-types.ts";
import { inferData } from "./arguments.ts";
import { instantiate } from "./data-types.ts";
import { callOverloaded } from "./invoke.ts";
import { narrow } from "./narrowing.ts";
import { mapHint } from "./overloads.ts";
import { dottedNames, isKnownValue, resolveDotted, symbolValue } from "./references.ts";
import { foreignQualifier, unknownFieldOf, unknownQualifier } from "./suggest.ts";

type Member = Ast.Expr & { kind: "member" };

/** For each `a?.b` that is optional only by its `?.`: how to go on from `b`. */
const chains = new WeakMap<Expr, (next: (value: Expr) => Expr, span: Span) => Expr>();

/** What `next` makes of the value in `subject`, or none. */
function whenPresent(cx: Context, subject: Expr, inner: Type, next: (value: Expr) => Expr, span: Span): Expr {
  const local = cx.newLocal(`$${cx.locals.length}`, inner);
  const build = (value: Expr, whole: Span): Expr => {
    if (cx.isFaulty(value.type)) return cx.invalid(whole, [subject, value]);
    if (cx.solver.isOpen(value.type)) return cx.stall(value.type, whole, [subject, value]);
    const isOptional = cx.head(value.type).kind === "optional";
    const type = isOptional ? value.type : optionalOf(value.type);
    const arms = [
      {
        pattern: { kind: "some", inner: { kind: "bind", local } },
        body: isOptional ? value : { kind: "some", value, type, span: whole },
      },
      { pattern: { kind: "none" }, body: { kind: "none", type, span: whole } },
    ] satisfies ExprOf<"match">["arms"];
    const result: Expr = { kind: "match", subject, arms, type, span: whole };
    if (!isOptional) chains.set(result, (further, outer) => build(further(value), outer));
    return result;
  };
  const { narrowed } = cx;
  const value = next(read(local, subject.span));
  cx.narrowed = narrowed.filter((fact) => cx.narrowed.includes(fact));
  return build(value, span);
}

/** `a?.b.c` skips `.c` too when `a` is none. `needsValue` tells whether `next` can't take the optional itself. */
function goOn(
  written: Ast.Expr,
  target: Expr,
  span: Span,
  next: (value: Expr) => Expr,
  needsValue: (value: Expr) => boolean,
): Expr {
  const chain = written.kind === "group" ? undefined : chains.get(target);
  return chain && needsValue(target) ? chain(next, span) : next(target);
}

/** Checks what stands before the dot of `member`, and gives what `next` makes of it. */
export function withTarget(
  cx: Context,
  member: Member,
  span: Span,
  next: (value: Expr) => Expr,
  needsValue = (_: Expr) => true,
  hint?: Type,
): Expr {
  const call = ungrouped(member.target);
  const mayMark = member.optional && !cx.marked.has(call);
  if (mayMark) cx.marked.add(call);
  const target = inferData(cx, member.target, hint);
  if (!member.optional) return goOn(member.target, target, span, next, needsValue);
  const mark = { start: member.target.span.end, end: cx.text.indexOf("?", member.target.span.end) + 1 };
  if (mayMark && cx.failing.has(call))
    return next({ ...target, span: { start: member.target.span.start, end: mark.end } });
  const subject = declared(target);
  if (cx.solver.isOpen(subject.type)) cx.solver.unify(subject.type, optionalOf(cx.variable(member, "inner")));
  const type = cx.head(subject.type);
  if (type.kind === "optional") return whenPresent(cx, subject, type.inner, next, span);
  if (!cx.isFaulty(type))
    cx.report(needlessMark({ start: mark.end - 1, end: mark.end }, cx.source(member.target.span), true));
  return next(target);
}

/** What a dotted name means, if it is no field or method of a value. */
export function resolveMember(cx: Context, node: Member, call?: Ast.Expr & { kind: "call" }) {
  const names = dottedNames(cx, node);
  if (!names) return undefined;
  const owner = lookUp(cx.scope, names[0]?.text ?? "");
  if (owner?.kind === "struct" && isOpaque(owner)) {
    cx.report(opaqueType((call ?? node).span, owner.name, !call?.args.length));
    return BROKEN;
  }
  const isLibrary = owner?.kind === "module" && isLibraryId(owner.scope.name);
  const habit = isLibrary && !owner.scope.declared.has(node.name.text) && foreignQualifier(cx, names, call);
  if (habit) {
    cx.report(habit);
    return BROKEN;
  }
  const symbol = resolveDotted(cx, names);
  const mistake = symbol || isKnownValue(cx, names[0]?.text ?? "") ? undefined : unknownQualifier(cx, names, call);
  if (mistake) cx.report(mistake);
  return mistake ? BROKEN : symbol;
}

export function inferMember(cx: Context, node: Member, hint?: Type): Expr {
  const symbol = resolveMember(cx, node);
  if (symbol) return symbolValue(cx, symbol, node, hint);
  return narrow(
    cx,
    node,
    withTarget(cx, node, node.span, (target) => fieldOf(cx, target, node)),
  );
}

export function selectField(cx: Context, target: Expr, name: string, span: Span): Expr | undefined {
  const type = cx.head(target.type);
  const item = type.kind === "tuple" && /^\d+$/.test(name) ? type.items[Number(name)] : undefined;
  if (item) return { kind: "item", target, position: Number(name), type: item, span };
  const field = fieldsOfType(cx.scope, type)?.find((each) => each.name === name);
  return field && { kind: "field", target, name, type: field.type, span };
}

function fieldOf(cx: Context, target: Expr, node: Member): Expr {
  const { name, span } = node;
  const field = selectField(cx, target, name.text, span);
  if (field) return field;
  const type = cx.head(target.type);
  if (cx.isFaulty(type)) return cx.invalid(span, [target]);
  if (cx.solver.isOpen(type)) return cx.stall(type, node.target.span, [target], () => guessOwner(cx, type, node));
  const unit = cx.scope.library.files.get("duration")?.declared.get(name.text);
  if (unit?.kind === "function" && name.text !== "to_ms" && (type.kind === "int" || type.kind === "float")) {
    return callOverloaded(cx, [unit], { node, name, args: [{ value: node.target, checked: target }], form: "pipe" });
  }
  const inner = cx.wanted(type) ?? type;
  const present: Expr = { kind: "invalid", type: inner, span };
  if (type.kind === "optional" && (cx.solver.isOpen(inner) || selectField(cx, present, name.text, span))) {
    return cx.fail(maybeNone(cx, target, say.reasons.member(name.text)), span, [target]);
  }
  return cx.fail(unknownFieldOf(cx, target, node), span, [target]);
}

/** Where nothing else tells a value's type, the one struct that has the field does. */
function guessOwner(cx: Context, type: Type, node: Member): void {
  const structs = [...cx.scope.declared.values(), ...cx.scope.imported.values()].filter(
    (symbol) => symbol.kind === "struct",
  );
  const [owner, rival] = structs.filter((symbol) => structFields(symbol).some(({ name }) => name === node.name.text));
  if (owner && !rival) cx.solver.unify(type, instantiate(cx, owner, node));
}

export function inferIndex(cx: Context, node: Ast.Expr & { kind: "index" }): Expr {
  const { span } = node;
  const indexInto = (target: Expr): Expr => {
    if (cx.solver.isBraces(target.type)) {
      cx.solver.unify(target.type, { kind: "map", key: cx.variable(node, "key"), value: cx.variable(node, "value") });
    }
    const type = cx.head(target.type);
    if (type.kind === "list" || type.kind === "string" || type.kind === "map") {
      const isSlice = type.kind !== "map" && node.index.kind === "binary" && node.index.operator.startsWith("..");
      if (isSlice) return cx.fail(say.sliceByIndex(cx.text, node), span, [target, cx.infer(node.index)], type);
      const index = check(cx, node.index, type.kind === "map" ? type.key : INT, () => say.reasons.index(cx.show(type)));
      return {
        kind: "index",
        target,
        index,
        type: type.kind === "map" ? type.value : "item" in type ? type.item : STRING,
        span,
      };
    }
    const index = cx.infer(node.index);
    if (cx.solver.isOpen(type))
      return cx.stall(type, target.span, [target, index], () => cx.solver.unify(type, listOf(cx.solver.fresh())));
    if (type.kind === "optional") cx.report(maybeNone(cx, target));
    else if (!cx.isFaulty(type)) cx.report(say.notIndexable(cx.text, node, cx.show(type), type.kind));
    return cx.invalid(span, [target, index]);
  };
  return goOn(node.target, inferData(cx, node.target, mapHint(cx, node.target)), span, indexInto, () => true);
}

/** The operand of `!` or `??` with the type inside it, which is absent after an error. */
export function optionalOperand(
  cx: Context,
  node: Ast.Expr,
  mistake: (type: string) => Finding,
): { value: Expr; inner?: Type } {
  const value = declared(inferData(cx, node));
  if (cx.solver.isOpen(value.type)) cx.solver.unify(value.type, optionalOf(cx.variable(node, "inner")));
  const type = cx.head(value.type);
  if (type.kind === "optional") return { value, inner: type.inner };
  noteConflict(cx, value.type, optionalOf(type));
  if (!cx.isFaulty(type)) cx.report(mistake(cx.show(type)));
  return { value };
}

export function inferForce(cx: Context, node: Ast.Expr & { kind: "force" }): Expr {
  const { span, operand } = node;
  const { value, inner } = optionalOperand(cx, operand, (type) => say.neverNone(operand.span, span, "!", type));
  return inner ? { kind: "unwrap", value, narrowed: false, type: inner, span } : cx.invalid(span, [value], value.type);
}

export function inferMark(cx: Context, node: Ast.Expr & { kind: "mark" }, hint?: Type): Expr {
  const inner = ungrouped(node.operand);
  const call = inner.kind === "perform" ? ungrouped(inner.operand) : inner;
  cx.marked.add(call);
  const { gaps } = cx;
  const value = cx.infer(node.operand, hint);
  if (value.kind === "hole") return value;
  const mark = { start: node.span.end - 1, end: node.span.end };
  const type = cx.head(value.type);
  // In `await task?`, the mark is the `await`'s.
  if (cx.failing.has(call) || cx.gaps > gaps || type.kind === "task") return { ...value, span: node.span };
  if (type.kind === "optional" && !(hint && cx.head(hint).kind === "optional")) {
    return cx.fail(
      say.markOnOptional(mark, cx.source(node.operand.span), cx.show(type)),
      node.span,
      [value],
      type.inner,
    );
  }
  cx.report(needlessMark(mark, cx.source(node.operand.span), false));
  return { ...value, span: node.span };
}
