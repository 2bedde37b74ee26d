// What a guess about one loop can be made of: the quantities that it changes, those that it doesn't, and its variables'
// origins.
import * as build from "../../tree/build.ts";
import type { Expr, Local, Loop, Pattern } from "../../tree/expr.ts";
import { type FunctionDefinition, fieldsOf, type Program } from "../../tree/program.ts";
import { freeLocals } from "../../tree/rewrite.ts";
import { changedLocals, type Node, nodesOf, rootsOf } from "../../tree/walk.ts";
import {
  type Binders,
  bindingsOf,
  expressionsIn,
  isClauseLike,
  itemAt,
  keyOf,
  sizeIn,
  substituted,
  unique,
} from "./expressions.ts";

export class LoopView {
  /** All of the function's nodes, and the loop's own. */
  readonly everywhere: Node[];
  readonly inside: Node[];
  readonly changed: Local[];
  /** What each `var` starts as. */
  readonly origins = new Map<number, Expr>();
  private readonly scope: Local[];
  private positions: Set<number> | undefined;
  /** What each `let` that an invariant can't name stands for. */
  private readonly meanings = new Map<number, Expr>();

  constructor(
    readonly program: Program,
    readonly definition: FunctionDefinition,
    readonly loop: Loop,
    readonly binders: Binders,
  ) {
    const counter = loop.kind === "while" ? [] : [loop.counter];
    const isHidden = (local: Local) => local.name.startsWith("$") || counter.some(({ name }) => name === local.name);
    this.scope = [...loop.scope.filter((local) => !isHidden(local)), ...counter];
    this.everywhere = rootsOf(definition).flatMap(nodesOf);
    this.inside = nodesOf(loop);
    this.changed = [...changedLocals(loop).filter((local) => this.canName(local)), ...counter];
    for (const node of this.everywhere) {
      if (node.kind === "let" && isClauseLike(node.value)) this.note(node.pattern, this.expanded(node.value));
      if (node.kind === "forEach" && isClauseLike(node.source)) {
        this.note(node.pattern, itemAt(this.expanded(node.source), build.local(node.counter)));
      }
    }
  }

  get names(): string[] {
    return this.scope.map(({ name }) => name);
  }

  /** In terms of the variables that an invariant can name, as far as that is possible. */
  expanded(expr: Expr): Expr {
    return substituted(expr, this.meanings);
  }

  canState(expr: Expr): boolean {
    return isClauseLike(expr) && freeLocals(expr).every((local) => this.canName(local));
  }

  changes(expr: Expr): boolean {
    return freeLocals(expr).some(({ id }) => this.changed.some((local) => local.id === id));
  }

  /** The variables in scope and the fields of those that are structs, where the function has any use for them. */
  get places(): Expr[] {
    const used = new Set(this.everywhere.flatMap((node) => (node.kind === "local" ? [node.local.id] : [])));
    const fields = new Set(this.everywhere.flatMap((node) => (node.kind === "field" ? [node.name] : [])));
    const withFields = (place: Expr, depth: number): Expr[] => [
      place,
      ...fieldsOf(this.program, place.type)
        .filter(({ name }) => depth < 2 && fields.has(name))
        .flatMap(({ name, type }) => withFields(build.field(place, name, type), depth + 1)),
    ];
    const isUsed = (local: Local) => used.has(local.id) || this.changed.includes(local);
    return this.scope.filter(isUsed).flatMap((local) => withFields(build.local(local), 0));
  }

  /** The Ints and lengths that the loop changes, and those that it doesn't. */
  get quantities(): { moving: Expr[]; fixed: Expr[] } {
    const { loop } = this;
    const ends = loop.kind === "forRange" ? [loop.from, loop.to] : loop.kind === "forEach" ? [loop.source] : [];
    const starts = this.changed.flatMap(({ id }) => this.origins.get(id) ?? []);
    const steady = [...ends, ...starts].filter(
      (expr) => this.canState(expr) && !this.changes(expr) && freeLocals(expr).length > 0,
    );
    const all = unique([...this.places, ...steady].flatMap(quantityOf));
    return { moving: all.filter((expr) => this.changes(expr)), fixed: all.filter((expr) => !this.changes(expr)) };
  }

