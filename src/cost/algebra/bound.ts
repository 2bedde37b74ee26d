// Arithmetic on bounds. A bound is a true number of steps, constants and all, and every operation here rounds up.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { giveUp, spend } from "./effort.ts";
import { ceilingOf, directionOf, replaceAtoms, type Substitution } from "./linear.ts";
import type { Atom, Bound, Factor, Linear, Obstacle, Term } from "./terms.ts";

const MOST_TERMS = 200;
const MOST_OPTIONS = 4;
const LONGEST_KEY = 4000;
/** A constant up to this is a better bound than any formula. */
const SMALL = 64;

export const NOTHING: Bound = [];

export const steps = (count: number): Bound => (count > 0 ? [{ key: "", coefficient: count, powers: [] }] : NOTHING);

export function termOf(coefficient: number, powers: Term["powers"], at?: Span): Term {
  const key = powers.map(([factor, exponent]) => `${factor.key}^${exponent}`).join("*");
  if (key.length > LONGEST_KEY) giveUp();
  return { key, coefficient, powers, at };
}

export const boundOf = (factor: Factor): Bound => [termOf(1, [[factor, 1]])];
const textOf = (bound: Bound): string => bound.map(({ coefficient, key }) => `${coefficient}*${key}`).join("+");

export const symbol = (name: string): Bound => boundOf({ kind: "symbol", name, key: `<${name}>` });

/** What waits for a hole is kept apart from what has no bound at all. */
export const unknown = (obstacle: Obstacle): Bound =>
  boundOf({ kind: "unknown", obstacle, key: obstacle.kind === "hole" ? "?hole" : "?" });

function obstacleIn({ powers }: Term): Obstacle | undefined {
  const factor = powers[0]?.[0];
  return factor?.kind === "unknown" ? factor.obstacle : undefined;
}

export function obstacleOf(bound: Bound): Obstacle | undefined {
  const all = bound.flatMap((term) => obstacleIn(term) ?? []);
  return all.find(({ kind }) => kind !== "hole") ?? all[0];
}

export const isKnown = (bound: Bound): boolean => !bound.some(obstacleIn);
export const knownPart = (bound: Bound): Bound => bound.filter((term) => !obstacleIn(term));
const unknownPart = (bound: Bound): Bound => bound.filter(obstacleIn);

export function numberOf(bound: Bound): number | undefined {
  return bound.every(({ key }) => key === "") ? (bound[0]?.coefficient ?? 0) : undefined;
}

function merged(bounds: readonly Bound[], merge: (a: number, b: number) => number): Bound {
  const terms = new Map<string, Term>();
  for (const bound of bounds) {
    spend(bound.length);
    for (const term of bound) {
      const old = terms.get(term.key);
      if (!old || obstacleIn(old)?.isCircular) terms.set(term.key, term);
      else if (!obstacleIn(term)) {
        const [larger, smaller] = term.coefficient > old.coefficient ? [term, old] : [old, term];
        const coefficient = merge(old.coefficient, term.coefficient);
        terms.set(term.key, { ...term, coefficient, at: larger.at ?? smaller.at });
      }
    }
  }
  if (terms.size > MOST_TERMS) giveUp();
  return [...terms.values()];
}

export const sum = (...bounds: Bound[]): Bound => merged(bounds, (a, b) => a + b);
export const greatest = (...bounds: Bound[]): Bound => merged(bounds, Math.max);

function termProduct(a: Term, b: Term): Term {
  const lost = [a, b].filter(obstacleIn).sort((x, y) => y.key.length - x.key.length)[0];
  if (lost) return lost;
  const coefficient = a.coefficient * b.coefficient;
  if (a.key === "") return { ...b, coefficient, at: b.at ?? a.at };
  if (b.key === "") return { ...a, coefficient, at: a.at ?? b.at };
  const powers = new Map(a.powers.map((power) => [power[0].key, power]));
  for (const [factor, exponent] of b.powers)
    powers.set(factor.key, [factor, exponent + (powers.get(factor.key)?.[1] ?? 0)]);
  const sorted = [...powers.values()].sort(([x], [y]) => (x.key < y.key ? -1 : 1));
  return termOf(coefficient, sorted, b.at ?? a.at);
}

