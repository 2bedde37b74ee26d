import { apply, type Fun, quantified, type Sort, subterms, type Term, variable } from "./term.ts";

/** Some axioms help a few proofs and hinder others. A session takes those up to its own tier. */
export const TIER = { core: 0, usual: 1, extra: 2 } as const;
export type Tier = (typeof TIER)[keyof typeof TIER];

export interface Axiom {
  /** It is worth sending once all the functions of one of these lists are in use. */
  triggers: Fun[][];
  formula: Term;
  tier: Tier;
}

export type Builder = ((...args: Term[]) => Term) & { fun: Fun };

/** A function of as many terms as there are sorts. */
type Over<Sorts extends readonly Sort[], Result> = (...variables: { [K in keyof Sorts]: Term }) => Result;

/** The sorts, functions and axioms of one symbolic execution. Each axiom is true of the language's real values. */
export class Vocabulary {
  readonly axioms: Axiom[] = [];
  private count = 0;

  sort(hint: string, kind: "abstract" | "data"): Sort {
    return { name: `${hint}${this.count++}`, kind, constructors: [] };
  }

  fun(hint: string, params: Sort[], sort: Sort, owner?: Sort): Builder {
    const fun: Fun = { name: `${hint}!${this.count++}`, params, sort, owner };
    return Object.assign((...args: Term[]) => apply(fun, ...args), { fun });
  }

  /** `holds` is true for all values of the sorts. It is instantiated where all the terms of one list of `at` occur. */
  axiom<const Sorts extends readonly Sort[]>(
    sorts: Sorts,
    state: Over<Sorts, { at: Term[][]; holds: Term; tier?: Tier }>,
  ): void {
    const variables = sorts.map((sort, index) => variable(`a${index}`, sort));
    const { at, holds, tier } = state(...(variables as { [K in keyof Sorts]: Term }));
    this.add(variables, at, holds, tier);
  }

  add(variables: Term[], at: Term[][], holds: Term, tier: Tier = TIER.core): void {
    this.axioms.push({
      tier,
      triggers: at.map((terms) => subterms(terms).flatMap((term) => (term.fun && !term.fun.owner ? [term.fun] : []))),
      formula: variables.length === 0 ? holds : quantified(variables, holds, at),
    });
  }
}
