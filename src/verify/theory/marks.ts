// Predicates that are always true. The solver instantiates a quantifier only at terms that it has met, and these make it
// meet the right ones.
import { and } from "../smt/logic.ts";
import { isSame, subterms, type Term } from "../smt/term.ts";
import type { Theory } from "./theory.ts";

export const met = (theory: Theory, term: Term): Term => theory.mark("met", term);

/** A quantifier whose variable indexes no list is instantiated at the Ints that this is said of. */
export const near = (theory: Theory, n: Term): Term => theory.mark("near", n);

/** To stand in the guard of a quantifier over `variable`. */
export function marksFor(theory: Theory, variable: Term, body: Term, isRange: boolean): Term {
  const parts = subterms([body]);
  const items = parts.filter(({ op, args }) => op.startsWith("at!") && args.some((arg) => isSame(arg, variable)));
  if (items.length === 0 && isRange) return near(theory, variable);
  // The solver doesn't meet an item that stands only inside a further quantifier.
  const hidden = parts.some((part) => part.quantifier) ? items : [];
  const isNameable = ({ free }: Term) => free.every((each) => body.free.some((other) => isSame(each, other)));
  return and(...hidden.filter(isNameable).map((item) => met(theory, item)));
}

/** Nor does it meet a slice that stands only inside a quantifier, though totals are related through their slices. */
export function slicesIn(theory: Theory, formula: Term): Term {
  const slices = subterms([formula]).filter(({ op, free }) => op.startsWith("slice!") && free.length === 0);
  return and(...slices.map((slice) => met(theory, slice)));
}

/** The Ints that a quantifier compares the items at `variable` with. Sums are bounded by multiples of those. */
export function limitsIn(theory: Theory, variable: Term, body: Term): Term {
  const mentions = ({ free }: Term) => free.some((each) => isSame(each, variable));
  const sides = subterms([body]).flatMap(({ op, args }) => (op === "<=" && args.some(mentions) ? args : []));
  return and(...sides.filter(({ free }) => free.length === 0).map((side) => theory.mark("limit", side)));
}