/** Each term is blamed on the second bound's place, where that grows. */
export const product = (a: Bound, b: Bound): Bound => sum(a.flatMap((x) => b.map((y) => termProduct(x, y))));

export const scaled = (bound: Bound, by: number): Bound => (by === 1 ? bound : product(steps(by), bound));

export const blamed = (bound: Bound, at: Span | undefined): Bound => bound.map((term) => ({ ...term, at }));

const positiveFactor = (of: Linear): Factor => ({ kind: "positive", of, key: `[${directionOf(of)}]` });

/** `max(0, form)`, one atom at a time. */
export function positiveByAtom(form: Linear): Bound {
  const terms = form.parts.flatMap(([atom, times]): Bound => {
    const of: Linear = { parts: [[atom, Math.sign(times)]], constant: 0 };
    const most = ceilingOf(of);
    return most <= 1 ? steps(most * Math.abs(times)) : [termOf(Math.abs(times), [[positiveFactor(of), 1]])];
  });
  return sum(terms, steps(form.constant));
}

/** `max(0, form)`. A difference stays whole, since `high - low` may be small where both are large. */
export function positive(form: Linear): Bound {
  const isDifference = form.parts.some(([, times]) => times < 0) && form.parts.some(([, times]) => times > 0);
  if (!isDifference) return positiveByAtom(form);
  return sum(boundOf(positiveFactor({ parts: form.parts, constant: 0 })), steps(form.constant));
}

export function log(of: Bound): Bound {
  if (!isKnown(of)) return unknownPart(of);
  const value = numberOf(of);
  return value === undefined
    ? boundOf({ kind: "log", of, key: `log(${textOf(of)})` })
    : steps(Math.max(1, Math.log2(value)));
}

export function raised(bound: Bound, exponent: number): Bound {
  if (exponent === 1 || !isKnown(bound)) return bound;
  if (exponent === 0) return steps(1);
  if (Number.isInteger(exponent) && exponent <= 4 && bound.length > 1)
    return product(bound, raised(bound, exponent - 1));
  // The mean of some numbers, raised to a power, is at most the mean of their powers.
  const spread = bound.length ** Math.max(0, exponent - 1);
  return bound.map(({ coefficient, powers, at }) =>
    termOf(
      spread * coefficient ** exponent,
      powers.map(([factor, own]) => [factor, own * exponent]),
      at,
    ),
  );
}

export function power(base: Bound, exponent: Bound): Bound {
  const value = numberOf(base);
  if (exponent.length === 0 || (value !== undefined && value <= 1)) return steps(1);
  if (!isKnown(base) || !isKnown(exponent)) return unknownPart(sum(base, exponent));
  const factors = exponent.map((term): Bound => {
    const { coefficient, powers } = term;
    if (powers.length === 0) return raised(greatest(base, steps(1)), coefficient);
    const only = powers.length === 1 && powers[0]?.[1] === 1 ? powers[0][0] : undefined;
    if (only?.kind === "least") return least(...only.options.map((option) => power(base, scaled(option, coefficient))));
    if (only?.kind === "log" && value !== undefined)
      return raised(greatest(only.of, steps(2)), coefficient * Math.log2(value));
    return boundOf({ kind: "power", base, exponent: [term], key: `pow(${textOf(base)},${textOf([term])})` });
  });
  return factors.reduce(product);
}

/** Every term of `a` that grows is in `b` too. */
const growsNoFaster = (a: Bound, b: Bound): boolean =>
  a.every((term) => term.key === "" || b.some(({ key }) => key === term.key));

const weightOf = (bound: Bound): number =>
  bound.reduce((total, { key, coefficient }) => total + (key === "" ? coefficient / 1e6 : coefficient), 0);

