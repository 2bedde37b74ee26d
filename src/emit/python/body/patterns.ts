// A pattern as the tests that a subject must pass, and the parts of it that the variables get.
import type { Local, Pattern } from "../../../tree/expr.ts";
import { fieldsOf, variantsOf } from "../../../tree/program.ts";
import { innerTypes, type Type, UNKNOWN } from "../../../tree/types.ts";
import {
  atom,
  type Code,
  compare,
  conditional,
  integer,
  isName,
  joined,
  member,
  NONE,
  not,
  subscript,
} from "../text/code.ts";
import type { Body } from "./body.ts";
import { equality } from "./operators.ts";

export interface Matching {
  tests: Code[];
  bindings: Map<number, { local: Local; part: Code }>;
}

export const allOf = (tests: Code[]): Code => (tests.length > 0 ? joined("and", tests) : atom("True"));

/** `subject` is written as often as it is needed, so it must be cheap. */
export function matching(body: Body, pattern: Pattern, subject: Code, type: Type): Matching {
  const found: Matching = { tests: [], bindings: new Map() };
  add(body, found, pattern, subject, type);
  return found;
}

function add(body: Body, found: Matching, pattern: Pattern, subject: Code, type: Type): void {
  const descend = (inner: Pattern, part: Code, partType = UNKNOWN) => add(body, found, inner, part, partType);
  const [first] = innerTypes(type);
  switch (pattern.kind) {
    case "wildcard":
      return;
    case "bind":
      found.bindings.set(pattern.local.id, { local: pattern.local, part: subject });
      return;
    case "equals": {
      const { value } = pattern;
      if (value.kind === "bool" && type.kind === "bool") found.tests.push(value.value ? subject : not(subject));
      else found.tests.push(equality(body, subject, body.value(value), value));
      return;
    }
    case "variant": {
      if (type.kind !== "named") return;
      found.tests.push(body.call("isinstance", subject, atom(body.globals.className(type.id, pattern.variant))));
      const attributes = body.globals.attributes(type, pattern.variant);
      const types = variantsOf(body.program, type).find(({ name }) => name === pattern.variant)?.fields ?? [];
      for (const [at, inner] of pattern.args.entries())
        descend(inner, member(subject, attributes[at] as string), types[at]);
      return;
    }
    case "fields":
      for (const { name, pattern: inner } of pattern.fields) {
        const field = fieldsOf(body.program, type).find((field) => field.name === name);
        descend(inner, member(subject, body.globals.attribute(type, name)), field?.type);
      }
      return;
    case "tuple":
      for (const [at, inner] of pattern.items.entries())
        descend(inner, subscript(subject, `${at}`), innerTypes(type)[at]);
      return;
    case "list": {
      const { before, rest, after } = pattern;
      const fixed = before.length + after.length;
      if (fixed > 0) found.tests.push(compare(body.call("len", subject), rest ? ">=" : "==", integer(fixed)));
      else if (!rest) found.tests.push(not(subject));
      for (const [at, inner] of before.entries()) descend(inner, subscript(subject, `${at}`), first);
      for (const [at, inner] of after.entries()) descend(inner, subscript(subject, `${at - after.length}`), first);
      const cut = after.length > 0 ? [before.length, after.length] : [before.length];
      if (rest && rest.kind !== "wildcard") descend(rest, body.call("_rest", subject, ...cut.map(integer)), type);
      return;
    }
    case "none":
      found.tests.push(compare(subject, "is", NONE));
      return;
    case "some":
      found.tests.push(compare(subject, "is not", NONE));
      descend(pattern.inner, body.inside(subject, first ?? UNKNOWN), first);
      return;
    case "or":
      addOptions(
        found,
        pattern.options.map((option) => matching(body, option, subject, type)),
      );
  }
}

/** A variable gets its part from the first option that matches. */
function addOptions(found: Matching, options: Matching[]): void {
  found.tests.push(
    joined(
      "or",
      options.map(({ tests }) => allOf(tests)),
    ),
  );
  for (const [id, { local, part: last }] of options.at(-1)?.bindings ?? []) {
    const part = options.reduceRight((otherwise, { tests, bindings }) => {
      const own = bindings.get(id)?.part ?? otherwise;
      return own.text === otherwise.text ? otherwise : conditional(allOf(tests), own, otherwise);
    }, last);
    found.bindings.set(id, { local, part });
  }
}

export function writeBindings(body: Body, { bindings }: Matching): void {
  for (const { local, part } of bindings.values()) body.write(`${body.variables.declare(local).name} = ${part.text}`);
}

const isUnpackable = (pattern: Pattern): boolean =>
  pattern.kind === "tuple" ? pattern.items.every(isUnpackable) : pattern.kind === "bind" || pattern.kind === "wildcard";

function unpacking(body: Body, pattern: Pattern): string {
  if (pattern.kind === "bind") return body.variables.declare(pattern.local).name;
  if (pattern.kind !== "tuple") return "_";
  return pattern.items
    .map((item) => (item.kind === "tuple" ? `(${unpacking(body, item)})` : unpacking(body, item)))
    .join(", ");
}

/** For a pattern that always matches: what to assign to, after writing nothing or the statements that take it apart. */
export function targetFor(body: Body, pattern: Pattern, type: Type): string {
  if (isUnpackable(pattern)) return unpacking(body, pattern);
  const whole = body.variables.temporary("whole");
  writeBindings(body, matching(body, pattern, atom(whole), type));
  return whole;
}

export function writeDestructuring(body: Body, pattern: Pattern, value: Code, type: Type): void {
  if (isUnpackable(pattern)) body.write(`${unpacking(body, pattern)} = ${value.text}`);
  else writeBindings(body, matching(body, pattern, isName(value) ? value : body.save(value, "whole"), type));
}
