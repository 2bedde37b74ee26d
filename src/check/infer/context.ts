// The state of one pass over one definition.
import { type Finding, isError, type Span } from "../../diagnostics/diagnostic.ts";
import { alsoHere } from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Behaviour, Expr, Local } from "../../tree/expr.ts";
import { type Id, mapInnerTypes, showType, type Type, UNKNOWN } from "../../tree/types.ts";
import { spell } from "../names/spell.ts";
import type { Scope } from "../names/symbols.ts";
import type { TypeReader } from "../names/written-types.ts";
import { Solver, variableOf } from "./solver.ts";

/** `hint` is the type that the place seems to want. It guides, and the caller checks the result against it. */
export type Infer = (cx: Context, node: Ast.Expr, hint?: Type) => Expr;

export interface Setting {
  scope: Scope;
  text: string;
  typeParams: readonly string[];
  /** Passed in, because the rules for each kind of expression call each other. */
  infer: Infer;
}

export interface Binding {
  local: Local;
  span: Span;
  /** The `let` or `var` that declares it. */
  statement?: Ast.Statement & { kind: "let" };
  /** For a parameter or a pattern's variable: the body in which a `var` could shadow it. */
  body?: Ast.Expr;
  role: "variable" | "parameter" | "pattern";
  shadowed?: Binding;
}

export type Barrier = "lambda" | "contract" | "quantifier" | "spawn" | "arm";

/** What `return`, `break` and assignments can reach from here. */
export interface Frame {
  /** The innermost construct that can't be jumped out of. */
  barrier?: Barrier;
  /** Absent where `return` isn't allowed. */
  result?: { type: Type; span?: Span };
  loop?: { breaks: boolean };
  /** Locals with an id below `floor` can't be changed. */
  sealed?: { floor: number; by: Barrier };
  /** Where the errors of a task go: to the place of its `parallel_scope`. */
  tasks?: Sink;
}

export type PurePlace = "contract" | "example" | "constant" | "default";

/** Where effects and errors go. Each takes some, and hands the rest to its parent. */
export type Sink = { parent?: Sink } & (
  | {
      kind: "declared";
      allowed: Behaviour;
      missing: { span: Span; culprit: string; unmarked: boolean; lacks: Behaviour }[];
    }
  /** A lambda, a task, a test or an outside expression. `allowed` is what a hole in it may do, if not the parent's. */
  | { kind: "inferred"; errors: Set<Id>; effects: Set<Id>; allowed?: Behaviour; needsMarks: boolean }
  | { kind: "pure"; place: PurePlace; reported: Set<Id> }
  | { kind: "try"; catches: Id[]; catchesAll: boolean; thrown: Set<Id> }
  | { kind: "handle"; effects: Id[]; inTasks: Map<Id, Span> }
);

/** What earlier passes learned of the type variables that a node gives rise to. */
export type Lessons = Map<object, Map<string, Type>>;

export interface Origin {
  node: object;
  slot: string;
  type: Type;
}

/** A place that needs to know a type that only later code can tell. */
export interface Stall {
  span: Span;
  type: Type;
  /** Whether something before it couldn't be checked. */
  followsGap: boolean;
  origins: Origin[];
  /** Settles the type if nothing else does. */
  guess?: () => void;
}

/** A wrong name is one mistake, however often a definition uses it: the first report takes the edits of the others. */
function absorb(earlier: Finding, { code, message, suggestion, span, edits = [] }: Finding): boolean {
  const isAboutName = code === "type/unknown-name" || code === "syntax/foreign";
  if (!isAboutName || earlier.message !== message || earlier.suggestion !== suggestion) return false;
  const more = edits.filter(({ inFile }) => !inFile);
  const overlaps = (a: Span, b: Span) => a.start < b.end && b.start < a.end;
  if (earlier.edits?.some((edit) => more.some((other) => overlaps(edit.span, other.span)))) return false;
  earlier.edits?.push(...more);
  if ((earlier.labels?.length ?? 0) < MOST_LABELS) earlier.labels = [...(earlier.labels ?? []), alsoHere(span)];
  return true;
}

const MOST_LABELS = 4;

export class Context implements TypeReader {
  readonly scope: Scope;
  readonly text: string;
  readonly typeParams: readonly string[];
  readonly solver = new Solver();
  readonly findings: Finding[] = [];
  readonly locals: Local[] = [];
  readonly origins: Origin[] = [];
  readonly stalls: Stall[] = [];
  /** Variables that were settled too narrowly, each with the type that would have done. */
  readonly widenings: Origin[] = [];
  readonly compared: { type: Type; span: Span }[] = [];
  /** Run once the pass is over, when all types are known. */
  readonly finally: (() => void)[] = [];
  readonly holes = new Map<string, Span>();
  readonly proposedHoles = new Set<string>();
  /** The variables of which it is already said that they may not change. */
  readonly unchangeable = new Set<Local>();
  /** The calls that have a `?`, and those that can fail. */
  readonly marked = new Set<Ast.Expr>();
  readonly failing = new Set<Ast.Expr>();
  /** The paths of the optionals that are known not to be none. */
  narrowed: readonly string[] = [];
  /** The paths that a handler's arm may assign to at any call. */
  volatile: readonly string[] = [];
  frame: Frame = {};
  sink: Sink = { kind: "pure", place: "contract", reported: new Set() };
  /** In tests and outside expressions, an `assert` may do what the code around it may. */
  hasFreeAsserts = false;
  /** How many parts couldn't be checked. */
  gaps = 0;
  errorCount = 0;
  private readonly reported = new Set<string>();
  private readonly bindings: Binding[] = [];
  private readonly visible = new Map<string, Binding>();

