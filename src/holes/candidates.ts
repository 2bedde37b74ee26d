// A report's candidates, best first.
import type { Program } from "../tree/program.ts";
import type { Hole } from "./find.ts";
import { guessesFor } from "./guesses.ts";
import type { FillOrder } from "./order.ts";
import { type Ranked, rank } from "./search/rank.ts";
import { placeOf } from "./searchable.ts";
import { textOf } from "./text.ts";

const MOST = 5;
/** Beside one that passes everything, the failures are of little use. */
const MOST_BESIDE_A_FIT = 3;

export interface Candidate {
  expression: string;
  passed?: string;
}

/** With no `work` to spend on a search, none is run either. */
export function candidatesFor(program: Program, order: FillOrder, hole: Hole, work: number): Candidate[] {
  const guesses = guessesFor(program, hole, order.callersOf(hole.definition.id));
  const place = work > 0 ? placeOf(program, order, hole) : undefined;
  const untried = guesses.map((expr): Ranked => ({ expr, passed: 0, runs: 0 }));
  const ranked = typeof place === "object" ? rank({ program, place }, guesses, work) : untried;
  const byText = new Map(ranked.map((it) => [textOf(it.expr, hole), it]));
  const hasFit = ranked.some(({ passed, runs }) => runs > 0 && passed === runs);
  return [...byText].slice(0, hasFit ? MOST_BESIDE_A_FIT : MOST).map(([expression, { passed, runs }]) => ({
    expression,
    passed: runs > 0 ? `${passed}/${runs}` : undefined,
  }));
}
