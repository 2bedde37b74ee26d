// Strings are JavaScript's, but their length, indexes and order go by code point.
//
// The two agree until a string has a code point beyond U+FFFF. So every string that enters a program, as a literal or
// from outside, passes through `admit`, and until one of them has such a code point, all here is JavaScript's own
// operation. From then on a short string is scanned, and the long ones used last are remembered with their length and
// the places of their surrogate pairs. `concat` hands that on to its result, so that growing a string scans only what
// is added.
import { fit } from "./budget.ts";
import { isGrowing, noteAppended, PIECE, unitsOf } from "./growing.ts";

let pairsSeen = false;

const SURROGATE = /[\uD800-\uDFFF]/;
const LONE_SURROGATE = /\p{Surrogate}/u;

export const isWellFormed = (text: string): boolean => !LONE_SURROGATE.test(text);

/** Must be called on every string that wasn't made from admitted ones. */
export function admit(text: string): string {
  pairsSeen ||= SURROGATE.test(text);
  return text;
}

interface Measured {
  text: string;
  /** The code-point index of each surrogate pair, ascending. */
  pairs: number[];
}

const SHORT = 24;
const REMEMBERED = 16;
/** The last used first. */
const recent: Measured[] = [];

const startsPair = (unit: number): boolean => (unit & 0xfc00) === 0xd800;

function findPairs(text: string, firstIndex: number, pairs: number[]): number[] {
  if (text.length > SHORT && !SURROGATE.test(text)) return pairs;
  for (let offset = 0, index = firstIndex; offset < text.length; offset++, index++) {
    if (!startsPair(text.charCodeAt(offset))) continue;
    pairs.push(index);
    offset++;
  }
  return pairs;
}

function recall(text: string): Measured | undefined {
  for (let position = 0; position < recent.length; position++) {
    const entry = recent[position] as Measured;
    if (entry.text !== text) continue;
    // An equal string may be another object, and only the same object is recognised at once.
    entry.text = text;
    if (position > 1) recent.unshift(...recent.splice(position, 1));
    return entry;
  }
  return undefined;
}

function pairsOf(text: string): number[] {
  if (text.length <= SHORT) return findPairs(text, 0, []);
  const known = recall(text);
  if (known) return known.pairs;
  const pairs = findPairs(text, 0, []);
  if (recent.unshift({ text, pairs }) > REMEMBERED) recent.pop();
  return pairs;
}

export const lengthOf = (text: string): number => (pairsSeen ? text.length - pairsOf(text).length : text.length);

/** The UTF-16 offset of a code-point index. */
function offsetOf(pairs: number[], index: number): number {
  let low = 0;
  for (let high = pairs.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((pairs[middle] as number) < index) low = middle + 1;
    else high = middle;
  }
  return index + low;
}

/** The indexes are in range. */
export function sliceText(text: string, from: number, to: number): string {
  if (!pairsSeen) return unitsOf(text, from, to);
  const pairs = pairsOf(text);
  return unitsOf(text, offsetOf(pairs, from), offsetOf(pairs, to));
}

/** The code point that starts at a UTF-16 offset. */
export const charAtOffset = (text: string, offset: number): string =>
  startsPair(text.charCodeAt(offset)) ? text.slice(offset, offset + 2) : text.charAt(offset);

const NO_KEYS = /* @__PURE__ */ Object.create(null);

/** The index is in range. */
export function charAt(text: string, index: number): string {
  if (text.length > PIECE && isGrowing(text)) return sliceText(text, index, index + 1);
  return pairsSeen ? charAmongPairs(text, index) : text.charAt(index);
}

function charAmongPairs(text: string, index: number): string {
  // Using a string as a key makes V8 merge it with its equals. Otherwise a loop over two equal strings would have
  // `recall` compare them in full each time.
  if (text.length > SHORT && text in NO_KEYS) return "";
  return charAtOffset(text, offsetOf(pairsOf(text), index));
}

export function concat(left: string, right: string): string {
  if (left.length + right.length <= SHORT) return left + right;
  fit(2 * (left.length + right.length));
  const joined = left + right;
  if (left.length > PIECE) noteAppended(left, right, joined);
  const known = pairsSeen ? recall(left) : undefined;
  if (known) {
    findPairs(right, left.length - known.pairs.length, known.pairs);
    known.text = joined;
  }
  return joined;
}

export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  if (!pairsSeen) return a < b ? -1 : 1;
  let offset = 0;
  while (a.charCodeAt(offset) === b.charCodeAt(offset)) offset++;
  return (a.codePointAt(offset) ?? -1) - (b.codePointAt(offset) ?? -1);
}

/** At most `units` UTF-16 units from the start, without half a pair. */
export function prefixOf(text: string, units: number): string {
  const end = Math.max(0, units);
  return text.slice(0, end < text.length && startsPair(text.charCodeAt(end - 1)) ? end - 1 : end);
}

/** The start of a text, for a message. */
export const brief = (text: string): string => (text.length > 40 ? `${prefixOf(text, 40)}…` : text);

/** Where a UTF-16 offset is, counted from 1 and by code point. A line ends in LF, CRLF or CR. */
export function lineAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const last = lines.at(-1) as string;
  return { line: lines.length, column: last.length - findPairs(last, 0, []).length + 1 };
}
