import { adopt, listOf } from "../lists.ts";
import { sortedKeys } from "../order.ts";
import { copyTable, discard, entriesOf, lookUp, mapOf, store, valueAt } from "../tables.ts";
import { type Callback, type Int, keep, type List, type Table, type Value } from "../values.ts";

export { hasKey as contains, lookUp as get } from "../tables.ts";

export const len = (map: Table): Int => map.values.size;
export const is_empty = (map: Table): boolean => map.values.size === 0;
export const keys = (map: Table): List => adopt(sortedKeys(map).slice());
export const values = (map: Table): List => listOf(sortedKeys(map).map((key) => valueAt(map, key)));
export const entries = (map: Table): List => adopt(entriesOf(map));

function withKey(map: Table, key: Value, value: Value): Table {
  const copy = copyTable(map);
  insert(copy, key, value);
  return copy;
}

export { entries as to_list, withKey as with };

export function without(map: Table, key: Value): Table {
  const copy = copyTable(map);
  discard(copy, key);
  return copy;
}

export function merge(map: Table, other: Table): Table {
  const merged = copyTable(map);
  for (const [hash, value] of other.values) insert(merged, other.keys?.get(hash) ?? hash, value);
  return merged;
}

export const map_values = (map: Table, change: Callback): Table =>
  mapOf(entriesOf(map).map(([key, value]) => [key, change(value)]));

export function insert(map: Table, key: Value, value: Value): null {
  store(map, key, keep(value));
  return null;
}

export function remove(map: Table, key: Value): Value {
  const value = lookUp(map, key);
  discard(map, key);
  return value;
}
