// Which types a program ever changes in place. A value of any other type is always shared, and needs no `keep`.
import { mayBeOwned } from "../../../interpret/facts.ts";
import type { Program } from "../../../tree/program.ts";
import { innerTypes, type Type } from "../../../tree/types.ts";
import { nodesOf, rootsOf } from "../../../tree/walk.ts";

const isOpen = ({ kind }: Type): boolean => kind === "parameter" || kind === "never" || kind === "unknown";

/** Whether one value could have both types. */
function overlaps(a: Type, b: Type): boolean {
  if (isOpen(a) || isOpen(b)) return true;
  if (a.kind === "caught" || b.kind === "caught") return a.kind === "named" || b.kind === "named";
  if (a.kind !== b.kind || (a.kind === "named" && b.kind === "named" && a.id !== b.id)) return false;
  const others = innerTypes(b);
  return a.kind === "function" || innerTypes(a).every((inner, index) => overlaps(inner, others[index] ?? inner));
}

export class Changeable {
  private readonly changed = new Map<string, Type>();

  constructor(program: Program) {
    for (const definition of program.values()) {
      const roots = definition.kind === "enum" ? [] : definition.defaults.map(({ value }) => value);
      for (const node of [...rootsOf(definition), ...roots].flatMap(nodesOf)) {
        if (node.kind !== "assign" && node.kind !== "mutate") continue;
        const way = [node.place.local, ...node.place.steps].map(({ type }) => type);
        for (const type of node.kind === "assign" ? way.slice(0, -1) : way)
          this.changed.set(JSON.stringify(type), type);
      }
    }
  }

  has(type: Type): boolean {
    if (type.kind === "optional" || type.kind === "tuple") return innerTypes(type).some((inner) => this.has(inner));
    return mayBeOwned(type) && [...this.changed.values()].some((changed) => overlaps(changed, type));
  }
}
