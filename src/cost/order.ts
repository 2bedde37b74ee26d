// Orders of growth, and whether one is certainly within another.
//
// An order is multiplied out into a sum of products, in which each variable has a growth: an exponential's base, a
// power, and a power of its logarithm. Every variable counts as at least 1. An order is within another if each product is
// within one of the other's, variable by variable; what a size exceeds by may be made up for by `n`, the total of all
// sizes. What has no such form is a variable of its own, and within nothing but itself.
import type { CostTerm } from "../tree/program.ts";

export type Growth = readonly [base: number, power: number, logs: number];
export type Product = ReadonlyMap<string, Growth>;
export type Order = readonly Product[];

const NONE: Growth = [1, 0, 0];
const MAX_PRODUCTS = 256;
const ROUNDING = 1e-9;

export const UNIT: Product = new Map();
export const TOTAL = "total";

/** A variable's name is its kind, then which one it is. */
export const VARIABLE = {
  magnitude: (param: number) => `magnitude ${param}`,
  /** A parameter's length, or with a key another of the sizes that `n` adds up. */
  size: (param: number, key = "len") => `size ${param} ${key}`,
  /** The largest of some sizes that `n` adds up. */
  longest: (param: number, key: string) => `longest ${param} ${key}`,
  /** An Int that is inside a parameter. */
  inner: (param: number, key: string) => `inner ${param} ${key}`,
  opaque: (text: string) => `opaque ${text}`,
};

export const kindOf = (variable: string): string => variable.split(" ", 1)[0] ?? "";
export const isInTotal = (variable: string): boolean => ["size", "longest", TOTAL].includes(kindOf(variable));

export const growing = (variable: string, growth: Growth = [1, 1, 0]): Order => [new Map([[variable, growth]])];

const grown = (a: Growth, b: Growth): Growth => [a[0] * b[0], a[1] + b[1], a[2] + b[2]];
export const reduced = (a: Growth, b: Growth): Growth => [a[0] / b[0], a[1] - b[1], a[2] - b[2]];

function signOf([base, power, logs]: Growth): number {
  return [base - 1, power, logs].find((part) => !(Math.abs(part) <= ROUNDING)) ?? 0;
}

export const grows = (growth: Growth): boolean => !(signOf(growth) <= 0);

export function productTimes(a: Product, b: Product): Product {
  const product = new Map(a);
  for (const [variable, growth] of b) product.set(variable, grown(product.get(variable) ?? NONE, growth));
  return product;
}

export const orderTimes = (a: Order, b: Order): Order => simplified(a.flatMap((x) => b.map((y) => productTimes(x, y))));

/** A sum's power grows as the sum of its parts' powers does. */
export const orderRaised = (order: Order, exponent: number): Order =>
  order.map(
    (product) =>
      new Map(
        [...product].map(([name, [base, power, logs]]) => [
          name,
          [base ** exponent, power * exponent, logs * exponent],
        ]),
      ),
  );

export const orderLog = (order: Order): Order =>
  simplified([
    UNIT,
    ...order.flatMap((product) =>
      [...product].flatMap(([name, [base]]) => growing(name, base > 1 ? [1, 1, 0] : [1, 0, 1])),
    ),
  ]);

function productIsWithin(product: Product, limit: Product): boolean {
  let [summands, others] = [NONE, product.get(TOTAL) ?? NONE];
  for (const [variable, own] of product) {
    const excess = reduced(own, limit.get(variable) ?? NONE);
    if (variable === TOTAL || !grows(excess)) continue;
    if (!isInTotal(variable)) return false;
    // 2^a * 2^b is 2^(a + b), and the total is at least that sum.
    if (kindOf(variable) === "size")
      summands = [Math.max(summands[0], excess[0]), summands[1] + excess[1], summands[2] + excess[2]];
    else others = grown(others, excess);
  }
  return !grows(reduced(grown(summands, others), limit.get(TOTAL) ?? NONE));
}

export const orderIsWithin = (order: Order, limit: Order): boolean =>
  order.every((product) => [UNIT, ...limit].some((allowed) => productIsWithin(product, allowed)));

/** Without the products that another covers. */
export function simplified(order: Order): Order {
  let kept: Product[] = [];
  for (const product of order) {
    if (kept.some((other) => productIsWithin(product, other))) continue;
    kept = [...kept.filter((other) => !productIsWithin(other, product)), product];
  }
  return kept;
}

function variableOf(term: CostTerm, total: string): string | undefined {
  if (term.kind === "magnitude" || term.kind === "size") return VARIABLE[term.kind](term.param);
  return term.kind === "total" ? total : undefined;
}

/** `base` to the power of a sum of multiples of variables. */
function exponential(base: number, exponent: CostTerm): Product | undefined {
  // The total is only within a constant factor of its largest part, which an exponent doesn't forgive.
  const variable = variableOf(exponent, TOTAL);
  if (variable) return new Map([[variable, [base, 0, 0]]]);
  if (exponent.kind === "number") return UNIT;
  if (exponent.kind !== "sum" && exponent.kind !== "product") return undefined;
  const { left, right } = exponent;
  if (exponent.kind === "product") {
    if (left.kind === "number") return exponential(base ** left.value, right);
    return right.kind === "number" ? exponential(base ** right.value, left) : undefined;
  }
  const [a, b] = [exponential(base, left), exponential(base, right)];
  return a && b && productTimes(a, b);
}

/** `total` is the variable that stands for `n`. */
export function orderOfTerm(term: CostTerm, total = TOTAL): Order {
  const variable = variableOf(term, total);
  if (variable) return growing(variable);
  const opaque = growing(VARIABLE.opaque(JSON.stringify(term)));
  switch (term.kind) {
    case "number":
      return term.value === 0 ? [] : [UNIT];
    case "sum":
      return [...orderOfTerm(term.left, total), ...orderOfTerm(term.right, total)];
    case "product": {
      const [left, right] = [orderOfTerm(term.left, total), orderOfTerm(term.right, total)];
      return left.length * right.length > MAX_PRODUCTS ? opaque : orderTimes(left, right);
    }
    case "log": {
      const inner = orderOfTerm(term.operand, total);
      const hasLogOfLog = inner.some((product) =>
        [...product.values()].some(([base, power]) => base === 1 && power === 0),
      );
      return hasLogOfLog ? opaque : orderLog(inner);
    }
    case "power": {
      const { left, right } = term;
      if (right.kind === "number") {
        // Multiplied out, so that a * b is seen to be within (a + b)^2.
        if (right.value > 16) return orderRaised(orderOfTerm(left, total), right.value);
        return Array.from({ length: right.value }, () => orderOfTerm(left, total)).reduce(orderTimes, [UNIT]);
      }
      const product = left.kind === "number" && left.value >= 1 ? exponential(left.value, right) : undefined;
      return product ? [product] : opaque;
    }
    default:
      return opaque;
  }
}
