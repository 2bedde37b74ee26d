// Neighbours in order are all in order. That takes induction, which the solver doesn't do, and it is how most people say
// that a list is sorted.
import { add, and, implies, integerOf, le, lt, not, ONE, sub } from "../smt/logic.ts";
import { forAll } from "../smt/quantifier.ts";
import { IntSort, isSame, rewrite, subterms, type Term, variable } from "../smt/term.ts";

/** `term` at another index, with `i + 1 - 1` folded. */
function at(term: Term, index: Term, other: Term): Term {
  return rewrite(term, (part) => {
    const [base, offset] = part.op === "+" ? part.args : [];
    if (base && offset && isSame(base, index) && integerOf(offset) !== undefined) return add(other, offset);
    return isSame(part, index) ? other : undefined;
  });
}

/**
 * What follows where `holds` is true of every `index` in a range, if it compares some `f(index)` with `f(index + 1)`.
 * It is a theorem about Ints, whatever `f` is.
 */
export function chainOf(index: Term, isInRange: Term, holds: Term): Term | undefined {
  const isStrict = holds.op === "not";
  const comparison = isStrict ? holds.args[0] : holds;
  const [left, right] = comparison?.op === "<=" ? comparison.args : [];
  // A quantifier inside could bind a variable of the same name.
  if (!left || !right || subterms([holds, isInRange]).some((term) => term.quantifier)) return undefined;
  const next = add(index, ONE);
  const isRising = isSame(at(left, index, next), right);
  if (!isRising && !isSame(at(right, index, next), left)) return undefined;
  const [earlier, later] = isRising ? [left, right] : [right, left];
  // A pattern needs the index as it is, so of `xs[i - 1]` and `xs[i]` the second is used.
  const isBehind = later.text.length < earlier.text.length;
  const [a, b] = [variable("first", IntSort), variable("last", IntSort)];
  const item = (position: Term) => at(isBehind ? later : earlier, index, position);
  const steps = isBehind ? [add(a, ONE), b] : [a, sub(b, ONE)];
  const ordered = isRising ? le(item(a), item(b)) : le(item(b), item(a));
  const isWithin = and(lt(a, b), ...steps.map((step) => at(isInRange, index, step)));
  return forAll([a, b], implies(isWithin, isStrict ? not(ordered) : ordered));
}
