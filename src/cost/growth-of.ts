// From an inferred bound, which is a number of steps, to its order of growth in the function's parameters.
import { knownPart, numberOf, rewrite, steps } from "./algebra/bound.ts";
import { soleAtom } from "./algebra/linear.ts";
import type { Atom, Bound, Factor, Term } from "./algebra/terms.ts";
import { isAdditive, isCost, isFlag, isLength } from "./flow/measures.ts";
import type { Value } from "./flow/values.ts";
import {
  growing,
  type Order,
  orderIsWithin,
  orderLog,
  orderRaised,
  orderTimes,
  productTimes,
  simplified,
  UNIT,
  VARIABLE,
} from "./order.ts";

const MOST_CHOICES = 24;

function variableFor(param: number, key: string): string | undefined {
  if (isCost(key) || isFlag(key)) return undefined;
  if (key === "int") return VARIABLE.magnitude(param);
  return (isAdditive(key) ? VARIABLE.size : isLength(key) ? VARIABLE.longest : VARIABLE.inner)(param, key);
}

export class Growth {
  private readonly variables = new Map<Atom | undefined, string | undefined>();

  /** `counted` is the one symbol that is a variable. `show` writes an order. */
  constructor(
    params: readonly Value[],
    private readonly show: (order: Order) => string,
    private readonly counted?: string,
  ) {
    params.forEach(({ sizes }, param) => {
      for (const [key, form] of sizes) this.variables.set(soleAtom(form), variableFor(param, key));
    });
  }

  /** Where a term is the least of several, each choice is a true order of it. */
  choicesOf({ powers }: Term): Order[] {
    let choices: Order[] = [[UNIT]];
    for (const [factor, exponent] of powers) {
      const own = this.ofFactor(factor).map((order) => orderRaised(order, exponent));
      choices = choices.flatMap((before) => own.map((order) => orderTimes(before, order))).slice(0, MOST_CHOICES);
    }
    return choices;
  }

  /** One true order, as low as can be told. */
  best(bound: Bound): Order {
    const terms = knownPart(bound).map((term) => this.choicesOf(term));
    let order = simplified(terms.flatMap((choices) => (choices.length === 1 ? choices.flat() : [])));
    for (const choices of terms) {
      if (choices.some((choice) => orderIsWithin(choice, order))) continue;
      order = simplified([
        ...order,
        ...choices.reduce((a, b) => (orderIsWithin(b, a) && !orderIsWithin(a, b) ? b : a)),
      ]);
    }
    return order.length > 0 ? order : [UNIT];
  }

  /** The terms that are above the limit, whichever choice is made. */
  beyond(bound: Bound, limit: Order, fits = orderIsWithin): Bound {
    return knownPart(bound).filter((term) => !this.choicesOf(term).some((choice) => fits(choice, limit)));
  }

  private ofSum(bound: Bound): Order[] {
    let choices: Order[] = [[UNIT]];
    for (const term of bound) {
      const own = this.choicesOf(term);
      const next = choices.flatMap((before) => own.map((order) => simplified([...before, ...order])));
      choices = next.filter(
        (order, index) =>
          !next.some((other, place) => orderIsWithin(other, order) && (place < index || !orderIsWithin(order, other))),
      );
      choices.length = Math.min(choices.length, MOST_CHOICES);
    }
    return choices;
  }

  private ofFactor(factor: Factor): Order[] {
    switch (factor.kind) {
      case "positive":
        return [[UNIT, ...this.partsOf(factor).flatMap(([variable]) => growing(variable))]];
      case "log":
        return this.ofSum(factor.of).map(orderLog);
      case "least":
        return factor.options.flatMap((option) => this.ofSum(option));
      case "power":
        return [this.ofPower(factor)];
      default:
        return [factor.kind === "symbol" && factor.name === this.counted ? growing(factor.name) : [UNIT]];
    }
  }

  /** The variables that can make it positive, with how much each counts. */
  private partsOf({ of }: Factor & { kind: "positive" }): [string, number][] {
    return of.parts.flatMap(([atom, times]): [string, number][] => {
      const variable = times < 0 && atom.least >= 0 ? undefined : this.variables.get(atom);
      return variable ? [[variable, Math.abs(times)]] : [];
    });
  }

  private ofPower({ base, exponent }: Factor & { kind: "power" }): Order {
    const [term] = exponent;
    const [only, more] = term?.powers ?? [];
    const value = numberOf(base);
    if (term && value !== undefined && only?.[0].kind === "positive" && only[1] === 1 && !more) {
      const parts = this.partsOf(only[0]).flatMap(([variable, times]) =>
        growing(variable, [value ** (times * term.coefficient), 0, 0]),
      );
      return [parts.reduce(productTimes, UNIT)];
    }
    const grouped = (text: string) => (/[ ^]/.test(text) ? `(${text})` : text);
    const [low, high] = [base, exponent].map((part) => grouped(`${numberOf(part) ?? this.show(this.best(part))}`));
    return growing(VARIABLE.opaque(`${low}^${high}`));
  }

  /** The number of steps, where it is one. A call of a function that is a parameter counts as one step. */
  stepsOf(bound: Bound, symbol: (name: string) => number | undefined): number | undefined {
    const settled = rewrite(knownPart(bound), (leaf) => {
      if (leaf.kind === "positive")
        return this.partsOf(leaf).length === 0
          ? steps(leaf.of.parts.reduce((total, [, times]) => total + Math.max(0, times), 0))
          : undefined;
      const value = leaf.kind === "symbol" ? symbol(leaf.name) : undefined;
      return value === undefined ? undefined : steps(value);
    });
    const most = ceiling(settled);
    return Number.isNaN(most) ? undefined : Math.floor(most * (1 + 1e-12));
  }
}

/** NaN where it has none. */
function ceiling(bound: Bound): number {
  const ofFactor = (factor: Factor): number => {
    if (factor.kind === "log") return Math.max(1, Math.log2(ceiling(factor.of)));
    if (factor.kind === "power") return Math.max(1, ceiling(factor.base)) ** ceiling(factor.exponent);
    const options = factor.kind === "least" ? factor.options.map(ceiling).filter((each) => !Number.isNaN(each)) : [];
    return options.length > 0 ? Math.min(...options) : Number.NaN;
  };
  return bound.reduce(
    (total, { coefficient, powers }) =>
      total + powers.reduce((each, [factor, exponent]) => each * ofFactor(factor) ** exponent, coefficient),
    0,
  );
}
