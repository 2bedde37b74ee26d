// After the last pass: replaces the type variables in a tree, and gathers what the module's own checks need.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { type Id, innerTypes, type Type, UNIT } from "../../tree/types.ts";
import { childrenOf, type Node } from "../../tree/walk.ts";
import { UNRESOLVED } from "../names/written-types.ts";
import type { Context } from "./context.ts";

/** A use of a generic function or struct, whose type arguments it may compare. */
export interface Instance {
  id: Id;
  args: Type[];
  span: Span;
}

export interface Finished {
  isBroken: boolean;
  compared: { type: Type; span: Span }[];
  instances: Instance[];
}

export function isIncomplete(type: Type): boolean {
  if (type.kind === "function" && [...type.errors, ...type.effects].includes(UNRESOLVED)) return true;
  return type.kind === "unknown" || innerTypes(type).some(isIncomplete);
}

const PLAIN = new Set<Type["kind"]>(["int", "float", "bool", "unit", "string", "duration", "datetime", "never"]);

const mayHoldFunction = (type: Type): boolean =>
  ["function", "parameter", "named", "task", "caught"].includes(type.kind) || innerTypes(type).some(mayHoldFunction);

export function finish(cx: Context, roots: Node[]): Finished {
  for (const action of cx.finally) action();
  let isBroken = cx.errorCount > 0 || cx.gaps > 0;
  const known = new Map<Type, Type>();
  const settle = (type: Type): Type => {
    if (PLAIN.has(type.kind)) return type;
    let settled = known.get(type);
    if (!settled) {
      settled = cx.solver.resolve(type, UNIT);
      isBroken ||= isIncomplete(settled);
      known.set(type, settled);
    }
    return settled;
  };
  const instances: Instance[] = [];
  const compared = cx.compared.map(({ type, span }) => ({ type: settle(type), span }));
  for (const local of cx.locals) local.type = settle(local.type);
  const pending = [...roots];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const child of childrenOf(node)) pending.push(child);
    if ("place" in node) for (const step of node.place.steps) step.type = settle(step.type);
    if (!("type" in node)) continue;
    const type = settle(node.type);
    node.type = type;
    if (node.kind === "call" || node.kind === "mutate") {
      node.typeArgs = node.typeArgs.map(settle);
      if (node.typeArgs.some(mayHoldFunction))
        instances.push({ id: node.callee, args: node.typeArgs, span: node.span });
    } else if (node.kind === "struct" || node.kind === "variant") {
      if (type.kind === "named" && type.args.some(mayHoldFunction))
        instances.push({ id: type.id, args: type.args, span: node.span });
    } else if (node.kind === "map" || node.kind === "set") {
      if (node.kind === "map" && type.kind !== "map") becomeEmpty(node, type);
      const [key] = innerTypes(type);
      if (key) compared.push({ type: key, span: node.span });
    }
  }
  return { isBroken, compared: compared.filter(({ type }) => mayHoldFunction(type)), instances };
}

/** `{}` starts as a map, and may turn out to be a set or a block. */
function becomeEmpty(node: Node, type: Type): void {
  if (type.kind === "unknown") return;
  Reflect.deleteProperty(node, "entries");
  Object.assign(node, type.kind === "set" ? { kind: "set", items: [] } : { kind: "block", statements: [] });
}
