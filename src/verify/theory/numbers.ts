// Division as the language means it, and Floats as IEEE doubles with one zero.
import {
  abs,
  add,
  and,
  ascending,
  eq,
  implies,
  int,
  integerOf,
  ite,
  le,
  lt,
  mul,
  neg,
  not,
  ONE,
  or,
  sub,
  TRUE,
  ZERO,
} from "../smt/logic.ts";
import { BoolSort, FloatSort, IntSort, literal, node, type Term } from "../smt/term.ts";
import { type Builder, TIER, type Vocabulary } from "../smt/vocabulary.ts";

/** What the solver doesn't find by itself about products of unknowns: that equal or larger factors give as much or more. */
export class Products {
  private readonly times: Builder;
  /** Said of the constants that the program multiplies or divides by: a factor is often at most one of them. */
  private readonly isScale: Builder;

  constructor(vocabulary: Vocabulary) {
    const times = vocabulary.fun("times", [IntSort, IntSort], IntSort);
    this.times = times;
    this.isScale = vocabulary.fun("scale", [IntSort], BoolSort);
    vocabulary.axiom([IntSort, IntSort, IntSort], (a, b, scale) => {
      const scales = (fixed: Term, other: Term) =>
        implies(and(le(ZERO, fixed), le(other, scale)), le(times(a, b), mul(scale, fixed)));
      return { at: [[times(a, b), this.isScale(scale)]], holds: and(scales(a, b), scales(b, a)), tier: TIER.usual };
    });
    vocabulary.axiom([IntSort, IntSort], (a, b) => ({
      at: [[times(a, b)]],
      holds: implies(
        and(le(ZERO, a), le(ZERO, b)),
        and(le(ZERO, times(a, b)), or(eq(b, ZERO), le(a, times(a, b))), or(eq(a, ZERO), le(b, times(a, b)))),
      ),
      tier: TIER.usual,
    }));
    vocabulary.axiom([IntSort, IntSort], (a, b) => ({
      at: [[times(a, b)]],
      holds: eq(times(a, b), times(b, a)),
      tier: TIER.extra,
    }));
    vocabulary.axiom([IntSort, IntSort, IntSort], (a, b, c) => ({
      at: [[times(times(a, b), c), times(b, c)]],
      holds: eq(times(times(a, b), c), times(a, times(b, c))),
      tier: TIER.extra,
    }));
    vocabulary.axiom([IntSort, IntSort, IntSort], (a, b, factor) => {
      const [less, more] = [add(times(a, factor), factor), times(b, factor)];
      return {
        at: [[times(a, factor), more]],
        tier: TIER.extra,
        holds: and(
          implies(and(lt(a, b), le(ZERO, factor)), le(less, more)),
          implies(eq(add(a, ONE), b), eq(less, more)),
        ),
      };
    });
  }

  /** A fact that brings the product under those axioms. */
  about(a: Term, b: Term): Term {
    const constant = [a, b].find((factor) => factor.constant !== undefined);
    if (constant) return (integerOf(constant) ?? 0n) > 2n ? this.isScale(constant) : TRUE;
    return a.free.length + b.free.length > 0 ? TRUE : eq(this.times(a, b), mul(a, b));
  }
}

/** The solver's own `div` and `mod` are Euclidean, and weak once the divisor is a variable. */
export class Division {
  private readonly quotientOf: Builder;
  private readonly remainderOf: Builder;

  constructor(vocabulary: Vocabulary) {
    this.quotientOf = vocabulary.fun("quotient", [IntSort, IntSort], IntSort);
    this.remainderOf = vocabulary.fun("remainder", [IntSort, IntSort], IntSort);
    vocabulary.axiom([IntSort, IntSort], (a, b) => {
      const [q, r] = [this.quotientOf(a, b), this.remainderOf(a, b)];
      const defining = and(
        eq(a, add(mul(b, q), r)),
        implies(le(ZERO, a), and(le(ZERO, r), or(lt(r, b), lt(r, neg(b))))),
        implies(le(a, ZERO), and(le(r, ZERO), or(lt(b, r), lt(neg(b), r)))),
      );
      // These follow, but only by nonlinear reasoning.
      const natural = and(
        ascending(ZERO, q, a),
        le(r, a),
        eq(eq(q, ZERO), lt(a, b)),
        implies(lt(a, b), eq(r, a)),
        implies(and(le(b, a), lt(a, add(b, b))), and(eq(q, ONE), eq(r, sub(a, b)))),
        implies(lt(ONE, b), le(add(q, q), a)),
      );
      return {
        at: [[q], [r]],
        holds: and(implies(not(eq(b, ZERO)), defining), implies(and(le(ZERO, a), lt(ZERO, b)), natural)),
      };
    });
  }

  quotient(a: Term, b: Term): Term {
    const [dividend, divisor] = [integerOf(a), integerOf(b)];
    if (!divisor) return this.quotientOf(a, b);
    if (dividend !== undefined) return int(dividend / divisor);
    const euclidean = (term: Term) => node("div", IntSort, [term, b]);
    return ite(le(ZERO, a), euclidean(a), neg(euclidean(neg(a))));
  }

  remainder(a: Term, b: Term): Term {
    const [dividend, divisor] = [integerOf(a), integerOf(b)];
    if (!divisor) return this.remainderOf(a, b);
    if (dividend !== undefined) return int(dividend % divisor);
    const euclidean = (term: Term) => node("mod", IntSort, [term, abs(b)]);
    return ite(le(ZERO, a), euclidean(a), neg(euclidean(neg(a))));
  }

  floorQuotient(a: Term, b: Term): Term {
    return ite(this.roundsUp(a, b), sub(this.quotient(a, b), ONE), this.quotient(a, b));
  }

  floorRemainder(a: Term, b: Term): Term {
    return ite(this.roundsUp(a, b), add(this.remainder(a, b), b), this.remainder(a, b));
  }

  private roundsUp(a: Term, b: Term): Term {
    const r = this.remainder(a, b);
    return ite(lt(ZERO, b), lt(r, ZERO), lt(ZERO, r));
  }
}

export function float(value: number): Term {
  if (Number.isNaN(value)) return literal("(_ NaN 11 53)", FloatSort);
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  const bits = view.getBigUint64(0).toString(2).padStart(64, "0");
  return literal(`(fp #b${bits[0]} #b${bits.slice(1, 12)} #b${bits.slice(12)})`, FloatSort);
}

/** An operation of the solver's, such as `fp.add RNE`, with a result of -0 turned into 0. */
export function floatOperation(op: string, ...args: Term[]): Term {
  const raw = node(op, FloatSort, args);
  return ite(node("fp.isZero", BoolSort, [raw]), float(0), raw);
}

export const floatLess = (a: Term, b: Term): Term => node("fp.lt", BoolSort, [a, b]);
export const floatAtMost = (a: Term, b: Term): Term => node("fp.leq", BoolSort, [a, b]);
const isNan = (term: Term): Term => node("fp.isNaN", BoolSort, [term]);
export const isLanguageFloat = (term: Term): Term => not(eq(term, float(-0)));

/** NaN comes last. No value is -0, but the solver's sort has one, and the axioms on order must hold of it too. */
export const floatBefore = (a: Term, b: Term): Term =>
  or(floatLess(a, b), and(isNan(b), not(isNan(a))), and(eq(a, float(-0)), eq(b, float(0))));
