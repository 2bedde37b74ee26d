// The types that generated programs use, and the declarations that they all start with.
import { BOOL, FLOAT, INT, innerTypes, listOf, optionalOf, STRING, type Type } from "../../../src/tree/types.ts";
import { choose, type Generator, type Scope, times } from "./context.ts";

export const named = (id: string, ...args: Type[]): Type => ({ kind: "named", id, args });

/** By the name whose use calls for it. */
export const DECLARATIONS = new Map([
  ["Span", "pub struct Span {\n  low: Int\n  high: Int\n  invariant low <= high\n}"],
  ["Bag", "pub struct Bag {\n  items: List[Int]\n  label: String\n  span: Span\n  invariant items.len() < 12\n}"],
  ["Pair", "pub struct Pair[A, B] { left: A, right: B }"],
  ["Shape", "pub enum Shape { Dot, Line(Int), Named(name: String, size: Int?) }"],
  ["Tree", "pub enum Tree[T] { Leaf, Node(Tree[T], T, Tree[T]) }"],
  ["Oops", "pub error Oops { code: Int }"],
  ["Halt", "pub error Halt"],
  ["Ask", "pub effect Ask {\n  fn number(hint: Int) -> Int\n  fn note(line: String)\n}"],
]);

export const QUEUES = ["@heap.Heap", "@deque.Deque"];

export const ERRORS = ["Oops", "Halt"];

export function fieldsOf(type: Type): { name: string; type: Type }[] {
  if (type.kind === "record") return type.fields;
  if (type.kind !== "named") return [];
  const fields = {
    Span: { low: INT, high: INT },
    Bag: { items: listOf(INT), label: STRING, span: named("Span") },
    Pair: { left: type.args[0], right: type.args[1] },
  }[type.id];
  return Object.entries(fields ?? {}).map(([name, type]) => ({ name, type }));
}

export function variantsOf(type: Type): [name: string, fields: Type[]][] {
  if (type.kind !== "named") return [];
  const variants = {
    Shape: { Dot: [], Line: [INT], Named: [STRING, optionalOf(INT)] },
    Tree: { Leaf: [], Node: [type, type.args[0], type] },
  }[type.id];
  return Object.entries(variants ?? {});
}

export const typesIn = (type: Type): Type[] => [
  type,
  ...(type.kind === "named" ? type.args : innerTypes(type)).flatMap(typesIn),
];

export const hasFunction = (type: Type): boolean => typesIn(type).some(({ kind }) => kind === "function");

/** One without functions in it. Types that are in scope come up often, so that variables get used. */
export function dataType(g: Generator, scope: Pick<Scope, "variables">, depth = 2): Type {
  const { random } = g;
  const inner = () => dataType(g, scope, depth - 1);
  const compound = depth > 0 ? 1 : 0;
  const known = scope.variables.flatMap(({ type }) => typesIn(type)).filter((type) => isData(type, depth));
  return choose<Type>(random, [
    [60, () => random.pick(g.theme.filter((type) => isData(type, depth)))],
    [8, () => random.pick(known)],
    [8, () => INT],
    [2, () => BOOL],
    [3, () => STRING],
    [g.features.floats && 2, () => FLOAT],
    [0.2, () => ({ kind: random.pick(["duration", "datetime"]) })],
    [1.5, () => named(random.pick(["Span", "Bag", "Shape"]))],
    [5 * compound, () => listOf(inner())],
    [2 * compound, () => optionalOf(inner())],
    [2 * compound, () => ({ kind: "map", key: inner(), value: inner() })],
    [compound, () => ({ kind: "set", item: inner() })],
    [compound, () => ({ kind: "tuple", items: times(random.between(2, 3), inner) })],
    [compound, () => (random.chance(0.5) ? named("Pair", inner(), inner()) : named("Tree", inner()))],
    [compound, () => named(random.pick(QUEUES), inner())],
    [compound / 2, () => ({ kind: "record", fields: ["high", "tag"].map((name) => ({ name, type: inner() })) })],
  ]);
}

function isData(type: Type, depth: number): boolean {
  return typesIn(type).length <= 1 + 2 * depth && !hasFunction(type) && type.kind !== "unit";
}

/** A collection of things that can themselves be changed, and its parts. */
export function themeOf({ random }: Generator): Type[] {
  const list = listOf(INT);
  const inner = random.pick([
    list,
    list,
    named("Bag"),
    { kind: "set", item: INT },
    optionalOf(list),
    named(QUEUES[1], INT),
  ]);
  const outer = random.pick([
    listOf(inner),
    listOf(inner),
    { kind: "map", key: INT, value: inner },
    { kind: "tuple", items: [inner, inner] },
    named("Pair", inner, STRING),
    { kind: "record", fields: ["high", "tag"].map((name) => ({ name, type: inner })) },
  ]);
  return [outer, outer, inner];
}

export function anyType(g: Generator, scope: Pick<Scope, "variables">): Type {
  if (!g.random.chance(0.1)) return dataType(g, scope);
  const params = times(g.random.between(1, 2), () => dataType(g, scope, 1));
  return { kind: "function", params, result: dataType(g, scope, 1), errors: [], effects: [] };
}