function optionsOf(bound: Bound): Bound[] {
  const [term, more] = bound;
  const [first, second] = term?.powers ?? [];
  if (!term || more || second || first?.[0].kind !== "least" || first[1] !== 1) return [bound];
  return first[0].options.map((option) => scaled(option, term.coefficient));
}

function vaguenessOf(bound: Bound): number {
  const obstacle = obstacleOf(bound);
  return obstacle?.kind === "hole" ? 0 : obstacle?.isCircular || obstacle?.kind === "complex" ? 2 : 1;
}

/** Any one of several bounds on the same thing would do. Those are kept that may turn out best. */
export function least(...bounds: Bound[]): Bound {
  const known = bounds.filter(isKnown).flatMap(optionsOf);
  if (known.length === 0)
    return bounds.toSorted((a, b) => vaguenessOf(a) - vaguenessOf(b))[0] ?? unknown({ kind: "complex" });
  const number = Math.min(...known.map((bound) => numberOf(bound) ?? Infinity));
  if (number <= SMALL) return steps(number);
  const formulas = known.filter((bound) => numberOf(bound) === undefined).sort((a, b) => weightOf(a) - weightOf(b));
  const options = formulas
    .filter((bound, index) =>
      formulas.every((other, place) => !growsNoFaster(other, bound) || (place >= index && growsNoFaster(bound, other))),
    )
    .slice(0, MOST_OPTIONS);
  if (formulas.length < known.length) options.unshift(steps(number));
  if (options.length === 1) return options[0] as Bound;
  const at = bounds.flat().findLast((term) => term.key !== "" && term.at)?.at;
  return blamed(boundOf({ kind: "least", options, key: `min(${options.map(textOf).join(",")})` }), at);
}

type Leaf = Factor & { kind: "positive" | "symbol" | "unknown" };

/** Puts a bound in the place of each innermost factor, unless `change` leaves it. */
export function rewrite(bound: Bound, change: (leaf: Leaf) => Bound | undefined): Bound {
  const inner = (part: Bound) => rewrite(part, change);
  const rewritten = (factor: Factor): Bound => {
    if (factor.kind === "log") return log(inner(factor.of));
    if (factor.kind === "power") return power(inner(factor.base), inner(factor.exponent));
    if (factor.kind === "least") return least(...factor.options.map(inner));
    return change(factor) ?? boundOf(factor);
  };
  const terms = bound.map((term) => {
    if (term.key === "") return [term];
    const factors = term.powers.map(([factor, exponent]) => raised(rewritten(factor), exponent));
    const whole = factors.reduce(product, steps(term.coefficient));
    return term.at ? blamed(whole, term.at) : whole;
  });
  return sum(...terms);
}

export const substituted = (bound: Bound, by: Substitution): Bound =>
  rewrite(bound, (leaf) => (leaf.kind === "positive" ? positive(replaceAtoms(leaf.of, by)) : undefined));

/** With no difference left in it. */
export const byAtom = (bound: Bound): Bound =>
  rewrite(bound, (leaf) => (leaf.kind === "positive" ? positiveByAtom(leaf.of) : undefined));

export function involves(factor: Factor, test: (atom: Atom) => boolean): boolean {
  const within = (bound: Bound) => bound.some(({ powers }) => powers.some(([inner]) => involves(inner, test)));
  if (factor.kind === "positive") return factor.of.parts.some(([atom]) => test(atom));
  if (factor.kind === "log") return within(factor.of);
  if (factor.kind === "power") return within(factor.base) || within(factor.exponent);
  return factor.kind === "least" && factor.options.some(within);
}

/** The term with one power of a factor taken out. */
export function dividedBy({ coefficient, powers, at }: Term, factor: Factor, times = 1): Bound {
  const rest = powers.flatMap(([own, exponent]): Term["powers"] =>
    own !== factor ? [[own, exponent]] : exponent > times ? [[own, exponent - times]] : [],
  );
  return [termOf(coefficient, rest, at)];
}
