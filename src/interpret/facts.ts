// What the compiler of closures needs to know about a node and all that is inside it.
import type { Type } from "../tree/types.ts";
import { childrenOf, type Node } from "../tree/walk.ts";

export interface Facts {
  /** It may jump or wait. */
  signals: boolean;
  /** The ids of the `var`s that it reads. */
  reads: ReadonlySet<number>;
  changes: ReadonlySet<number>;
}

export const NO_VARIABLES: ReadonlySet<number> = new Set();

export function union(a: ReadonlySet<number>, b: ReadonlySet<number>): ReadonlySet<number> {
  return a.size === 0 ? b : b.size === 0 ? a : new Set([...a, ...b]);
}

export const overlap = (a: ReadonlySet<number>, b: ReadonlySet<number>): boolean =>
  b.size > 0 && [...a].some((id) => b.has(id));

function signalsItself(node: Node): boolean {
  switch (node.kind) {
    case "return":
    case "break":
    case "continue":
    case "scope":
    case "await":
      return true;
    case "call":
      return node.effects.length > 0;
    case "apply":
      return node.callee.type.kind !== "function" || node.callee.type.effects.length > 0;
    default:
      return false;
  }
}

const known = new WeakMap<Node, Facts>();

export function factsOf(node: Node): Facts {
  const cached = known.get(node);
  if (cached) return cached;
  const facts: Facts = {
    signals: signalsItself(node),
    reads: node.kind === "local" && node.local.mutable ? new Set([node.local.id]) : NO_VARIABLES,
    changes: node.kind === "assign" || node.kind === "mutate" ? new Set([node.place.local.id]) : NO_VARIABLES,
  };
  for (const child of childrenOf(node).map(factsOf)) {
    facts.signals ||= child.signals && node.kind !== "lambda";
    facts.reads = union(facts.reads, child.reads);
    facts.changes = union(facts.changes, child.changes);
  }
  known.set(node, facts);
  return facts;
}

export const changesOf = (nodes: (Node | undefined)[]): ReadonlySet<number> =>
  nodes.reduce((changes, node) => (node ? union(changes, factsOf(node).changes) : changes), NO_VARIABLES);

/** For each node, what those after it change. */
export function changesAfterEach(nodes: Node[], afterAll = NO_VARIABLES): ReadonlySet<number>[] {
  const after: ReadonlySet<number>[] = [];
  nodes.reduceRight((changes, node) => {
    after.push(changes);
    return union(changes, factsOf(node).changes);
  }, afterAll);
  return after.reverse();
}

/** Whether values of this type can change in place, and so must be kept by whoever holds on to them. */
export function mayBeOwned(type: Type): boolean {
  if (type.kind === "optional") return mayBeOwned(type.inner);
  return !NEVER_OWNED.has(type.kind);
}

const NEVER_OWNED = new Set(["int", "float", "bool", "unit", "string", "duration", "datetime", "function", "never"]);
