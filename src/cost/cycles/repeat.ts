// Anything that repeats: a loop, a quantifier, or a library function that calls a lambda for each element.
//
// The body is read from a head at which every variable that it changes is a new atom. A first reading shows which
// measures really change and what stays true of them; a second one, knowing that, gives the paths that are used. Those
// that come back to the head give the number of rounds and their cost. Those that leave go on from the last head.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Id } from "../../tree/types.ts";
import { blamed, isKnown, least, NOTHING, positive, steps, sum, unknown } from "../algebra/bound.ts";
import { isPossible, maximum, withFacts } from "../algebra/facts.ts";
import {
  combine,
  formOf,
  isSame,
  minus,
  newAtom,
  now,
  partsWhere,
  plus,
  replaceAtoms,
  scale,
  shift,
  totalOf,
  ZERO,
} from "../algebra/linear.ts";
import type { Atom, Bound, Linear, Obstacle } from "../algebra/terms.ts";
import type { Context, Exit, Outcomes } from "../flow/context.ts";
import { isAdditive, isCounter, isExactMeasure } from "../flow/measures.ts";
import { type CallBatch, fewer, knowing, type Path } from "../flow/paths.ts";
import { atomFor, EMPTY, measure } from "../flow/values.ts";
import { limitGrowth } from "./growth.ts";
import { invariantsOf, progressOf } from "./invariants.ts";
import {
  type Change,
  candidateRanks,
  changesFrom,
  doublingsUpTo,
  euclidsChanges,
  euclidsDivisor,
  guardsOf,
  paceOf,
  type Rank,
} from "./ranking.ts";
import { totalOver } from "./totals.ts";

export interface Repetition {
  span: Span;
  /** What to blame if the rounds can't be counted. */
  obstacle: Obstacle;
  /** The variables that a round may change, with their measures. */
  changed: ReadonlyMap<number, readonly string[]>;
  /** One round, from the head. `again` come back to it, and `done` leave. */
  round(head: Path): { again: Path[]; done: Outcomes };
  /** Ranks that the program names. */
  hints?(head: Path): Linear[];
}

interface Slot {
  id: number;
  key: string;
  atom: Atom;
}

type Round = Path & Change;

/** One reading of the body. */
interface Reading {
  horizon: number;
  slots: Slot[];
  head: Path;
  starts: Map<Atom, Linear>;
  rounds: Round[];
  done: Outcomes;
  exits: Exit[];
}

function readBody(
  cx: Context,
  entry: Path,
  loop: Repetition,
  earlier?: { slots: Slot[]; invariants: Linear[] },
): Reading {
  const horizon = now();
  const origin: Obstacle = { kind: loop.obstacle.kind === "hole" ? "hole" : "size", span: cx.site(loop.span) };
  const wanted = earlier?.slots ?? [...loop.changed].flatMap(([id, keys]) => keys.map((key) => ({ id, key })));
  const slots = wanted
    .filter(({ id }) => entry.vars.has(id))
    .map(({ id, key }) => ({ id, key, atom: atomFor(key, origin) }));
  const vars = new Map(entry.vars);
  const copies = new Map<number, Map<string, Linear>>();
  // A variable that changes is a new value even where its measures stay: it may be another lambda.
  for (const id of loop.changed.keys()) {
    const sizes = new Map(entry.vars.get(id)?.sizes);
    if (entry.vars.has(id)) vars.set(id, { sizes });
    copies.set(id, sizes);
  }
  for (const { id, key, atom } of slots) copies.get(id)?.set(key, formOf(atom));
  const renamed = new Map(earlier?.slots.map(({ atom }, index) => [atom, formOf((slots[index] as Slot).atom)]));
  const invariants = earlier?.invariants.map((form) => replaceAtoms(form, renamed)) ?? [];
  const head = { vars, facts: withFacts(entry.facts, ...invariants), cost: NOTHING, calls: [] };
  const valuesAt = (path: Path) =>
    new Map(slots.map(({ id, key, atom }) => [atom, measure(path.vars.get(id) ?? EMPTY, key)]));
  const [{ again, done }, exits] = cx.collect(() => loop.round(head));
  const rounds = again.map((path) => ({ ...path, next: valuesAt(path) }));
  return { horizon, slots, head, starts: valuesAt(entry), rounds, done, exits };
}

