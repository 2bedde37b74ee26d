// `filter` and `fold`, one item at a time: from the back for a loop over a prefix, and from the front for recursion on a
// tail. Each step is stated between terms that already exist, so the solver never unfolds a list for ever.
import type { Id, Type } from "../../tree/types.ts";
import { add, and, ascending, eq, implies, ite, le, lt, not, ONE, or, ZERO } from "../smt/logic.ts";
import { IntSort, type Term, variable } from "../smt/term.ts";
import type { Builder } from "../smt/vocabulary.ts";
import type { Theory } from "./theory.ts";

export function defineByItems(theory: Theory, id: Id, argTypes: Type[], fun: Builder): void {
  const [listType, functionType] = [argTypes[0], argTypes.at(-1)];
  if (!listType || functionType?.kind !== "function") return;
  const list = theory.sequence(listType);
  const { slice, concat, lengthOf, itemOf } = list;
  const call = theory.application(functionType);
  const [xs, ys] = [variable("xs", list.sort), variable("ys", list.sort)];
  const [i, j] = [variable("i", IntSort), variable("j", IntSort)];
  const [f, start] = [variable("f", theory.sorts.of(functionType)), variable("start", fun.fun.sort)];
  const isFold = id === "@list.fold";
  const over = (items: Term, from = start) => (isFold ? fun(items, from, f) : fun(items, f));
  const axiom = (variables: Term[], at: Term[], holds: Term) =>
    theory.vocabulary.add([...variables, f, ...(isFold ? [start] : [])], [at], holds);
  const kept = (x: Term) => ite(call(f, x), list.of(x), list.of());
  const withLast = (earlier: Term, x: Term) => (isFold ? call(f, earlier, x) : concat(earlier, kept(x)));
  const withFirst = (x: Term, rest: Term) => (isFold ? over(rest, call(f, start, x)) : concat(kept(x), over(rest)));

  const [shorter, longer] = [over(slice(xs, ZERO, i)), over(slice(xs, ZERO, j))];
  const isNext = and(ascending(ZERO, i, j, lengthOf(xs)), eq(j, add(i, ONE)));
  axiom([xs, i, j], [shorter, longer], implies(isNext, eq(longer, withLast(shorter, itemOf(xs, i)))));
  const tail = slice(xs, i, j);
  const isTail = and(eq(i, ONE), eq(j, lengthOf(xs)), lt(ZERO, j));
  axiom([xs, i, j], [over(xs), tail], implies(isTail, eq(over(xs), withFirst(itemOf(xs, ZERO), tail))));
  axiom(
    [xs],
    [over(xs)],
    implies(eq(lengthOf(xs), ONE), eq(over(xs), withLast(isFold ? start : list.of(), itemOf(xs, ZERO)))),
  );
  axiom(
    [xs, ys],
    [over(concat(xs, ys))],
    eq(over(concat(xs, ys)), isFold ? over(ys, over(xs)) : concat(over(xs), over(ys))),
  );
  if (!isFold || start.sort !== IntSort) return;

  // A fold stays within a bound unless some step leaves it. The solver then has that one step to look at.
  const isWithin = (hint: string, holds: (value: Term, steps: Term) => Term) => {
    const [index = ZERO, before = ZERO] = [hint, `${hint}From`].map((name) =>
      theory.vocabulary.fun(name, [list.sort, f.sort, IntSort], IntSort)(xs, f, start),
    );
    const leaves = and(holds(before, index), not(holds(call(f, before, itemOf(xs, index)), add(index, ONE))));
    return or(not(holds(start, ZERO)), holds(over(xs), lengthOf(xs)), and(list.hasIndex(xs, index), leaves));
  };
  axiom(
    [xs],
    [over(xs)],
    and(
      isWithin("sinks", (value) => le(start, value)),
      isWithin("rises", (value) => le(value, start)),
      isWithin("leaps", (value, steps) => le(value, add(start, steps))),
      isWithin("turns", (value) => le(ZERO, value)),
    ),
  );
}
