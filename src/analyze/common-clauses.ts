// The preconditions that people commonly write, for whatever parameters a function has.
import * as build from "../tree/build.ts";
import type { Expr, Local } from "../tree/expr.ts";
import { fieldsOf, type Program } from "../tree/program.ts";
import { isLibraryId, typeKey } from "../tree/types.ts";
import { allOf, contains, isPresent, isSized, lengthOf } from "./formulas.ts";

const MOST_VALUES = 12;
const ITEM_ID = 2_000_000;

export function commonClauses(program: Program, params: Local[]): Expr[] {
  const values = params.flatMap((param) => withFields(program, build.local(param))).slice(0, MOST_VALUES);
  const numbers = numbersAmong(values);
  const aboutItems = values.flatMap((list) => {
    if (list.type.kind !== "list") return [];
    const item: Local = { id: ITEM_ID, name: "item", type: list.type.item, mutable: false };
    const parts = withFields(program, build.local(item));
    const isGrid = item.type.kind === "list";
    const firstRow = isGrid ? [lengthOf(build.index(list, build.int(0), item.type))] : [];
    const clauses = [
      ...alone(parts),
      ...related(parts, values),
      ...compared(numbersAmong(parts), [...numbers, ...firstRow]),
    ];
    return clauses.map((clause) => build.quantifier("forall", item, list, clause));
  });
  return [...alone(values), ...related(values, values), ...compared(numbers, numbers), ...aboutItems];
}

function withFields(program: Program, value: Expr): Expr[] {
  const isOpaque = value.type.kind === "named" && isLibraryId(value.type.id);
  const fields = isOpaque ? [] : fieldsOf(program, value.type);
  return fields.length > 0 ? fields.map(({ name, type }) => build.field(value, name, type)) : [value];
}

const numbersAmong = (values: Expr[]): Expr[] =>
  values.flatMap((value) => (value.type.kind === "int" ? [value] : isSized(value) ? [lengthOf(value)] : []));

function alone(values: Expr[]): Expr[] {
  const bounds = [
    [">", 0],
    [">=", 0],
    ["!=", 0],
    [">", 1],
    [">", 2],
  ] as const;
  return [
    ...numbersAmong(values).flatMap((number) =>
      bounds.map(([operator, n]) => build.binary(operator, number, build.int(n))),
    ),
    ...values.filter(({ type }) => type.kind === "optional").map(isPresent),
  ];
}

function compared(lefts: Expr[], rights: Expr[]): Expr[] {
  const operators = lefts === rights ? (["<", "<=", "==", "!="] as const) : (["<", "<=", "==", ">=", ">"] as const);
  return lefts.flatMap((left) =>
    rights.flatMap((right) => (left === right ? [] : operators.map((operator) => build.binary(operator, left, right)))),
  );
}

/** That one is an index, a key or an item of another. */
function related(parts: Expr[], wholes: Expr[]): Expr[] {
  return parts.flatMap((part) =>
    wholes.flatMap((whole) => {
      const { type } = whole;
      const member = type.kind === "map" ? type.key : "item" in type ? type.item : undefined;
      const isIndex = part.type.kind === "int" && (type.kind === "list" || type.kind === "string");
      return [
        ...(isIndex ? [allOf([build.binary("<=", build.int(0), part), build.binary("<", part, lengthOf(whole))])] : []),
        ...(member && typeKey(member) === typeKey(part.type) ? [contains(whole, part)] : []),
      ];
    }),
  );
}
