// Which values a list of patterns misses, and which patterns can never match (Maranget, "Warnings for pattern
// matching"). Rows of patterns are split by the constructors of their first column. A list has one constructor for
// each length that the patterns tell apart, and one for all longer lists.
import type { Expr, Pattern } from "../../tree/expr.ts";
import { bindTypes, substitute, type Type, UNIT } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { symbolOf } from "../names/scope.ts";
import { fieldsOfType, variantFields } from "../names/written-types.ts";

interface Constructor {
  types: Type[];
  /** The patterns for its parts; undefined where the pattern is of another constructor. */
  open(pattern: Pattern): Pattern[] | undefined;
  show(parts: string[]): string;
}

type Row = Pattern[];

/** A search that runs out of this many steps takes the patterns to miss something, and to be of use. */
const MOST_STEPS = 200_000;
export const MOST_CASES = 24;
const WILDCARD: Pattern = { kind: "wildcard" };

const matchesAll = (pattern: Pattern | undefined): boolean =>
  !pattern || pattern.kind === "wildcard" || pattern.kind === "bind";

function valueKey(value: Expr): string {
  if (value.kind === "unary") return `-${valueKey(value.operand)}`;
  if (value.kind === "some") return `some ${valueKey(value.value)}`;
  if (value.kind === "call") return `constant ${value.callee}`;
  return "value" in value ? `${value.kind} ${value.value}` : value.kind;
}

const literal = (key: string, text: string): Constructor => ({
  types: [],
  open: (pattern) => (pattern.kind === "equals" && valueKey(pattern.value) === key ? [] : undefined),
  show: () => text,
});

function listConstructors(item: Type, column: Pattern[]): Constructor[] {
  const lists = column.filter((pattern) => pattern.kind === "list");
  const longest = (length: (list: (typeof lists)[number]) => number) =>
    lists.reduce((most, list) => Math.max(most, length(list)), 0);
  const suffix = longest((list) => list.after.length);
  const limit = Math.max(
    longest((list) => (list.rest ? 0 : list.before.length + 1)),
    longest((list) => list.before.length) + suffix,
  );
  return Array.from({ length: limit + 1 }, (_, length) => ({
    types: Array(length).fill(item),
    open(pattern) {
      if (pattern.kind !== "list") return undefined;
      const gap = length - pattern.before.length - pattern.after.length;
      return gap === 0 || (gap > 0 && pattern.rest)
        ? [...pattern.before, ...Array(gap).fill(WILDCARD), ...pattern.after]
        : undefined;
    },
    show: (parts) => `[${(length < limit ? parts : parts.toSpliced(length - suffix, 0, "..")).join(", ")}]`,
  }));
}

/** Undefined for a type with too many values to list. */
function constructorsOf(cx: Context, type: Type, column: Pattern[]): Constructor[] | undefined {
  switch (type.kind) {
    case "bool":
      return [literal("bool true", "true"), literal("bool false", "false")];
    case "unit":
      return [literal("unit", "()")];
    case "list":
      return listConstructors(type.item, column);
    case "optional":
      return [
        {
          types: [type.inner],
          open: (each) => (each.kind === "some" ? [each.inner] : undefined),
          show: ([inner]) => `some(${inner})`,
        },
        { types: [], open: (each) => (each.kind === "none" ? [] : undefined), show: () => "none" },
      ];
    case "tuple":
      return [
        {
          types: type.items,
          open: (each) => (each.kind === "tuple" ? each.items : undefined),
          show: (parts) => `(${parts.join(", ")})`,
        },
      ];
  }
  const symbol = type.kind === "named" ? symbolOf(cx.scope, type.id) : undefined;
  if (type.kind === "named" && symbol?.kind === "enum") {
    const bindings = bindTypes(symbol.typeParams, type.args);
    return [...variantFields(symbol)].map(([name, fields]) => ({
      types: fields.map((field) => substitute(field.type, bindings)),
      open: (each) => (each.kind === "variant" && each.variant === name ? each.args : undefined),
      // The subject's type says which enum a bare variant is of.
      show: (parts) => (parts.length > 0 ? `${name}(${parts.join(", ")})` : name),
    }));
  }
  const fields = fieldsOfType(cx.scope, type);
  if (!fields) return undefined;
  const show = (parts: string[]) => {
    const named = parts.flatMap((part, index) => (part === "_" ? [] : `${fields[index]?.name}: ${part}`));
    const name = symbol && cx.spell(symbol.id);
    return named.length === 0 ? "_" : `${name && !name.includes(".") ? `${name} ` : ""}{ ${named.join(", ")} }`;
  };
  const open = (each: Pattern) =>
    each.kind === "fields"
      ? fields.map(({ name }) => each.fields.find((field) => field.name === name)?.pattern ?? WILDCARD)
      : undefined;
  return [{ types: fields.map((field) => field.type), open, show }];
}

