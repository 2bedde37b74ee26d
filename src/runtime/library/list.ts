// A function that is given a callback calls it once for each item, in order, until the result is decided.
import { reserve } from "../budget.ts";
import { hashOf } from "../hash.ts";
import { add, multiply, within } from "../integers.ts";
import {
  adopt,
  concatLists,
  copyItems,
  hasIndex,
  itemAt,
  itemsOf,
  listOf,
  pushAll,
  pushItem,
  windowOf,
  writableItems,
} from "../lists.ts";
import { compare, equal, sortValues } from "../order.ts";
import { textOf } from "../show.ts";
import { emptyTable, mapOf, setOf, store, valueAt } from "../tables.ts";
import {
  type Callback,
  type Descriptor,
  type Int,
  keep,
  type List,
  some,
  type Table,
  unwrap,
  type Value,
} from "../values.ts";

export { rangeList as range } from "../lists.ts";

export const len = (xs: List): Int => xs.length;
export const is_empty = (xs: List): boolean => xs.length === 0;
export const get = (xs: List, index: Int): Value => (hasIndex(xs.length, index) ? some(itemAt(xs, index)) : undefined);
export const first = (xs: List): Value => get(xs, 0);
export const last = (xs: List): Value => get(xs, xs.length - 1);
export const head = (xs: List): Value => itemAt(xs, 0);
export const tail = (xs: List): List => windowOf(xs, 1, xs.length);
export const append = (xs: List, x: Value): List => concatLists(xs, listOf([x]));
export const prepend = (xs: List, x: Value): List => concatLists(listOf([x]), xs);
export const reverse = (xs: List): List => listOf(copyItems(xs).reverse());

/** V8 would make a longer `new Array(n)` a dictionary. */
const LONGEST_PRESIZED = 2 ** 25;

export function repeat(x: Value, times: Int): List {
  const count = Math.max(0, Number(times));
  reserve(count);
  const items = new Array<Value>(Math.min(count, LONGEST_PRESIZED)).fill(keep(x));
  while (items.length < count) items.push(x);
  return adopt(items);
}

/** Of the first item for which `test` gives `wanted`; the length if there is none. */
function position(xs: List, test: Callback, wanted: boolean): number {
  let index = 0;
  while (index < xs.length && test(itemAt(xs, index)) !== wanted) index++;
  return index;
}

export function index_of(xs: List, x: Value): Int | undefined {
  const index = position(xs, (item) => equal(item, x), true);
  return index < xs.length ? index : undefined;
}

export const contains = (xs: List, x: Value): boolean => index_of(xs, x) !== undefined;
export const find = (xs: List, test: Callback): Value => get(xs, position(xs, test, true));
export const any = (xs: List, test: Callback): boolean => position(xs, test, true) < xs.length;
export const all = (xs: List, test: Callback): boolean => position(xs, test, false) === xs.length;

export const slice = (xs: List, from: number, to: number): List =>
  (xs.ownsParts ? listOf : adopt)(copyItems(xs, from, to));
export const take = (xs: List, n: Int): List => slice(xs, 0, within(n, xs.length));
export const drop = (xs: List, n: Int): List => slice(xs, within(n, xs.length), xs.length);
export const take_while = (xs: List, test: Callback): List => take(xs, position(xs, test, false));
export const drop_while = (xs: List, test: Callback): List => drop(xs, position(xs, test, false));

export const map = (xs: List, change: Callback): List => adopt(itemsOf(xs).map((x) => keep(change(x))));

export function filter(xs: List, test: Callback): List {
  const { items, start, length } = xs;
  const passed: Value[] = [];
  for (let index = start; index < start + length; index++) if (test(items[index])) passed.push(keep(items[index]));
  return adopt(passed);
}

export function filter_map(xs: List, change: Callback): List {
  const found = itemsOf(map(xs, change)).filter((answer) => answer !== undefined);
  return listOf(found.map(unwrap));
}

export function fold({ items, start, length }: List, first: Value, combine: Callback): Value {
  let total = first;
  for (let index = start; index < start + length; index++) total = combine(total, items[index]);
  return total;
}

export function count({ items, start, length }: List, test: Callback): Int {
  let passed = 0;
  for (let index = start; index < start + length; index++) if (test(items[index])) passed++;
  return passed;
}

export function each(xs: List, visit: Callback): null {
  for (let index = 0; index < xs.length; index++) visit(itemAt(xs, index));
  return null;
}

export function flatten(lists: List): List {
  const parts = itemsOf(lists) as List[];
  reserve(parts.reduce((total, part) => total + part.length, 0));
  const items: Value[] = [];
  for (const part of parts) for (let index = 0; index < part.length; index++) items.push(itemAt(part, index));
  return listOf(items);
}

