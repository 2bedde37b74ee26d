// Equality, and the one total order: NaN last, none first, variants as declared, the rest lexicographic.
import { work } from "./budget.ts";
import { hashOf } from "./hash.ts";
import { scan } from "./integers.ts";
import { itemAt } from "./lists.ts";
import { compareText } from "./text.ts";
import { type Data, type Int, List, Nested, Table, type Tuple, type Value } from "./values.ts";

export const equalFloats = (a: number, b: number): boolean => a === b || (Number.isNaN(a) && Number.isNaN(b));

export function equal(a: Value, b: Value): boolean {
  if (typeof a === "number") return equalFloats(a, b as number);
  if (a instanceof List && b instanceof List && a.length !== b.length) return false;
  if (a instanceof Table && b instanceof Table) return equalTables(a, b);
  return compare(a, b) === 0;
}

/** Needs no sorting. */
function equalTables(a: Table, b: Table): boolean {
  if (a.values.size !== b.values.size) return false;
  work(a.values.size);
  for (const [hash, value] of a.values) if (!b.values.has(hash) || !equal(value, b.values.get(hash))) return false;
  return true;
}

/** How many `some`s are around a `none`; infinite where there is a real value inside. */
const presence = (value: Value): number =>
  value === undefined ? 0 : value instanceof Nested ? value.depth : Number.POSITIVE_INFINITY;

function compareNumbers(a: Int, b: Int): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Negative where `a` comes first, and zero where they are equal. Both have the same type. */
export function compare(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
  if (typeof a === "string" && typeof b === "string") {
    if (a.length > 64) work(Math.min(a.length, b.length) >> 6);
    return compareText(a, b);
  }
  if (a === undefined || b === undefined || a instanceof Nested || b instanceof Nested) {
    return a === b ? 0 : Math.sign(presence(a) - presence(b));
  }
  if (typeof a === "boolean") return Number(a) - Number(b);
  if (typeof a === "number" || typeof a === "bigint") {
    scan(a, b as Int);
    return compareNumbers(a, b as Int);
  }
  if (a === b) return 0;
  work(1);
  if (Array.isArray(a)) return compareTuples(a, b as Tuple);
  if (a instanceof List) return compareLists(a, b as List);
  return a instanceof Table ? compareTables(a, b as Table) : compareData(a as Data, b as Data);
}

function compareTuples(a: Tuple, b: Tuple): number {
  let order = 0;
  for (let position = 0; order === 0 && position < a.length; position++) order = compare(a[position], b[position]);
  return order;
}

function compareLists(a: List, b: List): number {
  const shared = Math.min(a.length, b.length);
  let order = 0;
  let index = 0;
  for (; order === 0 && index < shared; index++) order = compare(itemAt(a, index), itemAt(b, index));
  work(index >> 2);
  return order || a.length - b.length;
}

function compareTables(a: Table, b: Table): number {
  const [left, right] = [sortedKeys(a), sortedKeys(b)];
  for (let index = 0; index < left.length && index < right.length; index++) {
    work(1);
    const hash = hashOf(left[index]);
    const order = compare(left[index], right[index]) || compare(a.values.get(hash), b.values.get(hash));
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

function compareData(a: Data, b: Data): number {
  if (a.$.id !== b.$.id) return a.$.id < b.$.id ? -1 : 1;
  if (a.$.tag !== b.$.tag) return a.$.tag - b.$.tag;
  for (const key of a.$.keys) {
    const order = compare(a[key] as Value, b[key] as Value);
    if (order !== 0) return order;
  }
  return 0;
}

const WORTH_UNBOXING = 64;

/** A typed array sorts without calling back, and puts NaN last. Equal numbers can't be told apart. */
function sortNumbers(numbers: number[], direction: 1 | -1): number[] {
  const sorted = new Float64Array(numbers).sort();
  if (direction === -1) sorted.reverse();
  for (let index = 0; index < numbers.length; index++) numbers[index] = sorted[index] as number;
  return numbers;
}

/** Stable, and may reuse the array. */
export function sortValues(values: Value[], direction: 1 | -1 = 1): Value[] {
  if (values.length > WORTH_UNBOXING && values.every((value) => typeof value === "number")) {
    return sortNumbers(values as number[], direction);
  }
  // JavaScript's sort puts undefined last without asking.
  const present = values.includes(undefined) ? values.filter((value) => value !== undefined) : values;
  const nones = new Array<Value>(values.length - present.length).fill(undefined);
  present.sort(direction === 1 ? compare : (a, b) => compare(b, a));
  if (nones.length === 0) return present;
  return direction === 1 ? nones.concat(present) : present.concat(nones);
}

export function sortedKeys(table: Table): readonly Value[] {
  if (!table.sorted) {
    work(table.values.size);
    table.sorted = sortValues(Array.from(table.values.keys(), (hash) => table.keys?.get(hash) ?? hash));
  }
  return table.sorted;
}
