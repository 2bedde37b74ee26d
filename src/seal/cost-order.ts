// Whether one cost bound is certainly within another.
//
// An order is multiplied out into a sum of products, in which each variable has a growth: an exponential's base, a
// power, and a power of its logarithm. It is within another if each product is within one of the other's, variable by
// variable. A length can be zero, which makes a whole product zero, so a product with a length in it covers only those
// that have that length too. What has no such form is a variable of its own, and within nothing but itself.
import type { CostBound, CostTerm, FunctionDefinition } from "../tree/program.ts";

type Growth = [base: number, power: number, logs: number];
type Product = Map<string, Growth>;

const NONE: Growth = [1, 0, 0];
const TOTAL = "size total";
const MAX_PRODUCTS = 256;

const only = (variable: string, growth: Growth): Product[] => [new Map([[variable, growth]])];

function variableOf(term: CostTerm, total: string): string | undefined {
  if (term.kind === "magnitude" || term.kind === "size") return `${term.kind} ${term.param}`;
  return term.kind === "total" ? total : undefined;
}

function times(a: Product, b: Product): Product {
  const product = new Map(a);
  for (const [variable, [base, power, logs]] of b) {
    const own = product.get(variable) ?? NONE;
    product.set(variable, [own[0] * base, own[1] + power, own[2] + logs]);
  }
  return product;
}

/** `total` is the variable that stands for `n`. */
function productsOf(term: CostTerm, total: string): Product[] {
  const variable = variableOf(term, total);
  if (variable) return only(variable, [1, 1, 0]);
  const opaque = only(`size ${JSON.stringify(term)}`, [1, 1, 0]);
  switch (term.kind) {
    case "number":
      return term.value === 0 ? [] : [new Map()];
    case "sum":
      return [...productsOf(term.left, total), ...productsOf(term.right, total)];
    case "product": {
      const [left, right] = [productsOf(term.left, total), productsOf(term.right, total)];
      return left.length * right.length > MAX_PRODUCTS ? opaque : left.flatMap((a) => right.map((b) => times(a, b)));
    }
    case "log": {
      const inner = variableOf(term.operand, total);
      return inner ? only(inner, [1, 0, 1]) : opaque;
    }
    case "power": {
      const { left, right } = term;
      if (right.kind === "number" && Number.isInteger(right.value) && right.value >= 1 && right.value <= 16) {
        const rest: CostTerm = { ...term, right: { kind: "number", value: right.value - 1 } };
        return productsOf(right.value === 1 ? left : { kind: "product", left, right: rest }, total);
      }
      // The total is only within a constant factor of its largest part, which an exponent doesn't forgive.
      const exponent = variableOf(right, TOTAL);
      return left.kind === "number" && left.value >= 1 && exponent ? only(exponent, [left.value, 0, 0]) : opaque;
    }
    default:
      return opaque;
  }
}

function isWithin(product: Product, limit: Product): boolean {
  if (product.size === 0) return true;
  return [...product.keys(), ...limit.keys()].every((variable) => {
    const [own, allowed] = [product.get(variable) ?? NONE, limit.get(variable) ?? NONE];
    if (variable.startsWith("size") && allowed[1] > 0 && !product.has(variable)) return false;
    return (own[0] - allowed[0] || own[1] - allowed[1] || own[2] - allowed[2]) <= 0;
  });
}

/** No length is above the total. */
function overTotal(product: Product): Product {
  const factors = [...product].map(
    ([name, growth]): Product => new Map([[/^size \d/.test(name) ? TOTAL : name, growth]]),
  );
  return factors.reduce(times, new Map());
}

export function costIsWithin(bound: CostBound, limit: CostBound, { params }: FunctionDefinition): boolean {
  if (bound.kind === "steps") return limit.kind === "order" || bound.limit <= limit.limit;
  if (limit.kind === "steps") return false;
  const limits = [new Map(), ...productsOf(limit.term, TOTAL)];
  const fits = (total: string) =>
    productsOf(bound.term, total).every((product) =>
      limits.some((allowed) => isWithin(product, allowed) || isWithin(overTotal(product), allowed)),
    );
  const parts = params.flatMap(({ type }, index) =>
    ["list", "string", "map", "set", "named", "parameter"].includes(type.kind) ? `size ${index}` : [],
  );
  return fits(TOTAL) || (parts.length > 0 && parts.every(fits));
}