export const flat_map = (xs: List, change: Callback): List => flatten(map(xs, change));
export const sum = (xs: List): Int => (itemsOf(xs) as Int[]).reduce(add, 0);
export const product = (xs: List): Int => (itemsOf(xs) as Int[]).reduce(multiply, 1);

function extreme(xs: List, keys: List, direction: 1 | -1): Value {
  let best = 0;
  for (let index = 1; index < xs.length; index++) {
    if (direction * compare(itemAt(keys, index), itemAt(keys, best)) > 0) best = index;
  }
  return get(xs, best);
}

export const min = (xs: List): Value => extreme(xs, xs, -1);
export const max = (xs: List): Value => extreme(xs, xs, 1);
export const min_by = (xs: List, key: Callback): Value => extreme(xs, map(xs, key), -1);
export const max_by = (xs: List, key: Callback): Value => extreme(xs, map(xs, key), 1);

function sortByKeys(xs: List, key: Callback, direction: 1 | -1): List {
  const keys = itemsOf(xs).map((x) => key(x));
  const order = keys.map((_, index) => index).sort((a, b) => direction * compare(keys[a], keys[b]));
  return listOf(order.map((index) => itemAt(xs, index)));
}

export const sort = (xs: List): List => listOf(sortValues(copyItems(xs)));
export const sort_desc = (xs: List): List => listOf(sortValues(copyItems(xs), -1));
export const sort_by = (xs: List, key: Callback): List => sortByKeys(xs, key, 1);
export const sort_by_desc = (xs: List, key: Callback): List => sortByKeys(xs, key, -1);

function generate(count: number, make: (index: number) => Value): List {
  const items: Value[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return listOf(items);
}

export function step_by(xs: List, step: Int): List {
  const stride = within(step, xs.length + 1);
  return generate(Math.ceil(xs.length / stride), (index) => itemAt(xs, index * stride));
}

export function unique_by(xs: List, key: Callback): List {
  const seen = new Set<Value>();
  return filter(xs, (x) => seen.size < seen.add(hashOf(key(x))).size);
}

export const unique = (xs: List): List => unique_by(xs, (x) => x);
export const zip = (xs: List, ys: List): List =>
  generate(Math.min(xs.length, ys.length), (index) => [itemAt(xs, index), itemAt(ys, index)]);
export const enumerate = (xs: List): List => generate(xs.length, (index) => [index, itemAt(xs, index)]);

export function chunks(xs: List, size: Int): List {
  const width = within(size, xs.length + 1);
  return generate(Math.ceil(xs.length / width), (index) =>
    slice(xs, index * width, Math.min(xs.length, (index + 1) * width)),
  );
}

export function windows(xs: List, size: Int): List {
  const width = within(size, xs.length + 1);
  return generate(xs.length - width + 1, (index) => windowOf(xs, index, index + width));
}

export function partition(xs: List, test: Callback): Value {
  const passed: Value[] = [];
  const failed: Value[] = [];
  each(xs, (x) => (test(x) ? passed : failed).push(x));
  return [listOf(passed), listOf(failed)];
}

export function group_by(xs: List, key: Callback): Table {
  const groups = emptyTable();
  each(xs, (x) => {
    const name = key(x);
    const group = valueAt(groups, name) as List | undefined;
    // No one else has seen the group yet, so it may grow.
    if (group) group.length = group.items.push(keep(x));
    else store(groups, name, listOf([x]));
    return null;
  });
  return groups;
}

export function frequencies(xs: List): Table {
  const counts = emptyTable();
  for (const x of itemsOf(xs)) store(counts, x, ((valueAt(counts, x) as number | undefined) ?? 0) + 1);
  return counts;
}

export function join(xs: List, separator: string, itemType: Descriptor): string {
  const parts = itemsOf(xs).map((x) => textOf(x, itemType));
  const units = parts.reduce((total, part) => total + part.length + separator.length, -separator.length);
  // A code point is two units at most.
  reserve(units / 2, 4);
  return parts.join(separator);
}

export const to_set = (xs: List): Table => setOf(itemsOf(xs));
export const to_map = (pairs: List): Table => mapOf(itemsOf(pairs));

export function push(xs: List, x: Value): null {
  pushItem(xs, x);
  return null;
}

export function pop(xs: List): Value {
  if (xs.length === 0) return undefined;
  xs.length--;
  return some(xs.exclusive ? xs.items.pop() : itemAt(xs, xs.length));
}

export function insert(xs: List, index: number, x: Value): null {
  writableItems(xs).splice(index, 0, keep(x));
  xs.length++;
  return null;
}

export function remove(xs: List, index: number): Value {
  const [removed] = writableItems(xs).splice(index, 1);
  xs.length--;
  return removed;
}

export function extend(xs: List, more: List): null {
  pushAll(xs, more);
  return null;
}
