// Each file here has one export for each function of the library file of its name. A function may rely on its
// `requires`. One that needs its type arguments takes their descriptors last. One that mutates gets an owned value:
// a list, a table, or the struct that a heap or a deque is.
import { compare } from "../order.ts";
import type { Value } from "../values.ts";

export { textOf as to_string } from "../show.ts";

export const min = (a: Value, b: Value): Value => (compare(b, a) < 0 ? b : a);
export const max = (a: Value, b: Value): Value => (compare(b, a) > 0 ? b : a);
export const clamp = (value: Value, low: Value, high: Value): Value => min(max(value, low), high);
