// The literals that a search may use. Each one multiplies the work and the ways to fit by chance, so beyond the usual
// few they come from the function, its doc comment and its examples, and cost more the less clearly they belong.

import type { Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr } from "../../../tree/expr.ts";
import type { FunctionDefinition } from "../../../tree/program.ts";
import { type Type, typeKey } from "../../../tree/types.ts";
import { type Node, nodesOf, rootsOf } from "../../../tree/walk.ts";
import type { Operation } from "../term.ts";
import { unary } from "./operators.ts";

const MOST_OF_A_KIND = 8;
const MOST_THRESHOLDS = 10;

type Scalar = Expr & { kind: "int" | "float" | "string" };

export interface Constant {
  expr: Expr;
  cost: number;
}

/** The literals of the examples: those given to a call, and the others. */
export interface Sightings {
  inputs: Scalar[];
  outputs: Scalar[];
  /** Of the lists and strings that examples expect. */
  lengths: number[];
}

const isScalar = (node: Node): node is Scalar => node.kind === "int" || node.kind === "float" || node.kind === "string";

function scalarsIn(root: Node): Scalar[] {
  const nodes = nodesOf(root);
  const negated = new Set(
    nodes.flatMap((node) => (node.kind === "unary" && node.operator === "-" ? [node.operand] : [])),
  );
  return nodes.filter(isScalar).map((node) => {
    if (!negated.has(node)) return node;
    return (node.kind === "int" ? build.int(-node.value) : build.float(-node.value)) as Scalar;
  });
}

export function sightingsIn(examples: Expr[]): Sightings {
  const sides = examples.map((it) => (it.kind === "binary" && it.operator === "==" ? [it.left, it.right] : [it]));
  const expected = sides.flatMap(([, right]) => right ?? []);
  return {
    inputs: sides.flatMap(([left]) => (left ? scalarsIn(left) : [])),
    outputs: expected.flatMap(scalarsIn),
    lengths: expected.flatMap((it) =>
      it.kind === "list" ? it.items.length : it.kind === "string" ? [...it.value].length : [],
    ),
  };
}

const repeated = <T>(items: T[], key: (item: T) => unknown = (item) => item): T[] =>
  items.filter((item, at) => items.findIndex((other) => key(other) === key(item)) < at);

const textsOf = (scalars: Scalar[]) => scalars.flatMap((it) => (it.kind === "string" ? [it.value] : []));

export function constantsFor(owner: FunctionDefinition, { inputs, outputs, lengths }: Sightings): Constant[] {
  const at = (cost: number, exprs: Expr[]) => exprs.slice(0, 4 * MOST_OF_A_KIND).map((expr) => ({ expr, cost }));
  const numbers = (values: number[]) =>
    values.flatMap((value) => [...(Number.isSafeInteger(value) ? [build.int(value)] : []), build.float(value)]);
  const doc = owner.doc ?? "";
  const [given, expected] = [textsOf(inputs), textsOf(outputs)];
  const marks = [...expected, ...given].flatMap((text) => text.match(/[^\p{L}\p{N}]+/gu) ?? []);
  const separators = [...marks.flatMap((mark) => [...mark]), ...marks.filter((mark) => mark.length <= 3)];
  const isNew = (text: string) => !given.some((input) => input.toLowerCase().includes(text.toLowerCase()));
  const isOutside = (scalar: Scalar) => !inputs.some(({ value }) => value === scalar.value);
  const all = [
    ...at(2, [...numbers([0, 1]), build.string(""), build.bool(true), build.bool(false)]),
    ...at(2, rootsOf(owner).flatMap(scalarsIn)),
    ...at(2, numbers((doc.match(/\d+(\.\d+)?/g) ?? []).map(Number))),
    ...at(
      2,
      [...doc.matchAll(/"([^"]+)"/g)].map(([, text = ""]) => build.string(text)),
    ),
    ...at(2, [...new Set(separators)].slice(0, 5).map(build.string)),
    ...at(3, numbers([2])),
    ...at(4, numbers([10, 100, -1])),
    ...at(4, repeated(lengths).map(build.int)),
    ...at(4, repeated(outputs, ({ value }) => value).filter(isOutside)),
    ...at(4, [...repeated(given), ...expected.filter(isNew).slice(0, 3), "0", " "].map(build.string)),
    ...at(5, numbers([3])),
  ];
  const counts = new Map<string, number>();
  const seen = new Set<string>();
  return all.filter(({ expr }) => {
    const key = `${expr.kind} ${"value" in expr && expr.value}`;
    if (seen.has(key)) return false;
    seen.add(key);
    counts.set(expr.kind, (counts.get(expr.kind) ?? 0) + 1);
    return (counts.get(expr.kind) ?? 0) <= 2 * MOST_OF_A_KIND;
  });
}

export function emptyOf(type: Type): Expr | undefined {
  if (type.kind === "optional") return build.none(type.inner);
  if (type.kind === "list") return build.list(type.item, []);
  if (type.kind === "duration") return build.duration(0);
  return type.kind === "set"
    ? build.set(type.item, [])
    : type.kind === "map"
      ? build.map(type.key, type.value, [])
      : undefined;
}

/** Comparisons with the numbers that examples give, roundest first: people put examples at a rule's boundary. */
export function thresholdsIn({ inputs }: Sightings): Operation[] {
  const numbers = inputs.filter((it) => it.kind !== "string" && Math.abs(Number(it.value)) > 2);
  const distinct = [...new Map(numbers.map((it) => [`${typeKey(it.type)} ${it.value}`, it])).values()];
  const roundness = ({ value }: Scalar) => [1000, 100, 10, 5].filter((unit) => Number(value) % unit === 0).length;
  const isBeside = (a: Scalar) => distinct.some((b) => Math.abs(Number(a.value) - Number(b.value)) === 1);
  const merit = (it: Scalar) => roundness(it) + 3 * +isBeside(it);
  return distinct
    .sort((a, b) => merit(b) - merit(a))
    .slice(0, MOST_THRESHOLDS)
    .flatMap((limit) => {
      const bound = Number(limit.value);
      const test = (operator: ">=" | "<" | ">" | "<=", cost: number, holds: (n: number) => boolean) =>
        unary(
          cost,
          limit.type,
          (n: Value) => holds(n as number),
          (n) => build.binary(operator, n, limit),
        );
      const cost = isBeside(limit) ? 4 : 5;
      const strict = cost + +(roundness(limit) === 0);
      return [
        test(">=", cost, (n) => n >= bound),
        test("<", cost, (n) => n < bound),
        test(">", strict, (n) => n > bound),
        test("<=", strict, (n) => n <= bound),
      ];
    });
}
