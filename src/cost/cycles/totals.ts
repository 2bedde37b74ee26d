// Adds up a cost over all the rounds of a loop, or all the calls of a recursion.
//
// The plain answer is their number times the dearest one. Often less is true: an inner loop that only ever moves a
// pointer forward, or the lengths of a list's rows, add up to one size over all rounds. So for each factor that varies,
// `shortcuts` is asked for a bound on its sum.
import { blamed, dividedBy, greatest, involves, least, NOTHING, numberOf, product, sum } from "../algebra/bound.ts";
import { soleAtom } from "../algebra/linear.ts";
import { olderThan, Projection } from "../algebra/project.ts";
import type { Bound, Facts, Linear, Term } from "../algebra/terms.ts";

export interface Round {
  facts: Facts;
  cost: Bound;
}

/** The sum of `max(0, form)^exponent` over the rounds like `round` is at most `total`. */
export type Shortcuts<R> = (round: R, form: Linear, exponent: number) => { total: Bound; exponent: number }[];

const DEEPEST = 3;

export function totalOver<R extends Round>(
  rounds: readonly R[],
  count: Bound,
  horizon: number,
  shortcuts: Shortcuts<R>,
): Bound {
  const isOld = olderThan(horizon);
  const shortened: Bound[] = [];
  const dearest = rounds.map((round) => {
    const projection = new Projection(round.facts, isOld);
    const plainTotal = (bound: Bound) => product(count, projection.bound(bound));

    const totalsOf = (term: Term, depth: number): Bound[] =>
      term.powers.flatMap(([factor, exponent]) => {
        if (depth > DEEPEST || exponent < 1 || !involves(factor, (atom) => !isOld(atom))) return [];
        const inPlace = (part: Bound): Bound[] => {
          const terms = product(dividedBy(term, factor), part);
          const totals = terms.map((each) => totalsOf(each, depth + 1));
          if (totals.every((found) => found.length === 0)) return [];
          return [sum(...terms.map((each, index) => least(...(totals[index] ?? []), plainTotal([each]))))];
        };
        if (factor.kind === "least") return factor.options.flatMap(inPlace);
        if (factor.kind !== "positive") return [];
        const found = shortcuts(round, factor.of, exponent).map((shortcut) =>
          product(projection.bound(dividedBy(term, factor, shortcut.exponent)), shortcut.total),
        );
        const limit = soleAtom(factor.of)?.limit;
        return limit ? [...found, ...inPlace(limit(1))] : found;
      });

    const plain = round.cost.map((term) => {
      const each = projection.bound([term]);
      const totals = (numberOf(each) ?? Infinity) <= 16 ? [] : totalsOf(term, 0);
      if (totals.length === 0) return each;
      shortened.push(blamed(least(...totals, product(count, each)), term.at));
      return NOTHING;
    });
    return sum(...plain);
  });
  return sum(product(count, greatest(...dearest)), ...shortened);
}
