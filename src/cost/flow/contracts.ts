// Learns from contracts. A run checks each of them and ends where one fails, so what follows one may rely on it.
import { conjunctsOf } from "../../tree/conditions.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { bindTypes, type Type } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { type Context, fewerPaths } from "./context.ts";
import { structOf } from "./measures.ts";
import type { Path } from "./paths.ts";
import { type Frame, partOf, type Value } from "./values.ts";

const PLAIN_KINDS = new Set([
  "int",
  "bool",
  "local",
  "none",
  "some",
  "field",
  "item",
  "unwrap",
  "unary",
  "binary",
  "if",
]);
const PLAIN_CALLS = /^@(\w+\.(len|is_empty)|int\.abs|any\.(min|max))$/;
const MOST_NODES = 40;

const usable = new WeakMap<Expr, Expr[]>();

/** The conjuncts that speak of Ints and lengths, and are quick to read. */
function usableParts(condition: Expr): Expr[] {
  const isPlain = (part: Expr) => {
    const nodes = nodesOf(part);
    return (
      nodes.length <= MOST_NODES &&
      nodes.every((node) => {
        if (node.kind === "call") return node.isConstant || PLAIN_CALLS.test(node.callee);
        if (node.kind === "block") return node.statements.every(({ kind }) => kind === "let");
        return node.kind === "let" || node.kind === "index" || PLAIN_KINDS.has(node.kind);
      })
    );
  };
  const parts = usable.get(condition) ?? conjunctsOf(condition).filter(isPlain);
  usable.set(condition, parts);
  return parts;
}

/** The value of an expression that costs nothing, where it has one path. */
export function peek(cx: Context, expr: Expr, path: Path): Value | undefined {
  const [outcomes] = cx.collect(() => (usableParts(expr)[0] === expr ? cx.evaluate(expr, path) : []));
  return outcomes.length === 1 ? outcomes[0]?.[1] : undefined;
}

/** One that can't hold teaches nothing: the path goes on, so that its cost isn't lost. */
export function assume(cx: Context, path: Path, conditions: readonly Expr[]): Path {
  let { facts } = path;
  for (const part of conditions.flatMap(usableParts)) {
    const [{ yes }] = cx.collect(() => cx.test(part, { ...path, facts }));
    facts = fewerPaths(yes, 1)[0]?.facts ?? facts;
  }
  return { ...path, facts };
}

export const bindAll = (locals: readonly Local[], values: readonly Value[]): Map<number, Value> =>
  new Map(values.flatMap((value, index) => (locals[index] ? [[locals[index].id, value] as const] : [])));

function assumeElsewhere(cx: Context, path: Path, conditions: Expr[], vars: Path["vars"], types: Frame["types"]): Path {
  if (conditions.length === 0) return path;
  const frame = { ...cx.frame, types, volatile: new Set<number>() };
  return { ...path, facts: cx.inFrame(frame, () => assume(cx, { ...path, vars }, conditions)).facts };
}

/** Keeps each `forall x in xs` about a parameter, for when an element of it is read. */
export function notePromises(cx: Context, { vars }: Path, conditions: readonly Expr[]): void {
  const { types } = cx.frame;
  for (const part of conditions.flatMap(conjunctsOf)) {
    if (part.kind !== "forall" || part.source.kind !== "local" || part.pattern.kind !== "bind") continue;
    const { body, pattern } = part;
    const collection = vars.get(part.source.local.id);
    // Reading another element there would come back here.
    if (!collection || nodesOf(body).some(({ kind }) => kind === "index")) continue;
    const promise = (path: Path, element: Value) =>
      assumeElsewhere(cx, path, [body], new Map(vars).set(pattern.local.id, element), types);
    cx.promised.set(collection, [...(cx.promised.get(collection) ?? []), promise]);
  }
}

/** Every value of a struct meets its invariants. */
export function assumeInvariants(cx: Context, path: Path, value: Value, given: Type): Path {
  const type = cx.typeOf(given);
  const struct = structOf(cx.program, type);
  if (!struct || type.kind !== "named" || value.sizes.has("size")) return path;
  const fields = struct.fields.map(({ name }) => partOf(value, `.${name}`));
  const types = bindTypes(struct.typeParams, type.args);
  return assumeElsewhere(cx, path, struct.invariants, bindAll(struct.fields, fields), types);
}

export interface Invocation {
  callee: FunctionDefinition;
  typeArgs: Type[];
  args: Value[];
}

/** After a call has returned. */
export function assumeContract(cx: Context, path: Path, { callee, typeArgs, args }: Invocation, result: Value): Path {
  const vars = bindAll([...callee.params, callee.result], [...args, result]);
  const types = bindTypes(callee.typeParams, typeArgs);
  return assumeElsewhere(cx, path, [...callee.requires, ...callee.ensures], vars, types);
}
