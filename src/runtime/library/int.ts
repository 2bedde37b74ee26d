import {
  add,
  blocksOf,
  divide,
  isSafe,
  log2,
  multiply,
  negate,
  normalize,
  remainder,
  reserveBits,
  scan,
  subtract,
} from "../integers.ts";
import type { Int } from "../values.ts";

export const abs = (n: Int): Int => (n < 0 ? negate(n) : n);
export const sign = (n: Int): Int => (n < 0 ? -1 : n > 0 ? 1 : 0);
export const to_float = (n: Int): number => Number(n);

export function pow(base: Int, exponent: Int): Int {
  if (exponent === 0) return 1;
  if (base === 0 || base === 1) return base;
  if (base === -1) return remainder(exponent, 2) === 0 ? 1 : -1;
  const bits = log2(base) * Number(exponent);
  if (bits > 52) {
    reserveBits(bits, true);
    return normalize(BigInt(base) ** BigInt(exponent));
  }
  // `**` on doubles isn't promised to be exact.
  let result = base;
  for (let factors = 1; factors < exponent; factors++) result = multiply(result, base);
  return result;
}

export function gcd(a: Int, b: Int): Int {
  while (b !== 0) [a, b] = [b, remainder(a, b)];
  return abs(a);
}

export function mod(a: Int, b: Int): Int {
  const rest = remainder(a, b);
  return rest !== 0 && rest < 0 !== b < 0 ? add(rest, b) : rest;
}

export function div_floor(a: Int, b: Int): Int {
  const quotient = divide(a, b);
  return a < 0 !== b < 0 && remainder(a, b) !== 0 ? subtract(quotient, 1) : quotient;
}

const is32Bit = (n: Int): n is number => typeof n === "number" && (n | 0) === n;

function wide(a: Int, b: Int, operation: (a: bigint, b: bigint) => bigint): Int {
  scan(a, b);
  return normalize(operation(BigInt(a), BigInt(b)));
}

export const bit_and = (a: Int, b: Int): Int => (is32Bit(a) && is32Bit(b) ? a & b : wide(a, b, (x, y) => x & y));
export const bit_or = (a: Int, b: Int): Int => (is32Bit(a) && is32Bit(b) ? a | b : wide(a, b, (x, y) => x | y));
export const bit_xor = (a: Int, b: Int): Int => (is32Bit(a) && is32Bit(b) ? a ^ b : wide(a, b, (x, y) => x ^ y));

export function shift_left(n: Int, bits: Int): Int {
  if (n === 0) return 0;
  if (typeof n === "number" && bits <= 30 && isSafe(n * (1 << Number(bits)))) return n * (1 << Number(bits));
  reserveBits(256 * blocksOf(n) + Number(bits), false);
  return normalize(BigInt(n) << BigInt(bits));
}

export function shift_right(n: Int, bits: Int): Int {
  if (typeof n === "number" && bits <= 30) return Math.floor(n / (1 << Number(bits)));
  return wide(n, bits, (x, y) => x >> y);
}
