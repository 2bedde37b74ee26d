// A goal is a type and what is wanted at each point of a bank. Strategies propose solutions to it, and may set
// smaller goals of their own.
import type { Expr, Local } from "../../../tree/expr.ts";
import type { Type } from "../../../tree/types.ts";
import type { Bank } from "../bank.ts";
import { exprOf, type Term } from "../term.ts";
import { Failure } from "../values.ts";
import type { Want } from "./want.ts";

export interface Goal {
  type: Type;
  bank: Bank;
  /** By point. Where there is none the solution isn't evaluated, so even a fault will do. */
  wants: (Want | undefined)[];
  /** What the wants' clauses call the value. */
  subject?: Local;
  /** The variables that a solution is expected to read, as in `Term.uses`. */
  needed: number;
  /** How many goals it is part of. */
  depth: number;
  /** It is one branch of a conditional, which was chosen to suit it. */
  isBranch?: boolean;
}

export interface Solution {
  expr: Expr;
  cost: number;
  uses: number;
  /** Counts against it beside its cost: what in it was guessed from few examples. */
  doubt: number;
}

export const scoreOf = ({ cost, doubt }: Solution): number => cost + doubt;

export const solutionOf = (term: Term): Solution => ({
  expr: exprOf(term),
  cost: term.cost,
  uses: term.uses,
  doubt: 0,
});

/** An expression made of `parts`, and `own` more. */
export function composed(expr: Expr, own: number, parts: Omit<Solution, "expr">[], doubt = 0): Solution {
  return parts.reduce<Solution>(
    (whole, part) => ({
      expr,
      cost: whole.cost + part.cost,
      uses: whole.uses | part.uses,
      doubt: whole.doubt + part.doubt,
    }),
    { expr, cost: own, uses: 0, doubt },
  );
}

export interface Strategy {
  /** Does the work that terms of this cost allow. It is called with 1, 2, 3 and so on. */
  advance(level: number): void;
}

export interface Solving {
  goal: Goal;
  /** It must meet every want. True if it is the best so far. */
  propose(solution: Solution): boolean;
  /** A smaller goal, which the caller must advance. `found` hears of each better solution. */
  start(goal: Omit<Goal, "depth">, found: (solution: Solution) => void): Strategy;
}

/** Solves several goals, and tells `found` whenever all have a solution and one of those is new. */
export function startAll(
  { start }: Solving,
  goals: (Omit<Goal, "depth"> | Solution)[],
  found: (solutions: Solution[]) => void,
) {
  const solutions = goals.map((goal) => ("expr" in goal ? goal : undefined));
  return goals.flatMap((goal, at) =>
    "expr" in goal
      ? []
      : start(goal, (solution) => {
          solutions[at] = solution;
          if (solutions.every((it) => it !== undefined)) found(solutions);
        }),
  );
}

/** The points whose value is known. */
export const exactPoints = ({ wants }: Goal) =>
  wants.flatMap((want, point) => (want?.expected ? [{ point, value: want.expected.value }] : []));

/** Known values say all that is wanted, or at least all that the examples say. */
export const isExact = ({ wants }: Goal): boolean =>
  wants.some((want) => want?.expected) && wants.every((want) => want?.role !== "example" || want.expected);

export const hasContract = ({ wants }: Goal): boolean => wants.some((want) => want?.role === "contract");

/** Nothing fits it by chance: it has only a contract, or one that mostly leaves no choice. */
export function isPinned({ wants }: Goal): boolean {
  const bound = wants.filter((want) => want?.role === "contract");
  if (!wants.some((want) => want?.role === "example")) return true;
  return bound.length > 0 && bound.filter((want) => want?.isTight).length >= bound.length / 2;
}

/** It has a value wherever one is wanted. */
export const isTotal = ({ wants }: Goal, { values }: Term): boolean =>
  wants.every((want, point) => !want || !(values[point] instanceof Failure));

/**
 * The dearest term that examples of this many bits can vouch for. There are about 2^cost terms up to a cost, so far
 * enough out something fits any few examples, and means nothing.
 */
export const believableCost = (bits: number, isBranch = false): number => (isBranch ? 6 + bits / 3 : 12 + bits / 2);

export const countOf = (mask: number): number => (mask === 0 ? 0 : 1 + countOf(mask & (mask - 1)));
