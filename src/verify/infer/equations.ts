// Finds the polynomial equations that hold at every observed loop head, as Nguyen et al.'s DIG does.
//
// Each monomial is a column of numbers, one for each observation. Columns are taken simplest first, and one that is a
// linear combination of those before it gives an equation; its multiples are then skipped. The elimination works modulo a
// prime, so that it stays in doubles, and only small fractions are recovered. A wrong equation is just a wrong guess.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";

/** The largest prime whose square is a safe integer. */
const PRIME = 94_906_249;
const LARGEST_COEFFICIENT = 2000;

export const residue = (value: bigint): number => Number(((value % BigInt(PRIME)) + BigInt(PRIME)) % BigInt(PRIME));

/** Runs Euclid's algorithm on the prime and `value` until the remainder is small: `value` is `remainder / factor`. */
function euclid(value: number, small: number): { remainder: number; factor: number } {
  let [previous, remainder, previousFactor, factor] = [PRIME, value, 0, 1];
  while (remainder > small) {
    const quotient = Math.floor(previous / remainder);
    [previous, remainder] = [remainder, previous - quotient * remainder];
    [previousFactor, factor] = [factor, previousFactor - quotient * factor];
  }
  return { remainder, factor };
}

const inverse = (value: number): number => (euclid(value, 1).factor + PRIME) % PRIME;

/** Whole numbers in the same proportion, if there are small ones. */
function smallMultiple(residues: number[]): number[] | undefined {
  let scale = 1;
  for (const value of residues) {
    scale *= Math.abs(euclid((value * scale) % PRIME, LARGEST_COEFFICIENT).factor);
    if (scale > LARGEST_COEFFICIENT) return undefined;
  }
  const scaled = residues
    .map((value) => (value * scale) % PRIME)
    .map((value) => (value > PRIME / 2 ? value - PRIME : value));
  return scaled.every((value) => Math.abs(value) <= LARGEST_COEFFICIENT) ? scaled : undefined;
}

/** Positions in the list of quantities, multiplied together. */
export type Monomial = number[];

function divides(small: Monomial, large: Monomial): boolean {
  const count = (monomial: Monomial, factor: number) => monomial.filter((each) => each === factor).length;
  return small.every((factor) => count(small, factor) <= count(large, factor));
}

/** `rows` hold the residue of each quantity at each observation. */
export function findEquations(quantities: Expr[], monomials: Monomial[], rows: number[][]): Expr[] {
  const basis: { pivot: number; vector: number[] }[] = [];
  const explained: Monomial[] = [];
  const equations: Expr[] = [];
  for (const [position, monomial] of monomials.entries()) {
    // With few observations to spare, any column is a combination of the others.
    if (basis.length + 3 > rows.length) break;
    if (explained.some((known) => divides(known, monomial))) continue;
    // Behind the observations, the vector keeps count of the columns that went into it.
    const vector = [
      ...rows.map((row) => monomial.reduce((product, factor) => (product * (row[factor] ?? 0)) % PRIME, 1)),
      ...monomials.map((_, index) => +(index === position)),
    ];
    for (const { pivot, vector: known } of basis) {
      const times = PRIME - (vector[pivot] ?? 0);
      if (times === PRIME) continue;
      for (let at = 0; at < vector.length; at++)
        vector[at] = ((vector[at] ?? 0) + (((known[at] ?? 0) * times) % PRIME)) % PRIME;
    }
    const pivot = vector.findIndex((value) => value !== 0);
    if (pivot < rows.length) {
      const scale = inverse(vector[pivot] ?? 1);
      basis.push({ pivot, vector: vector.map((value) => (value * scale) % PRIME) });
      continue;
    }
    explained.push(monomial);
    const coefficients = smallMultiple(vector.slice(rows.length));
    if (!coefficients) continue;
    equations.push(equation(quantities, monomials, coefficients));
    // What an equation with products tells is of no use in further products.
    const told = monomials.findLast((each, at) => each.length === 1 && Math.abs(coefficients[at] ?? 0) === 1);
    if (told && monomial.length > 1) explained.push(told);
  }
  return equations;
}

function equation(quantities: Expr[], monomials: Monomial[], coefficients: number[]): Expr {
  const side = (sign: number) => {
    const terms = monomials.flatMap((monomial, index) => {
      const coefficient = (coefficients[index] ?? 0) * sign;
      if (coefficient <= 0) return [];
      const factors = monomial.flatMap((factor) => quantities[factor] ?? []);
      const all = coefficient === 1 && factors.length > 0 ? factors : [build.int(coefficient), ...factors];
      return [all.reduce((product, factor) => build.binary("*", product, factor))];
    });
    return terms.length === 0 ? build.int(0) : terms.reverse().reduce((sum, term) => build.binary("+", sum, term));
  };
  return build.binary("==", side(1), side(-1));
}
