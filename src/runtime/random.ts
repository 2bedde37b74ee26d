// Random numbers that one seed repeats on every back end. The generator is sfc32, the 32-bit small fast chaotic
// generator of PractRand. It is no source of secrets.
import { add, normalize, subtract } from "./integers.ts";
import type { Int } from "./values.ts";

/** Gives 32 random bits. */
export type Bits = () => number;

const WARM_UP = 15;

/** The state starts as (0, the seed's low 32 bits, its next 32, 1), and the first 15 outputs are dropped. */
export function generatorOf(seed: Int): Bits {
  const word = (shift: bigint) => Number(BigInt.asIntN(32, BigInt(seed) >> shift));
  let [a, b, c, counter] = [0, word(0n), word(32n), 1];
  const next = () => {
    const output = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return output >>> 0;
  };
  for (let round = 0; round < WARM_UP; round++) next();
  return next;
}

/** The low `bits` of as many outputs as that takes, at least one, the first most significant. */
function draw(bits: number, next: Bits): Int {
  if (bits <= 32) return next() % 2 ** bits;
  let drawn = 0n;
  for (let filled = 0; filled < bits; filled += 32) drawn = (drawn << 32n) | BigInt(next());
  return normalize(BigInt.asUintN(bits, drawn));
}

/** Uniform, both ends included. It draws as many bits as `high - low` has, again and again until they are within it. */
export function randomInt(low: Int, high: Int, next: Bits): Int {
  const span = subtract(high, low);
  const bits = span < 2 ** 32 ? 32 - Math.clz32(span as number) : span.toString(2).length;
  for (;;) {
    const offset = draw(bits, next);
    if (offset <= span) return add(low, offset);
  }
}

/** With all 53 bits that a double has. */
export const randomFloat = (next: Bits): number => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
