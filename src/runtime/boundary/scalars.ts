// The types without parts, at the boundary.
import { normalize } from "../integers.ts";
import { admit, isWellFormed } from "../text.ts";
import type { Int } from "../values.ts";
import { type Codec, classOf, refuse, unchanged } from "./codec.ts";

/** Beyond 2^53 a number may have been rounded already, so only a bigint is believed there. */
function takeInt(given: unknown): Int {
  if (Number.isSafeInteger(given)) return (given as number) + 0;
  if (typeof given === "bigint") return normalize(given);
  return refuse(Number.isInteger(given) ? "an Int, which beyond 2^53 must be a bigint" : "an Int", given);
}

function giveNumber(value: unknown): number {
  if (typeof value === "number") return value;
  throw new RangeError(`The Int ${value} is too large for a number. Build with \`--int auto\` to get it as a bigint.`);
}

export const int: Codec = { type: { kind: "int" }, take: takeInt, give: unchanged };
export const intAsNumber: Codec = { type: { kind: "int" }, take: takeInt, give: giveNumber };
export const intAsBigint: Codec = { type: { kind: "int" }, take: takeInt, give: (value) => BigInt(value as Int) };

export const float: Codec = {
  type: { kind: "float" },
  // Adding 0 turns -0 into 0.
  take: (given) => (typeof given === "number" ? given + 0 : refuse("a Float (a number)", given)),
  give: (value) => (value as number) + 0,
};

export const bool: Codec = {
  type: { kind: "bool" },
  take: (given) => (typeof given === "boolean" ? given : refuse("true or false", given)),
  give: unchanged,
};

/** Anything will do, as it does for TypeScript's `void`. */
export const unit: Codec = { type: { kind: "unit" }, take: () => null, give: () => undefined };

/** Of what can't leave its place, such as a task. */
export const never: Codec = {
  type: { kind: "opaque" },
  take: (given) => refuse("nothing", given),
  give: () => undefined,
};

export const string: Codec = {
  type: { kind: "string" },
  take(given) {
    if (typeof given !== "string") return refuse("a String", given);
    return isWellFormed(given) ? admit(given) : refuse("a String without a lone surrogate", given);
  },
  give: unchanged,
};

export const duration: Codec = {
  type: { kind: "duration" },
  take: (given) => (Number.isSafeInteger(given) ? takeInt(given) : refuse("a Duration in whole milliseconds", given)),
  give(value) {
    if (typeof value === "number") return value;
    throw new RangeError(`A Duration of ${value} ms is too long for a number.`);
  },
};

export const datetime: Codec = {
  type: { kind: "datetime" },
  take(given) {
    const ms = classOf(given) === "Date" ? Date.prototype.getTime.call(given) : Number.NaN;
    return Number.isNaN(ms) ? refuse("a valid Date", given) : ms;
  },
  give(value) {
    const date = new Date(Number(value));
    if (Number.isNaN(date.getTime())) throw new RangeError(`A DateTime ${value} ms from 1970 is too far for a Date.`);
    return date;
  },
};
