// How much the generated tests do. `--mode long` makes them a search;
// MORTISE_SEED says where the seeds start, and MORTISE_SEEDS how many there are.
import { afterAll } from "vitest";

export const IS_LONG = import.meta.env.MODE === "long";
export const FIRST_SEED = Number(process.env.MORTISE_SEED ?? 1);

export const sized = <T>(quick: T, long: T): T => (IS_LONG ? long : quick);

export const seedCount = (quick: number, long: number): number =>
  Number(process.env.MORTISE_SEEDS ?? sized(quick, long));

export const seeds = (quick: number, long: number): number[] =>
  Array.from({ length: seedCount(quick, long) }, (_, index) => FIRST_SEED + index);

/** Counters, which the long mode prints at the end. */
export function tally<Name extends string>(title: string, ...names: Name[]): Record<Name, number> {
  const counts = Object.fromEntries(names.map((name) => [name, 0])) as Record<Name, number>;
  afterAll(() => {
    if (IS_LONG) process.stdout.write(`${title}: ${JSON.stringify(counts)}\n`);
  });
  return counts;
}
