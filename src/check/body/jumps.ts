// The ways out of an expression: `return`, `break`, `continue`, `throw`, and the `try` that stops a throw.
import { needlessCatch } from "../../diagnostics/wording/lint.ts";
import * as say from "../../diagnostics/wording/type.ts";
import { misplacedJump } from "../../diagnostics/wording/type-changes.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Catch, Expr } from "../../tree/expr.ts";
import { type Id, NEVER, type Type, UNIT, UNKNOWN } from "../../tree/types.ts";
import type { Context, Sink } from "../infer/context.ts";
import { check, coerce, diverges, inferTail } from "../infer/expect.ts";
import { symbolOf } from "../names/scope.ts";
import { readError, sortedIds, UNRESOLVED } from "../names/written-types.ts";
import { allowedAt, raise } from "./behaviour.ts";
import { joinBranches } from "./branches.ts";
import { forgetAssignedIn, Merge } from "./narrowing.ts";

export function inferReturn(cx: Context, node: Ast.Expr & { kind: "return" }): Expr {
  const { span } = node;
  const { result, barrier } = cx.frame;
  if (!result) return cx.fail(misplacedJump(span, "return", barrier), span, node.value && [cx.infer(node.value)]);
  const why = () => (barrier ? say.reasons.lambdaResult() : say.reasons.result(result.span));
  const value = node.value
    ? check(cx, node.value, result.type, why)
    : coerce(cx, { kind: "unit", type: UNIT, span }, result.type, why);
  return { kind: "return", value, type: NEVER, span };
}

export function inferLoopJump(cx: Context, { kind, span }: Ast.Expr & { kind: "break" | "continue" }): Expr {
  const { loop, barrier } = cx.frame;
  if (!loop) return cx.fail(misplacedJump(span, kind, barrier), span);
  loop.breaks ||= kind === "break";
  return { kind, type: NEVER, span };
}

/** As a hint, it tells an error from a variant of the same name. */
const ANY_ERROR: Type = { kind: "caught", errors: [] };

export function inferThrow(cx: Context, node: Ast.Expr & { kind: "throw" }): Expr {
  const { span } = node;
  const value = cx.infer(node.value, node.value.kind === "name" ? ANY_ERROR : undefined);
  const type = cx.head(value.type);
  if (cx.solver.isOpen(type)) {
    const [only] = allowedAt(cx.sink).errors;
    return cx.stall(
      type,
      value.span,
      [value],
      () => only && cx.solver.unify(type, { kind: "named", id: only, args: [] }),
      NEVER,
    );
  }
  const symbol = type.kind === "named" ? symbolOf(cx.scope, type.id) : undefined;
  const errors =
    type.kind === "caught" ? type.errors : symbol?.kind === "struct" && symbol.isError ? [symbol.id] : undefined;
  if (errors) raise(cx, { errors, effects: [], span, culprit: "" });
  else if (cx.isFaulty(type)) cx.gaps++;
  else if (!diverges(cx, value)) cx.report(say.notThrowable(value.span, cx.show(type)));
  return { kind: "throw", value, type: NEVER, span };
}

export function inferTry(cx: Context, node: Ast.Expr & { kind: "try" }, hint?: Type): Expr {
  const named = node.catches.map(({ error }) => error && readError(cx, error));
  const thrown = new Set<Id>();
  const sink: Sink = {
    kind: "try",
    parent: cx.sink,
    catches: named.filter((id) => id !== undefined),
    catchesAll: named.includes(undefined),
    thrown,
  };
  const entry = cx.narrowed;
  const unknowns = cx.gaps + cx.holes.size;
  const first = cx.within(cx.frame, sink, () => inferTail(cx, node.body, hint));
  const isKnown = cx.gaps + cx.holes.size === unknowns;
  const merge = new Merge(cx);
  merge.add(first);
  const catches = node.catches.map((clause, index): Catch => {
    const error = named[index];
    const errors = error ? [error].filter((id) => thrown.has(id)) : sortedIds(thrown);
    for (const id of errors) thrown.delete(id);
    const isShadowed = named.slice(0, index).some((earlier) => !earlier || earlier === error);
    if (errors.length === 0 && error !== UNRESOLVED && (isKnown || isShadowed)) {
      const head = { start: clause.span.start, end: (clause.error ?? clause.name).span.end };
      cx.report(needlessCatch(head, error && cx.spell(error), isShadowed));
    }
    cx.narrowed = entry;
    forgetAssignedIn(cx, node.body);
    return cx.scoped(() => {
      const type: Type =
        error === UNRESOLVED ? UNKNOWN : error ? { kind: "named", id: error, args: [] } : { kind: "caught", errors };
      const local = clause.name.text === "_" ? undefined : cx.newLocal(clause.name.text, type);
      if (local) cx.declare({ local, span: clause.name.span, role: "pattern", body: clause.body });
      if (error === UNRESOLVED) cx.gaps++;
      const body = inferTail(cx, clause.body, hint);
      merge.add(body);
      return { ...(error && error !== UNRESOLVED && { error }), ...(local && { local }), body };
    });
  });
  merge.finish();
  const {
    exprs: [body = first, ...rest],
    type,
  } = joinBranches(cx, [first, ...catches.map((each) => each.body)], hint);
  return {
    kind: "try",
    body,
    catches: catches.map((each, index) => ({ ...each, body: rest[index] ?? each.body })),
    type,
    span: node.span,
  };
}
