// The guesses for a function's loops that no run has contradicted, in two rounds: the likely ones, then all.
import * as build from "../../tree/build.ts";
import type { Expr, Loop } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import { aboutItems, claimsInBody, fromBody, ofNextItem } from "./body.ts";
import { type Claim, claimsOf, claimText, widened } from "./claims.ts";
import { Binders, expressionsIn, firstOfEach, isCostly, isTrivial, keyOf, relationKey, unique } from "./expressions.ts";
import { goalsOf } from "./goals.ts";
import { boundsOf, casesOf, fromGoals, inBodies, withSlack } from "./guesses.ts";
import { LoopView } from "./loop-view.ts";
import { regionsOf } from "./regions.ts";
import { equationsOf } from "./relations.ts";
import { Samples } from "./samples.ts";

export type Candidates = Map<Loop, Expr[]>;

const MOST_CLAIMS = 40;
const MOST_TRIED = 3000;
const MOST_COSTLY = 48;

const hasQuantifier = (guess: Expr): boolean => expressionsIn(guess).some((expr) => "source" in expr);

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
  const isWorthTrying = (guess: Expr) =>
    view.canState(guess) && view.changes(guess) && !isTrivial(guess) && !written.has(keyOf(guess));
  const prepared = (guesses: Expr[]) =>
    unique(guesses.filter(isWorthTrying))
      .slice(0, MOST_TRIED)
      .map((guess) => view.binders.renamed(guess, view.names));
  const isAllowed = (guess: Expr) => samples.allows(guess);

  const isScalar = (guess: Expr) => isCostly(guess) && !hasQuantifier(guess);
  const goals = goalsOf(view, outer.filter(isScalar), isThorough);
  const items = isThorough ? aboutItems(view) : [];
  const cases = casesOf(view).filter((when) => samples.meets(when));
  const claims = goals.flatMap((goal) => claimsOf(view, goal));
  const further = isThorough
    ? [
        ...claims.flatMap((claim) => widened(view, claim)),
        ...claimsInBody(view),
        ...items.flatMap((goal) => claimsOf(view, goal)),
      ]
    : [];
  const regions = [...regionsFor(view, samples, claims, cases, 2), ...regionsFor(view, samples, further, cases, 1)];
  const isClaim = (goal: Expr) => goal.kind === "forall" && claimsOf(view, goal).length > 0;
  const tried = prepared([
    ...outer,
    ...fromGoals(
      view,
      goals.filter((goal) => !isClaim(goal)),
      isThorough ? [0, 1, -1] : [0],
    ),
    ...(isThorough
      ? [
          ...ofNextItem(view, claims),
          ...withSlack(view, goals),
          ...fromBody(view),
          ...items.filter((item) => !isClaim(item)),
        ]
      : []),
    ...inBodies(view, goals.filter(isClaim)),
  ]);
  const ladders = boundsOf(view);
  const alive = new Set([...ladders.flat(), ...tried].filter(isAllowed));
  // A bound that only luck made true hides the next weaker one, so the second round has them all.
  const bounds = ladders.flatMap((ladder) =>
    ladder.filter((bound) => alive.has(bound)).slice(0, isThorough ? undefined : 1),
  );

  const failed = [...tried, ...ladders.flatMap((ladder) => ladder.slice(0, 2))].filter(
    (guess) => !alive.has(guess) && !(guess.kind === "binary" && guess.operator === "==>"),
  );
  const byCase = (isThorough ? cases : []).flatMap((when) => failed.map((guess) => build.binary("==>", when, guess)));
  const equations = prepared(equationsOf(view, goals, samples));
  const equal = new Set(equations.map(relationKey));
  const isImplied = (bound: Expr) =>
    bound.kind === "binary" &&
    ((keyOf(bound.left) === "0" && bound.right.kind === "call") ||
      (!isThorough && equal.has(relationKey({ ...bound, operator: "==" }))));
  const guesses = [
    ...bounds.filter((bound) => !isImplied(bound)),
    ...equations,
    ...prepared(regions),
    ...tried.filter((guess) => alive.has(guess)),
    ...byCase.slice(0, MOST_TRIED).filter(isAllowed),
  ].filter(isWorthTrying);
  const all = firstOfEach(guesses, relationKey);
  return [...all.filter((guess) => !isCostly(guess)), ...all.filter(isCostly).slice(0, MOST_COSTLY)];
}

function regionsFor(view: LoopView, samples: Samples, claims: Claim[], cases: Expr[], count: number): Expr[] {
  const geography = { landmarks: view.landmarks, cases };
  return firstOfEach(claims, (claim) => keyOf(claimText(claim)))
    .filter((claim) => view.canState(claimText(claim)))
    .slice(0, MOST_CLAIMS)
    .flatMap((claim) => regionsOf(claim, samples, geography, count));
}
