// Writes an expression of a given type, by picking among the forms that can have it.
import { BOOL, INT, listOf, optionalOf, STRING, type Type } from "../../../src/tree/types.ts";
import { libraryCall, mutation, ownCall } from "./calls.ts";
import {
  block,
  braces,
  type Choice,
  choose,
  declare,
  deeper,
  type Generator,
  isSame,
  pure,
  type Scope,
  spell,
  type Variable,
} from "./context.ts";
import { controlForms } from "./control.ts";
import { binding } from "./patterns.ts";
import { guardOf, pathsOf, placeIn } from "./places.ts";
import { dataType, hasFunction, named, typesIn } from "./types.ts";
import { construct, smallInt } from "./values.ts";

export function expression(g: Generator, type: Type, scope: Scope): string {
  const { random } = g;
  const variable = () =>
    random.pick([...scope.variables, ...g.constants].filter((each) => isSame(each.type, type)))?.name;
  const simple: Choice[] = [
    [scope.depth > 0 ? 3 : 8, variable],
    [scope.depth > 0 ? 1.5 : 3, () => construct(g, type, scope)],
    [scope.depth >= 0 && 3, () => part(g, type, scope)],
  ];
  if (scope.depth <= 0) return choose(random, simple);
  const inner = deeper(scope);
  const wrapped = (text: string | undefined) => text && `(${text})`;
  return choose(random, [
    ...simple,
    ...operators(g, type, inner),
    [4, () => libraryCall(g, type, scope)],
    [scope.recursion ? 10 : 4, () => ownCall(g, type, scope)],
    [3, () => application(g, type, inner)],
    [!hasFunction(type) && 2, () => wrapped(choose(random, controlForms(g, type, scope)))],
    [0.7, () => wrapped(block(g, type, inner, 1))],
    [!hasFunction(type) && 0.7, () => `(${g.expression(optionalOf(type), inner)} ?? ${g.expression(type, inner)})`],
    [1, () => taken(g, type, inner)],
    [g.features.floats && !hasFunction(type) && !hasParameter(type) && 0.3, () => throughJson(g, type, inner)],
  ]);
}

