// What stands outside a program: the operations that no handler takes.
//
// Each capitalised file here has the operations of the library file of its name. Called with no arguments, its
// `operations` gives those of the real world, so a built program's world is `new Map([...File.operations(), ...])`
// over the files that it uses. Only File.ts imports Node. An operation throws its signature's errors as `Thrown`.
import type { Value } from "../values.ts";

/**
 * The arguments are borrowed, and a string that it gives must be admitted (see text.ts). It gives a promise only
 * if it has to wait; `signal()` tells it when that is no longer needed.
 */
export type Operation = (args: Value[], signal: () => AbortSignal) => Value | Promise<Value>;

/** Each with its id. */
export type Operations = [string, Operation][];
