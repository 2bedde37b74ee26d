// Tries guesses on real runs, which is far cheaper than asking the solver and removes nearly all the wrong ones.

import { TRIAL_LIMITS } from "../../inputs/index.ts";
import type { Interpreter } from "../../interpret/interpreter.ts";
import type { HeadReader } from "../../interpret/outcome.ts";
import type { Expr, Loop } from "../../tree/expr.ts";
import { residue } from "./equations.ts";

/** Of one run's visits to a loop's head, these are looked at. */
const isLookedAt = (visit: number): boolean => visit < 8 || (visit < 400 && visit % 13 === 0);
const MOST_ROWS = 240;

export class Samples {
  constructor(
    private readonly interpreter: Interpreter,
    /** Calls of the function that ran without a fault of its own. */
    private readonly calls: Expr[],
  ) {}

  /** The guesses that were true at every head that was looked at. */
  survivors(loop: Loop, guesses: Expr[]): Set<Expr> {
    const alive = new Set(guesses);
    this.visit(loop, (head) => {
      for (const guess of alive) if (!head.holds(guess)) alive.delete(guess);
    });
    return alive;
  }

  /** The quantities that always had a value, and the residues of those at each different head. */
  observe(loop: Loop, quantities: Expr[]): { quantities: Expr[]; rows: number[][] } {
    const alive = new Set(quantities);
    const seen = new Map<string, (bigint | undefined)[]>();
    this.visit(loop, (head) => {
      if (seen.size >= MOST_ROWS) return;
      const row = quantities.map((quantity) => {
        const value = alive.has(quantity) ? head.integer(quantity) : undefined;
        if (value === undefined) alive.delete(quantity);
        return value;
      });
      seen.set(row.join(), row);
    });
    const kept = (row: (bigint | undefined)[]) =>
      quantities.flatMap((quantity, at) => (alive.has(quantity) ? [residue(row[at] ?? 0n)] : []));
    return { quantities: [...alive], rows: [...seen.values()].map(kept) };
  }

  private visit(loop: Loop, look: (head: HeadReader) => void): void {
    for (const call of this.calls) {
      let visits = 0;
      const loopHead = (reached: Loop, head: HeadReader) => reached === loop && isLookedAt(visits++) && look(head);
      this.interpreter.evaluate(call, TRIAL_LIMITS, { loopHead });
    }
  }
}
