// The library functions that the theory knows by heart. All the others are known by their contracts.
import { is_valid } from "../../runtime/library/Regex.ts";
import { type FunctionType, type Id, INT, listOf, STRING, type Type, typeKey } from "../../tree/types.ts";
import { ascending, bool, eq, implies, integerOf, ite, le, ONE, or, ZERO } from "../smt/logic.ts";
import { BoolSort, IntSort, type Term } from "../smt/term.ts";
import type { Builder } from "../smt/vocabulary.ts";
import { defineByItems } from "../theory/by-items.ts";
import { float, floatAtMost, floatOperation } from "../theory/numbers.ts";
import type { Theory } from "../theory/theory.ts";

/** `types` are those of the arguments. With no term, the contract is used after all. */
type Model = (theory: Theory, types: [Type, Type], ...args: Term[]) => Term | undefined;

const size: Model = (theory, [type], value) => theory.size(type, value);
const slice: Model = (theory, [type], ...args) => theory.sequence(type).slice(...args);
const take: Model = (theory, [type], xs, n) => theory.sequence(type).slice(xs, ZERO, theory.sequence(type).cut(xs, n));
const drop: Model = (theory, [type], xs, n) => {
  const list = theory.sequence(type);
  return list.slice(xs, list.cut(xs, n), list.length(xs));
};
const reverse: Model = (theory, [type], xs) => theory.sequence(type).reverse(xs);
const has: Model = (theory, [type], ...args) => theory.table(type).has(...args);
const keys: Model = (theory, [type], table) => theory.table(type).keys(table);
const without: Model = (theory, [type], ...args) => theory.table(type).remove(...args);
const items: Model = (theory, [type], queue) => theory.sorts.part(type, queue, "items");
const same: Model = (_theory, _types, value) => value;
const inFloats =
  (op: string): Model =>
  (_theory, _types, x) =>
    floatOperation(op, x);

export const MODELS: ReadonlyMap<Id, Model> = new Map(
  Object.entries<Model>({
    "@any.to_string": (theory, [type], value) => textOf(theory, type, value),
    "@any.min": (theory, [type], a, b) => ite(theory.before(type, b, a), b, a),
    "@any.max": (theory, [type], a, b) => ite(theory.before(type, a, b), b, a),
    "@int.div_floor": (theory, _, a, b) => theory.division.floorQuotient(a, b),
    "@int.mod": (theory, _, a, b) => theory.division.floorRemainder(a, b),
    "@int.to_float": (_theory, _types, n) => (integerOf(n) === undefined ? undefined : float(Number(integerOf(n)))),
    "@float.floor": inFloats("fp.roundToIntegral RTN"),
    "@float.ceil": inFloats("fp.roundToIntegral RTP"),
    "@float.round": inFloats("fp.roundToIntegral RNA"),
    "@float.sqrt": inFloats("fp.sqrt RNE"),
    "@duration.to_ms": same,
    "@datetime.to_ms": same,
    "@list.len": size,
    "@list.slice": slice,
    "@list.take": take,
    "@list.drop": drop,
    "@list.reverse": reverse,
    "@list.repeat": (theory, [item], x, times) => theory.sequence(listOf(item)).repeat(x, times),
    "@list.contains": (theory, [type], xs, x) => theory.sequence(type).contains(xs, x),
    "@list.sum": (theory, [type], xs) => theory.totals(type).total(xs),
    "@list.count": (theory, [type, test], xs, f) =>
      test.kind === "function" ? theory.totals(type, test).total(xs, f) : undefined,
    "@string.len": size,
    "@string.slice": slice,
    "@string.take": take,
    "@string.drop": drop,
    "@string.reverse": reverse,
    "@string.code_point": (theory, [type], text) => theory.sequence(type).at(text, ZERO),
    "@map.len": size,
    "@map.contains": has,
    "@map.keys": keys,
    "@map.with": (theory, [type], ...args) => theory.table(type).put(...args),
    "@map.without": without,
    "@set.len": size,
    "@set.contains": has,
    "@set.to_list": keys,
    "@set.with": (theory, [type], set, x) => theory.table(type).put(set, x, theory.unit),
    "@set.without": without,
    "@heap.to_list": items,
    "@deque.to_list": items,
    "@Regex.is_valid": (theory, _, pattern) => isPattern(theory, pattern),
  }),
);

/** Known of the literals that have been met, and so of a constant or a variable that equals one. */
function isPattern(theory: Theory, pattern: Term): Term {
  const literals = [...theory.texts];
  const own = literals.find(([, term]) => term.text === pattern.text);
  if (own) return bool(is_valid(own[0]));
  const valid = literals.filter(([text]) => is_valid(text)).map(([, term]) => eq(pattern, term));
  return or(theory.fun("pattern", [pattern.sort], BoolSort)(pattern), ...valid);
}

export function textOf(theory: Theory, type: Type, value: Term): Term {
  if (type.kind === "string") return value;
  if (type.kind === "bool") return ite(value, theory.text("true"), theory.text("false"));
  if (type.kind === "int" && value.constant !== undefined) return theory.text(`${value.constant}`);
  const strings = theory.sequence(STRING);
  // The type is in the name because an Int and a Duration have one sort.
  return theory.fun(`text of ${typeKey(type)}`, [value.sort], strings.sort, (text) => {
    // A type parameter may be String, and so have an empty text.
    if (type.kind === "parameter") return;
    theory.vocabulary.axiom([value.sort], (x) => ({ at: [[text(x)]], holds: le(ONE, strings.lengthOf(text(x))) }));
  })(value);
}

/** What a contract can't say about a library function, because it takes a lemma or relates two calls. */
export function addAxioms(theory: Theory, id: Id, argTypes: Type[], fun: Builder): void {
  const [first, second] = argTypes;
  const { vocabulary } = theory;
  if (first && /^@list\.sort/.test(id)) {
    vocabulary.axiom(fun.fun.params, (...args) => ({
      at: [[fun(...args)]],
      holds: theory.sequence(first).reorders(fun(...args), ...args.slice(0, 1)),
    }));
  }
  if (first && id === "@list.map" && second?.kind === "function" && second.result.kind === "int") {
    relateSums(theory, first, second, fun);
  }
  if (first?.kind === "list" && (id === "@list.filter" || id === "@list.fold"))
    defineByItems(theory, id, argTypes, fun);
  if (id === "@int.to_float") {
    vocabulary.axiom([IntSort, IntSort], (a, b) => ({
      at: [[fun(a), fun(b)]],
      holds: implies(le(a, b), floatAtMost(fun(a), fun(b))),
    }));
  }
}

/** The sum of a mapped list is a total of the list itself, so it splits wherever that list does. */
function relateSums(theory: Theory, listType: Type, change: FunctionType, map: Builder): void {
  const [sums, weighed, list] = [
    theory.totals(listOf(INT)),
    theory.totals(listType, change),
    theory.sequence(listType),
  ];
  const sorts = [list.sort, theory.sorts.of(change)] as const;
  theory.vocabulary.axiom(sorts, (xs, f) => ({
    at: [[sums.total(map(xs, f))]],
    holds: eq(sums.total(map(xs, f)), weighed.total(xs, f)),
  }));
  theory.vocabulary.axiom([...sorts, IntSort], (xs, f, n) => ({
    at: [[sums.upTo(map(xs, f), n)]],
    holds: implies(ascending(ZERO, n, list.lengthOf(xs)), eq(sums.upTo(map(xs, f), n), weighed.upTo(xs, n, f))),
  }));
}
