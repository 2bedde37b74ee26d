// Finds what gets smaller in a group of recursive functions, and so how deep their calls can go.
//
// A measure gives each function a rank over its parameters. No call may raise it, and every cycle of calls must lower
// it. The first function's candidates are tried in turn, and each other function takes its first rank that fits.
import { componentsOf } from "../../tree/dependencies.ts";
import type { Id } from "../../tree/types.ts";
import { replaceAtoms } from "../algebra/linear.ts";
import type { Atom, Linear } from "../algebra/terms.ts";
import {
  type Change,
  candidateRanks,
  type Descent,
  guardsOf,
  isStrict,
  type Pace,
  paceOf,
  type Rank,
  stepOf,
} from "./ranking.ts";

export interface Caller {
  id: Id;
  /** The atoms of its parameters that it may be counting with. */
  counters: Atom[];
  /** Its `decreases`, and its total size. */
  hints: Linear[];
}

export interface Edge extends Change {
  from: Id;
  to: Id;
}

export interface Measure {
  ranks: ReadonlyMap<Id, Rank>;
  /** Present where every cycle lowers it. */
  pace?: Pace;
  /** Some call may leave it as it is. */
  hasLevelCalls: boolean;
}

function descentOf(ranks: ReadonlyMap<Id, Rank>, { from, to, facts, next }: Edge): Descent | undefined {
  const [before, after] = [ranks.get(from), ranks.get(to)];
  return before && after && { facts, before, after: after.map((form) => replaceAtoms(form, next)) };
}

const neverRises = (ranks: ReadonlyMap<Id, Rank>, edges: readonly Edge[]): boolean =>
  edges.every((edge) => {
    const descent = descentOf(ranks, edge);
    return !descent || stepOf(descent).drop >= 0;
  });

function hasCycle(edges: readonly Edge[]): boolean {
  const successors = (id: Id) => edges.filter(({ from }) => from === id).map(({ to }) => to);
  const components = componentsOf(
    edges.map(({ from }) => from),
    successors,
  );
  return edges.some(({ from, to }) => from === to) || components.some((component) => component.length > 1);
}

/** Every measure found that no call raises. Those with a pace bound the depth. */
export function measuresFor(callers: readonly Caller[], edges: readonly Edge[]): Measure[] {
  const candidates = new Map(
    callers.map(({ id, counters, hints }) => {
      const counts = (atom: Atom) => counters.includes(atom);
      const known = edges.filter(({ from }) => from === id).map(({ facts }) => facts);
      return [id, candidateRanks([...hints, ...guardsOf(known, undefined, counts, counts)], counters)];
    }),
  );
  const [first] = callers as [Caller];

  const measureFrom = (rank: Rank): Measure[] => {
    const ranks = new Map([[first.id, rank]]);
    if (!neverRises(ranks, edges)) return [];
    for (let next = first.id; ranks.size < callers.length; ) {
      next =
        edges.find(({ from, to }) => ranks.has(from) && !ranks.has(to))?.to ??
        callers.find(({ id }) => !ranks.has(id))?.id ??
        next;
      const own = edges.filter(({ from, to }) => from === next || to === next);
      const { simple = [], sums = [] } = candidates.get(next) ?? {};
      const fitting = [...simple, ...sums].find((each) => neverRises(new Map(ranks).set(next, each), own));
      if (!fitting) return [];
      ranks.set(next, fitting);
    }
    const descents = edges.map((edge) => descentOf(ranks, edge) as Descent);
    const strict = descents.map((descent) => isStrict(stepOf(descent)));
    const level = edges.filter((_, index) => !strict[index]);
    const pace = hasCycle(level) ? undefined : paceOf(descents.filter((_, index) => strict[index]));
    return [{ ranks, pace, hasLevelCalls: level.length > 0 }];
  };

  const { simple = [], sums = [] } = candidates.get(first.id) ?? {};
  const measures = simple.flatMap(measureFrom);
  for (const rank of sums) if (!measures.some(({ pace }) => pace)) measures.push(...measureFrom(rank));
  return measures;
}
