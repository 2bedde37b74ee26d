// What stands outside a program: the operations that no handler takes.
import type { Operation } from "../runtime/world/operation.ts";
import type { Id } from "../tree/types.ts";

export type { Operation };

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
