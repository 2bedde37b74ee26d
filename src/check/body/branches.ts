// `if`, `match` and quantifiers.
import { unreachableArm } from "../../diagnostics/wording/lint.ts";
import * as say from "../../diagnostics/wording/type.ts";
import { notExhaustive } from "../../diagnostics/wording/type-patterns.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, MatchArm, Pattern } from "../../tree/expr.ts";
import { BOOL, listOf, STRING, type Type, UNIT, UNKNOWN } from "../../tree/types.ts";
import { declared } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { inferTail, join, maybeNone } from "../infer/expect.ts";
import { freeHoleName, inferData } from "./arguments.ts";
import { isReachable, MOST_CASES, missingCases } from "./coverage.ts";
import { assume, learn, Merge, pathOf } from "./narrowing.ts";
import { checkCondition, perhaps } from "./operators.ts";
import { bindCertain, bindPattern } from "./patterns.ts";

export const joinBranches = (cx: Context, branches: Expr[], hint: Type | undefined) =>
  join(cx, branches, hint, (first) => say.reasons.branch(first.span, cx.show(first.type)));

const testsForNone = (pattern: Ast.Pattern): boolean =>
  pattern.kind === "or" ? pattern.options.some(testsForNone) : pattern.kind === "none" || pattern.kind === "some";

export function inferSubject(cx: Context, node: Ast.Expr, patterns: Ast.Pattern[]): Expr {
  const subject = inferData(cx, node);
  return patterns.some(testsForNone) ? declared(subject) : subject;
}

/** Checks the condition of an `if` or a `while`, and goes on where it holds. `pattern` is what an `if let` binds. */
export function enterCondition(cx: Context, condition: Ast.Condition, body: Ast.Block, what: string) {
  const value = condition.pattern
    ? inferSubject(cx, condition.value, [condition.pattern])
    : checkCondition(cx, condition.value, what);
  const entry = cx.narrowed;
  const pattern = condition.pattern && bindPattern(cx, condition.pattern, value.type, { role: "pattern", body });
  if (!pattern) assume(cx, condition.value, true);
  const leave = () => {
    cx.narrowed = entry;
    if (!pattern) assume(cx, condition.value, false);
  };
  return { value, pattern, leave };
}

export function inferIf(cx: Context, node: Ast.Expr & { kind: "if" }, hint?: Type): Expr {
  const { span } = node;
  const merge = new Merge(cx);
  const {
    entered: { value, pattern, leave },
    first,
  } = cx.scoped(() => {
    const entered = enterCondition(cx, node.condition, node.body, "`if`");
    return { entered, first: inferTail(cx, node.body, node.otherwise ? hint : UNIT) };
  });
  merge.add(first);
  leave();
  const second = node.otherwise && inferTail(cx, node.otherwise, hint);
  merge.add(second);
  merge.finish();
  const {
    exprs: [body = first, otherwise],
    type,
  } = second ? joinBranches(cx, [first, second], hint) : { exprs: [first], type: UNIT };
  if (!pattern) return { kind: "if", condition: value, body, ...(otherwise && { otherwise }), type, span };
  const rest: MatchArm = { pattern: { kind: "wildcard" }, body: otherwise ?? { kind: "unit", type, span } };
  return { kind: "match", subject: value, arms: [{ pattern, body }, rest], type, span };
}

