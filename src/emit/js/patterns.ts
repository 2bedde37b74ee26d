// A pattern as the tests that a value must pass, and the part of it that each variable gets.
import type { Local, Pattern } from "../../tree/expr.ts";
import { fieldsOf, variantsOf } from "../../tree/program.ts";
import { innerTypes, type Type, UNKNOWN } from "../../tree/types.ts";
import type { Body } from "./body.ts";
import { isVariant, itemOf, unwrapped } from "./data.ts";
import { equality } from "./operators.ts";
import { choice, constant, fieldPath, infix, type Js, Level, member, UNDEFINED } from "./text.ts";

export interface Match {
  tests: Js[];
  bindings: { local: Local; part: Js }[];
}

export const allOf = (tests: Js[]): Js =>
  tests.length === 0 ? constant("true") : tests.reduce((all, test) => infix(all, "&&", test, Level.and));

const joined = (matches: Match[], ...tests: Js[]): Match => ({
  tests: [...tests, ...matches.flatMap((match) => match.tests)],
  bindings: matches.flatMap((match) => match.bindings),
});

function listMatch(body: Body, pattern: Pattern & { kind: "list" }, list: Js, type: Type): Match {
  const { before, rest, after } = pattern;
  const [item = UNKNOWN] = innerTypes(type);
  const length = member(list, ".length");
  const fromEnd = (count: number) => (count === 0 ? length : infix(length, "-", constant(`${count}`), Level.sum));
  const fixed = constant(`${before.length + after.length}`);
  const parts = [
    ...before.map((inner, position) => matchOf(body, inner, itemOf(list, constant(`${position}`)), item)),
    ...after.map((inner, position) => matchOf(body, inner, itemOf(list, fromEnd(after.length - position)), item)),
  ];
  if (!rest) return joined(parts, infix(length, "===", fixed, Level.equality));
  if (rest.kind !== "wildcard") {
    parts.push(matchOf(body, rest, body.helper("windowOf", list, `${before.length}`, fromEnd(after.length)), type));
  }
  return joined(parts, infix(length, ">=", fixed, Level.order));
}

/** A variable gets its part from the first option that matches. */
function eitherMatch(options: Match[]): Match {
  const tests = options.map((option) => allOf(option.tests));
  const partOf = (local: Local) =>
    options
      .map((option) => option.bindings.find((binding) => binding.local.id === local.id)?.part ?? UNDEFINED)
      .reduceRight((later, part, position) =>
        part.code === later.code ? part : choice(tests[position] as Js, part, later),
      );
  return {
    tests: [tests.reduce((any, test) => infix(any, "||", test, Level.or))],
    bindings: (options[0]?.bindings ?? []).map(({ local }) => ({ local, part: partOf(local) })),
  };
}

/** `subject` can be read any number of times. */
export function matchOf(body: Body, pattern: Pattern, subject: Js, type: Type): Match {
  const { program } = body.module;
  const part = (inner: Pattern, path: string, innerType = UNKNOWN) =>
    matchOf(body, inner, member(subject, path), innerType);
  switch (pattern.kind) {
    case "wildcard":
      return joined([]);
    case "bind":
      return { tests: [], bindings: [{ local: pattern.local, part: subject }] };
    case "equals":
      return joined([], equality(body, subject, body.value(pattern.value), type, pattern.value));
    case "variant": {
      const types = variantsOf(program, type).find(({ name }) => name === pattern.variant)?.fields;
      const parts = pattern.args.map((inner, position) => part(inner, `._${position}`, types?.[position]));
      return joined(parts, isVariant(body, subject, type, pattern.variant));
    }
    case "fields": {
      const types = new Map(fieldsOf(program, type).map((field) => [field.name, field.type]));
      return joined(pattern.fields.map(({ name, pattern }) => part(pattern, fieldPath(name), types.get(name))));
    }
    case "tuple":
      return joined(pattern.items.map((inner, position) => part(inner, `[${position}]`, innerTypes(type)[position])));
    case "list":
      return listMatch(body, pattern, subject, type);
    case "none":
      return joined([], infix(subject, "===", UNDEFINED, Level.equality));
    case "some": {
      const [inner = UNKNOWN] = innerTypes(type);
      const isThere = infix(subject, "!==", UNDEFINED, Level.equality);
      return joined([matchOf(body, pattern.inner, unwrapped(body, subject, inner), inner)], isThere);
    }
    case "or":
      return eitherMatch(pattern.options.map((option) => matchOf(body, option, subject, type)));
  }
}

/** Declares the variables. With `keeps` they keep their values; a `var` always does. */
export function bind(body: Body, bindings: Match["bindings"], keeps: boolean): void {
  for (const { local, part } of bindings) {
    const mustKeep = (keeps || local.mutable) && body.module.changeable.has(local.type);
    const { code } = mustKeep ? body.helper("keep", part) : part;
    if (body.witnesses.has(local.id)) body.line(`${body.nameOf(local)} = ${code};`);
    else body.line(`${local.mutable ? "let" : "const"} ${body.declare(local)} = ${code};`);
  }
}

/** For a pattern that always matches. */
export function destructure(body: Body, pattern: Pattern, value: Js, type: Type, keeps = false): void {
  if (pattern.kind === "wildcard") body.run(value);
  else bind(body, matchOf(body, pattern, pattern.kind === "bind" ? value : body.atom(value), type).bindings, keeps);
}
