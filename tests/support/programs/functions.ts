// Whole functions. Each calls only those before it, and itself on a smaller first argument.
import { INT, listOf, STRING, type Type } from "../../../src/tree/types.ts";
import { ownCall } from "./calls.ts";
import {
  braces,
  closedScope,
  declare,
  type Generator,
  pure,
  type Scope,
  type Signature,
  spell,
  times,
  type Variable,
} from "./context.ts";
import { numbersOf } from "./places.ts";
import { likely } from "./statements.ts";
import { anyType, dataType, ERRORS, hasFunction, named } from "./types.ts";

export interface WrittenFunction {
  signature: Signature;
  /** Up to the clauses. */
  head: string;
  clauses: string[];
  body: string;
}

export function headOf({ name, typeParams, params, result, errors, effects, fallback }: Signature): string {
  const list = (mark: string, names: string[]) => (names.length > 0 ? `${mark}[${names.join(", ")}]` : "");
  const written = params.map((param) => `${param.name}: ${spell(param.type)}`).join(", ");
  const outcome = `${result.kind === "function" ? `(${spell(result)})` : spell(result)}`;
  return `pub fn ${name}${list("", typeParams)}(${written}${fallback ? ` = ${fallback}` : ""}) -> ${outcome}${list(" ! ", errors)}${list(" uses ", effects)}`;
}

export function writeFunction(g: Generator): WrittenFunction {
  const { random, features } = g;
  const params: Variable[] = [];
  const add = (type: Type) => params.push({ name: g.freshName(), type });
  const isRecursive = random.chance(0.25);
  if (isRecursive) add(random.pick([INT, listOf(dataType(g, { variables: [] }, 1)), named("Tree", INT)]));
  const typeParams = random.chance(0.15) ? ["T"] : [];
  for (const name of typeParams) add({ kind: "parameter", name });
  times(random.between(1, 3), () => add(anyType(g, { variables: params })));
  const types = [
    ...params,
    ...g.functions.filter((each) => each.typeParams.length === 0).map(({ result }) => ({ name: "", type: result })),
  ];
  const effects = [
    ...(features.effects && random.chance(0.2) ? ["Ask"] : []),
    ...(features.effects && random.chance(g.theme.length > 0 ? 0.8 : 0.3) ? ["Console"] : []),
    ...(features.tasks && random.chance(0.15) ? ["Spawn"] : []),
  ];
  const errors = features.errors ? ERRORS.filter(() => random.chance(0.2)) : [];
  const result = random.chance(0.3) ? random.pick([INT, STRING]) : dataType(g, { variables: types });
  const last = params.at(-1).type;
  const hasDefault = params.length > 1 && typeParams.length === 0 && random.chance(0.2);
  const fallback = hasDefault ? g.expression(last, closedScope()) : undefined;
  const name = `f${g.functions.length}`;
  const signature = { name, typeParams, params, result, errors, effects, isRecursive, fallback };
  const scope: Scope = {
    variables: params,
    depth: features.depth,
    errors,
    effects,
    returns: result,
    thrown: new Set(),
  };
  const clauses = features.contracts ? contracts(g, signature, scope) : [];
  return { signature, head: headOf(signature), clauses, body: bodyOf(g, signature, scope) };
}

function contracts(g: Generator, { result }: Signature, scope: Scope): string[] {
  return [
    ...(g.random.chance(0.2) ? [`requires ${likely(g, pure(scope))}`] : []),
    ...(g.random.chance(0.25) ? [`ensures ${likely(g, declare(pure(scope), { name: "result", type: result }))}`] : []),
  ];
}

function bodyOf(g: Generator, signature: Signature, start: Scope): string {
  const { result } = signature;
  const rest = (scope: Scope) => {
    const { lines, scope: after } = g.statements(scope, g.random.between(1, 2 + g.features.depth) + g.theme.length);
    // Most changes would otherwise never reach the result.
    const changed = after.variables.filter(({ type }) => !hasFunction(type));
    const shown = signature.effects.includes("Console") ? changed.map(({ name }) => `println(${name})`) : [];
    const parts = changed.flatMap((variable) =>
      result.kind === "string" ? `"\${${variable.name}}"` : numbersOf(variable),
    );
    const isSum = result.kind === "string" || result.kind === "int";
    const tail = scope.recursion && g.random.chance(0.3) && ownCall(g, result, { ...after, depth: 1 });
    if (tail) return [...lines, ...shown, tail];
    return [...lines, ...shown, [g.expression(result, after), ...(isSum ? parts : [])].join(" + ")];
  };
  if (!signature.isRecursive) return braces(rest(start));
  const [{ name, type }] = signature.params;
  const base = g.expression(result, { ...start, depth: 1 });
  const step = (smaller: string, ...bound: Variable[]) =>
    rest({ ...declare(start, ...bound), recursion: { signature, smaller } });
  // These names can't be shadowed, since only those that start with `v` are.
  if (type.kind === "int")
    return braces([`if ${name} <= 0 { return ${base} }`, `let fewer = ${name} - 1`, ...step("fewer")]);
  const item = { name: "item", type: type.kind === "list" ? type.item : INT };
  const [empty, full] =
    type.kind === "list"
      ? ["[]", "[item, ..others]"]
      : ["Leaf", g.random.pick(["Node(others, item, _)", "Node(_, item, others)"])];
  return braces([`match ${name} ${braces([`${empty} => ${base}`, `${full} => ${braces(step("others", item))}`])}`]);
}
