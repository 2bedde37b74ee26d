// Sums and counts of lists. Both add up a weight for each item, so they share their axioms.
//
// `upTo(xs, n)` is the total of the first n items. Its step is stated between terms that already exist, never by
// unfolding, so the solver doesn't count down for ever. What takes induction (a total of weights that aren't negative
// isn't negative) is stated with a witness: either it holds, or that item has a negative weight.
import { add, and, ascending, eq, implies, le, lt, mul, not, ONE, or, sub, ZERO } from "../smt/logic.ts";
import { IntSort, type Sort, type Term, variable } from "../smt/term.ts";
import { TIER, type Tier, type Vocabulary } from "../smt/vocabulary.ts";
import type { Sequence } from "./sequence.ts";

export interface Totals {
  /** The arguments after the list are those of the weight. */
  total(xs: Term, ...weighing: Term[]): Term;
  upTo(xs: Term, n: Term, ...weighing: Term[]): Term;
}

export interface Weight {
  /** The sort of the function that gives the weight, where there is one. */
  sorts: Sort[];
  of(item: Term, ...weighing: Term[]): Term;
  isZeroOrOne: boolean;
}

export function defineTotals(
  vocabulary: Vocabulary,
  list: Sequence,
  weight: Weight,
  isLimit: (n: Term) => Term,
): Totals {
  const { sort, lengthOf, itemOf, concat, slice, update, repeat, reverse, reorders } = list;
  const totalOf = vocabulary.fun("total", [sort, ...weight.sorts], IntSort);
  const upToOf = vocabulary.fun("upTo", [sort, IntSort, ...weight.sorts], IntSort);
  const weighing = weight.sorts.map((weightSort) => variable("w", weightSort));
  const total = (xs: Term) => totalOf(xs, ...weighing);
  const upTo = (xs: Term, n: Term) => upToOf(xs, n, ...weighing);
  const weigh = (item: Term) => weight.of(item, ...weighing);
  const witness = (hint: string, test: (weight: Term) => Term) => {
    const index = vocabulary.fun(hint, [sort, ...weight.sorts], IntSort);
    return (xs: Term) =>
      and(list.hasIndex(xs, index(xs, ...weighing)), test(weigh(itemOf(xs, index(xs, ...weighing)))));
  };
  const hasPositive = witness("positive", (w) => lt(ZERO, w));
  const negative = witness("negative", (w) => lt(w, ZERO));
  const unlessNegative = (xs: Term, claim: Term) => (weight.isZeroOrOne ? claim : or(claim, negative(xs)));

  const [xs, ys] = [variable("xs", sort), variable("ys", sort)];
  const [i, j, x] = [variable("i", IntSort), variable("j", IntSort), variable("x", list.item)];
  const axiom = (variables: Term[], at: Term[][], holds: Term, tier?: Tier) =>
    vocabulary.add([...variables, ...weighing], at, holds, tier);

  axiom(
    [xs],
    [[total(xs)]],
    and(
      implies(eq(lengthOf(xs), ZERO), eq(total(xs), ZERO)),
      implies(eq(lengthOf(xs), ONE), eq(total(xs), weigh(itemOf(xs, ZERO)))),
      unlessNegative(xs, le(ZERO, total(xs))),
      implies(lt(ZERO, total(xs)), hasPositive(xs)),
      ...(weight.isZeroOrOne ? [le(total(xs), lengthOf(xs))] : []),
    ),
  );
  axiom(
    [xs, i],
    [[total(xs), itemOf(xs, i)]],
    implies(
      list.hasIndex(xs, i),
      and(
        unlessNegative(xs, le(weigh(itemOf(xs, i)), total(xs))),
        ...(weight.isZeroOrOne ? [le(sub(total(xs), weigh(itemOf(xs, i))), sub(lengthOf(xs), ONE))] : []),
      ),
    ),
  );
  if (!weight.isZeroOrOne) {
    const outlier = (hint: string) => {
      const index = vocabulary.fun(hint, [sort, IntSort, ...weight.sorts], IntSort)(xs, i, ...weighing);
      return { isThere: list.hasIndex(xs, index), weight: weigh(itemOf(xs, index)) };
    };
    const [above, below, even] = [outlier("above"), outlier("below"), mul(i, lengthOf(xs))];
    axiom(
      [xs, i],
      [[total(xs), isLimit(i)]],
      and(
        or(le(total(xs), even), and(above.isThere, lt(i, above.weight))),
        or(le(even, total(xs)), and(below.isThere, lt(below.weight, i))),
      ),
      TIER.extra,
    );
  }
  const [f] = weighing;
  if (f) {
    const g = variable("other", f.sort);
    const compare = (hint: string, holds: (a: Term, b: Term, whole: Term) => Term) => {
      const index = vocabulary.fun(hint, [sort, f.sort, f.sort], IntSort)(xs, f, g);
      const failsThere = not(holds(weigh(itemOf(xs, index)), weight.of(itemOf(xs, index), g), ONE));
      return or(holds(total(xs), totalOf(xs, g), lengthOf(xs)), and(list.hasIndex(xs, index), failsThere));
    };
    const complements = weight.isZeroOrOne ? [compare("alike", (a, b, whole) => eq(add(a, b), whole))] : [];
    axiom(
      [xs, g],
      [[total(xs), totalOf(xs, g)]],
      or(eq(f, g), and(compare("heavier", le), ...complements)),
      TIER.extra,
    );
  }
  axiom([xs, ys], [[total(concat(xs, ys))]], eq(total(concat(xs, ys)), add(total(xs), total(ys))));
  axiom(
    [xs, i, x],
    [[total(update(xs, i, x))]],
    implies(list.hasIndex(xs, i), eq(total(update(xs, i, x)), add(sub(total(xs), weigh(itemOf(xs, i))), weigh(x)))),
  );
  axiom([x, i], [[total(repeat(x, i))]], implies(le(ZERO, i), eq(total(repeat(x, i)), mul(i, weigh(x)))));
  axiom([xs], [[total(reverse(xs))]], eq(total(reverse(xs)), total(xs)));
  axiom([xs, ys], [[reorders(xs, ys), total(xs)]], implies(reorders(xs, ys), eq(total(xs), total(ys))));
  axiom(
    [xs, i, j],
    [[total(slice(xs, i, j))], [slice(xs, i, j), total(xs)]],
    implies(ascending(ZERO, i, j, lengthOf(xs)), eq(total(slice(xs, i, j)), sub(upTo(xs, j), upTo(xs, i)))),
  );
  axiom([xs, i], [[upTo(xs, i)]], and(eq(upTo(xs, ZERO), ZERO), eq(upTo(xs, lengthOf(xs)), total(xs))));
  axiom(
    [xs, i, j],
    [[upTo(xs, i), upTo(xs, j)]],
    implies(
      ascending(ZERO, i, j, lengthOf(xs)),
      and(
        implies(eq(j, add(i, ONE)), eq(upTo(xs, j), add(upTo(xs, i), weigh(itemOf(xs, i))))),
        unlessNegative(xs, le(upTo(xs, i), upTo(xs, j))),
        ...(weight.isZeroOrOne ? [le(sub(upTo(xs, j), upTo(xs, i)), sub(j, i))] : []),
      ),
    ),
  );
  // A quantifier over a slice's ends is to be instantiated at the ends of other slices.
  const totalBetween = (items: Term, ...args: Term[]) => {
    const [whole, from, to] = items.fun === slice.fun ? items.args : [];
    if (!whole || !from || !to || from.free.length + to.free.length === 0) return totalOf(items, ...args);
    return sub(upToOf(whole, to, ...args), upToOf(whole, from, ...args));
  };
  return { total: totalBetween, upTo: upToOf };
}