const atomsOf = (slots: Slot[], test: (key: string) => boolean): Atom[] =>
  slots.filter(({ key }) => test(key)).map(({ atom }) => atom);

function guardsIn({ horizon, head, rounds }: Reading, counters: Atom[]): Linear[] {
  const counts = (atom: Atom) => counters.includes(atom);
  const all = rounds.map(({ facts }) => facts);
  return guardsOf(all, head.facts, (atom) => atom.id < horizon || counts(atom), counts);
}

function learn(entry: Path, first: Reading): { slots: Slot[]; invariants: Linear[] } {
  const moves = (atom: Atom) => first.rounds.some(({ next }) => !isSame(next.get(atom) ?? ZERO, formOf(atom)));
  const slots = first.slots.filter(({ atom }) => moves(atom));
  const fixed = new Map([...first.starts].filter(([atom]) => !moves(atom)));
  const pinned = [...fixed].flatMap(([atom, start]) => [minus(formOf(atom), start), minus(start, formOf(atom))]);
  const exact = atomsOf(first.slots, isExactMeasure);
  const guards = guardsIn(first, exact).map((guard) => replaceAtoms(guard, fixed));
  const changes = first.rounds.map(({ facts, next }) => ({ facts: withFacts(facts, ...pinned), next }));
  return {
    slots,
    invariants: invariantsOf(exact.filter(moves), guards, { facts: entry.facts, next: first.starts }, changes),
  };
}

/** A bound on the rounds that come back, and facts that tie their number to the ranks. */
function countRounds(reading: Reading, loop: Repetition, completed: Linear): { most: Bound; facts: Linear[] } {
  const { rounds, starts } = reading;
  if (rounds.length === 0) return { most: NOTHING, facts: [scale(completed, -1)] };
  const counters = atomsOf(reading.slots, isCounter);
  const bounds: Bound[] = [];
  const facts: Linear[] = [];
  const attempt = (rank: Rank): boolean => {
    const afters = rounds.map(({ next }) => rank.map((form) => replaceAtoms(form, next)));
    const pace = paceOf(rounds.map(({ facts }, index) => ({ facts, before: rank, after: afters[index] as Rank })));
    if (!pace) return false;
    const start = rank.map((form) => replaceAtoms(form, starts));
    bounds.push(changesFrom(start, pace));
    const [form, other] = rank as [Linear, Linear?];
    if (other) return true;
    facts.push(combine(1, minus(start[0] as Linear, form), -pace.drop, completed));
    const counter = scale(
      partsWhere(form, (atom) => starts.has(atom)),
      -1,
    );
    const nexts = rounds.map(({ next }) => replaceAtoms(counter, next));
    const doublings = doublingsUpTo(shift(plus(form, counter), -pace.floor), counter, nexts, rounds);
    if (doublings) bounds.unshift(doublings);
    return true;
  };
  const hints = (loop.hints?.(reading.head) ?? []).filter(({ parts }) =>
    parts.every(([atom]) => atom.id < reading.horizon || starts.has(atom)),
  );
  const { simple, sums } = candidateRanks([...hints, ...guardsIn(reading, counters)], counters);
  if (simple.filter(attempt).length === 0) sums.some(attempt);
  const divisor = euclidsDivisor(rounds);
  if (divisor) bounds.push(euclidsChanges(starts.get(divisor) as Linear));
  return { most: least(...bounds, unknown(loop.obstacle)), facts };
}

/**
 * A bound on the sum of something over the completed rounds, given its most on each way round, where a counter pays for
 * it: a round moves that counter by as much, give or take a constant, and no round moves it back by more than a constant.
 */
