// The total order that sorting, `min`, `max` and keys use, where the solver has no such order of its own.
import { and, ascending, eq, implies, ite, le, lt, not, or, within, ZERO } from "../smt/logic.ts";
import { BoolSort, IntSort, type Sort } from "../smt/term.ts";
import type { Builder, Vocabulary } from "../smt/vocabulary.ts";
import type { Sequence } from "./sequence.ts";

/** Some strict total order. */
export function defineOrder(vocabulary: Vocabulary, sort: Sort): Builder {
  const before = vocabulary.fun("before", [sort, sort], BoolSort);
  vocabulary.axiom([sort, sort], (a, b) => ({
    at: [[before(a, b)]],
    holds: ite(eq(a, b), not(before(a, b)), eq(before(a, b), not(before(b, a)))),
  }));
  vocabulary.axiom([sort, sort, sort], (a, b, c) => ({
    at: [[before(a, b), before(b, c)]],
    holds: implies(and(before(a, b), before(b, c)), before(a, c)),
  }));
  return before;
}

/** For strings and lists of Int: the first place where two differ decides, and else the shorter comes first. */
export function defineDictionaryOrder(vocabulary: Vocabulary, before: Builder, list: Sequence): void {
  const { sort, lengthOf, itemOf } = list;
  const shared = vocabulary.fun("shared", [sort, sort], IntSort);
  vocabulary.axiom([sort, sort], (a, b) => {
    const n = shared(a, b);
    const [x, y] = [itemOf(a, n), itemOf(b, n)];
    return {
      at: [[before(a, b)]],
      holds: and(
        ascending(ZERO, n, lengthOf(a)),
        le(n, lengthOf(b)),
        ite(
          or(eq(n, lengthOf(a)), eq(n, lengthOf(b))),
          eq(before(a, b), lt(lengthOf(a), lengthOf(b))),
          and(not(eq(x, y)), eq(before(a, b), lt(x, y))),
        ),
      ),
    };
  });
  vocabulary.axiom([sort, sort, IntSort], (a, b, i) => ({
    at: [
      [shared(a, b), itemOf(a, i)],
      [shared(a, b), itemOf(b, i)],
    ],
    holds: implies(within(ZERO, i, shared(a, b)), eq(itemOf(a, i), itemOf(b, i))),
  }));
}
