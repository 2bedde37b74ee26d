// Maps and sets: hash tables, whose keys are sorted only when something goes through them in order.
import { work } from "./budget.ts";
import { hashOf } from "./hash.ts";
import { sortedKeys } from "./order.ts";
import { keep, some, Table, type Tuple, type Value } from "./values.ts";

export const emptyTable = (): Table => new Table(new Map(), undefined);

export const hasKey = (table: Table, key: Value): boolean => table.values.has(hashOf(key));

/** The key is there. */
export const valueAt = (table: Table, key: Value): Value => table.values.get(hashOf(key));

/** As an optional. */
export function lookUp(table: Table, key: Value): Value {
  const hash = hashOf(key);
  const value = table.values.get(hash);
  return value !== undefined || table.values.has(hash) ? some(value) : undefined;
}

export const entriesOf = (table: Table): Tuple[] => sortedKeys(table).map((key) => [key, keep(valueAt(table, key))]);

/** The table is owned, or still being built. The value is stored as it is: keep it first, unless the table owns it. */
export function store(table: Table, key: Value, value: Value): void {
  const hash = hashOf(key);
  const before = table.values.size;
  table.values.set(hash, value);
  if (table.values.size === before) return;
  table.sorted = undefined;
  if (typeof key !== "object" || hash === key) return;
  table.keys ??= new Map();
  table.keys.set(hash, keep(key));
}

/** The table is owned, or still being built. Tells whether the key was there. */
export function discard(table: Table, key: Value): boolean {
  const hash = hashOf(key);
  if (!table.values.delete(hash)) return false;
  table.keys?.delete(hash);
  table.sorted = undefined;
  return true;
}

/** A table to build on. */
export function copyTable(table: Table): Table {
  if (table.ownsParts) keep(table);
  const copy = new Table(new Map(table.values), table.keys && new Map(table.keys));
  copy.sorted = table.sorted;
  return copy;
}

export function ownTable(table: Table): Table {
  if (table.owned) return table;
  work(table.values.size);
  const owned = copyTable(table);
  owned.owned = true;
  return owned;
}

export function setOf(items: readonly Value[]): Table {
  const set = emptyTable();
  for (const item of items) store(set, item, null);
  return set;
}

export function mapOf(pairs: readonly Value[]): Table {
  const map = emptyTable();
  for (const [key, value] of pairs as Tuple[]) store(map, key, keep(value));
  return map;
}
