// A path is one way through a function so far. Branches make more of them; where there are too many they are joined.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Id } from "../../tree/types.ts";
import { greatest, sum } from "../algebra/bound.ts";
import { giveUp } from "../algebra/effort.ts";
import { isPossible, maximum, minimum, sharedFacts, withFacts } from "../algebra/facts.ts";
import { coefficientOf, formOf, isSame, minus, newAtom, plus, scale, shift } from "../algebra/linear.ts";
import { olderThan, Projection, setLimit } from "../algebra/project.ts";
import type { Bound, Facts, Linear } from "../algebra/terms.ts";
import { isCounter, isSigned } from "./measures.ts";
import { measure, type Value } from "./values.ts";

export const MOST_PATHS = 8;
const MOST_RECURSIVE_PATHS = 96;

/** A call within the recursive group that is being solved, with what was known where it was made. */
export interface InnerCall {
  callee: Id;
  span: Span;
  args: Value[];
  result: Value;
  facts: Facts;
}

/** One inner call, or all those that a loop makes to one callee. */
export interface CallBatch {
  callee: Id;
  calls: InnerCall[];
  times: Bound;
  /** The arguments' measures summed over those times, where that is known. */
  totals: ReadonlyMap<string, Linear>[];
  isInLoop: boolean;
}

export interface Path {
  readonly vars: ReadonlyMap<number, Value>;
  readonly facts: Facts;
  readonly cost: Bound;
  readonly calls: readonly CallBatch[];
}

export type Outcome = readonly [Path, Value];

export const charged = (path: Path, cost: Bound): Path => ({ ...path, cost: sum(path.cost, cost) });
export const knowing = (path: Path, ...forms: Linear[]): Path => ({ ...path, facts: withFacts(path.facts, ...forms) });
export const assigned = (path: Path, id: number, value: Value): Path => ({
  ...path,
  vars: new Map(path.vars).set(id, value),
});

/** The path, if the forms can all be at least zero on it. */
export const provided = (path: Path, ...forms: Linear[]): Path[] =>
  isPossible(path.facts, ...forms) ? [knowing(path, ...forms)] : [];

function groupsOf<T>(items: readonly T[], isAlike: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => isAlike(first as T, item));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

const isSameValue = (a: Value, b: Value): boolean =>
  a === b ||
  (a.closure === b.closure &&
    a.sizes.size === b.sizes.size &&
    [...a.sizes].every(([key, form]) => isSame(form, measure(b, key))));

/** Paths that differ in their recursive calls stay apart: joined, they would seem to make the calls of both. */
const makeSameCalls = ([a]: Outcome, [b]: Outcome): boolean =>
  a.calls.length === b.calls.length && a.calls.every((call, index) => call === b.calls[index]);

const agree = (a: Outcome, b: Outcome): boolean =>
  makeSameCalls(a, b) &&
  isSameValue(a[1], b[1]) &&
  (a[0].vars === b[0].vars || [...a[0].vars].every(([id, value]) => isSameValue(value, b[0].vars.get(id) ?? value)));

/** Joins first those that differ in their facts alone. */
export function fewer(outcomes: readonly Outcome[], most = MOST_PATHS): readonly Outcome[] {
  if (outcomes.length <= most) return outcomes;
  const merged = groupsOf(outcomes, agree).map(join);
  if (merged.length <= most) return merged;
  const left = groupsOf(merged, makeSameCalls).map(join);
  return left.length > MOST_RECURSIVE_PATHS ? giveUp() : left;
}

function join(outcomes: readonly Outcome[]): Outcome {
  const [first] = outcomes as [Outcome];
  if (outcomes.length === 1) return first;
  const paths = outcomes.map(([path]) => path);
  const shared = sharedFacts(paths.map((path) => path.facts));
  const projections = paths.map((path) => new Projection(path.facts, olderThan(shared.parted)));
  const learnt: Linear[] = [];

  /** What the forms have in common, plus an atom for the rest. */
  const joinForms = (key: string, forms: Linear[]): Linear => {
    const [one] = forms as [Linear];
    if (forms.every((form) => isSame(form, one))) return one;
    const common: Linear = {
      parts: one.parts.filter(([atom, times]) => forms.every((form) => coefficientOf(form, atom) === times)),
      constant: 0,
    };
    const rests = forms.map((form, index) => ({ value: minus(form, common), facts: paths[index]?.facts }));
    const atom = newAtom({ kind: "complex" }, !isSigned(key) && common.parts.length === 0 ? 0 : -Infinity);
    const rest = formOf(atom);
    atom.among = rests;
    setLimit(atom, (sign) =>
      greatest(...rests.map(({ value }, index) => (projections[index] as Projection).above(scale(value, sign)))),
    );
    if (isCounter(key)) {
      // Against each of the forms, since `i` and `j + 1` may be close though they share nothing.
      const bases = [
        common,
        ...(common.parts.length === 0 ? forms.filter(({ parts }) => parts.length > 0).slice(0, 2) : []),
      ];
      for (const base of bases) {
        const gap = minus(plus(common, rest), base);
        const gaps = forms.map((form, index) => [paths[index]?.facts, minus(form, base)] as const);
        learnt.push(shift(gap, -Math.min(...gaps.map((each) => minimum(...each)))));
        learnt.push(shift(scale(gap, -1), Math.max(...gaps.map((each) => maximum(...each)))));
      }
    }
    return plus(common, rest);
  };
  const joinValues = (values: Value[]): Value => {
    const [one] = values as [Value];
    if (values.every((value) => value === one)) return one;
    const keys = new Set(values.flatMap(({ sizes }) => [...sizes.keys()]));
    const forms = (key: string) => values.map((value) => measure(value, key));
    return { sizes: new Map([...keys].map((key) => [key, joinForms(key, forms(key))])) };
  };

  const vars = new Map<number, Value>();
  for (const id of first[0].vars.keys()) {
    const values = paths.flatMap((path) => path.vars.get(id) ?? []);
    if (values.length === paths.length) vars.set(id, joinValues(values));
  }
  const value = joinValues(outcomes.map(([, each]) => each));
  // What was spent before the paths parted is left as it is, so that later facts can still bound it.
  const cost = greatest(...paths.map((path, index) => (projections[index] as Projection).bound(path.cost)));
  return [{ vars, facts: withFacts(shared.facts, ...learnt), cost, calls: first[0].calls }, value];
}
