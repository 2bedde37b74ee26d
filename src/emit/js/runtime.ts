// All that emitted code uses, apart from the library's natives. Nothing here needs Node.

import type { World } from "../../interpret/world.ts";
import type { Value } from "../../runtime/values.ts";

export { Thrown } from "../../interpret/machine.ts";

/** A bug in a built program. `kind` is as in `run/...`, and `clause` is the text of the condition that was false. */
export class Fault extends Error {
  override name = "Fault";
  constructor(
    readonly kind: string,
    readonly observed: string,
    readonly clause?: string,
  ) {
    super(clause === undefined ? `${kind}: ${observed}` : `${kind} \`${clause}\` is false: ${observed}`);
  }
}

export const callIn = (_world: World, call: () => unknown): Value => call() as Value;
export const awaitIn = async (_world: World, call: () => unknown): Promise<Value> => call() as Value;
