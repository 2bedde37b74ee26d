// Runs every strategy that suits a goal, a level at a time, and keeps the best solution.
import { Branches } from "./branches.ts";
import { byCases } from "./cases.ts";
import { byElements, byJoining } from "./elements.ts";
import { copying, enumerating } from "./enumerate.ts";
import { byFields } from "./fields.ts";
import { countOf, type Goal, type Solution, type Solving, type Strategy, scoreOf } from "./goal.ts";
import { byLinearFit } from "./linear.ts";
import { byTemplate } from "./template.ts";

/** For each variable that was meant to be read and isn't. */
const UNUSED_DOUBT = 3;
const DEEPEST = 4;

export const withDoubt = (solution: Solution, needed: number): Solution => ({
  ...solution,
  doubt: solution.doubt + UNUSED_DOUBT * countOf(needed & ~solution.uses),
});

export class Solver implements Strategy {
  private readonly strategies: Strategy[];
  private level = 0;
  private best = Number.POSITIVE_INFINITY;

  /** `accept` may turn a solution down. */
  constructor(goal: Goal, accept: (solution: Solution) => boolean) {
    const solving: Solving = {
      goal,
      propose: (proposed) => {
        const solution = withDoubt(proposed, goal.needed);
        if (scoreOf(solution) >= this.best || !accept(solution)) return false;
        this.best = scoreOf(solution);
        return true;
      },
      start: (part, found) =>
        new Solver({ ...part, depth: goal.depth + 1 }, (solution) => {
          found(solution);
          return true;
        }),
    };
    const deductions = goal.depth < DEEPEST ? [byFields, byCases, byElements, byJoining, byTemplate, byLinearFit] : [];
    this.strategies = [
      copying(solving),
      ...deductions.flatMap((strategy) => strategy(solving) ?? []),
      ...(goal.isBranch ? [] : [new Branches(solving)]),
      enumerating(solving),
    ];
  }

  /** One that starts late catches up. It stops where nothing cheaper than its best is left. */
  advance(level: number): void {
    while (this.level < level && this.level + 1 < this.best) {
      this.level++;
      for (const strategy of this.strategies) strategy.advance(this.level);
    }
  }
}
