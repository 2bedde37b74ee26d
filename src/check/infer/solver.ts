// Unification. Bindings are kept on a trail, so that an attempt that fails leaves nothing behind.
import { type Id, innerTypes, mapInnerTypes, type Type } from "../../tree/types.ts";
import { UNRESOLVED } from "../names/written-types.ts";

export const variableOf = (type: Type): number | undefined => (type.kind === "unknown" ? type.variable : undefined);

export const isSubset = (some: readonly Id[], all: readonly Id[]): boolean =>
  all.includes(UNRESOLVED) || some.every((id) => id === UNRESOLVED || all.includes(id));

const isSameSet = (a: readonly Id[], b: readonly Id[]): boolean => isSubset(a, b) && isSubset(b, a);

const SCALARS = new Set<Type["kind"]>(["int", "float", "bool", "unit", "string", "duration", "datetime", "never"]);

/** Whether it has no types inside it, and is no variable. */
export const isLeaf = (type: Type): boolean =>
  SCALARS.has(type.kind) || (type.kind === "named" && type.args.length === 0);

export class Solver {
  private readonly bindings: (Type | undefined)[] = [];
  private readonly trail: number[] = [];
  /** The types of `{}`, which can only become a map, a set or Unit. */
  private readonly braces = new Set<number>();

  fresh(): Type {
    return { kind: "unknown", variable: this.bindings.push(undefined) - 1 };
  }

  restrictToBraces(type: Type): void {
    const variable = variableOf(this.head(type));
    if (variable !== undefined) this.braces.add(variable);
  }

  isBraces(type: Type): boolean {
    return this.braces.has(variableOf(this.head(type)) ?? -1);
  }

  /** The type with its outermost variable replaced, as far as is known. */
  head(type: Type): Type {
    let current = type;
    while (current.kind === "unknown" && current.variable !== undefined) {
      const bound = this.bindings[current.variable];
      if (!bound) break;
      current = bound;
    }
    return current;
  }

  /** The variable through which `type` got what it stands for. */
  source(type: Type): number | undefined {
    let last: number | undefined;
    for (let next = variableOf(type); next !== undefined; ) {
      last = next;
      const bound = this.bindings[next];
      next = bound && variableOf(bound);
    }
    return last;
  }

  isOpen(type: Type): boolean {
    return variableOf(this.head(type)) !== undefined;
  }

  /** With every variable replaced; those that are still open, by `open`. */
  resolve(type: Type, open?: Type): Type {
    const head = this.head(type);
    if (head.kind === "unknown") return head.variable === undefined ? head : (open ?? head);
    if (isLeaf(head)) return head;
    let changed = false;
    const resolved = mapInnerTypes(head, (inner) => {
      const result = this.resolve(inner, open);
      changed ||= result !== inner;
      return result;
    });
    return changed ? resolved : head;
  }

  openVariables(type: Type): Type[] {
    const head = this.head(type);
    return variableOf(head) === undefined ? innerTypes(head).flatMap((inner) => this.openVariables(inner)) : [head];
  }

  /** Keeps what `action` binds only if it gives something. */
  attempt<T>(action: () => T | undefined): T | undefined {
    const mark = this.trail.length;
    const result = action();
    if (!result) this.undo(mark);
    return result;
  }

  /** Keeps nothing that `action` binds. */
  probe<T>(action: () => T): T {
    const mark = this.trail.length;
    const result = action();
    this.undo(mark);
    return result;
  }

  unify(a: Type, b: Type): boolean {
    const mark = this.trail.length;
    if (this.equate(a, b)) return true;
    this.undo(mark);
    return false;
  }

  private undo(mark: number): void {
    while (this.trail.length > mark) this.bindings[this.trail.pop() ?? 0] = undefined;
  }

  private bind(variable: number, type: Type): boolean {
    const { kind } = this.head(type);
    if (this.braces.has(variable) && !["map", "set", "unit", "unknown"].includes(kind)) return false;
    if (this.occurs(variable, type)) return false;
    this.bindings[variable] = type;
    this.trail.push(variable);
    return true;
  }

  private occurs(variable: number, type: Type): boolean {
    const head = this.head(type);
    if (head.kind === "unknown") return head.variable === variable;
    return !isLeaf(head) && innerTypes(head).some((inner) => this.occurs(variable, inner));
  }

  private equateAll(a: Type[], b: Type[]): boolean {
    return a.length === b.length && a.every((type, index) => this.equate(type, b[index] ?? type));
  }

  private equate(left: Type, right: Type): boolean {
    const a = this.head(left);
    const b = this.head(right);
    if (a === b) return true;
    const [first, second] = [variableOf(a), variableOf(b)];
    if (first !== undefined && (second === undefined || !this.braces.has(first))) {
      return first === second || this.bind(first, right);
    }
    if (second !== undefined) return first === second || this.bind(second, left);
    if (a.kind === "unknown" || b.kind === "unknown") {
      // What meets an error's type becomes one too, so that nothing more is said about it.
      for (const open of this.openVariables(a.kind === "unknown" ? b : a)) this.equate(open, { kind: "unknown" });
      return true;
    }
    if (a.kind === "list" && b.kind === "list") return this.equate(a.item, b.item);
    return hasSameShape(a, b) && (isLeaf(a) || this.equateAll(innerTypes(a), innerTypes(b)));
  }
}

/** Whether two types are equal but for the types inside them. */
export function hasSameShape(a: Type, b: Type): boolean {
  if (a.kind === "named" && b.kind === "named") return a.id === b.id;
  if (a.kind === "parameter" && b.kind === "parameter") return a.name === b.name;
  if (a.kind === "tuple" && b.kind === "tuple") return a.items.length === b.items.length;
  if (a.kind === "record" && b.kind === "record") {
    return a.fields.length === b.fields.length && a.fields.every(({ name }, index) => name === b.fields[index]?.name);
  }
  if (a.kind === "function" && b.kind === "function" && !isSameSet(a.effects, b.effects)) return false;
  return a.kind === b.kind && (!("errors" in a && "errors" in b) || isSameSet(a.errors, b.errors));
}
