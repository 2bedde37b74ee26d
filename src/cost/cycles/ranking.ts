// Bounds how often something repeats, by a rank: a number that has a floor and drops each time.
//
// A rank that drops by a fixed amount gives a linear bound, and one that drops by a fixed share a logarithmic one.
// A rank is the greatest of some linear forms; two of them make an absolute value.
import { greatest, least, log, positive, scaled, steps, sum } from "../algebra/bound.ts";
import { eliminate, formsOf, maximum, minimum } from "../algebra/facts.ts";
import {
  combine,
  directionOf,
  distinct,
  formOf,
  isConstant,
  isSame,
  mentions,
  minus,
  plus,
  type Substitution,
  scale,
  shift,
  soleAtom,
} from "../algebra/linear.ts";
import type { Keeps } from "../algebra/project.ts";
import type { Atom, Bound, Facts, Linear } from "../algebra/terms.ts";

export type Rank = Linear[];

/** One way from one round or call to the next. */
export interface Change {
  facts: Facts;
  next: Substitution;
}

export interface Descent {
  facts: Facts;
  before: Rank;
  after: Rank;
}

export interface Pace {
  /** The rank is at least this before each change. */
  floor: number;
  /** And drops by at least this. */
  drop: number;
  /** `after - offset <= ratio * (before - offset)`. */
  shrinks?: { ratio: number; offset: number };
}

const SHARES = [
  [1, 10],
  [1, 4],
  [1, 3],
  [1, 2],
  [2, 3],
  [3, 4],
] as const;
/** Beyond this, a share only seems to hold because the rank is small. */
const LARGEST_OFFSET = 64;
const MOST_SIMPLE = 12;
const MOST_PAIRED = 7;

/** The form of `before` that is sure to be greatest, with its floor. */
function leading({ facts, before }: Descent): [Linear, number] {
  const floors = before.map((form): [Linear, number] => [form, minimum(facts, form)]);
  return floors.reduce((best, each) => (each[1] > best[1] ? each : best));
}

/** How much the rank is sure to drop, and its floor. */
export function stepOf(descent: Descent): Pace {
  const [lead, floor] = leading(descent);
  return { floor, drop: Math.min(...descent.after.map((form) => minimum(descent.facts, minus(lead, form)))) };
}

export const isStrict = ({ floor, drop }: Pace): boolean => floor > -Infinity && drop >= 1;

/** Undefined unless every descent is strict. */
export function paceOf(descents: readonly Descent[]): Pace | undefined {
  const pace = { floor: Infinity, drop: Infinity };
  for (const descent of descents) {
    const step = stepOf(descent);
    if (!isStrict(step)) return undefined;
    pace.floor = Math.min(pace.floor, step.floor);
    pace.drop = Math.min(pace.drop, step.drop);
  }
  if (pace.floor === Infinity || pace.drop === Infinity) return { floor: Math.min(pace.floor, 0), drop: 1 };
  const offsetFor = (top: number, bottom: number): number => {
    let slack = -Infinity;
    for (const descent of descents) {
      const [lead] = leading(descent);
      for (const form of descent.after)
        slack = Math.max(slack, maximum(descent.facts, combine(bottom, form, -top, lead)));
      if (slack === Infinity) break;
    }
    return Math.max(0, slack / (bottom - top));
  };
  if (offsetFor(9, 10) > LARGEST_OFFSET) return pace;
  const shares = [...SHARES, [9, 10] as const].map(([top, bottom]) => ({
    ratio: top / bottom,
    offset: offsetFor(top, bottom),
  }));
  const lowest = Math.min(...shares.map(({ offset }) => offset));
  return { ...pace, shrinks: shares.find(({ offset }) => offset <= lowest + 1) };
}

const above = (start: Rank, by: number): Bound => greatest(...start.map((form) => positive(shift(form, by))));

