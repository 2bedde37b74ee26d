// After the last pass: replaces the type variables in a tree, and gathers what the module's own checks need.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { type Id, innerTypes, isLibraryId, type Type, UNIT } from "../../tree/types.ts";
import { childrenOf, type Node } from "../../tree/walk.ts";
import { symbolOf } from "../names/scope.ts";
import { type DeclaredSymbol, once, type Scope } from "../names/symbols.ts";
import { UNRESOLVED } from "../names/written-types.ts";
import type { Context } from "./context.ts";
import { isLeaf } from "./solver.ts";

/** A use of a generic function or struct, whose type arguments it may compare. */
export interface Instance {
  id: Id;
  args: Type[];
  span: Span;
}

export interface Finished {
  isBroken: boolean;
  /** `by` is the function that does the comparing, if one does. */
  compared: { type: Type; span: Span; by?: Id }[];
  instances: Instance[];
}

export function isIncomplete(type: Type): boolean {
  if (isLeaf(type)) return false;
  if (type.kind === "function" && [...type.errors, ...type.effects].includes(UNRESOLVED)) return true;
  return type.kind === "unknown" || innerTypes(type).some(isIncomplete);
}

const mayHoldFunction = (type: Type): boolean =>
  ["function", "parameter", "named", "task", "caught"].includes(type.kind) || innerTypes(type).some(mayHoldFunction);

const COMPARING = new Set("min max clamp contains index_of sort sort_desc unique frequencies to_set".split(" "));

/** The positions of the type parameters that a library function compares: its keys, and the items that it looks for or sorts. */
function comparedByLibrary(scope: Scope, id: Id): number[] {
  const symbol = symbolOf(scope, id);
  return symbol ? comparedPositions(symbol) : [];
}

const comparedPositions = once(({ id, name, typeParams }: DeclaredSymbol) => {
  const comparesItems = /^@(?:set|heap)\./.test(id) || COMPARING.has(name);
  return typeParams.flatMap((each, index) => (each === "K" || (each === "T" && comparesItems) ? [index] : []));
});

export function finish(cx: Context, roots: Node[]): Finished {
  for (const action of cx.finally) action();
  let isBroken = cx.errorCount > 0 || cx.gaps > 0;
  const known = new Map<Type, Type>();
  const settle = (type: Type): Type => {
    if (isLeaf(type)) return type;
    let settled = known.get(type);
    if (!settled) {
      settled = cx.solver.resolve(type, UNIT);
      isBroken ||= isIncomplete(settled);
      known.set(type, settled);
    }
    return settled;
  };
  const instances: Instance[] = [];
  const compared: Finished["compared"] = cx.compared.map(({ type, span }) => ({ type: settle(type), span }));
  for (const local of cx.locals) local.type = settle(local.type);
  const pending = [...roots];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const child of childrenOf(node)) pending.push(child);
    if (node.kind === "assign" || node.kind === "mutate")
      for (const step of node.place.steps) step.type = settle(step.type);
    if (!("type" in node)) continue;
    const type = settle(node.type);
    node.type = type;
    if (node.kind === "call" || node.kind === "mutate") {
      node.typeArgs = node.typeArgs.map(settle);
      if (node.typeArgs.length === 0) continue;
      if (!isLibraryId(node.callee)) instances.push({ id: node.callee, args: node.typeArgs, span: node.span });
      else {
        for (const index of comparedByLibrary(cx.scope, node.callee)) {
          compared.push({ type: node.typeArgs[index] ?? UNIT, span: node.span, by: node.callee });
        }
      }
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
