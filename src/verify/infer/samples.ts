// Tries guesses on real runs, which is far cheaper than asking the solver and removes nearly all the wrong ones.

import { TRIAL_LIMITS } from "../../inputs/index.ts";
import type { Interpreter } from "../../interpret/interpreter.ts";
import type { Head, Limits, Reading } from "../../interpret/outcome.ts";
import type { Expr, Local, Loop } from "../../tree/expr.ts";
import { residue } from "./equations.ts";

/** Of one run's visits to a loop's head, these are looked at. */
const isLookedAt = (visit: number): boolean => visit < 14 || (visit < 100 && visit % 13 === 0);
const MOST_HEADS = 500;
const MOST_ROWS = 240;
const LIMITS: Limits = { steps: 4000, depth: 100, work: 4000 };
/** A guess that is too costly at this many heads isn't tried at the rest. */
const MOST_LIMITS = 6;

/** The visits to one loop's head. */
export class Samples {
  private readonly known = new Map<Expr, Map<Head, Reading>>();

  constructor(readonly heads: Head[]) {}

  readings(expr: Expr): Map<Head, Reading> {
    const readings = this.known.get(expr) ?? new Map(this.heads.map((head) => [head, this.read(head, expr)]));
    this.known.set(expr, readings);
    return readings;
  }

  read(head: Head, expr: Expr, params?: Local[], args?: number[]): Reading {
    return head.read(expr, LIMITS, params, args);
  }

  /** Whether no head contradicts the guess. */
  allows(guess: Expr): boolean {
    let limits = 0;
    for (const head of this.heads) {
      const reading = this.read(head, guess);
      if (reading === false || reading === "fault") return false;
      if (reading === "limit" && ++limits > MOST_LIMITS) break;
    }
    return true;
  }

  /** Whether the condition is true at some head. */
  meets(condition: Expr): boolean {
    return this.heads.some((head) => this.read(head, condition) === true);
  }

  /** How often an Int measure fell from one head to the next, from at least zero. Of any other type, half of the time. */
  falls(measure: Expr): number {
    if (measure.type.kind !== "int") return this.heads.length / 2;
    const values = this.heads.map((head) => Number(this.read(head, measure)));
    return values.filter((value, at) => value >= 0 && (values[at + 1] ?? value) < value).length;
  }

  /** The quantities that never faulted, and the residues of those at each different head. */
  observe(quantities: Expr[]): { quantities: Expr[]; rows: number[][] } {
    const alive = new Set(quantities);
    const seen = new Map<string, Reading[]>();
    let limits = 0;
    for (const head of this.heads) {
      if (seen.size >= MOST_ROWS || limits > 4 * MOST_LIMITS) break;
      const row = quantities.map((quantity) => (alive.has(quantity) ? this.read(head, quantity) : 0));
      for (const [at, quantity] of quantities.entries()) if (row[at] === "fault") alive.delete(quantity);
      if (row.includes("limit")) limits++;
      else seen.set(row.join(), row);
    }
    const kept = (row: Reading[]) =>
      quantities.flatMap((quantity, at) => (alive.has(quantity) ? [residue(BigInt(row[at] ?? 0))] : []));
    return { quantities: [...alive], rows: [...seen.values()].map(kept) };
  }
}

/** `calls` ran without a fault of the function's own. */
export function collectSamples(interpreter: Interpreter, calls: Expr[], loops: Loop[]): Map<Loop, Samples> {
  const samples = new Map(loops.map((loop) => [loop, new Samples([])]));
  for (const call of calls) {
    const visits = new Map<Loop, number>();
    interpreter.evaluate(call, TRIAL_LIMITS, {
      loopHead(loop, capture) {
        const [visit, heads] = [visits.get(loop) ?? 0, samples.get(loop)?.heads];
        visits.set(loop, visit + 1);
        if (heads && heads.length < MOST_HEADS && isLookedAt(visit)) heads.push(capture());
      },
    });
  }
  return samples;
}