  /** The changing Ints that say how far the loop has come: its counter, and those in its condition or an index. */
  get cursors(): Expr[] {
    const { loop } = this;
    const steering = this.inside.flatMap((node) => (node.kind === "while" ? [node.condition] : indexesIn(node)));
    const locals = [
      ...(loop.kind === "while" ? [] : [loop.counter]),
      ...steering.flatMap((expr) => freeLocals(this.expanded(expr))),
    ];
    const ints = locals.filter(({ type }) => type.kind === "int").map(build.local);
    const found = unique(ints).filter((expr) => this.canState(expr) && this.changes(expr));
    return found.length > 0 ? found : this.quantities.moving;
  }

  /** Whether the loop goes through the collection, or indexes it, or changes it as a list. */
  walks(collection: Expr): boolean {
    const isIt = (expr: Expr) => keyOf(this.expanded(expr)) === keyOf(collection);
    const isOrdered = collection.type.kind === "list" || collection.type.kind === "string";
    if (isOrdered && (this.changes(collection) || this.copyOf(collection))) return true;
    return this.inside.some(
      (node) =>
        (node.kind === "forEach" && expressionsIn(this.expanded(node.source)).some(isIt)) ||
        (isOrdered && node.kind === "index" && isIt(node.target)) ||
        (isOrdered && node.kind === "call" && node.args.some(isIt)),
    );
  }

  isCursor(expr: Expr): boolean {
    return this.cursors.some((cursor) => keyOf(cursor) === keyOf(expr));
  }

  /** Whether it is a cursor, or the function uses it in an index, a range or a slice. */
  isPosition(expr: Expr): boolean {
    this.positions ??= new Set(
      [...this.cursors, ...this.everywhere.flatMap(positionsIn)].flatMap((position) =>
        expressionsIn(this.expanded(position)).flatMap((part) =>
          part.kind === "local" && part.type.kind === "int" ? [part.local.id] : [],
        ),
      ),
    );
    return expr.kind === "local" && this.positions.has(expr.local.id);
  }

  /** The Ints at which a part of a list may begin or end: the cursors first. */
  get landmarks(): Expr[] {
    const { moving, fixed } = this.quantities;
    const indexes = this.inside.flatMap(indexesIn).map((index) => this.expanded(index));
    const positions = [...moving, ...fixed].filter((expr) => this.isPosition(expr));
    const starts = this.cursors.flatMap(
      (cursor) => (cursor.kind === "local" && this.origins.get(cursor.local.id)) || [],
    );
    const all = [
      ...this.cursors,
      ...positions,
      ...starts.filter(({ kind }) => kind === "local"),
      ...moving.filter(({ kind }) => kind === "call"),
      ...indexes,
    ];
    return unique(all).filter((expr) => expr.type.kind === "int" && this.canState(expr) && freeLocals(expr).length > 0);
  }

  /** The `var` that starts as `expr`, if the loop changes one. */
  copyOf(expr: Expr): Local | undefined {
    return this.changed.find(({ id }) => {
      const origin = this.origins.get(id);
      return origin && keyOf(origin) === keyOf(expr);
    });
  }

  canName({ id }: Pick<Local, "id">): boolean {
    return this.scope.some((local) => local.id === id);
  }

  private note(pattern: Pattern, whole: Expr): void {
    for (const [local, value] of bindingsOf(pattern, whole)) {
      if (local.mutable) this.origins.set(local.id, value);
      else if (!this.canName(local)) this.meanings.set(local.id, value);
    }
  }
}

function indexesIn(node: Node): Expr[] {
  if (node.kind === "assign") return node.place.steps.flatMap((step) => (step.kind === "index" ? [step.index] : []));
  return node.kind === "index" ? [node.index] : [];
}

function positionsIn(node: Node): Expr[] {
  if (node.kind === "forRange") return [build.local(node.counter), node.from, node.to];
  if (node.kind === "forEach") return [build.local(node.counter)];
  if (node.kind === "range") return [node.from, node.to];
  if (node.kind === "call" && /\.(take|drop|slice)$/.test(node.callee)) return node.args.slice(1);
  return node.kind === "index" && node.target.type.kind === "map" ? [] : indexesIn(node);
}

function quantityOf(expr: Expr): Expr[] {
  if (expr.type.kind === "int") return [expr];
  return sizeIn(expr);
}
