// Which generic definitions must be told their type arguments. A Python value doesn't say whether it is an Int or a
// Duration, a `T` or a `some` of one, so whatever prints, encodes or orders a `T` needs its descriptor, and so does
// whatever passes a `T` on to such code. The set grows until nothing more joins it.
import type { Place } from "../../tree/expr.ts";
import type { Definition, Program } from "../../tree/program.ts";
import type { Id, Type } from "../../tree/types.ts";
import { type Node, nodesOf, rootsOf } from "../../tree/walk.ts";
import { parameterCount, twinOf } from "./runtime.ts";
import { isGeneric } from "./types.ts";

/** As in the other runtime, a native that takes more arguments than its signature has is given descriptors. */
export const twinTakesTypes = (definition: Definition): boolean =>
  definition.kind === "function" &&
  definition.role === "native" &&
  (parameterCount(twinOf(definition.id)) ?? 0) > definition.params.length;

export function definitionsNeedingTypes(program: Program): ReadonlySet<Id> {
  const generic = [...program.values()].filter(({ typeParams }) => typeParams.length > 0);
  const needing = new Set(generic.filter(twinTakesTypes).map(({ id }) => id));
  const isChecked = (type: Type) => type.kind === "named" && needing.has(type.id) && isGeneric(type);
  const changesChecked = ({ local, steps }: Place) => [local, ...steps].some(({ type }) => isChecked(type));
  const needs = (node: Node): boolean => {
    if (node.kind === "template") return node.parts.some(({ type }) => isGeneric(type));
    if (node.kind === "binary") return /^[<>]/.test(node.operator) && node.left.type.kind === "parameter";
    if (node.kind === "struct") return isChecked(node.type);
    if ("place" in node && changesChecked(node.place)) return true;
    return "typeArgs" in node && needing.has(node.callee) && node.typeArgs.some(isGeneric);
  };
  const nodes = new Map(generic.map((definition) => [definition.id, runRootsOf(definition).flatMap(nodesOf)]));
  for (let size = -1; size !== needing.size; ) {
    size = needing.size;
    for (const [id, own] of nodes) if (!needing.has(id) && own.some(needs)) needing.add(id);
  }
  return needing;
}

/** The library's `ensures` are trusted. */
const runRootsOf = (definition: Definition): Node[] =>
  definition.kind === "function" && definition.role === "native" ? definition.requires : rootsOf(definition);
