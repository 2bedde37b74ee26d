// Chooses the quantities among which equations are looked for.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { INT } from "../../tree/types.ts";
import { runningTotals } from "./body.ts";
import { findEquations, type Monomial } from "./equations.ts";
import { expressionsIn, isNonlinear, keyOf, unique } from "./expressions.ts";
import { specifiedQuantities } from "./guesses.ts";
import type { LoopView } from "./loop-view.ts";
import type { Samples } from "./samples.ts";

const MOST_QUANTITIES = 14;
const MOST_ALTERNATIVES = 6;

export function equationsOf(view: LoopView, goals: Expr[], samples: Samples): Expr[] {
  const { moving, fixed } = view.quantities;
  const specified = unique([...specifiedQuantities(view, goals), ...runningTotals(view)]);
  const steady = unique([...fixed, ...divisions(view), ...specified.filter((expr) => !view.changes(expr))]);
  const changing = specified.filter((expr) => view.changes(expr));
  const linear = switches(view);
  // Variables come last, so that each equation tells what a variable is.
  const { quantities, rows } = samples.observe(unique([...steady, ...changing, ...moving, ...linear]));
  const positionsOf = (exprs: Expr[]) =>
    quantities.flatMap((quantity, at) => (exprs.some((expr) => keyOf(expr) === keyOf(quantity)) ? [at] : []));
  const alone = (positions: number[]): Monomial[] => [[], ...positions.map((at) => [at])];

  const monomials = alone([...quantities.keys()]);
  const hasProducts = specified.length > 0 || view.everywhere.some((node) => "type" in node && isNonlinear(node));
  if (hasProducts && quantities.length <= MOST_QUANTITIES) {
    const [plain, calls] = [positionsOf([...steady, ...moving]), positionsOf(changing)];
    monomials.push(
      ...plain.flatMap((second, at) => plain.slice(0, at + 1).map((first) => [first, second])),
      ...positionsOf(moving).flatMap((variable) => calls.map((call) => [variable, call])),
      ...positionsOf(view.cursors).map((at) => [at, at, at]),
    );
  }
  // Where two calls could each tell what a variable is, a round may be shown to keep only one of the two equations.
  const alternatives = changing.length > 1 ? changing.slice(0, MOST_ALTERNATIVES) : [];
  return [monomials, ...alternatives.map((call) => alone(positionsOf([...steady, call, ...moving])))].flatMap(
    (columns) => findEquations(quantities, columns, rows),
  );
}

/** The quotients and remainders that the body works with and doesn't change. */
function divisions(view: LoopView): Expr[] {
  const steps = view.inside.flatMap((node) =>
    node.kind === "assign" ? [node.value] : node.kind === "mutate" ? node.args : [],
  );
  return steps
    .flatMap((step) => expressionsIn(view.expanded(step)))
    .filter((expr) => expr.kind === "binary" && expr.type.kind === "int" && /^[/%]$/.test(expr.operator))
    .filter((expr) => view.canState(expr) && !view.changes(expr));
}

/** With `if i < extra` in the body, the rounds that took the first branch so far number `min(i, extra)`. */
function switches(view: LoopView): Expr[] {
  const conditions = view.inside.flatMap((node) => (node.kind === "if" ? [view.expanded(node.condition)] : []));
  return conditions.flatMap((test) => {
    if (test.kind !== "binary" || !/^[<>]/.test(test.operator) || test.left.type.kind !== "int") return [];
    const sides = [test.left, test.right];
    const cursor = sides.find((side) => view.isCursor(side));
    const end = sides.find((side) => view.canState(side) && !view.changes(side));
    return cursor && end ? [build.call("@any.min", [cursor, end], INT, [INT])] : [];
  });
}
