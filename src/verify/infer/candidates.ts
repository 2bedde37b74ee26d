// The guesses for a function's loops that no run has contradicted, in two rounds: the likely ones, then all.
import * as build from "../../tree/build.ts";
import type { Expr, Loop } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import { freeLocals } from "../../tree/rewrite.ts";
import { findEquations, type Monomial } from "./equations.ts";
import { Binders, expressionsIn, keyOf, unique } from "./expressions.ts";
import { goalsOf } from "./goals.ts";
import { boundsOf, casesOf, fromBody, fromGoals, specifiedQuantities } from "./guesses.ts";
import { LoopView } from "./loop-view.ts";
import type { Samples } from "./samples.ts";

export type Candidates = Map<Loop, Expr[]>;

const MOST_QUANTITIES = 14;
const MOST_TRIED = 3000;
/** Each quantified guess slows every query down, true or not. */
const MOST_COSTLY = 48;

const isCostly = (guess: Expr): boolean =>
  expressionsIn(guess).some((expr) => "source" in expr || (expr.kind === "call" && !/\.len$/.test(expr.callee)));

export function viewsOf(program: Program, definition: FunctionDefinition, loops: Loop[]): LoopView[] {
  const binders = new Binders();
  return loops.map((loop) => new LoopView(program, definition, loop, binders));
}

/** `views` has outer loops first. */
export function findCandidates(views: LoopView[], samples: Samples, isThorough: boolean): Candidates {
  const found: Candidates = new Map();
  for (const view of views) {
    const outer = views.flatMap((other) => (other.inside.includes(view.loop) && found.get(other.loop)) || []);
    found.set(view.loop, candidatesFor(view, outer, samples, isThorough));
  }
  return found;
}

function candidatesFor(view: LoopView, outer: Expr[], samples: Samples, isThorough: boolean): Expr[] {
  const written = new Set(view.loop.invariants.map(keyOf));
  const isWorthTrying = (guess: Expr) => view.canState(guess) && view.changes(guess) && !written.has(keyOf(guess));
  const goals = goalsOf(view, outer.filter(isCostly));
  const guesses = [
    ...outer,
    ...fromGoals(view, goals, isThorough ? [0, 1, -1] : [0]),
    ...(isThorough ? fromBody(view) : []),
  ];
  const tried = unique(guesses.map((guess) => view.binders.renamed(guess, view.names)))
    .filter(isWorthTrying)
    .slice(0, MOST_TRIED);
  const ladders = boundsOf(view);
  const alive = samples.survivors(view.loop, [...ladders.flat(), ...tried]);
  // A bound that only luck made true hides the next weaker one, so that one stays too.
  const bounds = ladders.flatMap((ladder) =>
    ladder.filter((bound) => alive.has(bound)).slice(0, isThorough ? undefined : 2),
  );

  const failed = [...tried, ...ladders.flatMap((ladder) => ladder.slice(0, 2))].filter((guess) => !alive.has(guess));
  const byCase = isThorough
    ? casesOf(view).flatMap((when) => failed.map((guess) => build.binary("==>", when, guess)))
    : [];
  const cases = samples.survivors(view.loop, byCase.slice(0, MOST_TRIED));
  const equations = equationsOf(view, goals, samples).map((guess) => view.binders.renamed(guess, view.names));

  const all = unique([...bounds, ...equations, ...tried.filter((guess) => alive.has(guess)), ...cases]).filter(
    isWorthTrying,
  );
  return [...all.filter((guess) => !isCostly(guess)), ...all.filter(isCostly).slice(0, MOST_COSTLY)];
}

function equationsOf(view: LoopView, goals: Expr[], samples: Samples): Expr[] {
  const { moving, fixed } = view.quantities;
  const isNonlinear = (expr: Expr) =>
    expr.kind === "binary" &&
    /^[*/%]$/.test(expr.operator) &&
    [expr.left, expr.right].every((side) => freeLocals(side).length > 0);
  const steps = view.inside.flatMap((node) =>
    node.kind === "assign" ? [node.value] : node.kind === "mutate" ? node.args : [],
  );
  const divisions = steps
    .flatMap((step) => expressionsIn(view.expanded(step)))
    .filter(
      (expr) =>
        expr.kind === "binary" &&
        expr.type.kind === "int" &&
        /^[/%]$/.test(expr.operator) &&
        view.canState(expr) &&
        !view.changes(expr),
    );
  const specified = specifiedQuantities(view, goals);
  const wanted = unique([
    ...fixed,
    ...divisions,
    ...specified.filter((expr) => !view.changes(expr)),
    ...specified,
    ...moving,
  ]);
  const observed = samples.observe(view.loop, wanted);
  const isPlain = (expr: Expr) => moving.some((other) => keyOf(other) === keyOf(expr));
  // Variables come last, so that each equation tells what a variable is.
  const positions = observed.quantities.map((_, at) => at);
  const monomials: Monomial[] = [[], ...positions.map((at) => [at])];
  const hasProducts =
    view.everywhere.some((node) => "type" in node && isNonlinear(node)) || specified.some((expr) => !isPlain(expr));
  if (hasProducts && positions.length <= MOST_QUANTITIES) {
    monomials.push(...positions.flatMap((second) => positions.slice(0, second + 1).map((first) => [first, second])));
    monomials.push(
      ...positions
        .filter((at) => view.cursors.some((cursor) => keyOf(cursor) === keyOf(observed.quantities[at] ?? cursor)))
        .map((at) => [at, at, at]),
    );
  }
  return findEquations(observed.quantities, monomials, observed.rows);
}
