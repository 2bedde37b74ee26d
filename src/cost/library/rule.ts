// A rule says what a library function's result measures. A function with no rule is known by its `ensures` alone.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Type } from "../../tree/types.ts";
import { formOf, minus, newAtom, ZERO } from "../algebra/linear.ts";
import type { Linear, Obstacle } from "../algebra/terms.ts";
import { type Context, type Outcomes, split } from "../flow/context.ts";
import { knowing, type Outcome, type Path } from "../flow/paths.ts";
import { lengthOf, type Value, withLength } from "../flow/values.ts";

export interface NativeCall {
  cx: Context;
  path: Path;
  span: Span;
  origin: Obstacle;
  /** Of the arguments, and of the result. */
  types: Type[];
  type: Type;
}

export type Rule = (call: NativeCall, first: Value, second: Value, third: Value) => Outcomes;

/** The same rule for each of the names, which are separated by spaces. */
export const rules = (table: [names: string, Rule][]): [string, Rule][] =>
  table.flatMap(([names, rule]) => names.split(" ").map((name): [string, Rule] => [`@${name}`, rule]));

/** For a function whose result needs no new facts. */
export const giving =
  (build: (first: Value, second: Value, call: NativeCall) => Value): Rule =>
  (call, first, second) => [[call.path, build(first, second, call)]];

/** A length from zero to `most`. */
export function upTo({ path, origin }: Pick<NativeCall, "path" | "origin">, most: Linear): [Path, Linear] {
  const length = formOf(newAtom(origin, 0));
  return [knowing(path, minus(most, length)), length];
}

/** Some of the collection's elements. */
export function someElements(call: Pick<NativeCall, "path" | "origin">, collection: Value): Outcome {
  const [path, length] = upTo(call, lengthOf(collection));
  return [path, withLength(collection, length)];
}

export function greaterOf(path: Path, a: Linear, b: Linear): [Path, Linear][] {
  const { yes, no } = split(path, minus(a, b));
  return [...yes.map((each): [Path, Linear] => [each, a]), ...no.map((each): [Path, Linear] => [each, b])];
}

export const lesserOf = (path: Path, a: Linear, b: Linear): [Path, Linear][] =>
  greaterOf(path, a, b).map(([each, greater]) => [each, greater === a ? b : a]);

export const clamped = (path: Path, form: Linear, high: Linear, low = ZERO): [Path, Linear][] =>
  greaterOf(path, form, low).flatMap(([each, raised]) => lesserOf(each, raised, high));