function paidFor(
  reading: Reading,
  completed: Linear,
  amountOn: (round: Round) => Linear | undefined,
): Linear | undefined {
  for (const times of [1, 4]) {
    for (const atom of atomsOf(reading.slots, isCounter)) {
      for (const sign of [times, -times]) {
        const potential = scale(formOf(atom), sign);
        let slack = 0;
        const charged = reading.rounds.toSorted((a, b) => Number(!amountOn(a)) - Number(!amountOn(b)));
        for (const round of charged) {
          const regained = minus(replaceAtoms(potential, round.next), potential);
          const amount = amountOn(round);
          if (amount && slack < Infinity) slack = Math.max(slack, maximum(round.facts, plus(amount, regained)));
          if (slack < Infinity) slack = Math.max(slack, maximum(round.facts, regained));
        }
        if (slack < Infinity)
          return plus(minus(replaceAtoms(potential, reading.starts), potential), scale(completed, slack));
      }
    }
  }
  return undefined;
}

function totalOfRounds(reading: Reading, completed: Linear, span: Span, costOf: (round: Round) => Bound): Bound {
  const rounds = reading.rounds.map((round) => ({ facts: round.facts, cost: costOf(round), round }));
  return totalOver(rounds, blamed(positive(completed), span), reading.horizon, ({ round }, form) => {
    const total = paidFor(reading, completed, (each) => (each === round ? form : undefined));
    return total ? [{ total: positive(total), exponent: 1 }] : [];
  });
}

/** The recursive calls that the completed rounds make, one batch for each callee. */
function batchesOf(reading: Reading, completed: Linear, span: Span): CallBatch[] {
  const all = reading.rounds.flatMap(({ calls }) => calls);
  return [...new Set<Id>(all.map(({ callee }) => callee))].map((callee) => {
    const own = (batches: readonly CallBatch[]) => batches.filter((batch) => batch.callee === callee);
    const calls = [...new Set(own(all).flatMap((batch) => batch.calls))];
    const totals = (calls[0]?.args ?? []).map((_, index) => {
      const keys = new Set(calls.flatMap(({ args }) => [...(args[index]?.sizes.keys() ?? [])].filter(isAdditive)));
      const known = [...keys].flatMap((key): [string, Linear][] => {
        const formsOn = (batches: readonly CallBatch[]) => own(batches).map((batch) => batch.totals[index]?.get(key));
        if (formsOn(all).includes(undefined)) return [];
        const total = paidFor(reading, completed, (round) => totalOf(formsOn(round.calls) as Linear[]));
        return total ? [[key, total]] : [];
      });
      return new Map(known);
    });
    const times = totalOfRounds(reading, completed, span, (round) =>
      sum(...own(round.calls).map((batch) => batch.times)),
    );
    return { callee, calls, times, totals, isInLoop: true };
  });
}

export function repeat(cx: Context, entry: Path, loop: Repetition): Outcomes {
  const span = cx.site(loop.span);
  const learnt = learn(entry, readBody(cx, entry, loop));
  const count = newAtom(loop.obstacle, 0);
  const completed = formOf(count);
  const reading = readBody(cx, entry, loop, learnt);
  const { rounds, starts, horizon } = reading;
  const { most, facts } = countRounds(reading, loop, completed);
  count.limit = () => most;
  limitGrowth({ starts, changes: rounds, length: positive(completed), horizon });
  if (rounds.length > 0) facts.push(...progressOf(atomsOf(reading.slots, isCounter), starts, rounds, completed));

  // What is known on leaving would bound the rounds of a loop that ends, and say nothing of one that doesn't.
  const spent = isKnown(most) ? totalOfRounds(reading, completed, span, ({ cost }) => cost) : blamed(most, span);
  const before = { cost: sum(entry.cost, spent), calls: [...entry.calls, ...batchesOf(reading, completed, span)] };
  const continued = (path: Path): Path[] =>
    isPossible(path.facts, ...facts)
      ? [knowing({ ...path, cost: sum(before.cost, path.cost), calls: [...before.calls, ...path.calls] }, ...facts)]
      : [];
  const exitsBefore = cx.exits.length;
  for (const { kind, path, value } of reading.exits) for (const each of continued(path)) cx.leave(kind, each, value);
  const outcomes = reading.done.flatMap(([path, value]) => continued(path).map((each) => [each, value] as const));
  if (outcomes.length === 0 && cx.exits.length === exitsBefore) {
    cx.leave("stop", knowing({ ...reading.head, ...before, cost: sum(before.cost, steps(1)) }, ...facts));
  }
  return fewer(outcomes, 4);
}
