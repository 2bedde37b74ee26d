// The items are a window that ends where its array does, with room before it. When that room is used up, or has grown
// to twice the items, they move to a new array with half as much room as there are items.
import { work } from "../budget.ts";
import { adopt, copyItems } from "../lists.ts";
import { DEQUE, itemsIn } from "../queues.ts";
import { type Data, keep, List, some, type Value } from "../values.ts";
import * as list from "./list.ts";

const LEAST_ROOM = 4;

/** The list of an owned deque, to change at will. */
function changing(deque: Data, needsRoom = false): List {
  const old = itemsIn(deque);
  if (old.owned && !(needsRoom && old.start === 0) && old.start <= 2 * (old.length + LEAST_ROOM)) return old;
  work(old.length >> 2);
  const room = (old.length >> 1) + LEAST_ROOM;
  const moved = new List(new Array<Value>(room).fill(undefined).concat(copyItems(old)), room, old.length);
  moved.owned = true;
  deque.items = moved;
  return moved;
}

export const to_deque = (xs: List): Data => ({ $: DEQUE, items: keep(xs) });
export const len = (deque: Data): number => itemsIn(deque).length;
export const is_empty = (deque: Data): boolean => len(deque) === 0;
export const get = (deque: Data, index: number | bigint): Value => list.get(itemsIn(deque), index);
export const first = (deque: Data): Value => list.first(itemsIn(deque));
export const last = (deque: Data): Value => list.last(itemsIn(deque));
export const to_list = (deque: Data): List => adopt(copyItems(itemsIn(deque)));

export function push_front(deque: Data, x: Value): null {
  keep(x);
  const window = changing(deque, true);
  window.items[--window.start] = x;
  window.length++;
  return null;
}

export function push_back(deque: Data, x: Value): null {
  keep(x);
  const window = changing(deque);
  window.items.push(x);
  window.length++;
  return null;
}

export function pop_front(deque: Data): Value {
  if (is_empty(deque)) return undefined;
  const window = changing(deque);
  const item = window.items[window.start];
  window.items[window.start++] = undefined;
  window.length--;
  return some(item);
}

export function pop_back(deque: Data): Value {
  if (is_empty(deque)) return undefined;
  const window = changing(deque);
  window.length--;
  return some(window.items.pop());
}
