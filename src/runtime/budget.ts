// The runtime reports what it is about to spend, so that whoever runs a program can stop it in time.
// Without a budget, as in built output, nothing is limited.
import type { Site } from "../diagnostics/diagnostic.ts";

export interface Budget {
  /** The call that was counted last. */
  readonly at?: Site;
  /** Effort that costs no steps. A unit takes about as long as a step, and allocates a few dozen bytes at most. */
  work(units: number): void;
  /** A result of this many elements is about to be built, and will cost a step for each. */
  afford(elements: number): void;
  /** One block of this size is about to be allocated. */
  fit(bytes: number): void;
}

let budget: Budget | undefined;

export function setBudget(next: Budget | undefined): void {
  budget = next;
}

export function work(units: number): void {
  budget?.work(units);
}

export function fit(bytes: number): void {
  budget?.fit(bytes);
}

export function reserve(elements: number, bytesEach = 8): void {
  budget?.afford(elements);
  budget?.fit(elements * bytesEach);
}

export const currentSite = (): Site | undefined => budget?.at;
