// One definition as it was sealed and as it is now, in one program.
//
// A helper that the sealed specification calls, and that has changed since, is copied under a new id, so that old
// clauses keep their old meaning beside the new ones. A question about the two is then an ordinary function.
import type { Span } from "../diagnostics/diagnostic.ts";
import { NOWHERE } from "../tree/build.ts";
import { conjunctsOf } from "../tree/conditions.ts";
import type { Expr, Local } from "../tree/expr.ts";
import type { Definition, FunctionDefinition, Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { aligned, sameBody, sameExpr, variablesOf } from "./same.ts";
import { calleesOf, helpersOf } from "./specification.ts";

interface Rewrites {
  id(id: Id): Id;
  local?(local: Local): Local | undefined;
  span?(span: Span): Span;
}

function rewritten<Tree>(tree: Tree, rewrites: Rewrites): Tree {
  const copy = (data: unknown, key?: string): unknown => {
    if (typeof data === "string") return key === "callee" || key === "operation" ? rewrites.id(data) : data;
    if (typeof data !== "object" || data === null) return data;
    if (Array.isArray(data)) return data.map((item) => copy(item));
    if ("mutable" in data) return rewrites.local?.(data as Local) ?? data;
    if (key === "span") return rewrites.span?.(data as Span) ?? data;
    return Object.fromEntries(Object.entries(data).map(([name, part]) => [name, copy(part, name)]));
  };
  return copy(tree) as Tree;
}

export class Versions<Kind extends Definition = Definition> {
  readonly old: Kind;
  readonly current: Kind;
  /** The helpers whose own text differs. */
  readonly edited: FunctionDefinition[];
  /** Those, and the helpers that call them. */
  private readonly changed = new Map<Id, FunctionDefinition>();

  /** The two have the same shape. */
  constructor(old: Kind, oldProgram: Program, current: Kind, program: Program) {
    this.old = aligned(old, current);
    this.current = current;
    const helpers = helpersOf(oldProgram, old);
    this.edited = helpers.filter((helper) => !sameBody(helper, program.get(helper.id)));
    for (let found = this.edited; found.length > 0; ) {
      for (const helper of found) this.changed.set(helper.id, helper);
      found = helpers.filter(({ id, body }) => !this.changed.has(id) && body && this.callsChanged(body));
    }
  }

  /** Whether an old expression and a current one certainly mean the same. */
  agree(old: Expr, current: Expr): boolean {
    return !this.callsChanged(old) && sameExpr(old, this.old, current, this.current);
  }

  /** The old clauses that the current ones don't simply repeat. */
  lost(old: Expr[], current: Expr[]): Expr[] {
    const parts = current.flatMap(conjunctsOf);
    return old.filter((clause) => !conjunctsOf(clause).every((part) => parts.some((other) => this.agree(part, other))));
  }

  /** The current clauses that the old ones don't simply repeat. */
  gained(old: Expr[], current: Expr[]): Expr[] {
    const parts = old.flatMap(conjunctsOf);
    return current.filter(
      (clause) => !conjunctsOf(clause).every((part) => parts.some((other) => this.agree(other, part))),
    );
  }

  /** An old expression over the current variables, for a function that `asking` makes. */
  carried(old: Expr): Expr {
    const variables = variablesOf(this.current);
    const shared = new Map(variablesOf(this.old).map(({ id }, index) => [id, variables[index]]));
    const shift = this.current.text.length;
    return rewritten(old, {
      id: (id) => this.idOf(id),
      // No definition has more locals than a few for each character of its text.
      local: (local) => shared.get(local.id) ?? { ...local, id: local.id + 1_000_000 + 8 * shift },
      span: ({ start, end }) => ({ start: start + shift, end: end + shift }),
    });
  }

  /** A pure function of `params`. Its text is both versions', so that every span in it points at its source. */
  asking(label: string, params: Local[], requires: Expr[], body: Expr): FunctionDefinition {
    const { id, name, module, typeParams, nameSpan, text } = this.current;
    return {
      kind: "function",
      role: "function",
      id: `${id}$${label}`,
      name,
      module,
      isPublic: false,
      text: text + this.old.text,
      span: nameSpan,
      nameSpan,
      signature: NOWHERE,
      typeParams,
      broken: false,
      params,
      defaults: [],
      result: { id: 999_999 + 8 * text.length, name: "$answer", type: body.type, mutable: false },
      errors: [],
      effects: [],
      requires,
      ensures: [],
      examples: [],
      decreases: [],
      attributes: [],
      body,
    };
  }

  /** The old helpers that carried expressions call. */
  copies(): FunctionDefinition[] {
    const id = (id: Id) => this.idOf(id);
    return [...this.changed.values()].map((helper) => ({
      ...rewritten(helper, { id }),
      id: id(helper.id),
      examples: [],
      defaults: [],
    }));
  }

  private callsChanged(old: Expr): boolean {
    return this.changed.size > 0 && calleesOf(old).some((id) => this.changed.has(id));
  }

  /** No name in a program can have a `$` in it. */
  private idOf(id: Id): Id {
    return this.changed.has(id) ? `${id}$sealed_for_${this.current.id.replaceAll(".", "$")}` : id;
  }
}
