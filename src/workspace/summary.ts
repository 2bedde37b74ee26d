// What `typecheck` says of a program besides its diagnostics.
import { type Definition, sourceOf } from "../tree/program.ts";
import { declaredCost, oneLine } from "../tree/source.ts";
import { nodesOf, rootsOf } from "../tree/walk.ts";
import { linesOf } from "./load.ts";
import type { Snapshot, SourceModule } from "./snapshot.ts";

const HOLE = /\?[\p{L}_]/u;
const holeCounts = new WeakMap<Definition, number>();

function holesIn(definition: Definition): number {
  let count = holeCounts.get(definition);
  if (count !== undefined) return count;
  // Most definitions can be passed over by their text alone.
  const nodes = HOLE.test(definition.text) ? rootsOf(definition, true).flatMap(nodesOf) : [];
  count = new Set(nodes.flatMap((node) => (node.kind === "hole" ? node.name : []))).size;
  holeCounts.set(definition, count);
  return count;
}

export function countHoles(modules: SourceModule[]): number {
  let count = 0;
  // Asking for a module's definitions can cost a check that the disk cache had spared.
  for (const { definitions } of modules.filter(({ text }) => HOLE.test(text))) {
    for (const { definition } of definitions) count += holesIn(definition);
  }
  return count;
}

export function summariseFunctions({ targets }: Snapshot) {
  return targets.flatMap((module) =>
    module.definitions.flatMap(({ definition, offset }) => {
      if (definition.kind !== "function" || definition.role !== "function") return [];
      return {
        name: definition.name,
        file: module.file,
        line: linesOf(module).position(offset + definition.nameSpan.start).line,
        signature: oneLine(sourceOf(definition, definition.signature)),
        effects: definition.effects.map((effect) => module.spell(effect)),
        cost: declaredCost(definition),
      };
    }),
  );
}
