// Counts a loop's rounds. Every simple rank that works gives a bound, and the least of them holds. Where none does, a sum
// of two is tried, and then two in turn: one that some rounds lower, and one that the rounds in between do.
import { greatest, least, NOTHING, positive, product, steps, sum, unknown } from "../algebra/bound.ts";
import { implies } from "../algebra/facts.ts";
import {
  combine,
  distinct,
  isConstant,
  mentions,
  minus,
  partsWhere,
  plus,
  replaceAtoms,
  scale,
  shift,
} from "../algebra/linear.ts";
import { olderThan, Projection } from "../algebra/project.ts";
import type { Atom, Bound, Linear, Obstacle } from "../algebra/terms.ts";
import { isCounter } from "../flow/measures.ts";
import {
  candidateRanks,
  changesFrom,
  type Descent,
  doublingsUpTo,
  euclidsChanges,
  euclidsDivisor,
  isStrict,
  paceOf,
  type Rank,
  stepOf,
} from "./ranking.ts";
import { atomsOf, guardsIn, type Reading, type Round } from "./reading.ts";

interface Count {
  /** A bound on the rounds that come back to the head. */
  most: Bound;
  /** These tie their number to the ranks. */
  facts: Linear[];
  /** And these hold if there was a round at all. */
  onceStarted: Linear[];
  /** Where each round lowers a rank by the same variable amount. */
  fraction?: Atom["fraction"];
}

const descentOf = (rank: Rank, { facts, next }: Round): Descent => ({
  facts,
  before: rank,
  after: rank.map((form) => replaceAtoms(form, next)),
});

function inTurn({ rounds, starts, horizon }: Reading, ranks: readonly Rank[]): Bound[] {
  for (const outer of ranks) {
    const moves = rounds.map((round) => stepOf(descentOf(outer, round)));
    const lowering = rounds.filter((_, index) => moves[index] && isStrict(moves[index]));
    const between = rounds.filter((round) => !lowering.includes(round));
    const pace = paceOf(lowering.map((round) => descentOf(outer, round)));
    if (!pace || lowering.length === 0 || moves.some(({ drop }) => drop < 0)) continue;
    for (const inner of ranks) {
      const own = paceOf(between.map((round) => descentOf(inner, round)));
      if (!own) continue;
      const room = shift(inner[0] as Linear, 1 - own.floor);
      const resets = lowering.map(({ facts, next }) =>
        new Projection(facts, olderThan(horizon)).above(replaceAtoms(room, next)),
      );
      const stretch = greatest(positive(replaceAtoms(room, starts)), ...resets);
      const stretches = changesFrom(
        outer.map((form) => replaceAtoms(form, starts)),
        pace,
      );
      return [product(sum(stretches, steps(1)), sum(stretch, steps(1)))];
    }
  }
  return [];
}

export function countRounds(reading: Reading, hints: Linear[], obstacle: Obstacle, completed: Linear): Count {
  const { rounds, starts, horizon, head } = reading;
  if (rounds.length === 0) return { most: NOTHING, facts: [scale(completed, -1)], onceStarted: [] };
  const counters = atomsOf(reading.slots, isCounter);
  const bounds: Bound[] = [];
  const facts: Linear[] = [];
  const onceStarted: Linear[] = [];
  let fraction: Atom["fraction"];
  const attempt = (rank: Rank): boolean => {
    const pace = paceOf(rounds.map((round) => descentOf(rank, round)));
    if (!pace) return false;
    const start = rank.map((form) => replaceAtoms(form, starts));
    bounds.push(changesFrom(start, pace));
    const [form, other] = rank as [Linear, Linear?];
    if (other) return true;
    facts.push(combine(1, minus(start[0] as Linear, form), -pace.drop, completed));
    const room = shift(start[0] as Linear, pace.drop - pace.floor);
    (implies(head.facts, room) ? facts : onceStarted).push(combine(1, room, -pace.drop, completed));
    const [stride, another] = distinct(rounds.map(({ next }) => minus(form, replaceAtoms(form, next))));
    if (stride && !another && !isConstant(stride) && !mentions(stride, (atom) => atom.id >= horizon)) {
      fraction ??= { whole: positive(room), divisor: stride };
    }
    const counter = scale(
      partsWhere(form, (atom) => starts.has(atom)),
      -1,
    );
    const nexts = rounds.map(({ next }) => replaceAtoms(counter, next));
    const doublings = doublingsUpTo(shift(plus(form, counter), -pace.floor), counter, nexts, rounds);
    if (doublings) bounds.unshift(doublings);
    return true;
  };
  const usable = hints.filter(({ parts }) => parts.every(([atom]) => atom.id < horizon || starts.has(atom)));
  const { simple, sums } = candidateRanks([...usable, ...guardsIn(reading, counters)], counters);
  if (simple.filter(attempt).length === 0 && !sums.some(attempt)) bounds.push(...inTurn(reading, simple));
  const divisor = euclidsDivisor(rounds);
  if (divisor) bounds.push(euclidsChanges(starts.get(divisor) as Linear));
  return { most: least(unknown(obstacle), ...bounds), facts, onceStarted, fraction };
}