export function inferMatch(cx: Context, node: Ast.Expr & { kind: "match" }, hint?: Type): Expr {
  const subject = inferSubject(
    cx,
    node.subject,
    node.arms.map(({ pattern }) => pattern),
  );
  const path = subject.kind === "unwrap" ? undefined : pathOf(cx, node.subject);
  const merge = new Merge(cx);
  let isReadable = !cx.isFaulty(subject.type);
  let isPresent = false;
  const arms = node.arms.map((arm): MatchArm => {
    let entry = cx.narrowed;
    const checked = cx.scoped(() => {
      const { gaps } = cx;
      const pattern = bindPattern(cx, arm.pattern, subject.type, { role: "pattern", body: arm.body });
      isReadable &&= cx.gaps === gaps;
      // A guard may assign, and the arms below it see that.
      if (path && (isPresent || pattern.kind === "some") && !node.arms.some(({ guard }) => guard)) learn(cx, [path]);
      const guard = arm.guard && checkCondition(cx, arm.guard, "a guard");
      entry = entry.filter((fact) => cx.narrowed.includes(fact));
      if (arm.guard) assume(cx, arm.guard, true);
      return { pattern, ...(guard && { guard }), body: inferTail(cx, arm.body, hint) };
    });
    isPresent ||= checked.pattern.kind === "none";
    merge.add(checked.body);
    cx.narrowed = entry;
    return checked;
  });
  merge.finish();
  if (isReadable) cx.finally.push(() => checkCoverage(cx, node, arms, subject.type));
  const { exprs, type } = joinBranches(
    cx,
    arms.map(({ body }) => body),
    hint,
  );
  return {
    kind: "match",
    subject,
    arms: arms.map((arm, index) => ({ ...arm, body: exprs[index] ?? arm.body })),
    type,
    span: node.span,
  };
}

function checkCoverage(cx: Context, node: Ast.Expr & { kind: "match" }, arms: MatchArm[], type: Type): void {
  const certain: Pattern[] = [];
  for (const [index, { pattern, guard }] of arms.entries()) {
    const written = node.arms[index];
    if (written && index > 0 && !isReachable(cx, certain, pattern, type))
      cx.report(unreachableArm(written.pattern.span));
    if (!guard) certain.push(pattern);
  }
  const missing = missingCases(cx, certain, type);
  if (missing.length === 0) return;
  const cases = missing.length > MOST_CASES ? [...missing.slice(0, MOST_CASES), "_"] : missing;
  const holeFor = (pattern: string) =>
    pattern
      .match(/\p{L}[\p{L}\p{N}_]*/u)?.[0]
      .replace(/(?<=\p{Ll})\p{Lu}/gu, "_$&")
      .toLowerCase();
  const added = cases.map((pattern) => ({ pattern, hole: freeHoleName(cx, `on_${holeFor(pattern) ?? "other"}`) }));
  cx.report(notExhaustive(cx.text, node, cx.show(type), added, certain.length < arms.length));
}

/** The type of what a loop or a quantifier over `source` visits. */
export function elementOf(cx: Context, source: Expr): Type {
  const type = cx.head(source.type);
  if (type.kind === "list" || type.kind === "set") return type.item;
  if (type.kind === "map") return { kind: "tuple", items: [type.key, type.value] };
  if (type.kind === "string") return STRING;
  if (cx.solver.isOpen(type)) {
    const item = cx.solver.fresh();
    cx.stall(
      type,
      source.span,
      [],
      () =>
        cx.solver.unify(type, listOf(item)) ||
        cx.solver.unify(type, { kind: "map", key: cx.solver.fresh(), value: cx.solver.fresh() }),
    );
    return item;
  }
  if (type.kind === "optional") cx.report(maybeNone(cx, source));
  else if (!cx.isFaulty(type))
    cx.report(say.notIterable(source.span, cx.source(source.span), cx.show(type), type.kind === "int"));
  return UNKNOWN;
}

export function inferQuantifier(cx: Context, node: Ast.Expr & { kind: "quantifier" }): Expr {
  const source = inferData(cx, node.source);
  const element = elementOf(cx, source);
  const frame = cx.sealedFrame(cx.frame.sealed?.by === "contract" ? "contract" : "quantifier");
  return cx.within(frame, cx.sink, () => {
    const pattern = bindCertain(cx, node.pattern, element, { role: "pattern" });
    const body = perhaps(cx, () => checkCondition(cx, node.body, `\`${node.quantifier}\``));
    return { kind: node.quantifier, pattern, source, body, type: BOOL, span: node.span };
  });
}
