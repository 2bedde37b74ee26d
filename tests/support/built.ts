// Loads what the emitter writes for a built module into this process, without the boundary around it.
import { valueOfImport } from "../../src/emit/js/imports.ts";
import { builtEmitter } from "../../src/emit/js/index.ts";
import { awaitIn, Fault, Thrown } from "../../src/emit/js/runtime.ts";
import { literalOf } from "../../src/runtime/show.ts";
import { reachableFrom } from "../../src/tree/dependencies.ts";

/** `functions` has, for each id, the emitted function and the descriptor of its result. */
export function loadBuilt(program, ids: string[], proved = new Set<string>()) {
  const emitter = builtEmitter(reachableFrom(program, ids), { proved });
  const parts = ids.map((id) => `[${emitter.routine(id).name}, ${emitter.descriptor(program.get(id).result.type)}]`);
  const { imports, code, mappings } = emitter.finish();
  const load = new Function(...imports.map(({ as }) => as), `"use strict";\n${code}\nreturn [${parts}];`);
  const loaded = load(...imports.map(valueOfImport));
  const functions = new Map(ids.map((id, position) => [id, loaded[position]]));

  /** As `summary` of evaluate.ts, but a fault also says what it saw. */
  const show = async (id, world = new Map()) => {
    const [call, type] = functions.get(id);
    try {
      return literalOf(await awaitIn(world, call), type, 10_000);
    } catch (error) {
      if (error instanceof Fault) return `fault ${error.kind}: ${error.observed}`;
      if (!(error instanceof Thrown)) throw error;
      return `throws ${literalOf(error.value, { kind: "data", shapes: [], args: [] }, 10_000)}`;
    }
  };
  return { code, mappings, functions, show };
}
