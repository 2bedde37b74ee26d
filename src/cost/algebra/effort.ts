// The analysis of one function has a fixed allowance of work, so that no program can make `typecheck` hang.
// It is counted, not timed: the same program always gets the same answer.

const ALLOWANCE = 1_500_000;

class Exhausted extends Error {}

let left = Number.POSITIVE_INFINITY;

export function giveUp(): never {
  throw new Exhausted();
}

export function spend(units: number): void {
  left -= units;
  if (left < 0) giveUp();
}

/** Undefined where the work, or the stack, ran out. */
export function withinAllowance<T>(work: () => T): T | undefined {
  const outer = left;
  left = ALLOWANCE;
  try {
    return work();
  } catch (error) {
    if (error instanceof Exhausted || error instanceof RangeError) return undefined;
    throw error;
  } finally {
    left = outer;
  }
}