  constructor(
    readonly setting: Setting,
    private readonly lessons: Lessons,
  ) {
    this.scope = setting.scope;
    this.text = setting.text;
    this.typeParams = setting.typeParams;
  }

  infer(node: Ast.Expr, hint?: Type): Expr {
    return this.setting.infer(this, node, hint);
  }

  report(finding: Finding): void {
    const { code, span, message } = finding;
    const key = `${code} ${span.start} ${span.end} ${message}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    if (this.findings.some((earlier) => absorb(earlier, finding))) return;
    this.findings.push(finding);
    if (isError(finding)) this.errorCount++;
  }

  /** Gives what `action` gives, unless it makes a mistake: then nothing of it is kept. */
  tentatively<T>(action: () => T): T | undefined {
    const { errorCount, gaps } = this;
    const [findings, widenings, stalls] = [this.findings.length, this.widenings.length, this.stalls.length];
    return this.solver.attempt(() => {
      const result = action();
      if (this.errorCount === errorCount) return result;
      Object.assign(this, { errorCount, gaps });
      this.findings.length = findings;
      this.widenings.length = widenings;
      this.stalls.length = stalls;
      this.reported.clear();
      return undefined;
    });
  }

  /** An expression whose error is reported. Its parts are kept, for the holes in them. */
  invalid(span: Span, parts: Expr[] = [], type: Type = UNKNOWN): Expr {
    this.gaps++;
    const result: Expr = { kind: "invalid", type, span };
    if (parts.length === 0) return result;
    const statements = parts.map((value) => ({ kind: "expression" as const, value, span: value.span }));
    return { kind: "block", statements, result, type, span };
  }

  fail(finding: Finding, span: Span, parts?: Expr[], type?: Type): Expr {
    this.report(finding);
    return this.invalid(span, parts, type);
  }

  requireComparable(type: Type, span: Span): void {
    this.compared.push({ type, span });
  }

  head(type: Type): Type {
    return this.solver.head(type);
  }

  /** Whether the type is that of a mistake that is already reported. */
  isFaulty(type: Type): boolean {
    const head = this.head(type);
    return head.kind === "unknown" && head.variable === undefined;
  }

  /** What a hint asks for, leaving aside that the value may be wrapped in an optional. */
  wanted(hint: Type | undefined): Type | undefined {
    const head = hint && this.head(hint);
    return head?.kind === "optional" ? this.wanted(head.inner) : head;
  }

  show(type: Type): string {
    return this.solver.isBraces(type) ? "{}" : showType(this.solver.resolve(type), (id) => this.spell(id));
  }

  spell(id: Id, variant?: string): string {
    return spell(this.scope, id, variant);
  }

  source(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  /** A type variable that belongs to `node`, so that a later pass can start from what this one finds out. */
  variable(node: object, slot = ""): Type {
    const type = this.solver.fresh();
    const renew = (old: Type): Type =>
      variableOf(old) === undefined ? mapInnerTypes(old, renew) : this.solver.fresh();
    const lesson = this.lessons.get(node)?.get(slot);
    if (lesson) this.solver.unify(type, renew(lesson));
    this.origins.push({ node, slot, type });
    return type;
  }

  /** Gives up on an expression until a later pass, because `type` isn't known yet. */
  stall(type: Type, span: Span, parts: Expr[], guess?: () => void, result = this.solver.fresh()): Expr {
    const open = new Set(this.solver.openVariables(type).map(variableOf));
    const origins = this.origins.filter((origin) =>
      this.solver.openVariables(origin.type).some((variable) => open.has(variableOf(variable))),
    );
    this.stalls.push({ span, type, followsGap: this.gaps > 0, origins, guess });
    return this.invalid(span, parts, result);
  }

  newLocal(name: string, type: Type, mutable = false): Local {
    const local = { id: this.locals.length, name, type, mutable };
    this.locals.push(local);
    return local;
  }

  declare(binding: Binding): void {
    binding.shadowed = this.visible.get(binding.local.name);
    this.bindings.push(binding);
    this.visible.set(binding.local.name, binding);
  }

  lookUp(name: string): Binding | undefined {
    return this.visible.get(name);
  }

  /** Oldest first. */
  visibleLocals(): Local[] {
    return this.bindings
      .filter((binding) => this.visible.get(binding.local.name) === binding)
      .map(({ local }) => local);
  }

  /** Forgets the names that `action` declares. */
  scoped<T>(action: () => T): T {
    const depth = this.bindings.length;
    const result = action();
    if (this.bindings.length === depth) return result;
    for (const { local, shadowed } of this.bindings.splice(depth).reverse()) {
      if (shadowed) this.visible.set(local.name, shadowed);
      else this.visible.delete(local.name);
    }
    return result;
  }

  within<T>(frame: Frame, sink: Sink, action: () => T): T {
    const outer = { frame: this.frame, sink: this.sink };
    this.frame = frame;
    this.sink = sink;
    const result = this.scoped(action);
    this.frame = outer.frame;
    this.sink = outer.sink;
    return result;
  }

  /** A frame that nothing jumps out of, and in which the variables around it can't change. */
  sealedFrame(by: Barrier): Frame {
    return { barrier: by, sealed: { floor: this.locals.length, by } };
  }
}
