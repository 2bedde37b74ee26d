import { add, log2, normalize, subtract } from "./integers.ts";
import type { Int } from "./values.ts";

/** Uniform from `low` to `high`, both included. `next` gives 32 random bits. A draw beyond the range is made again. */
export function randomInt(low: Int, high: Int, next: () => number): Int {
  const span = subtract(high, low);
  const bits = Math.ceil(log2(add(span, 1))) + 1;
  for (;;) {
    let drawn = 0n;
    for (let filled = 0; filled < bits; filled += 32) drawn = (drawn << 32n) | BigInt(next());
    const offset = normalize(BigInt.asUintN(bits, drawn));
    if (offset <= span) return add(low, offset);
  }
}

/** With all 53 bits that a double has. */
export const randomFloat = (next: () => number): number => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
