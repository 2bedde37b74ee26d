import { fit, reserve } from "../budget.ts";
import { unitsOf } from "../growing.ts";
import { intFromText, subtract, within } from "../integers.ts";
import { adopt } from "../lists.ts";
import { admit, concat, lengthOf, sliceText } from "../text.ts";
import type { Int, List } from "../values.ts";

// A string can't change in place, so `extend` gives the variable's new value.
export { concat as extend, lengthOf as len, lengthOf as string_length, sliceText as slice };

/** Each code point may become an item of an array. */
function codePoints(text: string): string[] {
  fit(8 * text.length);
  return Array.from(text);
}

/** Counted before splitting, since V8 ends the process when asked for an array that is too long. */
function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

function piecesOf(text: string, separator: string): string[] {
  if (separator === "") return codePoints(text);
  if (text.length > 1_000_000) fit(8 * occurrences(text, separator));
  return text.split(separator);
}

export const is_empty = (text: string): boolean => text === "";
export const chars = (text: string): List => adopt(codePoints(text));
export const split = (text: string, separator: string): List => adopt(piecesOf(text, separator));

export function lines(text: string): List {
  const pieces = piecesOf(text, "\n");
  const unended = pieces.pop();
  const found = pieces.map((line) => (line.endsWith("\r") ? line.slice(0, -1) : line));
  if (unended) found.push(unended);
  return adopt(found);
}

export function words(text: string): List {
  fit(4 * text.length);
  return adopt(text.match(/\P{White_Space}+/gu) ?? []);
}

/** JavaScript's own `trim` takes U+FEFF and leaves U+0085, unlike Unicode. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && is_space(text.charAt(start))) start++;
  while (start < end && is_space(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

export const to_upper = (text: string): string => text.toUpperCase();
export const to_lower = (text: string): string => text.toLowerCase();
export const starts_with = (text: string, prefix: string): boolean => text.startsWith(prefix);
export const ends_with = (text: string, suffix: string): boolean =>
  suffix.length <= text.length && unitsOf(text, text.length - suffix.length, text.length) === suffix;
export const strip_prefix = (text: string, prefix: string): string | undefined =>
  starts_with(text, prefix) ? drop(text, lengthOf(prefix)) : undefined;
export const strip_suffix = (text: string, suffix: string): string | undefined =>
  ends_with(text, suffix) ? take(text, lengthOf(text) - lengthOf(suffix)) : undefined;
export const contains = (text: string, part: string): boolean => text.includes(part);

export function index_of(text: string, part: string): Int | undefined {
  const offset = text.indexOf(part);
  return offset < 0 ? undefined : lengthOf(text.slice(0, offset));
}

export function replace(text: string, old: string, replacement: string): string {
  const pieces = old === "" ? ["", ...codePoints(text), ""] : piecesOf(text, old);
  reserve((pieces.length - 1) * lengthOf(replacement), 2);
  return pieces.join(replacement);
}

export const take = (text: string, n: Int): string => sliceText(text, 0, within(n, lengthOf(text)));

export function drop(text: string, n: Int): string {
  const length = lengthOf(text);
  return sliceText(text, within(n, length), length);
}

export const reverse = (text: string): string => codePoints(text).reverse().join("");

export function times(text: string, n: Int): string {
  if (text === "" || n <= 0) return "";
  reserve(lengthOf(text) * Number(n), 2);
  return text.repeat(Number(n));
}

const padding = (text: string, width: Int, fill: string): string => times(fill, subtract(width, lengthOf(text)));

export const pad_start = (text: string, width: Int, fill: string): string => concat(padding(text, width, fill), text);
export const pad_end = (text: string, width: Int, fill: string): string => concat(text, padding(text, width, fill));

export const is_digit = (text: string): boolean => text !== "" && !/[^0-9]/.test(text);
export const is_letter = (text: string): boolean => text !== "" && !/\P{L}/u.test(text);
export const is_space = (text: string): boolean => text !== "" && !/\P{White_Space}/u.test(text);
export const code_point = (text: string): Int => text.codePointAt(0) as number;
export const from_code_point = (code: number): string => admit(String.fromCodePoint(code));
export const to_int = (text: string): Int | undefined => (/^[+-]?\d+$/.test(text) ? intFromText(text) : undefined);

export const to_float = (text: string): number | undefined =>
  /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
