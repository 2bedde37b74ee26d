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
  const goals = goalsOf(
    view,
    outer.filter((guess) => isCostly(guess) && !hasQuantifier(guess)),
    isThorough,
  );
  const cases = casesOf(view).filter((when) => samples.meets(when));
  const { claims, further, plain } = guessesFrom(view, goals, isThorough);
  const regions = [...regionsFor(view, samples, claims, cases, 2), ...regionsFor(view, samples, further, cases, 1)];
  const tried = prepared([...outer, ...plain]);
  const ladders = boundsOf(view);
  const alive = new Set([...ladders.flat(), ...tried].filter((guess) => samples.allows(guess)));
  // A bound that only luck made true hides the next weaker one, so the second round has them all.
  const bounds = ladders.flatMap((ladder) =>
    ladder.filter((bound) => alive.has(bound)).slice(0, isThorough ? undefined : 1),
  );
  const failed = [...tried, ...ladders.flatMap((ladder) => ladder.slice(0, 2))].filter(
    (guess) => !alive.has(guess) && !(guess.kind === "binary" && guess.operator === "==>"),
  );
  const byCase = (isThorough ? cases : []).flatMap((when) => failed.map((guess) => build.binary("==>", when, guess)));
  const equations = prepared(equationsOf(view, goals, samples));

  const guesses = [
    ...withoutImplied(bounds, isThorough ? [] : equations),
    ...equations,
    ...prepared(regions),
    ...tried.filter((guess) => alive.has(guess)),
    ...byCase.slice(0, MOST_TRIED).filter((guess) => samples.allows(guess)),
  ];
  const all = firstOfEach(guesses.filter(isWorthTrying), relationKey);
  return [...all.filter((guess) => !isCostly(guess)), ...all.filter(isCostly).slice(0, MOST_COSTLY)];
}

/** The claims of the goals and `further` ones, whose regions are still to be found, and the `plain` guesses. */
function guessesFrom(view: LoopView, goals: Expr[], isThorough: boolean) {
  const isClaim = (goal: Expr) => goal.kind === "forall" && claimsOf(view, goal).length > 0;
  const items = isThorough ? aboutItems(view) : [];
  const claims = goals.flatMap((goal) => claimsOf(view, goal));
  const others = goals.filter((goal) => !isClaim(goal));
  const quantified = goals.filter(isClaim);
  if (!isThorough)
    return { claims, further: [], plain: [...fromGoals(view, others, [0]), ...inBodies(view, quantified)] };
  const further = [
    ...claims.flatMap((claim) => widened(view, claim)),
    ...claimsInBody(view),
    ...items.flatMap((goal) => claimsOf(view, goal)),
  ];
  const plain = [
    ...fromGoals(view, others, [0, 1, -1]),
    ...ofNextItem(view, claims),
    ...withSlack(view, goals),
    ...fromBody(view),
    ...items.filter((item) => !isClaim(item)),
    ...inBodies(view, quantified),
  ];
  return { claims, further, plain };
}

/** No length is negative, and two things that are equal bound each other. */
function withoutImplied(bounds: Expr[], equations: Expr[]): Expr[] {
  const equal = new Set(equations.map(relationKey));
  return bounds.filter((bound) => {
    if (bound.kind !== "binary") return true;
    const isLength = keyOf(bound.left) === "0" && bound.right.kind === "call";
    return !isLength && !equal.has(relationKey({ ...bound, operator: "==" }));
  });
}

function regionsFor(view: LoopView, samples: Samples, claims: Claim[], cases: Expr[], count: number): Expr[] {
  const geography = { landmarks: view.landmarks, cases };
  return firstOfEach(claims, (claim) => keyOf(claimText(claim)))
    .filter((claim) => view.canState(claimText(claim)))
    .slice(0, MOST_CLAIMS)
    .flatMap((claim) => regionsOf(claim, samples, geography, count));
}
