// Run-time values as the search needs them: hashed, measured and written as literals.
import { itemsOf } from "../../runtime/lists.ts";
import { entriesOf } from "../../runtime/tables.ts";
import { type Data, fieldValues, List, Nested, Table, unwrap, type Value } from "../../runtime/values.ts";
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";

/** In the place of a value, where evaluating faulted or threw. `cause` is the interpreter's exception, if it had one. */
export class Failure {
  constructor(
    readonly cause?: unknown,
    readonly isThrown = false,
  ) {}
}

export const FAULT = new Failure();

export type Outcome = Value | Failure;

export const mix = (hash: number, part: number): number => {
  const mixed = Math.imul(hash ^ part, 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) + 0x7f4a7c15;
};

const FLOAT = new Float64Array(1);
const HALVES = new Int32Array(FLOAT.buffer);

/** 32 bits, equal for equal values. A collision only hides a candidate: whatever is found is run for real. */
export function hashOf(value: Outcome): number {
  if (typeof value === "number") {
    if ((value | 0) === value) return value | 0;
    FLOAT[0] = value;
    return Number.isNaN(value) ? 0x5bd1e995 : mix(mix(1, HALVES[0] ?? 0), HALVES[1] ?? 0);
  }
  if (typeof value === "boolean") return +value;
  if (typeof value === "string") {
    let hash = value.length;
    for (let at = 0; at < value.length; at++) hash = mix(hash, value.charCodeAt(at));
    return hash;
  }
  if (typeof value === "bigint") return mix(2, Number(value % 2147483647n));
  if (typeof value !== "object" || value === null) return 0x2545f491;
  if (value instanceof List) return hashAll(3, value.items, value.start, value.length);
  if (value instanceof Failure) return 0x61c88647 + +value.isThrown;
  if (value instanceof Nested) return mix(4, value.depth);
  if (Array.isArray(value)) return hashAll(5, value, 0, value.length);
  if (value instanceof Table) {
    let hash = 6;
    for (const [key, item] of value.values) hash = (hash + mix(mix(7, hashOf(key)), hashOf(item))) | 0;
    return hash;
  }
  const data = value as Data;
  if (!data.$) return 8;
  let hash = mix(9, data.$.tag);
  for (const key of data.$.keys) hash = mix(hash, hashOf(data[key] as Value));
  return hash;
}

export function hashAll(seed: number, values: readonly Outcome[], start = 0, length = values.length): number {
  let hash = mix(seed, length);
  for (let at = start; at < start + length; at++) hash = mix(hash, hashOf(values[at]));
  return hash;
}

/** 53 bits for a row of values, since a bank holds too many rows for 32. */
export function fingerprintOf(values: readonly Outcome[]): number {
  let low = 1;
  let high = 2;
  for (const value of values) {
    const hash = hashOf(value);
    low = mix(low, hash);
    high = Math.imul(high + hash, 0x85ebca6b) ^ (high >>> 13);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Roughly how many bits it takes to write the value down: how unlikely an expression is to give it by chance. */
export function bitsOf(value: Value): number {
  if (typeof value === "number" || typeof value === "bigint") {
    return Math.min(24, 2 + Math.log2(1 + Math.abs(Number(value) || 0))) + (Number(value) % 1 ? 4 : 0);
  }
  if (typeof value === "string") return 2 + 4 * value.length;
  if (typeof value !== "object" || value === null || value instanceof Nested) return 1;
  const parts = value instanceof List ? itemsOf(value) : value instanceof Table ? entriesOf(value) : partsOfData(value);
  return parts.reduce<number>((bits, part) => bits + bitsOf(part), 2);
}

const partsOfData = (value: object): Value[] =>
  Array.isArray(value) ? value : "$" in value ? fieldValues(value as Data) : [];

/** Of a number, a string, a duration or an optional one. Other values are built from their parts. */
export function literalOf({ type, value }: { type: Type; value: Value }): Expr | undefined {
  switch (type.kind) {
    case "int":
      return build.int(value as number);
    case "float":
      return build.float(value as number);
    case "string":
      return build.string(value as string);
    case "duration":
      return build.duration(value as number);
    case "optional": {
      const inner = value === undefined ? undefined : literalOf({ type: type.inner, value: unwrap(value) });
      return inner && build.some(inner);
    }
    default:
      return undefined;
  }
}
