// Which holes wait for which. A hole waits for those in whatever its function calls, in the invariants of the types that
// it uses, in its function's contract, and for those that give a value to a variable that it can see.
import { componentsOf, mentionsOf, needsOf } from "../tree/dependencies.ts";
import type { Definition, Program } from "../tree/program.ts";
import { type Id, isLibraryId } from "../tree/types.ts";
import { changedLocals, type Node, nodesOf, rootsOf } from "../tree/walk.ts";
import type { Hole } from "./find.ts";

const MOST_DEPENDENCIES = 12;

export class FillOrder {
  /** Leaves first. */
  readonly holes: Hole[];
  private readonly byDefinition = new Map<Id, Hole[]>();
  private readonly positions: Map<Hole, number>;
  private readonly needs = new Map<Id, Id[]>();
  private unfinished: Set<Id> | undefined;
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

  /** Running it may meet a hole. */
  reachesHole(id: Id): boolean {
    this.unfinished ??= new Set([...this.byDefinition.keys()].flatMap((owner) => [owner, ...this.callersOf(owner)]));
    return this.unfinished.has(id);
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
    const needs =
      this.needs.get(id) ?? (definition ? needsOf(definition).filter((needed) => !isLibraryId(needed)) : []);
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
  const parting = earlier.path.findIndex((node, at) => later.path[at] !== node);
  const [shared, ours] = [earlier.path[parting - 1], earlier.path[parting]];
  const isSeen = ({ id }: { id: number }) => later.node.scope.some((local) => local.id === id);
  // A statement may be filled with an assignment to any `var` that it sees.
  const changes = (node: Node) => [
    ...changedLocals(node),
    ...(earlier.node.type.kind === "unit" ? earlier.node.scope.filter(({ mutable }) => mutable) : []),
  ];
  if (shared?.kind === "block") return ours !== undefined && (ours.kind === "let" || changes(ours).some(isSeen));
  // What is matched, looped over or piped gives the variables of the arms, the body and the lambdas.
  const isPiped = shared?.kind === "call" && ours === shared.args[0] && later.path[parting]?.kind === "lambda";
  const sources =
    shared && "subject" in shared ? [shared.subject] : shared && "source" in shared ? [shared.source] : [];
  return (
    isPiped || [...sources, ...(shared?.kind === "forRange" ? [shared.from, shared.to] : [])].some((it) => it === ours)
  );
}
