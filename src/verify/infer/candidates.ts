// The guesses for a function's loops that no run has contradicted, in two rounds: the likely ones, then all.
import * as build from "../../tree/build.ts";
import type { Expr, Loop } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import { freeLocals } from "../../tree/rewrite.ts";
import { INT } from "../../tree/types.ts";
import { findEquations, type Monomial } from "./equations.ts";
import { Binders, expressionsIn, isTrivial, keyOf, unique } from "./expressions.ts";
import { goalsOf } from "./goals.ts";
import { aboutItems, claimsInBody, fromBody, runningTotals } from "./body.ts";
import { type Claim, claimsOf, claimText } from "./claims.ts";
import { regionsOf } from "./regions.ts";
import { boundsOf, casesOf, fromGoals, inBodies, specifiedQuantities } from "./guesses.ts";
import { LoopView } from "./loop-view.ts";
import { Samples } from "./samples.ts";

export type Candidates = Map<Loop, Expr[]>;

const MOST_QUANTITIES = 14;
const MOST_CLAIMS = 40;
const MOST_TRIED = 3000;
/** Each quantified guess slows every query down, true or not. */
const MOST_COSTLY = 48;

const hasQuantifier = (guess: Expr): boolean => expressionsIn(guess).some((expr) => "source" in expr);
const isCostly = (guess: Expr): boolean =>
  expressionsIn(guess).some((expr) => "source" in expr || (expr.kind === "call" && !/\.len$/.test(expr.callee)));

export function viewsOf(program: Program, definition: FunctionDefinition, loops: Loop[]): LoopView[] {
  const binders = new Binders();
  return loops.map((loop) => new LoopView(program, definition, loop, binders));
}

/** `views` has outer loops first. */
export function findCandidates(views: LoopView[], samples: Map<Loop, Samples>, isThorough: boolean): Candidates {
  const found: Candidates = new Map();
  for (const view of views) {
    const outer = views.flatMap((other) => (other.inside.includes(view.loop) && found.get(other.loop)) || []);
    found.set(view.loop, candidatesFor(view, outer, samples.get(view.loop) ?? new Samples([]), isThorough));
  }
  return found;
}

function candidatesFor(view: LoopView, outer: Expr[], samples: Samples, isThorough: boolean): Expr[] {
  const written = new Set(view.loop.invariants.map(keyOf));
  const isWorthTrying = (guess: Expr) => view.canState(guess) && view.changes(guess) && !isTrivial(guess) && !written.has(keyOf(guess));
  const prepared = (guesses: Expr[]) =>
    unique(guesses.filter(isWorthTrying))
      .slice(0, MOST_TRIED)
      .map((guess) => view.binders.renamed(guess, view.names));
  const isAllowed = (guess: Expr) => samples.allows(guess);

  const isScalar = (guess: Expr) => isCostly(guess) && !hasQuantifier(guess);
  const goals = goalsOf(view, outer.filter(isScalar), isThorough);
  const items = isThorough ? aboutItems(view) : [];
  const cases = casesOf(view).filter((when) => samples.meets(when));
  const regions = [
    ...regionsFor(view, samples, goals.flatMap((goal) => claimsOf(view, goal)), cases, isThorough ? 4 : 3),
    ...regionsFor(view, samples, isThorough ? [...claimsInBody(view), ...items.flatMap((goal) => claimsOf(view, goal))] : [], cases, 1),
  ];
  const isClaim = (goal: Expr) => goal.kind === "forall" && claimsOf(view, goal).length > 0;
  const tried = prepared([
    ...outer,
    ...fromGoals(view, goals.filter((goal) => !isClaim(goal)), isThorough ? [0, 1, -1] : [0]),
    ...(isThorough ? [...fromBody(view), ...items.filter((item) => !isClaim(item))] : []),
    ...(isThorough ? inBodies(view, goals.filter(isClaim)) : []),
  ]);
  const ladders = boundsOf(view);
  const alive = new Set([...ladders.flat(), ...tried].filter(isAllowed));
  // A bound that only luck made true hides the next weaker one, so that one stays too.
  const bounds = ladders.flatMap((ladder) =>
    ladder.filter((bound) => alive.has(bound)).slice(0, isThorough ? undefined : 2),
  );

  const failed = [...tried, ...ladders.flatMap((ladder) => ladder.slice(0, 2))].filter((guess) => !alive.has(guess));
  const byCase = (isThorough ? cases : []).flatMap((when) => failed.map((guess) => build.binary("==>", when, guess)));
  const all = unique([
    ...bounds,
    ...prepared([...equationsOf(view, goals, samples), ...regions]),
    ...tried.filter((guess) => alive.has(guess)),
    ...byCase.slice(0, MOST_TRIED).filter(isAllowed),
  ]).filter(isWorthTrying);
  globalThis.T?.("cands", isThorough, samples.heads.length, all.map(globalThis.show).join("\n        "));
  return [...all.filter((guess) => !isCostly(guess)), ...all.filter(isCostly).slice(0, MOST_COSTLY)];
}

function regionsFor(view: LoopView, samples: Samples, claims: Claim[], cases: Expr[], count: number): Expr[] {
  const geography = { landmarks: view.landmarks, cases };
  const distinct = new Map(claims.toReversed().map((claim) => [keyOf(claimText(claim)), claim]));
  return [...distinct.values()]
    .reverse()
    .filter((claim) => view.canState(claimText(claim)))
    .slice(0, MOST_CLAIMS)
    .flatMap((claim) => regionsOf(claim, samples, geography, count));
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
  const specified = unique([...specifiedQuantities(view, goals), ...runningTotals(view)]);
  const wanted = unique([
    ...fixed,
    ...divisions,
    ...specified.filter((expr) => !view.changes(expr)),
    ...specified,
    ...moving,
    ...switches(view),
  ]);
  const observed = samples.observe(wanted);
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
