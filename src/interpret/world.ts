// What stands outside a program: the operations that no handler takes.
import type { Value } from "../runtime/values.ts";
import type { Id } from "../tree/types.ts";

/**
 * The arguments are borrowed, and a string that it gives must be admitted (see src/runtime). It gives a promise only
 * if it has to wait; `signal()` tells it when that is no longer needed.
 */
export type Operation = (args: Value[], signal: () => AbortSignal) => Value | Promise<Value>;

/** An operation that isn't here is denied. */
export type World = ReadonlyMap<Id, Operation>;

/** Thrown by an operation to end the run. */
export class WorldFault extends Error {
  constructor(
    readonly kind: "denied" | "output",
    observed: string,
  ) {
    super(observed);
  }
}

export const SILENT_WORLD: World = new Map([
  ["@Console.print", () => null],
  ["@Console.println", () => null],
]);
