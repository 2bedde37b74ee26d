// What counts as a definition's specification, and which functions give it its meaning.
import type { Expr } from "../tree/expr.ts";
import type { Definition, FunctionDefinition, Program } from "../tree/program.ts";
import { type Id, isLibraryId } from "../tree/types.ts";
import { type Node, nodesOf, rootsOf } from "../tree/walk.ts";

/** Tests and private constants promise nothing to anyone. A constant still counts wherever a contract names it. */
export const isSealable = (definition: Definition): boolean =>
  definition.kind !== "function" ||
  (definition.role !== "test" && (definition.role !== "constant" || definition.isPublic));

export function clausesOf(definition: Definition): Expr[] {
  if (definition.kind === "enum") return [];
  const defaults = definition.defaults.map(({ value }) => value);
  if (definition.kind === "struct") return [...definition.invariants, ...defaults];
  return [...definition.requires, ...definition.ensures, ...definition.examples, ...defaults];
}

const callees = new WeakMap<Node, Id[]>();

/** The functions, constants and operations that `root` names, without the library's. */
export function calleesOf(root: Node): Id[] {
  const ids =
    callees.get(root) ??
    nodesOf(root)
      .flatMap((node) => {
        if (node.kind === "handle") return node.arms.map((arm) => arm.operation);
        return node.kind === "call" ? [node.callee] : [];
      })
      .filter((id) => !isLibraryId(id));
  callees.set(root, ids);
  return ids;
}

/** What a specification calls, however indirectly. Its own function isn't among them: that is what it describes. */
export function helpersOf(program: Program, subject: Definition): FunctionDefinition[] {
  const helpers = new Map<Id, FunctionDefinition>();
  const pending = clausesOf(subject).flatMap(calleesOf);
  for (const id of pending) {
    const helper = program.get(id);
    if (helper?.kind !== "function" || id === subject.id || helpers.has(id)) continue;
    helpers.set(id, helper);
    pending.push(...rootsOf(helper).flatMap(calleesOf));
  }
  return [...helpers.values()];
}

export const hasHole = (root: Node): boolean => nodesOf(root).some((node) => node.kind === "hole");
