// Bounds how large the variables of a loop, or the parameters of a recursion, can get.
//
// Each change either adds to a variable or sets it anew. So it stays below the greatest value that it is set to, plus the
// greatest addition times the number of changes. Variables that feed each other, or themselves twice, are bounded together,
// by a power.
import {
  byAtom,
  dividedBy,
  greatest,
  involves,
  isKnown,
  least,
  NOTHING,
  numberOf,
  positive,
  power,
  product,
  sum,
  unknown,
} from "../algebra/bound.ts";
import { formsOf, withFacts } from "../algebra/facts.ts";
import { formOf, isSame, minus, scale, soleAtom } from "../algebra/linear.ts";
import { type Keeps, olderThan, Projection, setLimit } from "../algebra/project.ts";
import type { Atom, Bound, Facts, Linear, Sign, Term } from "../algebra/terms.ts";
import type { Change } from "./ranking.ts";

export interface Cycle {
  /** Each atom that changes, with the value that it starts from. */
  starts: ReadonlyMap<Atom, Linear>;
  changes: readonly Change[];
  /** How many changes can follow one another. */
  length: Bound;
  /** The atoms before this stay as they are. */
  horizon: number;
  /** All that the changes add to an atom, where that can be told better than by the greatest addition. */
  gainOf?(atom: Atom): Bound;
}

/** The values of which `form` is at most the greatest, looking through joins that were made after `horizon`. */
export function alternatives(
  form: Linear,
  facts: Facts,
  horizon: number,
  sign: Sign,
): { value: Linear; facts: Facts }[] {
  const found: { value: Linear; facts: Facts }[] = [];
  const seen = new Set<Atom>();
  const pending = [{ value: form, facts }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const atom = soleAtom(next.value);
    if (!atom?.among || atom.id < horizon || sign < 0) found.push(next);
    else if (!seen.has(atom)) {
      seen.add(atom);
      // Only the first path to reach it is followed, so what was learnt on the way there can't be used.
      for (const each of atom.among)
        pending.push({ value: each.value, facts: withFacts(facts, ...formsOf(each.facts)) });
    }
  }
  return found;
}

/** Splits a bound into a factor for each of the chosen atoms' sides and a rest, where it is of that form. */
export function affineIn(bound: Bound, isChosen: Keeps): { factors: [Atom, Sign, Bound][]; rest: Bound } | undefined {
  const factors: [Atom, Sign, Bound][] = [];
  const rest: Term[] = [];
  const pending = [...byAtom(bound)];
  for (let term = pending.pop(); term; term = pending.pop()) {
    const [first, second] = term.powers.filter(([factor]) => involves(factor, isChosen));
    if (!first) {
      rest.push(term);
      continue;
    }
    const [factor, exponent] = first;
    if (second || exponent !== 1) return undefined;
    const others = dividedBy(term, factor);
    if (factor.kind === "least") {
      const isFree = (option: Bound) => !option.some(({ powers }) => powers.some(([each]) => involves(each, isChosen)));
      pending.push(...product(others, factor.options.find(isFree) ?? factor.options[0] ?? NOTHING));
    } else if (factor.kind === "positive" && factor.of.parts[0]) {
      const [atom, times] = factor.of.parts[0];
      factors.push([atom, times > 0 ? 1 : -1, others]);
    } else return undefined;
  }
  return { factors, rest: sum(rest) };
}

function valuesOf({ changes, horizon }: Cycle, atom: Atom, sign: Sign) {
  return changes
    .flatMap(({ facts, next }) => {
      const form = next.get(atom);
      return form ? alternatives(form, facts, horizon, sign) : [];
    })
    .filter(({ value }) => !isSame(value, formOf(atom)));
}

const startOf = ({ starts }: Cycle, atom: Atom, sign: Sign): Bound => positive(scale(starts.get(atom) as Linear, sign));

function alone(cycle: Cycle, atom: Atom, sign: Sign): Bound {
  const ways = valuesOf(cycle, atom, sign).map(({ value, facts }) => {
    const projection = new Projection(facts, olderThan(cycle.horizon));
    const added = projection.above(scale(minus(value, formOf(atom)), sign));
    return { added, set: added.length === 0 ? NOTHING : projection.above(scale(value, sign)) };
  });
  const taking = (adds: (way: (typeof ways)[number]) => boolean): Bound =>
    sum(
      greatest(startOf(cycle, atom, sign), ...ways.filter((way) => !adds(way)).map(({ set }) => set)),
      product(cycle.length, greatest(...ways.filter(adds).map(({ added }) => added))),
    );
  const varies =
    sign > 0 && atom.least >= 0 && ways.some(({ added }) => isKnown(added) && numberOf(added) === undefined);
  const gain = varies ? cycle.gainOf?.(atom) : undefined;
  return least(
    ...(gain ? [sum(startOf(cycle, atom, sign), gain)] : []),
    taking(({ set }) => !isKnown(set)),
    taking(({ added }) => isKnown(added)),
  );
}

function together(cycle: Cycle, first: Atom, firstSign: Sign): Bound {
  const changes: Keeps = (atom) => cycle.starts.has(atom);
  const members: [Atom, Sign][] = [[first, firstSign]];
  let [ratio, added] = [NOTHING, NOTHING];
  for (const [atom, sign] of members) {
    for (const { value, facts } of valuesOf(cycle, atom, sign)) {
      const projection = new Projection(facts, (each) => each.id < cycle.horizon || changes(each));
      const affine = affineIn(projection.above(scale(value, sign)), changes);
      if (!affine) return unknown(first.origin);
      ratio = greatest(ratio, sum(...affine.factors.map(([, , factor]) => factor)));
      added = greatest(added, affine.rest);
      for (const [other, side] of affine.factors) {
        if (!members.some((member) => member[0] === other && member[1] === side)) members.push([other, side]);
      }
    }
  }
  const start = greatest(...members.map(([atom, sign]) => startOf(cycle, atom, sign)));
  return product(power(ratio, cycle.length), sum(start, product(cycle.length, added)));
}

/** Gives each changing atom a limit, which is worked out when it is first asked for. */
export function limitGrowth(cycle: Cycle): void {
  for (const atom of cycle.starts.keys()) {
    setLimit(atom, (sign) => {
      const bound = alone(cycle, atom, sign);
      return isKnown(bound) ? bound : least(bound, together(cycle, atom, sign));
    });
  }
}