const expand = (row: Row): Row[] =>
  row[0]?.kind === "or" ? row[0].options.flatMap((option) => expand(row.with(0, option))) : [row];

function specialise(rows: Row[], { types, open }: Constructor): Row[] {
  return rows.flatMap(([first = WILDCARD, ...rest]) => {
    const parts = matchesAll(first) ? types.map(() => WILDCARD) : open(first);
    return parts ? [[...parts, ...rest]] : [];
  });
}

const remaining = (rows: Row[]): Row[] => rows.filter(([first]) => matchesAll(first)).map((row) => row.slice(1));

class Search {
  private steps = 0;

  constructor(private readonly cx: Context) {}

  /** The values that `wanted` matches and no row does, each as the text of a pattern for every column. */
  uncovered(given: Row[], wanted: Row, types: Type[], limit: number): string[][] {
    const [type, ...restTypes] = types;
    if (given.some((row) => row.every(matchesAll))) return [];
    if (!type || given.length === 0 || this.steps++ > MOST_STEPS) return [types.map(() => "_")];
    if (wanted[0]?.kind === "or")
      return expand(wanted).flatMap((option) => this.uncovered(given, option, types, limit));
    const rows = given.flatMap(expand);
    const [first = WILDCARD, ...restWanted] = wanted;
    const column = [first, ...rows.map(([each = WILDCARD]) => each)].filter((pattern) => !matchesAll(pattern));
    const all =
      first.kind === "equals"
        ? [literal(valueKey(first.value), "_")]
        : constructorsOf(this.cx, this.cx.head(type), column);
    let cached: string[][] | undefined;
    const unmentioned = () => {
      cached ??= this.uncovered(remaining(rows), restWanted, restTypes, limit);
      return cached;
    };
    if (!all || column.length === 0) return unmentioned().map((rest) => ["_", ...rest]);
    const found: string[][] = [];
    for (const each of all) {
      const [parts] = specialise([wanted], each);
      if (!parts || found.length >= limit) continue;
      const size = each.types.length;
      const cases = column.some((pattern) => each.open(pattern))
        ? this.uncovered(specialise(rows, each), parts, [...each.types, ...restTypes], limit)
        : unmentioned().map((rest) => [...each.types.map(() => "_"), ...rest]);
      for (const texts of cases) found.push([each.show(texts.slice(0, size)), ...texts.slice(size)]);
    }
    return found;
  }
}

/** As patterns; more than `MOST_CASES` of them means that the list is cut short. */
export function missingCases(cx: Context, patterns: Pattern[], type: Type): string[] {
  const rows = patterns.map((pattern) => [pattern]);
  return new Search(cx).uncovered(rows, [WILDCARD], [cx.solver.resolve(type, UNIT)], MOST_CASES + 1).flat();
}

export function isReachable(cx: Context, earlier: Pattern[], pattern: Pattern, type: Type): boolean {
  const rows = earlier.map((each) => [each]);
  return new Search(cx).uncovered(rows, [pattern], [cx.solver.resolve(type, UNIT)], 1).length > 0;
}
