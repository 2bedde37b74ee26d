// The operations that can fault. Metered code passes its site last.
import type { Site } from "../../../diagnostics/diagnostic.ts";
import type { BugKind } from "../../../interpret/outcome.ts";
import { divide, remainder } from "../../../runtime/integers.ts";
import { lookUp } from "../../../runtime/tables.ts";
import { charAt, lengthOf } from "../../../runtime/text.ts";
import { type Descriptor, type Int, type List, type Table, unwrap, type Value } from "../../../runtime/values.ts";
import { reporter } from "./host.ts";

const showInt = (n: Int): string => reporter.show(n, { kind: "int" });

export const fault = (kind: BugKind | "hole", observed: string, at?: Site): unknown =>
  reporter.fault(kind, at, observed);

/** A clause is false. `seen` has the variables that it mentions. */
export function broken(kind: BugKind, clause: Site | string, seen: [string, Value, Descriptor][], at?: Site): unknown {
  const values = new Set(seen.map(([name, value, type]) => `${name} = ${reporter.show(value, type)}`));
  return reporter.fault(kind, at, [...values].join(", ") || "the condition is false", clause);
}

export const brokenBy = (struct: string, check: (at?: Site) => void): string | undefined =>
  reporter.brokenBy(check, struct);

function outOfRange(index: Int, noun: string, length: number, at: Site | undefined): never {
  throw fault("index", `index ${showInt(index)} of a ${noun} of length ${length}`, at);
}

/** Where an item is in the list's array. */
export function offset(list: List, index: Int, at?: Site): number {
  return index >= 0 && index < list.length ? list.start + (index as number) : notInList(list, index, at);
}

function notInList(list: List, index: Int, at: Site | undefined): never {
  return outOfRange(index, "list", list.length, at);
}

// V8 specialises a read for the kinds of array that it has met, so each kind of item has a function of its own.
export const itemIn = (list: List, index: Int, at?: Site): Value => list.items[offset(list, index, at)];
export const intIn = (list: List, index: Int, at?: Site): Value => list.items[offset(list, index, at)];
export const floatIn = (list: List, index: Int, at?: Site): Value => list.items[offset(list, index, at)];

export function charOf(text: string, index: Int, at?: Site): string {
  if (typeof index === "number" && index >= 0 && index < lengthOf(text)) return charAt(text, index);
  return outOfRange(index, "string", lengthOf(text), at);
}

export function valueFor(map: Table, key: Value, keyType: Descriptor, at?: Site): Value {
  const found = lookUp(map, key);
  if (found !== undefined) return unwrap(found);
  throw fault("index", `the key ${reporter.show(key, keyType)} isn't in a map of length ${map.values.size}`, at);
}

/** The `x` of `some(x)`. */
export function present(optional: Value, at?: Site): Value {
  if (optional === undefined) throw fault("unwrap", "the value is none", at);
  return unwrap(optional);
}

export function byZero(dividend: Int, operator: "/" | "%", at?: Site): never {
  throw fault("division", `${showInt(dividend)} ${operator} 0`, at);
}

export const checkedDivide = (a: Int, b: Int): Int => (b === 0 ? byZero(a, "/") : divide(a, b));
export const checkedRemainder = (a: Int, b: Int): Int => (b === 0 ? byZero(a, "%") : remainder(a, b));
