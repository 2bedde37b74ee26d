// The language's operators as operations. They are the innermost loop of a search, so each calls the runtime itself,
// and answers a fault with a value instead of an exception.
import { add, divide, multiply, negate, remainder, subtract } from "../../../runtime/integers.ts";
import { adopt, concatLists, hasIndex, itemAt, rangeLength, rangeList } from "../../../runtime/lists.ts";
import { compare, equal } from "../../../runtime/order.ts";
import { lookUp } from "../../../runtime/tables.ts";
import { charAt, concat, lengthOf } from "../../../runtime/text.ts";
import { type Int, type List, some, type Table, unwrap, type Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { BinaryOperator, Expr } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import { BOOL, INT, listOf, optionalOf, STRING, type Type } from "../../../tree/types.ts";
import type { Operation, Term } from "../term.ts";
import { FAULT, type Outcome } from "../values.ts";
import { negated } from "./negation.ts";
import { isOrdered, isSame, type Universe } from "./universe.ts";

const LONGEST_RANGE = 200;
/** Repeated multiplying or joining would soon spend the whole search on one value. */
const LARGEST_INT = 2n ** 256n;
const LONGEST = 10_000;
const DURATION: Type = { kind: "duration" };
const DATETIME: Type = { kind: "datetime" };

export function unary<A extends Value>(
  cost: number,
  param: Type,
  apply: (a: A) => Outcome,
  make: (a: Expr) => Expr,
): Operation {
  return { cost, params: [param], apply: (values) => apply(values[0] as A), build: (args) => make(args[0] as Expr) };
}

function binary<A extends Value, B extends Value = A>(
  cost: number,
  params: [Type, Type],
  apply: (a: A, b: B) => Outcome,
  make: (a: Expr, b: Expr, terms: readonly Term[]) => Expr,
): Operation {
  return {
    cost,
    params,
    apply: (values) => apply(values[0] as A, values[1] as B),
    build: (args, terms) => make(args[0] as Expr, args[1] as Expr, terms),
  };
}

const infix = (operator: BinaryOperator, type?: Type) => (a: Expr, b: Expr) => build.binary(operator, a, b, type);

/** Written with a `var` first, other variables in the order in which they are declared, and a constant last. */
export function commutative(operation: Operation): Operation {
  const firstOf = ({ uses }: Term) => uses & -uses;
  const isVar = (expr: Expr | undefined) => expr?.kind === "local" && expr.local.mutable;
  const isBackwards = ([a, b]: Expr[], [left, right]: readonly Term[]) => {
    if (!left || !right || right.uses === 0) return false;
    if (isVar(a) !== isVar(b)) return isVar(b);
    return left.uses === 0 || (firstOf(right) < firstOf(left) && left.cost <= right.cost);
  };
  const inOrder: Operation["build"] = (args, terms) =>
    isBackwards(args, terms) ? operation.build(args.toReversed(), terms.toReversed()) : operation.build(args, terms);
  return { ...operation, isCommutative: true, build: inOrder };
}

const negation = (operand: Expr): Expr => ({ ...operand, kind: "unary", operator: "-", operand });
const bounded = (n: Int): Outcome => (typeof n === "bigint" && (n > LARGEST_INT || n < -LARGEST_INT) ? FAULT : n);

export function operatorsFor(type: Type, universe: Universe): Operation[] {
  return [...ownOperators(type, universe), ...takingApart(type, universe)];
}

function ownOperators(type: Type, universe: Universe): Operation[] {
  const both: [Type, Type] = [type, type];
  switch (type.kind) {
    case "int":
      return [
        commutative(binary<Int>(2, both, add, infix("+"))),
        binary<Int>(2, both, subtract, infix("-")),
        // Before `*`, so that of two terms that agree so far, the one that rounds last is kept.
        binary<Int>(2, both, (a, b) => (b === 0 ? FAULT : divide(a, b)), infix("/")),
        commutative(binary<Int>(2, both, (a, b) => bounded(multiply(a, b)), infix("*"))),
        binary<Int>(2, both, (a, b) => (b === 0 ? FAULT : remainder(a, b)), infix("%")),
        unary<Int>(3, type, negate, negation),
      ];
    case "float":
      return [
        commutative(binary<number>(2, both, (a, b) => a + b, infix("+"))),
        binary<number>(2, both, (a, b) => a - b, infix("-")),
        commutative(binary<number>(2, both, (a, b) => a * b, infix("*"))),
        binary<number>(2, both, (a, b) => a / (b + 0), infix("/")),
        unary<number>(3, type, (a) => -a, negation),
      ];
    case "duration":
    case "datetime":
      return [
        binary<Int>(2, [type, DURATION], add, infix("+")),
        binary<Int>(2, [type, DURATION], subtract, infix("-")),
        type.kind === "duration" ? binary<Int>(2, [DATETIME, DATETIME], subtract, infix("-", type)) : [],
        type.kind === "duration" ? binary<Int>(2, [type, INT], (a, b) => bounded(multiply(a, b)), infix("*")) : [],
      ].flat();
    case "bool":
      return [...LOGIC, ...universe.all().flatMap(comparisonsOf)];
    case "string":
      return [
        binary<string>(2, both, (a, b) => (a.length + b.length > LONGEST ? FAULT : concat(a, b)), infix("+")),
        binary<string, Int>(
          4,
          [STRING, INT],
          (a, at) => (hasIndex(lengthOf(a), at) ? charAt(a, at) : FAULT),
          indexing(type),
        ),
      ];
    case "list":
      return [
        binary<List>(2, both, (a, b) => (a.length + b.length > LONGEST ? FAULT : concatLists(a, b)), infix("+")),
        unary(
          2,
          type.item,
          (item) => adopt([item]),
          (item) => build.list(type.item, [item]),
        ),
        ...(type.item.kind === "int" ? [false, true].map(range) : []),
      ];
    case "optional":
      return [unary(1, type.inner, some, build.some)];
    default:
      return [];
  }
}

const indexing = (type: Type) => (target: Expr, index: Expr) => build.index(target, index, type);

function range(inclusive: boolean): Operation {
  const apply = (from: Int, to: Int) =>
    rangeLength(from, to) > LONGEST_RANGE ? FAULT : rangeList(from, add(to, +inclusive));
  return binary<Int>(5, [INT, INT], apply, (from, to) => build.range(from, to, inclusive));
}

/** Indexing, `??` and `!`. */
function takingApart(type: Type, universe: Universe): Operation[] {
  const optional = optionalOf(type);
  const maps = universe.all().flatMap((map) => (map.kind === "map" && isSame(map.value, type) ? [map] : []));
  const present = (value: Value) => (value === undefined ? FAULT : unwrap(value));
  const atIndex = (list: List, at: Int) => (hasIndex(list.length, at) ? itemAt(list, at) : FAULT);
  const orElse = {
    ...binary(2, [optional, type], unwrap, infix("??")),
    choose: (first: Value) => +(first === undefined),
  };
  return [
    universe.has(listOf(type)) ? binary(3, [listOf(type), INT], atIndex, indexing(type)) : [],
    maps.map((map) =>
      binary<Table, Value>(2, [map, map.key], (table, key) => present(lookUp(table, key)), indexing(type)),
    ),
    universe.has(optional)
      ? [orElse, unary(2, optional, present, (value) => ({ ...value, kind: "unwrap", value, narrowed: false, type }))]
      : [],
  ].flat();
}

const LOGIC: Operation[] = [
  unary(1, BOOL, (a) => !a, negated),
  { ...binary(2, [BOOL, BOOL], (a) => a, infix("&&")), choose: (first) => +(first === true) },
  { ...binary(2, [BOOL, BOOL], (a) => a, infix("||")), choose: (first) => +(first !== true) },
];

const MIRRORED = { "<": ">", "<=": ">=", "==": "==", "!=": "!=" } as const;

const isOfLambda = (expr: Expr) => freeLocals(expr).some(({ id }) => id < 0);

/** People put a constant, or the outer of two variables, on the right. */
const comparing =
  (operator: keyof typeof MIRRORED) =>
  (a: Expr, b: Expr, [left]: readonly Term[]) => {
    const isBackwards = left?.uses === 0 || (isOfLambda(b) && !isOfLambda(a));
    return isBackwards ? build.binary(MIRRORED[operator], b, a) : build.binary(operator, a, b);
  };

const divides = (n: Expr, by: Expr, operator: "==" | "!=") =>
  build.binary(operator, build.binary("%", n, by), build.int(0));

/** These have longer spellings, but are as common as a comparison. */
const DIVISIBILITY: Operation[] = (["==", "!="] as const).flatMap((operator) => {
  const holds = (n: Int, by: Int) => (by === 0 ? FAULT : (remainder(n, by) === 0) === (operator === "=="));
  return [
    unary<Int>(
      5,
      INT,
      (n) => holds(n, 2),
      (n) => divides(n, build.int(2), operator),
    ),
    binary<Int>(3, [INT, INT], holds, (n, by) => divides(n, by, operator)),
  ];
});

function comparisonsOf(type: Type): Operation[] {
  const both: [Type, Type] = [type, type];
  if (type.kind === "optional") {
    const none = build.none(type.inner);
    return [
      unary(
        2,
        type,
        (a) => a === undefined,
        (a) => build.binary("==", a, none),
      ),
      unary(
        2,
        type,
        (a) => a !== undefined,
        (a) => build.binary("!=", a, none),
      ),
    ];
  }
  const cost = isOrdered(type) || type.kind === "named" ? 2 : 4;
  const equality = [
    commutative(binary(cost, both, equal, comparing("=="))),
    commutative(binary(cost, both, (a, b) => !equal(a, b), comparing("!="))),
  ];
  if (!isOrdered(type)) return equality;
  const isText = type.kind === "string";
  // Numbers go by JavaScript's own order, in which NaN is neither less nor more.
  const less = (a: Value, b: Value) => (typeof a === "number" ? a < (b as Int) : compare(a, b) < 0);
  const atMost = (a: Value, b: Value) => (typeof a === "number" ? a <= (b as Int) : compare(a, b) <= 0);
  const order = [
    binary(isText ? 5 : 2, both, less, comparing("<")),
    binary(isText ? 5 : 2, both, atMost, comparing("<=")),
  ];
  return [...equality, ...order, ...(type.kind === "int" ? DIVISIBILITY : [])];
}

export function conditional(type: Type): Operation {
  return {
    cost: 2,
    params: [BOOL, type, type],
    choose: (first) => (first ? 1 : 2),
    apply: () => FAULT,
    build: (args) => build.conditional(...(args as [Expr, Expr, Expr])),
  };
}