/** How many changes there can be, one after another, from a rank of `start`. */
export function changesFrom(start: Rank, { floor, drop, shrinks }: Pace): Bound {
  const linear = scaled(above(start, drop - floor), 1 / drop);
  if (!shrinks) return linear;
  // Once within 1 of the offset it drops by `drop` alone.
  const last = Math.max(0, Math.floor(shrinks.offset) + 2 - floor);
  const halvings = scaled(log(above(start, 0)), 1 / Math.log2(1 / shrinks.ratio));
  return least(sum(halvings, steps(1 + last)), linear);
}

/** For `counter <= ceiling + slack`, where the counter is at least 1 and grows by half or more each time. */
export function doublingsUpTo(
  ceiling: Linear,
  counter: Linear,
  after: Linear[],
  changes: readonly Change[],
): Bound | undefined {
  const all = (form: (index: number) => Linear) =>
    Math.min(...changes.map(({ facts }, index) => minimum(facts, form(index))));
  const floor = all(() => counter);
  if (!Number.isFinite(floor)) return undefined;
  for (const [top, bottom] of [
    [2, 1],
    [3, 2],
  ] as const) {
    const offset = Math.max(0, -all((index) => combine(bottom, after[index] as Linear, -top, counter)));
    if (offset > LARGEST_OFFSET) continue;
    const doublings = scaled(log(positive(ceiling)), 1 / Math.log2(top / bottom));
    return sum(doublings, steps(1 + Math.max(0, offset + 1 - floor)));
  }
  return undefined;
}

/** Euclid's algorithm: `(a, b)` becomes `(b, a % b)`, which halves `b` in two changes. Gives the atom of `b`. */
export function euclidsDivisor(changes: readonly Change[]): Atom | undefined {
  const isEuclid = (divisor: Atom, { next }: Change): boolean => {
    const form = next.get(divisor);
    const [a, b] = (form && soleAtom(form)?.remainderOf) ?? [];
    const dividend = a && soleAtom(a);
    const moved = dividend && next.get(dividend);
    return !!b && !!moved && soleAtom(b) === divisor && isSame(moved, b);
  };
  return [...(changes[0]?.next.keys() ?? [])].find((atom) => changes.every((change) => isEuclid(atom, change)));
}

export const euclidsChanges = (divisor: Linear): Bound =>
  sum(scaled(log(above([divisor, scale(divisor, -1)], 0)), 2), steps(3));

/** What the conditions on the way to each change say of the counters, as forms that are at least zero. */
export function guardsOf(all: readonly Facts[], older: Facts, keeps: Keeps, isCounter: Keeps): Linear[] {
  const guards = all.flatMap((facts) => {
    const forms = formsOf(facts, older).reverse();
    const plain = forms.filter((form) => !mentions(form, (atom) => !keeps(atom)));
    return [...plain, ...(plain.length < forms.length ? (eliminate(forms, keeps) ?? []) : [])];
  });
  return distinct(guards.filter((form) => mentions(form, isCounter)));
}

/** Ranks worth trying: the simple ones, and for when none of those will do, their sums. */
export function candidateRanks(given: readonly Linear[], counters: readonly Atom[]): { simple: Rank[]; sums: Rank[] } {
  const bare = [...given, ...counters.map(formOf)].map(({ parts }): Linear => ({ parts, constant: 0 }));
  const forms = distinct(
    bare.filter((form) => !isConstant(form)),
    directionOf,
  );
  const flags = counters.filter(({ most }) => most === 1).map((atom) => scale(formOf(atom), -1));
  const paired = distinct([...forms.slice(0, MOST_PAIRED), ...flags], directionOf);
  const sums = paired.flatMap((form, index) => paired.slice(index + 1).map((other) => plus(form, other)));
  const signed = counters.filter((atom) => atom.least === -Infinity).map(formOf);
  return {
    simple: [...forms.slice(0, MOST_SIMPLE), ...flags].map((form) => [form]),
    sums: [
      ...signed.map((form) => [form, scale(form, -1)]),
      ...sums.filter((form) => !isConstant(form)).map((form) => [form]),
    ],
  };
}
