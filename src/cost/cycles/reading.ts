// One reading of a loop's body, from a head at which its changing measures are new atoms.
import type { Atom, Linear } from "../algebra/terms.ts";
import type { Exit, Outcomes } from "../flow/context.ts";
import type { Path } from "../flow/paths.ts";
import { type Change, guardsOf } from "./ranking.ts";

export interface Slot {
  id: number;
  key: string;
  atom: Atom;
}

/** A path that comes back to the head. */
export type Round = Path & Change;

export interface Reading {
  horizon: number;
  slots: Slot[];
  head: Path;
  starts: Map<Atom, Linear>;
  rounds: Round[];
  done: Outcomes;
  exits: Exit[];
}

export const atomsOf = (slots: Slot[], test: (key: string) => boolean): Atom[] =>
  slots.filter(({ key }) => test(key)).map(({ atom }) => atom);

export function guardsIn({ horizon, head, rounds }: Reading, counters: Atom[]): Linear[] {
  const counts = (atom: Atom) => counters.includes(atom);
  const all = rounds.map(({ facts }) => facts);
  return guardsOf(all, head.facts, (atom) => atom.id < horizon || counts(atom), counts);
}
