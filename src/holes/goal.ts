// What must hold after a hole: what its place demands of its value, then the assertions and invariants that follow,
// then the function's `ensures`.
import type { Expr, Local } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import { LEVEL } from "../tree/precedence.ts";
import type { Program } from "../tree/program.ts";
import { childrenOf, isLoop, type Node } from "../tree/walk.ts";
import { Claims } from "./claims.ts";
import { bindingsOf, type Hole } from "./find.ts";
import { isInBody } from "./order.ts";

export function goalOf(program: Program, hole: Hole): string[] {
  const claims = new Claims(hole.definition, hole.module.spell);
  const bindings = bindingsOf(hole);
  const isHidden = (local: Local) =>
    hole.node.scope.some(({ id }) => id === local.id) || isParameter(hole, local)
      ? bindings.some(({ name, id }) => name === local.name && id !== local.id)
      : false;
  const later = contractsAfter(hole).map((condition) => {
    const hidden = freeLocals(condition)
      .filter(isHidden)
      .map(({ name }) => `\`${name}\``);
    return (
      claims.text(condition) + (hidden.length > 0 ? ` // of the outer ${hidden.join(", ")}, hidden at the hole` : "")
    );
  });
  return [...new Set([...demandsOfPlace(program, hole, claims), ...later])];
}

function isParameter({ definition }: Hole, { id }: Local): boolean {
  return definition.kind === "function" && definition.params.some((param) => param.id === id);
}

/** The written conditions that are checked after the hole is evaluated. */
export function contractsAfter(hole: Hole): Expr[] {
  const { definition, path } = hole;
  if (definition.kind !== "function" || !isInBody(hole)) return [];
  const inBody = path.flatMap((node, at): Expr[][] => {
    const child = path[at + 1];
    if (node.kind === "assert") return [[node.condition]];
    if (isLoop(node)) return [node.invariants];
    if (node.kind !== "block" || !child) return [];
    const following = childrenOf(node).slice(childrenOf(node).indexOf(child) + 1);
    return [
      following.flatMap((next) => (next.kind === "assert" ? [next.condition] : isLoop(next) ? next.invariants : [])),
    ];
  });
  return [
    ...inBody
      .reverse()
      .flat()
      .filter((condition) => condition !== hole.node),
    ...definition.ensures,
  ];
}

/** The hole's value is what the function returns. */
export function isResult(hole: Hole): boolean {
  const { path } = hole;
  if (!isInBody(hole) || path.some(({ kind }) => kind === "lambda")) return false;
  const passesOn = (node: Node, child: Node | undefined) =>
    (node.kind === "block" && node.result === child) ||
    (node.kind === "if" && node.condition !== child) ||
    (node.kind === "match" && node.arms.some((arm) => arm.body === child)) ||
    node.kind === "try";
  const blocker = path.findLast((node, at) => node !== hole.node && !passesOn(node, path[at + 1]));
  return !blocker || blocker.kind === "return";
}

function demandsOfPlace(program: Program, { node, path }: Hole, claims: Claims): string[] {
  const parent = path.at(-2);
  const self = `?${node.name}`;
  const applied = (conditions: Expr[], variables: Local[], values: (Expr | undefined)[]) => {
    const own = variables[values.indexOf(node)];
    const texts = variables.map(({ id, name }, at): [number, string] => {
      const value = values[at];
      // A default or a `..base` has no text of its own here.
      const isWritten = (value && value.span.start !== parent?.span.start) || value?.span.end !== parent?.span.end;
      return [id, value && isWritten ? claims.text(value, LEVEL.postfix) : name];
    });
    const relevant = conditions.filter((condition) => freeLocals(condition).some(({ id }) => id === own?.id));
    return relevant.flatMap((condition) => claims.printed(condition, new Map(texts))).map(({ text }) => text);
  };
  switch (parent?.kind) {
    case "index": {
      if (parent.index !== node) return [];
      const target = claims.text(parent.target, LEVEL.postfix);
      return [parent.target.type.kind === "map" ? `${target}.contains(${self})` : `0 <= ${self} < ${target}.len()`];
    }
    case "binary":
      return "/%".includes(parent.operator) && parent.right === node && node.type.kind === "int"
        ? [`${self} != 0`]
        : [];
    case "unwrap":
      return [`${self} != none`];
    case "call": {
      const callee = program.get(parent.callee);
      return callee?.kind === "function" ? applied(callee.requires, callee.params, parent.args) : [];
    }
    case "struct": {
      const struct = parent.type.kind === "named" ? program.get(parent.type.id) : undefined;
      if (struct?.kind !== "struct") return [];
      const values = struct.fields.map(({ name }) => parent.fields.find((field) => field.name === name)?.value);
      return applied(struct.invariants, struct.fields, values);
    }
    default:
      return [];
  }
}
