// Checks a module graph, doing as little as it can.
//
// In memory, each module is checked again from its last result, or kept whole if it and its imports are the same
// objects. A new process has no such results, so it looks on disk for the findings of the very same graph: with
// those, the check itself is put off until someone asks for a definition, which `typecheck` mostly doesn't.
import { createHash } from "node:crypto";
import { checkModule } from "../../check/check.ts";
import type { CheckedModule } from "../../check/module.ts";
import type { ParsedFile } from "../../syntax/ast.ts";
import { importedName, type ModuleGraph, type Unit } from "../module-graph.ts";
import { keyOf } from "../source.ts";
import { BoundedCache, ENTRY_WEIGHT, SOURCE_CAPACITY } from "./bounded.ts";
import { withCostFindings } from "./costs.ts";
import { DiskCache } from "./disk.ts";
import type { DeferredWrites } from "./writes.ts";

/** A checked module with all that it was made from. */
interface Checked {
  syntax: ParsedFile;
  imports: ReadonlyMap<string, CheckedModule | undefined>;
  module: CheckedModule;
}

export interface CheckedGraph {
  /** By `keyOf`. The first call may do the checking. */
  results(): ReadonlyMap<string, Checked>;
  /** Of each module in the graph's order, with those about its costs. */
  findings: CheckedModule["findings"][];
}

interface StoredFindings {
  inputs: string;
  findings: CheckedModule["findings"][];
}

export class CheckCache {
  private readonly memory = new BoundedCache<Checked>(SOURCE_CAPACITY);
  private readonly writes: DeferredWrites;

  constructor(writes: DeferredWrites) {
    this.writes = writes;
  }

  /** With `previous`, the graph is only tried out: it mustn't push out what the next call will need. */
  check({ targets, ordered }: ModuleGraph, previous?: CheckedGraph): CheckedGraph {
    let known: Map<string, Checked> | undefined;
    const results = () => (known ??= this.checkAll(ordered, previous?.results()));
    const found = () => withCostFindings([...results().values()]);
    const project = targets[0]?.source.project;
    const isFresh = ({ source }: Unit) => source.bytes && !this.memory.get(keyOf(source));
    if (previous || !project || !ordered.every(isFresh)) return { results, findings: found() };

    const disk = new DiskCache(project.root);
    const key = `findings:${JSON.stringify(targets.map(({ name }) => name))}`;
    const inputs = fingerprint(ordered);
    const stored = disk.get<StoredFindings>(key);
    if (stored?.inputs === inputs) return { results, findings: stored.findings };
    const findings = found();
    this.writes.add(disk, key, { inputs, findings } satisfies StoredFindings);
    return { results, findings };
  }

  private checkAll(units: Unit[], previous?: ReadonlyMap<string, Checked>): Map<string, Checked> {
    const done = new Map<string, Checked>();
    for (const { name, source, syntax, imports: links } of units) {
      const imports = new Map(
        links.map(({ declaration, unit }) => [importedName(declaration), unit && done.get(keyOf(unit.source))?.module]),
      );
      let last = (previous ?? this.memory).get(keyOf(source));
      if (last?.module.name !== name) last = undefined;
      const isCurrent =
        last?.syntax === syntax && [...imports].every(([each, module]) => last?.imports.get(each) === module);
      const checked =
        last && isCurrent ? last : { syntax, imports, module: checkModule(name, syntax, imports, last?.module) };
      if (!previous) this.memory.set(keyOf(source), checked, source.text.length + ENTRY_WEIGHT);
      done.set(keyOf(source), checked);
    }
    return done;
  }
}

/** All that the checker is given: each module's name and text, and what its imports lead to. */
function fingerprint(units: Unit[]): string {
  const hash = createHash("sha256");
  for (const { name, source, imports } of units) {
    hash.update(JSON.stringify([name, imports.map(({ unit }) => unit?.name), source.text.length])).update(source.text);
  }
  return hash.digest("hex");
}
