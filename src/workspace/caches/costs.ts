// The findings about each module's `cost` clauses. A changed body can change a caller's verdict in another module, so a
// module's are kept only while it, and all that it imports however indirectly, are the same objects.
import { libraryDefinition } from "../../check/check.ts";
import type { CheckedModule } from "../../check/module.ts";
import { costFindings } from "../../cost/index.ts";
import type { Definition, Program } from "../../tree/program.ts";
import { type Id, isLibraryId } from "../../tree/types.ts";

export interface Linked {
  module: CheckedModule;
  imports: ReadonlyMap<string, CheckedModule | undefined>;
}

interface Judged {
  imports: (Judged | undefined)[];
  findings: CheckedModule["findings"];
}

/** The analysis only looks definitions up, so a new process checks just those of the library that it meets. */
class LookUp extends Map<Id, Definition> {
  override get(id: Id): Definition | undefined {
    return isLibraryId(id) ? libraryDefinition(id) : super.get(id);
  }
}

const judged = new WeakMap<CheckedModule, Judged>();

/** Each module's own findings and those about its costs. A module comes after those that it imports. */
export function withCostFindings(ordered: readonly Linked[]): CheckedModule["findings"][] {
  let program: Program | undefined;
  const build = (): Program => {
    const all = new LookUp();
    for (const { module } of ordered)
      for (const { definition } of module.definitions) all.set(definition.id, definition);
    return all;
  };
  return ordered.map(({ module, imports: modules }) => {
    const imports = [...modules.values()].map((each) => each && judged.get(each));
    const last = judged.get(module);
    if (last?.imports.every((each, index) => each === imports[index])) return last.findings;
    const findings = [...module.findings];
    for (const { offset, definition } of module.definitions) {
      if (definition.kind !== "function" || !definition.cost) continue;
      program ??= build();
      for (const finding of costFindings(program, definition.id)) findings.push({ offset, finding });
    }
    judged.set(module, { imports, findings });
    return findings;
  });
}