function part(g: Generator, type: Type, scope: Scope): string | undefined {
  const paths = pathsOf(g, scope.variables, scope).filter((path) => /[.[!]/.test(path.text) && isSame(path.type, type));
  const path = g.random.pick(paths);
  if (!path) return undefined;
  const guard = guardOf(g, path);
  return guard ? `(if ${guard} { ${path.text} } else { ${g.expression(type, deeper(scope))} })` : `(${path.text})`;
}

function application(g: Generator, type: Type, scope: Scope): string | undefined {
  const callee = g.random.pick(
    scope.variables.filter((each) => each.type.kind === "function" && isSame(each.type.result, type)),
  );
  return callee && `${callee.name}(${callee.type.params.map((param) => g.expression(param, scope)).join(", ")})`;
}

/** A change in the middle of an expression, such as `xs.pop()`. */
function taken(g: Generator, type: Type, scope: Scope): string | undefined {
  const place = placeIn(g, scope);
  return place?.guards.length === 0 ? mutation(g, place, scope, type) : undefined;
}

const hasParameter = (type: Type) => typesIn(type).some(({ kind }) => kind === "parameter");

function throughJson(g: Generator, type: Type, scope: Scope): string | undefined {
  if (!g.features.library("@Json.decode") || !/^[\w[\], ]+$/.test(spell(type))) return undefined;
  const text = g.freshName();
  const value = g.expression(g.random.chance(0.8) ? type : dataType(g, scope, 1), scope);
  const decoded = `try { Json.decode(${text}, as: ${spell(type)})? } catch _: ParseError ${block(g, type, scope, 0)}`;
  return `(${braces([`let ${text} = Json.encode(${value})`, decoded])})`;
}

function operators(g: Generator, type: Type, scope: Scope): Choice[] {
  const { random } = g;
  const of = (operand: Type) => g.expression(operand, scope);
  const binary = (operand: Type, symbols: string) =>
    `(${of(operand)} ${random.pick(symbols.split(" "))} ${of(operand)})`;
  switch (type.kind) {
    case "int":
      return [
        [9, () => binary(INT, "+ + - - *")],
        [3, () => `(${of(INT)} ${random.pick(["/", "%"])} ${divisor(g, scope)})`],
        [0.7, () => `(-${of(INT)})`],
        [2, () => `${of(random.pick([STRING, listOf(dataType(g, scope, 1))]))}.len()`],
        [scope.effects.includes("Ask") && 4, () => `Ask.number(${of(INT)})`],
      ];
    case "float":
      return [
        [9, () => binary(type, "+ - * /")],
        [1, () => `(-${of(type)})`],
      ];
    case "bool":
      return [
        [9, () => binary(INT, "< <= > >= == !=")],
        [4, () => binary(dataType(g, scope), "== != == != < <= > >=")],
        [1, () => `(${of(INT)} <= ${of(INT)} < ${of(INT)})`],
        [4, () => binary(BOOL, "&& || ==>")],
        [1, () => `(!${of(BOOL)})`],
        [2, () => quantifier(g, scope)],
      ];
    case "string":
      return [
        [3, () => binary(type, "+")],
        [3, () => interpolation(g, scope)],
        [1, () => character(g, scope)],
      ];
    case "list":
      return [
        [3, () => binary(type, "+")],
        [type.item.kind === "int" && 2, () => `(${range(g, scope)})`],
      ];
    case "optional":
      return [[type.inner.kind === "int" && 1, () => `${of(optionalOf(named("Span")))}?.high`]];
    default:
      return [];
  }
}

export function divisor(g: Generator, scope: Scope): string {
  const { random } = g;
  if (random.chance(g.features.risk)) return g.expression(INT, scope);
  if (random.chance(0.6)) return random.pick(["2", "3", "10", "(-2)", "(-1)", "4294967296"]);
  return `(2 * ${g.expression(INT, scope)} + 1)`;
}

export const range = (g: Generator, scope: Scope): string =>
  `${g.random.chance(0.6) ? "0" : smallInt(g, scope)}${g.random.pick(["..", "..", "..="])}${smallInt(g, scope)}`;

/** What a loop or a quantifier can go over. */
export function iteration(g: Generator, scope: Scope): { head: string; bound: Variable[] } {
  const over = (item: Type, source: string) => {
    const bound: Variable[] = [];
    return { head: `${binding(g, item, bound)} in ${source}`, bound };
  };
  const known = g.random.pick(scope.variables.filter(({ type }) => type.kind === "list"));
  const chosen = dataType(g, scope);
  const type = ["list", "set", "map", "string"].includes(chosen.kind) ? chosen : (known?.type ?? listOf(INT));
  if (g.random.chance(0.35))
    return over(INT, known && g.random.chance(0.5) ? `0..${known.name}.len()` : range(g, scope));
  const item = type.kind === "map" ? { kind: "tuple", items: [type.key, type.value] } : (type.item ?? STRING);
  return over(item, g.expression(type, scope));
}

function quantifier(g: Generator, scope: Scope): string {
  const { head, bound } = iteration(g, pure(scope));
  return `(${g.random.pick(["forall", "exists"])} ${head}: ${g.expression(BOOL, declare(pure(scope), ...bound))})`;
}

function interpolation(g: Generator, scope: Scope): string {
  const name = g.freshName();
  return `(${braces([`let ${name} = ${g.expression(dataType(g, scope), scope)}`, `"<\${${name}}>"`])})`;
}

function character(g: Generator, scope: Scope): string {
  const text = g.freshName();
  const at = smallInt(g, scope);
  const read = g.random.chance(g.features.risk)
    ? `${text}[${at}]`
    : `if ${text} == "" { "" } else { ${text}[mod(${at}, ${text}.len())] }`;
  return `(${braces([`let ${text} = ${g.expression(STRING, scope)}`, read])})`;
}
