// Times a built function. Calls are timed in batches, each long enough for the clock's own cost not to count, and the
// first part of the time goes to warming up, so that what is measured is the optimised code.
import { parentPort } from "node:worker_threads";
import { literalOf } from "../show.ts";
import type { Value } from "../values.ts";
import { argumentsFor, type Command, failureOf, type Launched, type Place, UsageError } from "./launch.ts";

export interface Plan {
  words: string[];
  /** How long to measure for. */
  ms: number;
  /** Or else exactly how many calls to measure. */
  runs?: number;
}

export type Measured = Timings | { failure: string; isUsage: boolean };

interface Timings {
  /** The start of the result's literal. */
  value: string;
  calls: number;
  /** One call's milliseconds, in each batch. */
  samples: number[];
}

const BATCH_MS = 2;
const MOST_SAMPLES = 1_000;
const FEWEST_SAMPLES = 3;
const WARM_UP_SHARE = 0.25;
const VALUE_CHARACTERS = 200;

async function sample(program: Launched, { words, ms, runs }: Plan): Promise<Measured> {
  const command = program.main as Command;
  const { run, perform } = command;
  const args = argumentsFor(command, words);
  const world = new Map(program.world(words, () => {}));
  let value: Value;
  const batch = async (size: number): Promise<number> => {
    const start = performance.now();
    if (perform) for (let call = 0; call < size; call++) value = await perform(world, () => run(...args));
    else for (let call = 0; call < size; call++) value = run(...args);
    return performance.now() - start;
  };

  let size = 1;
  for (const end = performance.now() + ms * WARM_UP_SHARE; performance.now() < end; ) {
    if ((await batch(size)) < BATCH_MS) size *= 2;
  }
  if (runs) size = Math.ceil(runs / MOST_SAMPLES);
  const samples: number[] = [];
  const end = performance.now() + ms;
  let calls = 0;
  while (runs ? calls < runs : samples.length < FEWEST_SAMPLES || performance.now() < end) {
    const count = Math.min(size, (runs ?? Number.POSITIVE_INFINITY) - calls);
    samples.push((await batch(count)) / count);
    calls += count;
  }
  return { value: literalOf(value, command.result, VALUE_CHARACTERS), calls, samples };
}

/** Posts what it measured, and gives the exit code. */
export async function measure(program: Launched, plan: Plan, places: Place[]): Promise<number> {
  const failed = (error: unknown): Measured =>
    error instanceof UsageError
      ? { failure: error.message, isUsage: true }
      : { failure: failureOf(error, places), isUsage: false };
  parentPort?.postMessage(await sample(program, plan).catch(failed));
  return 0;
}
