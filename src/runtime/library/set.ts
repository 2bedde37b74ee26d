import { setOf } from "../tables.ts";
import type { Table, Value } from "../values.ts";
import { insert as insertKey, with as withKey } from "./map.ts";

export { discard as remove } from "../tables.ts";
export { contains, is_empty, keys as to_list, len, merge as union, without } from "./map.ts";

const withItem = (set: Table, x: Value): Table => withKey(set, x, null);

function select(set: Table, other: Table, inOther: boolean): Table {
  const hashes = [...set.values.keys()].filter((hash) => other.values.has(hash) === inOther);
  return setOf(hashes.map((hash) => set.keys?.get(hash) ?? hash));
}

export const intersect = (set: Table, other: Table): Table => select(set, other, true);
export const difference = (set: Table, other: Table): Table => select(set, other, false);
export const add = (set: Table, x: Value): null => insertKey(set, x, null);

export { add as insert, withItem as with };
