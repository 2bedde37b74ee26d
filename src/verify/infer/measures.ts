// Measures: what falls with each round of a loop, or with each call in a recursive group.
//
// The guesses are the gaps in the comparisons that steer the code, the sizes of what changes, and sums of two gaps.
// One measure is tried first, then two in dictionary order.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { INT } from "../../tree/types.ts";
import type { Node } from "../../tree/walk.ts";
import { expressionsIn, lengthOf, minus, sizeIn, unique } from "./expressions.ts";
import type { LoopView } from "./loop-view.ts";
import type { Samples } from "./samples.ts";

const MOST_MEASURES = 14;

const isWhole = ({ type }: Expr): boolean =>
  type.kind === "int" || type.kind === "duration" || type.kind === "datetime";

/** For each comparison, how far it is from changing its answer. `isTrue` where only a true condition goes on. */
export function gapsIn(condition: Expr, isTrue: boolean): Expr[] {
  return expressionsIn(condition).flatMap((expr) => {
    if (expr.kind !== "binary" || expr.type.kind !== "bool" || !isWhole(expr.left)) return [];
    const [up, down] = [minus(expr.right, expr.left), minus(expr.left, expr.right)];
    if (isTrue && /^[<>]/.test(expr.operator)) return [expr.operator.startsWith("<") ? up : down];
    return expr.operator.startsWith("<") ? [down, up] : expr.operator.startsWith(">") ? [up, down] : [down, up];
  });
}

export const conditionsIn = (nodes: Node[]): Expr[] =>
  nodes.flatMap((node) =>
    node.kind === "if"
      ? [node.condition]
      : node.kind === "binary" && /^(&&|\|\|)$/.test(node.operator)
        ? [node.left]
        : node.kind === "match"
          ? node.arms.flatMap((arm) => arm.guard ?? [])
          : [],
  );

/** A value as a measure of its own. */
export function sizeOf(value: Expr): Expr[] {
  if (isWhole(value) || value.type.kind === "named" || value.type.kind === "optional") return [...sizeIn(value), value];
  if (value.type.kind === "list" && value.type.item.kind === "named") return [lengthOf(value), value];
  return sizeIn(value);
}

export function sumsOf(measures: Expr[]): Expr[] {
  const ints = measures.filter(({ type }) => type.kind === "int").slice(0, 3);
  return ints.flatMap((second, at) => ints.slice(0, at).map((first) => build.binary("+", first, second)));
}

export const magnitudeOf = (value: Expr): Expr[] =>
  value.type.kind === "int" ? [build.call("@int.abs", [value], INT)] : [];

export function loopMeasures(view: LoopView, samples: Samples | undefined): Expr[] {
  const { loop } = view;
  const isUsable = (measure: Expr) => view.canState(measure) && view.changes(measure);
  const usable = (measures: Expr[]) => unique(measures.map((measure) => view.expanded(measure))).filter(isUsable);
  const own = usable(loop.kind === "while" ? gapsIn(loop.condition, true) : []);
  const sizes = usable(view.places.flatMap(sizeOf));
  const inner = usable(conditionsIn(view.inside).flatMap((condition) => gapsIn(condition, false)));
  const flags = view.places
    .filter((place) => place.type.kind === "bool" && view.changes(place))
    .flatMap((flag) => [flag, build.not(flag)]);
  const [{ moving, fixed }, cursors] = [view.quantities, view.cursors];
  const toEnds = cursors.flatMap((cursor) => fixed.map((end) => minus(end, cursor)));
  const all = [
    ...own,
    ...sumsOf(own),
    ...flags,
    ...sizes,
    ...inner,
    ...own.flatMap(magnitudeOf),
    ...sumsOf(moving),
    ...toEnds,
  ];
  const falls = unique(all).map((measure) => ({ measure, count: samples?.falls(measure) ?? 0 }));
  // Near enough the best is as good, since one run's last head is followed by the next run's first.
  const enough = 0.9 * Math.max(...falls.map(({ count }) => count));
  const ranked = falls.sort((a, b) => Math.min(enough, b.count) - Math.min(enough, a.count));
  return ranked.slice(0, MOST_MEASURES).map(({ measure }) => measure);
}
