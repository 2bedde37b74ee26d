// Changing lists. Owning a list makes only a new window; its array is copied when an item is first overwritten.
// Adding at the end needs no copy while the window ends where the array does, since every other window on that array
// stops short of the new item. So a list that is kept and then grown, again and again, still grows in linear time.
import { fit, reserve, work } from "./budget.ts";
import { add, subtract } from "./integers.ts";
import { type Int, keep, List, type Value } from "./values.ts";

/** Takes over an array whose items are kept already. */
export const adopt = (items: Value[]): List => new List(items, 0, items.length);

/** Takes over an array, and keeps its items. */
export function listOf(items: Value[]): List {
  for (let index = 0; index < items.length; index++) keep(items[index]);
  return adopt(items);
}

/** The index is in range. */
export const itemAt = (list: List, index: number): Value => list.items[list.start + index];

export const hasIndex = (length: number, index: Int): index is number => index >= 0 && index < length;

export const copyItems = (list: List, from = 0, to = list.length): Value[] =>
  list.items.slice(list.start + from, list.start + to);

/**
 * The items, only to read. A callback may make the array longer, so walk it by the list's length, or with the array
 * methods, which stop at the length that they started with.
 */
export const itemsOf = (list: List): readonly Value[] =>
  list.length === list.items.length ? list.items : copyItems(list);

/** In constant time. The indexes are in range. */
export const windowOf = (list: List, from: number, to: number): List =>
  new List(keep(list).items, list.start + from, to - from);

export function ownList(list: List): List {
  if (list.owned) return list;
  const owned = new List(list.items, list.start, list.length);
  owned.owned = true;
  return owned;
}

/** The array of an owned list, to change at will. */
export function writableItems(list: List): Value[] {
  if (!list.exclusive) {
    work(list.length >> 2);
    list.items = copyItems(list);
    list.start = 0;
    list.exclusive = true;
  }
  return list.items;
}

const WORTH_SHARING = 16;
/** Not far beyond this, V8 ends the process instead of growing an array. */
const LONGEST = 100_000_000;

/** The array of an owned list, to add to. A window that has left most of its array behind lets go of it. */
function growableItems(list: List, by: number): Value[] {
  const { items, start, length } = list;
  if (start + length + by > LONGEST) throw new RangeError("the list is too long");
  const growsInPlace = start + length === items.length && length >= WORTH_SHARING && start <= length;
  return growsInPlace ? items : writableItems(list);
}

/** The list is owned. */
export function pushItem(list: List, item: Value): void {
  growableItems(list, 1).push(keep(item));
  list.length++;
}

/** Gives the list, or its owned copy, with an item that is kept already. */
export function pushed(list: List, item: Value): List {
  if (!list.exclusive || list.length >= LONGEST) return pushedOnShared(ownList(list), item);
  list.length = list.items.push(item);
  return list;
}

function pushedOnShared(list: List, item: Value): List {
  pushItem(list, item);
  return list;
}

/** Makes a list that was just built, on an array of its own, writable without a copy. */
export function claim(list: List): List {
  list.owned = list.exclusive = true;
  return list;
}

/** The list is owned. */
export function pushAll(list: List, more: List): void {
  const count = more.length;
  fit(8 * (list.length + count));
  if (count >= list.length && count >= WORTH_SHARING) {
    // Copying both at once is much quicker, and the items added pay for it.
    list.items = itemsOf(list).concat(itemsOf(more.ownsParts ? keep(more) : more));
    list.start = 0;
    list.exclusive = true;
  } else {
    const items = growableItems(list, count);
    for (let index = 0; index < count; index++) items.push(keep(itemAt(more, index)));
  }
  list.length += count;
}

export function concatLists(left: List, right: List): List {
  if (right.length === 0) return left;
  const joined = ownList(keep(left));
  pushAll(joined, right);
  return keep(joined);
}

/** How many integers `from..to` has. */
export const rangeLength = (from: Int, to: Int): number => (from < to ? Number(subtract(to, from)) : 0);

export function rangeList(from: Int, to: Int): List {
  reserve(rangeLength(from, to));
  const items: Value[] = [];
  for (let n = from; n < to; n = add(n, 1)) items.push(n);
  return adopt(items);
}
