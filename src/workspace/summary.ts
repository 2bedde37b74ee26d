// What `typecheck` says of a program besides its diagnostics.

import { inferredCost } from "../cost/index.ts";
import { holesOf, mayHaveHoles } from "../holes/find.ts";
import { sourceOf } from "../tree/program.ts";
import { declaredCost, oneLine } from "../tree/source.ts";
import { linesOf } from "./load.ts";
import type { Snapshot, SourceModule } from "./snapshot.ts";

/** Asking for a module's definitions can cost a check that the disk cache had spared, so its text is searched first. */
export const countHoles = (modules: SourceModule[]): number =>
  holesOf(modules.filter(({ text }) => mayHaveHoles(text))).length;

export function summariseFunctions({ targets, program }: Snapshot) {
  return targets.flatMap((module) =>
    module.definitions.flatMap(({ definition, offset }) => {
      if (definition.kind !== "function" || definition.role !== "function") return [];
      return {
        name: definition.name,
        file: module.file,
        line: linesOf(module).position(offset + definition.nameSpan.start).line,
        signature: oneLine(sourceOf(definition, definition.signature)),
        effects: definition.effects.map((effect) => module.spell(effect)),
        cost: inferredCost(program, definition.id),
        declared_cost: definition.cost && declaredCost(definition),
      };
    }),
  );
}
