// Which holes wait for which. A hole waits for those in whatever its function calls, for those in its function's
// contract, and for those that give a value to a variable that it can see.
import { componentsOf, mentionsOf } from "../tree/dependencies.ts";
import type { Definition, Program } from "../tree/program.ts";
import { type Id, isLibraryId } from "../tree/types.ts";
import { nodesOf, rootsOf } from "../tree/walk.ts";
import type { Hole } from "./find.ts";

const MOST_DEPENDENCIES = 12;

export class FillOrder {
  /** Leaves first. */
  readonly holes: Hole[];
  private readonly byDefinition = new Map<Id, Hole[]>();
  private readonly positions: Map<Hole, number>;
  private readonly needs = new Map<Id, Id[]>();
  private exemplified: Definition[] | undefined;
  private callers: Map<Id, Id[]> | undefined;

  constructor(
    private readonly program: Program,
    holes: Hole[],
  ) {
    for (const hole of holes) this.byDefinition.set(hole.definition.id, [...this.within(hole.definition.id), hole]);
    const ids = componentsOf(this.byDefinition.keys(), (id) => this.neededBy(id)).flat();
    this.holes = ids.flatMap((id) => this.within(id).toSorted((a, b) => +isInBody(a) - +isInBody(b)));
    this.positions = new Map(this.holes.map((hole, at) => [hole, at]));
  }

  /** The nearest of the holes that `hole` waits for. */
  dependenciesOf(hole: Hole): Hole[] {
    const comesFirst = (other: Hole) => (this.positions.get(other) ?? 0) < (this.positions.get(hole) ?? 0);
    const found = this.within(hole.definition.id).filter((other) => comesFirst(other) && feeds(other, hole));
    const reached = new Set(this.neededBy(hole.definition.id));
    for (const id of reached) {
      if (found.length >= MOST_DEPENDENCIES) break;
      if (id !== hole.definition.id) found.push(...this.within(id).filter(comesFirst));
      for (const next of this.neededBy(id)) reached.add(next);
    }
    return found.slice(0, MOST_DEPENDENCIES);
  }

  /** The definitions that run `id`, directly or not, nearest first. */
  callersOf(id: Id): Set<Id> {
    this.callers ??= this.findCallers();
    const reached = new Set(this.callers.get(id));
    for (const caller of reached) for (const next of this.callers.get(caller) ?? []) reached.add(next);
    return reached;
  }

  /** The other functions whose examples may run `id`, nearest first. */
  withExamplesOf(id: Id): Id[] {
    const affected = new Set([id, ...this.callersOf(id)]);
    this.exemplified ??= [...this.program.values()].filter(
      (it) => it.kind === "function" && it.examples.length > 0 && !isLibraryId(it.id),
    );
    const found = this.exemplified.filter((it) => it.id !== id && mentionsOf(it).some((other) => affected.has(other)));
    return found.map((it) => it.id).sort((a, b) => +affected.has(b) - +affected.has(a));
  }

  private findCallers(): Map<Id, Id[]> {
    const callers = new Map<Id, Id[]>();
    for (const id of this.program.keys()) {
      for (const callee of isLibraryId(id) ? [] : this.neededBy(id)) {
        const known = callers.get(callee);
        if (known) known.push(id);
        else callers.set(callee, [id]);
      }
    }
    return callers;
  }

  private within(id: Id): Hole[] {
    return this.byDefinition.get(id) ?? [];
  }

  private neededBy(id: Id): Id[] {
    const definition = this.program.get(id);
    const needs = this.needs.get(id) ?? (definition ? runsOf(definition) : []);
    this.needs.set(id, needs);
    return needs;
  }
}

/** The definitions whose code runs when this one's does. An example may call a caller, so examples don't count. */
export function runsOf(definition: Definition): Id[] {
  const ids = rootsOf(definition)
    .flatMap(nodesOf)
    .flatMap((node) => {
      if (node.kind === "call") return [node.callee];
      return (node.kind === "struct" || node.kind === "hole") && node.type.kind === "named" ? [node.type.id] : [];
    });
  return [...new Set(ids)].filter((id) => !isLibraryId(id));
}

export function isInBody({ definition, path }: Hole): boolean {
  return definition.kind === "function" && path[0] === definition.body;
}

function feeds(earlier: Hole, later: Hole): boolean {
  if (!isInBody(earlier)) return isInBody(later);
  return earlier.path.some(
    (node, at) => node.kind === "let" && later.path[at - 1] === earlier.path[at - 1] && later.path[at] !== node,
  );
}
