// Where the sign of a zero would show in the result, adding 0 takes it off.
import { normalize } from "../integers.ts";
import { itemsOf } from "../lists.ts";
import { floatToText } from "../show.ts";
import type { Int, List } from "../values.ts";

export const abs = (x: number): number => Math.abs(x);
export const sign = (x: number): number => Math.sign(x);
export const pow = (base: number, exponent: number): number => (base + 0) ** exponent;
export const floor = (x: number): number => Math.floor(x);
export const ceil = (x: number): number => Math.ceil(x);
export const round = (x: number): number => (x < 0 ? -Math.round(-x) : Math.round(x));
export const sqrt = (x: number): number => Math.sqrt(x);
export const exp = (x: number): number => Math.exp(x);
export const log = (x: number): number => Math.log(x);
export const sin = (x: number): number => Math.sin(x);
export const cos = (x: number): number => Math.cos(x);
export const tan = (x: number): number => Math.tan(x);
export const asin = (x: number): number => Math.asin(x);
export const acos = (x: number): number => Math.acos(x);
export const atan = (x: number): number => Math.atan(x);
export const atan2 = (y: number, x: number): number => Math.atan2(y + 0, x + 0);
export const is_nan = (x: number): boolean => Number.isNaN(x);

export function to_int(x: number): Int | undefined {
  if (!Number.isFinite(x)) return undefined;
  const whole = Math.trunc(x) + 0;
  return Number.isSafeInteger(whole) ? whole : normalize(BigInt(whole));
}

/** JavaScript's `toFixed` turns to exponent form here. */
const FIRST_IN_EXPONENT_FORM = 1e21;

export function to_fixed(x: number, digits: number): string {
  if (!Number.isFinite(x)) return floatToText(x);
  if (Math.abs(x) >= FIRST_IN_EXPONENT_FORM) return BigInt(x) + (0).toFixed(digits).slice(1);
  return x.toFixed(digits).replace(/^-(?=[0.]*$)/, "");
}

export const sum = (xs: List): number => (itemsOf(xs) as number[]).reduce((total, x) => total + x, 0);
export const product = (xs: List): number => (itemsOf(xs) as number[]).reduce((total, x) => total * x, 1);
