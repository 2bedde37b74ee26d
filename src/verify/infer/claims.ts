// A goal about many items, as one condition on one or two indexes.
import * as build from "../../tree/build.ts";
import { conjunctsOf } from "../../tree/conditions.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import { freeLocals, rewriteExpr } from "../../tree/rewrite.ts";
import { INT } from "../../tree/types.ts";
import { bindingsOf, expressionsIn, itemAt, keyOf, lengthOf, plus, substituted } from "./expressions.ts";
import type { LoopView } from "./loop-view.ts";

/** An index, from `from` up to but without `to`. Those may mention the indexes before it. */
export interface Axis {
  index: Local;
  from: Expr;
  to: Expr;
}

export interface Claim {
  axes: Axis[];
  body: Expr;
  /** The goal in the program's own words, where it says just this. */
  whole?: Expr;
}

const MOST_AXES = 2;

export const claimText = ({ axes, body }: Claim): Expr =>
  axes.reduceRight((inner, { index, from, to }) => build.quantifier("forall", index, rangeOf(from, to), inner), body);

function rangeOf(from: Expr, to: Expr): Expr {
  const isSuccessor = to.kind === "binary" && to.operator === "+" && to.right.kind === "int" && to.right.value === 1n;
  return isSuccessor ? build.range(from, to.left, true) : build.range(from, to);
}

export function claimsOf(view: LoopView, goal: Expr): Claim[] {
  const claims = split(view, goal, []).filter(({ axes }) => axes.length > 0);
  const [only, other] = claims;
  const own = only && !other && goal.kind === "forall" ? [{ ...only, whole: goal }] : claims;
  return [...own, ...own.flatMap((claim) => pairwise(view, claim))];
}

/** A claim about part of a list that changes, on all of it. */
export function widened(view: LoopView, { axes: [axis, other], body }: Claim): Claim[] {
  if (!axis || other) return [];
  const read = expressionsIn(body).find(
    (expr) =>
      expr.kind === "index" &&
      keyOf(expr.index) === keyOf(build.local(axis.index)) &&
      expr.target.type.kind === "list" &&
      view.changes(expr.target),
  );
  return read?.kind === "index" ? [{ axes: [{ ...axis, to: lengthOf(read.target) }], body }] : [];
}

function split(view: LoopView, goal: Expr, axes: Axis[]): Claim[] {
  const parts = conjunctsOf(goal);
  if (parts.length > 1) return parts.flatMap((part) => split(view, part, axes));
  const opened = axes.length < (goal.kind === "binary" ? 1 : MOST_AXES) ? open(view, goal) : undefined;
  return opened ? split(view, opened.body, [...axes, opened.axis]) : [{ axes, body: goal }];
}

function open(view: LoopView, goal: Expr): { axis: Axis; body: Expr } | undefined {
  const isOrdered = ({ type }: Expr) => type.kind === "list" || type.kind === "string";
  const over = (list: Expr, bodyAt: (index: Expr) => Expr) => {
    const index = view.binders.fresh("k", INT);
    return { axis: { index, from: build.int(0), to: lengthOf(list) }, body: bodyAt(build.local(index)) };
  };
  if (goal.kind === "forall" && goal.source.kind === "range" && goal.pattern.kind === "bind") {
    const { from, to, inclusive } = goal.source;
    const index = view.binders.fresh(goal.pattern.local.name, INT);
    const body = substituted(goal.body, new Map([[goal.pattern.local.id, build.local(index)]]));
    return { axis: { index, from, to: plus(to, +inclusive) }, body };
  }
  if (goal.kind === "forall" && (isOrdered(goal.source) || view.walks(goal.source))) {
    const { source, pattern, body } = goal;
    return over(source, (index) =>
      substituted(body, new Map(bindingsOf(pattern, itemAt(source, index)).map(([{ id }, value]) => [id, value]))),
    );
  }
  if (goal.kind === "binary" && goal.operator === "==" && isOrdered(goal.left)) {
    const { left, right } = goal;
    return over(left, (index) => build.binary("==", itemAt(left, index), itemAt(right, index)));
  }
  const [list, item] = goal.kind === "unary" && goal.operand.kind === "call" ? goal.operand.args : [];
  const isMissing = goal.kind === "unary" && goal.operand.kind === "call" && goal.operand.callee === "@list.contains";
  return isMissing && list && item ? over(list, (index) => build.binary("!=", itemAt(list, index), item)) : undefined;
}

/** Neighbours in order, as any two in order: a loop that is part of the way through may keep only that. */
function pairwise(view: LoopView, { axes: [axis, other], body }: Claim): Claim[] {
  if (!axis || other || body.kind !== "binary" || !/^[<>]/.test(body.operator)) return [];
  const shifted = (expr: Expr, to: Local, by: number) =>
    rewriteExpr(expr, {
      expr(part, inside) {
        if (part.kind === "local") return part.local.id === axis.index.id ? plus(build.local(to), by) : part;
        return part.kind === "binary" && part.type.kind === "int" ? plus(inside(), 0) : undefined;
      },
    });
  const follows = (a: Expr, b: Expr) =>
    freeLocals(a).some(({ id }) => id === axis.index.id) && keyOf(shifted(a, axis.index, 1)) === keyOf(b);
  const isForward = follows(body.left, body.right);
  if (!isForward && !follows(body.right, body.left)) return [];
  const earlier = isForward ? body.left : body.right;
  // `xs[i - 1]` is easier to read, and to instantiate, as `xs[i]`.
  const by = keyOf(shifted(earlier, axis.index, 1)).length < keyOf(earlier).length ? 1 : 0;
  const [first, second] = [view.binders.fresh("k", INT), view.binders.fresh("m", INT)];
  const sides = [shifted(earlier, first, by), shifted(earlier, second, by)] as const;
  const to = plus(axis.to, 1 - by);
  return [
    {
      axes: [
        { index: first, from: plus(axis.from, -by), to },
        { index: second, from: plus(build.local(first), 1), to },
      ],
      body: isForward ? build.binary(body.operator, ...sides) : build.binary(body.operator, sides[1], sides[0]),
    },
  ];
}
