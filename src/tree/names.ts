import type { Expr, Local } from "./expr.ts";
import type { Id } from "./types.ts";
import { localsOf, type Node, nodesOf } from "./walk.ts";

/** How the module that a text is meant for names a definition, or one of an enum's variants. */
export type Spell = (id: Id, variant?: string) => string;

/** The variables that `node` itself declares. */
function declaredBy(node: Node): Local[] {
  switch (node.kind) {
    case "let":
    case "forall":
    case "exists":
      return localsOf(node.pattern);
    case "forEach":
      return [node.counter, ...localsOf(node.pattern)];
    case "forRange":
      return [node.counter];
    case "lambda":
      return node.params;
    case "match":
      return node.arms.flatMap((arm) => localsOf(arm.pattern));
    case "try":
      return node.catches.flatMap((clause) => clause.local ?? []);
    case "handle":
      return node.arms.flatMap((arm) => arm.params);
    default:
      return [];
  }
}

/** The variables that `root` reads or changes and doesn't declare. */
export function freeLocals(root: Node): Local[] {
  const used = new Map<number, Local>();
  const nodes = nodesOf(root);
  for (const node of nodes) {
    if (node.kind === "local") used.set(node.local.id, node.local);
    if (node.kind === "assign" || node.kind === "mutate") used.set(node.place.local.id, node.place.local);
  }
  for (const { id } of nodes.flatMap(declaredBy)) used.delete(id);
  return [...used.values()];
}

/** Names for the variables of an expression that is being printed: each is legal, and hides none that is needed. */
export class Names {
  private readonly given = new Map<number, string>();
  /** The variables from outside, and those bound around the place that is being printed. */
  private visible: Local[];

  constructor(
    roots: Expr[],
    private readonly nameOf: (local: Local) => string,
  ) {
    this.visible = roots.flatMap(freeLocals);
  }

  of(local: Local): string {
    return this.given.get(local.id) ?? this.nameOf(local).replace(/^\$/, "t_");
  }

  isTaken(name: string): boolean {
    return this.visible.some((local) => this.of(local) === name);
  }

  declare(local: Local): string {
    if (this.visible.some(({ id }) => id === local.id)) return this.of(local);
    const written = this.nameOf(local);
    const base = written.startsWith("$") ? "t" : written;
    let name = base;
    for (let suffix = 2; this.isTaken(name); suffix++) name = `${base}${suffix}`;
    this.given.set(local.id, name);
    this.visible.push(local);
    return name;
  }

  /** What `print` declares is forgotten afterwards. */
  scoped(print: () => string): string {
    const outer = [...this.visible];
    const text = print();
    this.visible = outer;
    return text;
  }
}
