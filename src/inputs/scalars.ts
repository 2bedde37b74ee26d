// Numbers and strings: mostly small, now and then at an edge.
import type { Random } from "./random.ts";

const EDGE_INTS = [2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 63n, 2n ** 64n, 100n, 256n, 1000n, 10n ** 6n] as const;
const EDGE_FLOATS = [
  Number.NaN,
  Number.NaN,
  Infinity,
  -Infinity,
  0.1,
  2 ** 53,
  Number.MAX_VALUE,
  -1e308,
  5e-324,
] as const;
const ALPHABETS = ["ab", "abc", "aAbB", "ab ", "0123456789", "a1 ,.-", "()[]", "aß😀é\n", 'İ\t"\\$\u{10FFFF}'] as const;

/** From this size on, values may be extreme. Below it they are easy to read and cheap to run. */
const EDGES_FROM = 3;

export function randomInt(random: Random, size: number): bigint {
  const sign = random.chance(0.3) ? -1n : 1n;
  if (size >= EDGES_FROM && random.chance(0.04)) return sign * (random.pick(EDGE_INTS) + BigInt(random.between(-1, 1)));
  const limit = size >= EDGES_FROM && random.chance(0.15) ? 5 * size * size : size + 1;
  return sign * BigInt(random.between(0, limit));
}

export function randomFloat(random: Random, size: number): number {
  if (size > 0 && random.chance(0.15)) return random.pick(EDGE_FLOATS);
  return Number(randomInt(random, size)) / random.pick([1, 1, 2, 4, 10]);
}

export function randomText(random: Random, size: number, length = random.between(0, size)): string {
  const alphabet = [...(size < EDGES_FROM ? ALPHABETS[0] : random.pick(ALPHABETS))];
  return Array.from({ length }, () => random.pick(alphabet)).join("");
}
