// A binary heap that passes for a sorted list. Its array is sorted in place when anything but this file reads it, and
// as a sorted array is a heap too, no value can tell.
import { reserve, work } from "../budget.ts";
import { adopt, copyItems, itemAt } from "../lists.ts";
import { compare, sortValues } from "../order.ts";
import { HEAP, itemsIn } from "../queues.ts";
import { type Data, keep, List, some, type Value } from "../values.ts";

class Pile extends List {
  isSorted = false;

  constructor(public array: Value[]) {
    super(array, 0, array.length);
    Object.defineProperty(this, "items", { get: sortedItems });
  }
}

function sortedItems(this: Pile): Value[] {
  if (!this.isSorted) {
    work(this.length);
    this.array = sortValues(this.array);
    this.isSorted = true;
  }
  return this.array;
}

/** Puts `x` in the place of the item at `from`, and moves it down to where it belongs. */
function sink(array: Value[], from: number, x: Value): void {
  let at = from;
  for (let child = 2 * at + 1; child < array.length; child = 2 * at + 1) {
    if (child + 1 < array.length && compare(array[child + 1], array[child]) < 0) child++;
    if (compare(array[child], x) >= 0) break;
    array[at] = array[child];
    at = child;
  }
  array[at] = x;
}

/** The array of an owned heap, whose length is about to change by `change`. */
function changing(heap: Data, change: number): Value[] {
  let pile = itemsIn(heap);
  if (!(pile.owned && pile instanceof Pile)) {
    work(pile.length >> 2);
    pile = new Pile(pile instanceof Pile ? pile.array.slice() : copyItems(pile));
    pile.owned = true;
    heap.items = pile;
  }
  pile.length += change;
  (pile as Pile).isSorted = false;
  return (pile as Pile).array;
}

export function to_heap(xs: List): Data {
  const array = copyItems(keep(xs));
  for (let at = (array.length >> 1) - 1; at >= 0; at--) sink(array, at, array[at]);
  return { $: HEAP, items: new Pile(array) };
}

export const len = (heap: Data): number => itemsIn(heap).length;
export const is_empty = (heap: Data): boolean => len(heap) === 0;

export function peek(heap: Data): Value {
  const pile = itemsIn(heap);
  if (pile.length === 0) return undefined;
  return some(pile instanceof Pile ? pile.array[0] : itemAt(pile, 0));
}

export function to_list(heap: Data): List {
  reserve(len(heap));
  return adopt(copyItems(itemsIn(heap)));
}

export function push(heap: Data, x: Value): null {
  keep(x);
  const array = changing(heap, 1);
  let at = array.length;
  for (; at > 0 && compare(x, array[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) array[at] = array[(at - 1) >> 1];
  array[at] = x;
  return null;
}

export function pop(heap: Data): Value {
  if (is_empty(heap)) return undefined;
  const array = changing(heap, -1);
  const smallest = array[0];
  const last = array.pop();
  if (array.length > 0) sink(array, 0, last);
  return some(smallest);
}
