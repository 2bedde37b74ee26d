// Restates a bound without the atoms that are going out of scope: a loop's variables, a branch's, a function's.
//
// Linear facts are tried first, since they keep differences such as `high - low` whole. Then come the limits that some
// atoms carry. An atom that neither gives a bound for makes the result unknown, and says why.
import { isKnown, least, NOTHING, numberOf, positive, rewrite, scaled, steps, sum, unknown } from "./bound.ts";
import { eliminate, formsOf, maximum, upperForms, withFacts, withRanges } from "./facts.ts";
import { isConstant, keyOf, mentions, partsWhere, shift } from "./linear.ts";
import type { Atom, Bound, Facts, Linear, Sign } from "./terms.ts";

export type Keeps = (atom: Atom) => boolean;

export const olderThan =
  (horizon: number): Keeps =>
  (atom) =>
    atom.id < horizon;

const circular = ({ origin }: Atom): Bound => unknown({ ...origin, isCircular: true });

/** Makes each side once. A limit that turns out to need itself is unknown. */
export function setLimit(atom: Atom, find: (sign: Sign) => Bound): void {
  const found = new Map<Sign, Bound>();
  atom.limit = (sign) => {
    if (!found.has(sign)) {
      found.set(sign, circular(atom));
      found.set(sign, find(sign));
    }
    return found.get(sign) as Bound;
  };
}

export class Projection {
  private readonly refined = new Map<string, Bound>();
  /** What the facts say of the atoms that are kept. */
  private readonly keptFacts: Facts;
  private readonly sides = new Map<number, Bound>();

  /** With `refines`, the facts also improve what is kept: `requires n <= 10` makes `n` a constant. */
  constructor(
    private readonly facts: Facts,
    private readonly keeps: Keeps,
    refines = false,
  ) {
    this.keptFacts = refines
      ? withFacts(undefined, ...(eliminate(withRanges(formsOf(facts)), keeps) ?? []))
      : undefined;
  }

  bound(bound: Bound): Bound {
    return rewrite(bound, (leaf) => (leaf.kind === "positive" ? this.above(leaf.of) : undefined));
  }

  /** A bound on `max(0, form)`. */
  above(form: Linear): Bound {
    if (isConstant(form)) return steps(form.constant);
    const options = this.byFacts(form, this.keeps, (upper) => this.kept(upper));
    if (!mentions(form, (atom) => !this.keeps(atom)) || options.some((option) => option.length === 0)) {
      return least(...options, this.kept(form));
    }
    if (options.some((option) => (numberOf(option) ?? Infinity) <= 2)) return least(...options);
    const limited = this.byFacts(
      form,
      (atom) => this.keeps(atom) || !!atom.limit,
      (upper) => this.split(upper),
    );
    const best = least(...options, ...limited);
    return isKnown(best) ? best : least(this.split(form), best);
  }

  private byFacts(form: Linear, keeps: Keeps, finish: (upper: Linear) => Bound, facts = this.facts): Bound[] {
    if (!mentions(form, (atom) => !keeps(atom))) return [finish(form)];
    const forms = upperForms(form, facts, keeps);
    return forms ? forms.map(({ upper, divisor }) => scaled(finish(upper), 1 / divisor)) : [NOTHING];
  }

  private kept(form: Linear): Bound {
    if (mentions(form, (atom) => !this.keeps(atom))) return unknown({ kind: "complex" });
    if (!this.keptFacts || isConstant(form)) return positive(form);
    const bound = this.refined.get(keyOf(form)) ?? this.refine(form);
    this.refined.set(keyOf(form), bound);
    return bound;
  }

  private refine(form: Linear): Bound {
    const most = maximum(this.keptFacts, form);
    if (most < Infinity) return least(steps(most), positive(form));
    const inOthers = this.byFacts(form, (atom) => !mentions(form, (own) => own === atom), positive, this.keptFacts);
    // In `xs.len() - i`, an `i` that is never negative needn't be named.
    const parts = form.parts.length > 1 ? form.parts.map((part) => this.kept({ parts: [part], constant: 0 })) : [];
    const isShorter = parts.some((part) => numberOf(part) !== undefined);
    return least(positive(form), ...(isShorter ? [sum(...parts, steps(form.constant))] : []), ...inOthers);
  }

  private split(form: Linear): Bound {
    const others = form.parts
      .filter(([atom]) => !this.keeps(atom))
      .map(([atom, times]) => scaled(this.side(atom, times > 0 ? 1 : -1), Math.abs(times)));
    return sum(this.kept(shift(partsWhere(form, this.keeps), form.constant)), ...others);
  }

  private side(atom: Atom, sign: Sign): Bound {
    const key = sign * (atom.id + 1);
    const known = this.sides.get(key);
    if (known) return known;
    if (sign < 0 && atom.least >= 0) return NOTHING;
    this.sides.set(key, circular(atom));
    const form: Linear = { parts: [[atom, sign]], constant: 0 };
    const own = atom.limit ? this.bound(atom.limit(sign)) : unknown(atom.origin);
    let best = least(own, ...this.byFacts(form, this.keeps, (upper) => this.kept(upper)));
    if (!isKnown(best)) {
      const keeps: Keeps = (other) => other !== atom && (this.keeps(other) || !!other.limit);
      const options = this.byFacts(form, keeps, (upper) => this.split(upper));
      best = atom.limit ? least(best, ...options) : least(...options, best);
    }
    this.sides.set(key, best);
    return best;
  }
}
