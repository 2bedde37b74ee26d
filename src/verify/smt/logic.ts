// Booleans, integers and data, with constants folded: that is what prunes dead branches and keeps queries small.
import { apply, BoolSort, distinct, type Fun, IntSort, isSame, literal, node, type Term } from "./term.ts";

export const TRUE = literal("true", BoolSort, true);
export const FALSE = literal("false", BoolSort, false);
export const bool = (value: boolean): Term => (value ? TRUE : FALSE);

export function int(value: bigint | number): Term {
  const exact = BigInt(value);
  return literal(exact < 0n ? `(- ${-exact})` : `${exact}`, IntSort, exact);
}

export const ZERO = int(0);
export const ONE = int(1);

export const integerOf = (term: Term): bigint | undefined =>
  typeof term.constant === "bigint" ? term.constant : undefined;

export function not(term: Term): Term {
  if (typeof term.constant === "boolean") return bool(!term.constant);
  return (term.op === "not" && term.args[0]) || node("not", BoolSort, [term]);
}

function connective(op: "and" | "or", terms: Term[]): Term {
  const neutral = op === "and";
  if (terms.some((term) => term.constant === !neutral)) return bool(!neutral);
  const kept = distinct(terms.filter((term) => term.constant !== neutral));
  const [first, second] = kept;
  if (!first || !second) return first ?? bool(neutral);
  return kept.length === 2 && isSame(not(first), second) ? bool(!neutral) : node(op, BoolSort, kept);
}

export const and = (...terms: Term[]): Term => connective("and", terms);
export const or = (...terms: Term[]): Term => connective("or", terms);

export function implies(premise: Term, conclusion: Term): Term {
  if (premise.constant === true || conclusion.constant === true) return conclusion;
  if (premise.constant === false || isSame(premise, conclusion)) return TRUE;
  return conclusion.constant === false ? not(premise) : node("=>", BoolSort, [premise, conclusion]);
}

function checkSorts(a: Term, b: Term): void {
  if (a.sort !== b.sort) throw new Error(`sorts differ: ${a.sort.name} and ${b.sort.name}`);
}

export function ite(condition: Term, yes: Term, no: Term): Term {
  checkSorts(yes, no);
  if (condition.constant === true || isSame(yes, no)) return yes;
  if (condition.constant === false) return no;
  if (no.constant === false) return and(condition, yes);
  if (yes.constant === true) return or(condition, no);
  if (no.constant === true) return implies(condition, yes);
  if (yes.constant === false) return and(not(condition), no);
  return node("ite", yes.sort, [condition, yes, no]);
}

export function eq(a: Term, b: Term): Term {
  checkSorts(a, b);
  if (isSame(a, b)) return TRUE;
  if (a.constant !== undefined && b.constant !== undefined) return FALSE;
  if (typeof b.constant === "boolean") return b.constant ? a : not(a);
  return node("=", BoolSort, [a, b]);
}

function folded<T>(a: Term, b: Term, fold: (a: bigint, b: bigint) => T): T | undefined {
  const [left, right] = [integerOf(a), integerOf(b)];
  return left === undefined || right === undefined ? undefined : fold(left, right);
}

export function le(a: Term, b: Term): Term {
  return isSame(a, b) ? TRUE : (folded(a, b, (x, y) => bool(x <= y)) ?? node("<=", BoolSort, [a, b]));
}

export const lt = (a: Term, b: Term): Term => not(le(b, a));

/** `low <= value < high` */
export const within = (low: Term, value: Term, high: Term): Term => and(le(low, value), lt(value, high));

/** Each is at most the next. */
export function ascending(...terms: Term[]): Term {
  return and(...terms.map((term, index) => le(terms[index - 1] ?? term, term)));
}

/** A term as `base + offset`, so that `n + 1 - 1` is `n` again and unfolded recursive calls meet. */
function offsetOf(term: Term): [Term, bigint] {
  const [base, last] = term.args;
  const offset = term.op === "+" && last ? integerOf(last) : undefined;
  return base && offset !== undefined ? [base, offset] : [term, 0n];
}

export function add(a: Term, b: Term): Term {
  const [left, right] = [integerOf(a), integerOf(b)];
  if (left !== undefined) return right === undefined ? add(b, a) : int(left + right);
  if (right === undefined) return node("+", IntSort, [a, b]);
  const [base, offset] = offsetOf(a);
  return offset + right === 0n ? base : node("+", IntSort, [base, int(offset + right)]);
}

export function sub(a: Term, b: Term): Term {
  const right = integerOf(b);
  if (right !== undefined) return add(a, int(-right));
  return isSame(a, b) ? ZERO : node("-", IntSort, [a, b]);
}

export const neg = (term: Term): Term => sub(ZERO, term);

/** Repeated squaring of a constant would fill the memory long before the solver's limit applied. */
const LARGEST_FOLDED = 1n << 4096n;

export function mul(a: Term, b: Term): Term {
  if (a.constant === 1n || b.constant === 0n) return b;
  if (b.constant === 1n || a.constant === 0n) return a;
  const product = folded(a, b, (x, y) => x * y);
  const isSmall = product !== undefined && -LARGEST_FOLDED < product && product < LARGEST_FOLDED;
  return isSmall ? int(product) : node("*", IntSort, [a, b]);
}

export const max = (a: Term, b: Term): Term => ite(le(a, b), b, a);
export const abs = (term: Term): Term => ite(le(ZERO, term), term, neg(term));

const isConstructed = (term: Term): boolean => term.sort.constructors.some(({ make }) => make === term.fun);

export function isMadeBy(make: Fun, term: Term): Term {
  if (term.sort.constructors.length === 1) return TRUE;
  return isConstructed(term) ? bool(term.fun === make) : node(`(_ is ${make.name})`, BoolSort, [term]);
}

export function select(selector: Fun, term: Term): Term {
  const selectors = term.sort.constructors.find(({ make }) => make === term.fun)?.selectors;
  return term.args[selectors?.indexOf(selector) ?? -1] ?? apply(selector, term);
}

/** Built from literals and constructors alone. */
export const isLiteral = (term: Term): boolean =>
  term.constant !== undefined || (isConstructed(term) && term.args.every(isLiteral));
