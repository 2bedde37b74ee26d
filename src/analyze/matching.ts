// A pattern as a plain condition.
import * as build from "../tree/build.ts";
import type { Expr, Pattern } from "../tree/expr.ts";
import { fieldsOf, type Program } from "../tree/program.ts";
import { UNKNOWN } from "../tree/types.ts";
import { allOf, isPresent, lengthOf, negated } from "./formulas.ts";

export interface Matched {
  test: Expr;
  /** What the variables get, by id. A list's rest is left out. */
  values: [number, Expr][];
}

/** Undefined where only a `match` can say it, as for a variant with fields. */
export function partsMatched(program: Program, pattern: Pattern, value: Expr): Matched | undefined {
  const { type, span } = value;
  const all = (tests: Expr[], parts: [Pattern, Expr][] = []): Matched | undefined => {
    const inner = parts.flatMap(([part, of]) => partsMatched(program, part, of) ?? []);
    if (inner.length < parts.length) return undefined;
    return { test: allOf([...tests, ...inner.map(({ test }) => test)]), values: inner.flatMap(({ values }) => values) };
  };
  switch (pattern.kind) {
    case "wildcard":
      return all([]);
    case "bind":
      return { test: build.bool(true), values: [[pattern.local.id, value]] };
    case "equals":
      return all([build.binary("==", value, pattern.value)]);
    case "none":
      return all([negated(isPresent(value))]);
    case "some": {
      const inner = type.kind === "optional" ? type.inner : UNKNOWN;
      return all([isPresent(value)], [[pattern.inner, { kind: "unwrap", value, narrowed: false, type: inner, span }]]);
    }
    case "variant":
      return pattern.args.length === 0
        ? all([build.binary("==", value, build.variant(type, pattern.variant, []))])
        : undefined;
    case "fields": {
      const typeOf = (name: string) => fieldsOf(program, type).find((field) => field.name === name)?.type ?? UNKNOWN;
      return all(
        [],
        pattern.fields.map(({ name, pattern: part }) => [part, build.field(value, name, typeOf(name))]),
      );
    }
    case "tuple": {
      const item = (position: number): Expr =>
        (value.kind === "tuple" && value.items[position]) || {
          kind: "item",
          target: value,
          position,
          type: (type.kind === "tuple" && type.items[position]) || UNKNOWN,
          span,
        };
      return all(
        [],
        pattern.items.map((part, position) => [part, item(position)]),
      );
    }
    case "list": {
      if (type.kind !== "list" || pattern.after.length > 0) return undefined;
      const size = build.binary(pattern.rest ? ">=" : "==", lengthOf(value), build.int(pattern.before.length));
      return all(
        [size],
        pattern.before.map((part, at) => [part, build.index(value, build.int(at), type.item)]),
      );
    }
    case "or":
      return undefined;
  }
}
