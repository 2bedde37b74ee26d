// Which generic definitions need the descriptors of their type arguments when they run: those that print, order or
// report a value whose type has a parameter in it, or that pass such a type to one that does.
import { isGeneric } from "../../../interpret/descriptors.ts";
import { IMPLEMENTATIONS } from "../../../interpret/library.ts";
import type { Expr, Place } from "../../../tree/expr.ts";
import type { Definition, Program } from "../../../tree/program.ts";
import type { Id, Type } from "../../../tree/types.ts";
import { isLoop, type Node, nodesOf, rootsOf } from "../../../tree/walk.ts";

const isCheck = (node: Node): boolean => node.kind === "assert" || (isLoop(node) && node.invariants.length > 0);

export class TypeNeeds {
  private readonly needing = new Set<Id>();

  constructor(private readonly program: Program) {
    const generic = [...program.values()].filter(({ typeParams }) => typeParams.length > 0);
    for (let known = -1; known < this.needing.size; ) {
      known = this.needing.size;
      for (const definition of generic) {
        if (!this.needing.has(definition.id) && this.needs(definition)) this.needing.add(definition.id);
      }
    }
  }

  /** For a native, whether its implementation does; its `requires` always takes them. */
  has(id: Id): boolean {
    return this.needing.has(id);
  }

  private needs(definition: Definition): boolean {
    if (definition.kind !== "function") return rootsOf(definition).length > 0;
    const { id, role, params, requires, ensures, body } = definition;
    if (role === "native") return (IMPLEMENTATIONS.get(id)?.length ?? 0) > params.length;
    return !body || requires.length + ensures.length > 0 || nodesOf(body).some((node) => this.usesTypes(node));
  }

  private usesTypes(node: Node): boolean {
    const isChecked = (type: Type) => type.kind === "named" && isGeneric(type) && this.has(type.id);
    const isGenericKey = (index: Expr) => isGeneric(index.type);
    const passes = ({ local, steps }: Place) =>
      isChecked(local.type) ||
      steps.some((step) => isChecked(step.type) || (step.kind === "index" && isGenericKey(step.index)));
    if (isCheck(node) || ("place" in node && passes(node.place))) return true;
    switch (node.kind) {
      case "template":
        return node.parts.some(({ type }) => isGeneric(type));
      case "binary":
        return node.left.type.kind === "parameter" && /^[<>]/.test(node.operator);
      case "index":
        return isGenericKey(node.index);
      case "struct":
        return isChecked(node.type);
      case "call":
      case "mutate": {
        const callee = this.program.get(node.callee);
        const isGuarded = callee?.kind === "function" && callee.requires.length > 0;
        return node.typeArgs.some(isGeneric) && (isGuarded || this.has(node.callee));
      }
      default:
        return false;
    }
  }
}
