// Unbounded integers. An Int is a number exactly when it is a safe integer, and never -0, so `===` compares two,
// and `<` works across both forms. Each operation tries doubles first: a result that is safe is also exact.
import { fit, work } from "./budget.ts";
import type { Int } from "./values.ts";

const MAX = Number.MAX_SAFE_INTEGER;
const BIG_MAX = 9007199254740991n;

export const isSafe = (n: number): boolean => n <= MAX && n >= -MAX;

export const normalize = (n: bigint): Int => (n <= BIG_MAX && n >= -BIG_MAX ? Number(n) : n);

/** The size in blocks of 256 bits, rounded up to a power of two. JavaScript has no cheaper way to ask. */
export function blocksOf(n: Int): number {
  let blocks = 1;
  if (typeof n === "bigint") while (BigInt.asIntN(blocks * 256, n) !== n) blocks *= 2;
  return blocks;
}

/** The base-2 logarithm of the distance from zero, also beyond the largest double. */
export function log2(n: Int): number {
  const near = Math.abs(Number(n));
  if (near !== Number.POSITIVE_INFINITY) return Math.log2(near);
  const dropped = ((n < 0 ? -n : n).toString(16).length - 16) * 4;
  return dropped + log2(BigInt(n) >> BigInt(dropped));
}

/** Pays for a result of `bits` bits before it is made, in time that grows with its square where `quadratic`. */
export function reserveBits(bits: number, quadratic: boolean): void {
  const blocks = Math.ceil(bits / 256);
  fit(bits / 8);
  work(quadratic ? blocks * blocks : blocks);
}

/** Pays for one pass over both. */
export function scan(a: Int, b: Int): void {
  work(blocksOf(a) + blocksOf(b));
}

function crossScan(a: Int, b: Int): void {
  work(blocksOf(a) * blocksOf(b));
}

// The quick paths are short and read nothing from outside, so that V8 inlines them wherever they are called.

export function add(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (sum <= 9007199254740991 && sum >= -9007199254740991) return sum;
  }
  return addLarge(a, b);
}

export function subtract(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (difference <= 9007199254740991 && difference >= -9007199254740991) return difference;
  }
  return addLarge(a, -b);
}

export function multiply(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number") {
    // Adding 0 turns -0 into 0.
    const product = a * b + 0;
    if (product <= 9007199254740991 && product >= -9007199254740991) return product;
  }
  return multiplyLarge(a, b);
}

/** The same number. V8 would box a small one that came from doubles, and so every list and field that it goes into. */
const unboxed = (n: number): number => ((n | 0) === n ? n | 0 : n);

/** `b` isn't 0. The quotient of two safe integers never rounds up to the next whole number. */
export function divide(a: Int, b: Int): Int {
  return typeof a === "number" && typeof b === "number" ? Math.trunc(a / b) + 0 : divideLarge(a, b);
}

/** `b` isn't 0. */
export function remainder(a: Int, b: Int): Int {
  if (typeof a !== "number" || typeof b !== "number") return remainderLarge(a, b);
  return a >= 0 && (a | 0) === a && (b | 0) === b ? (a | 0) % (b | 0) : wideRemainder(a, b);
}

/** Of safe integers. On doubles `%` is a slow library call, and the long way round is exact too. */
export const wideRemainder = (a: number, b: number): number => unboxed(a - Math.trunc(a / b) * b);

function addLarge(a: Int, b: Int): Int {
  scan(a, b);
  return normalize(BigInt(a) + BigInt(b));
}

function multiplyLarge(a: Int, b: Int): Int {
  crossScan(a, b);
  return normalize(BigInt(a) * BigInt(b));
}

function divideLarge(a: Int, b: Int): Int {
  crossScan(a, b);
  return normalize(BigInt(a) / BigInt(b));
}

function remainderLarge(a: Int, b: Int): Int {
  crossScan(a, b);
  return normalize(BigInt(a) % BigInt(b));
}

export const negate = (n: Int): Int => subtract(0, n);

export function intToText(n: Int): string {
  if (typeof n === "bigint") crossScan(n, n);
  return String(n);
}

/** Of decimal digits, with a sign at most. */
export function intFromText(digits: string): Int {
  if (digits.length <= 15) return Number(digits) + 0;
  reserveBits(digits.length * Math.log2(10), true);
  return normalize(BigInt(digits));
}

/** `n` brought into `0..=limit`. */
export const within = (n: Int, limit: number): number => (n < 0 ? 0 : n > limit ? limit : Number(n));
