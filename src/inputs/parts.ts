// An input is a closed expression made of literals. These take one apart and put it together again.
import type { Expr } from "../tree/expr.ts";
import { printExpr } from "../tree/print.ts";

/** The values directly inside a value, or a call's arguments. A lambda has none. */
export function partsOf(value: Expr): Expr[] {
  switch (value.kind) {
    case "some":
      return [value.value];
    case "list":
    case "set":
    case "tuple":
      return value.items;
    case "map":
      return value.entries.flatMap((entry) => [entry.key, entry.value]);
    case "struct":
    case "record":
      return value.fields.map((field) => field.value);
    case "variant":
    case "call":
      return value.args;
    default:
      return [];
  }
}

/** `value` with each of its parts changed, in the order of `partsOf`. */
export function mapParts<T extends Expr>(value: T, change: (part: Expr, at: number) => Expr): T {
  let at = 0;
  const next = (part: Expr) => change(part, at++);
  switch (value.kind) {
    case "some":
      return { ...value, value: next(value.value) };
    case "list":
    case "set":
    case "tuple":
      return { ...value, items: value.items.map(next) };
    case "map":
      return { ...value, entries: value.entries.map((entry) => ({ key: next(entry.key), value: next(entry.value) })) };
    case "struct":
    case "record":
      return { ...value, fields: value.fields.map((field) => ({ name: field.name, value: next(field.value) })) };
    case "variant":
    case "call":
      return { ...value, args: value.args.map(next) };
    default:
      return value;
  }
}

/** `value` and every value inside it, parents first. */
export const allParts = (value: Expr): Expr[] => [value, ...partsOf(value).flatMap(allParts)];

/** Puts `replacement` in the place of `allParts(value)[position]`. */
export function replacePart(value: Expr, position: number, replacement: Expr): Expr {
  let seen = 0;
  const visit = (part: Expr): Expr => {
    if (seen > position) return part;
    return seen++ === position ? replacement : mapParts(part, visit);
  };
  return visit(value);
}

/** Changes every value inside `value`, innermost first. */
export function rewriteParts<T extends Expr>(value: T, change: (part: Expr) => Expr): T {
  return mapParts(value, (part) => change(rewriteParts(part, change)));
}

/** How many items a collection has, or characters a string. */
export function lengthOf(value: Expr): number | undefined {
  if (value.kind === "string") return [...value.value].length;
  if (value.kind === "map") return value.entries.length;
  return value.kind === "list" || value.kind === "set" ? value.items.length : undefined;
}

/** A collection or a string without its items from `from` up to `to`. */
export function withoutItems(value: Expr, from: number, to: number): Expr {
  if (value.kind === "string") return { ...value, value: [...value.value].toSpliced(from, to - from).join("") };
  if (value.kind === "map") return { ...value, entries: value.entries.toSpliced(from, to - from) };
  if (value.kind === "list" || value.kind === "set") return { ...value, items: value.items.toSpliced(from, to - from) };
  return value;
}

/** Equal for values that are written alike. */
export const keyOf = (value: Expr): string => printExpr(value, (id, variant) => variant ?? id);

/** Close enough to the language's order to make lists that are sorted, or sorted by their first field. */
export function compareValues(a: Expr, b: Expr): number {
  if ("value" in a && "value" in b && typeof a.value !== "object" && typeof b.value !== "object") {
    if (Number.isNaN(a.value) || Number.isNaN(b.value)) return +Number.isNaN(a.value) - +Number.isNaN(b.value);
    return a.value < b.value ? -1 : +(a.value > b.value);
  }
  const [ours, theirs] = [partsOf(a), partsOf(b)];
  for (const [at, part] of ours.entries()) {
    const other = theirs[at];
    const order = other ? compareValues(part, other) : 1;
    if (order !== 0) return order;
  }
  return ours.length - theirs.length;
}
