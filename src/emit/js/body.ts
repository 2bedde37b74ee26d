// What is known while one function is written: its lines so far, and the names of its variables.
//
// An expression becomes a JavaScript expression (`value`), after any statements that it needs. Where a later operand
// needs statements, the earlier ones are put in constants first (`operands`), which keeps the order of evaluation.
// What branches is better written straight into the place that its value goes to (`into`).
import type { Span } from "../../diagnostics/diagnostic.ts";
import { changesAfterEach, factsOf, mayBeOwned, NO_VARIABLES, overlap, union } from "../../interpret/facts.ts";
import { branchesOf, isLiteral, Moves } from "../../interpret/ownership.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import type { Definition } from "../../tree/program.ts";
import type { Id, Type } from "../../tree/types.ts";
import { type Node, rootsOf } from "../../tree/walk.ts";
import { excludesZero, Ranges } from "./analysis/ranges.ts";
import { type Helper, METER, type Module } from "./module.ts";
import type { Paths } from "./paths.ts";
import { braces, call, constant, freeName, type Js, Level, tight } from "./text.ts";

/** Where a value goes. */
export interface Sink {
  put(js: Js, expr: Expr): void;
  /** The value is the function's, so a call of itself may take over its frame. */
  tail?: boolean;
  /** Nothing runs after `put`. */
  exits?: boolean;
}

/** The parts of the emitter that call each other, so that their files needn't import each other. */
export interface Writers {
  value(body: Body, expr: Expr): Js;
  into(body: Body, node: Node, sink: Sink): void;
  descriptor(body: Body, type: Type): string;
  /** The name of a function that has a body, which is then emitted too. */
  routine(module: Module, id: Id): string;
  /** The name of the function that checks a function's `requires`, or a struct's invariants. */
  guard(module: Module, id: Id): string;
  shape(module: Module, type: Type, variant?: string): string;
}

/** What belongs to the nearest JavaScript function, or to a part of it. */
export interface Frame {
  /** Where `return` sends its value. */
  exit?: Sink;
  /** The `var`s that a handler may change during any call here. They are kept whenever they are read. */
  volatile: ReadonlySet<number>;
  /** In a contract, whose steps aren't counted. */
  checking: boolean;
  /** Present in a run of tame statements. */
  paths?: Paths;
  /** What is written may not be evaluated, so `paths` mustn't note it. */
  isConditional?: boolean;
  /** Present where the function may wait, and set once it does. */
  waiting?: { yields: boolean };
}

/** These build an array that nothing else has. */
const BUILDS_ARRAY = /^@(list\.(repeat|range|map|filter|reverse|sort)|string\.chars)$/;

const isNewList = (expr: Expr): boolean =>
  expr.kind === "list" || expr.kind === "range" || (expr.kind === "call" && BUILDS_ARRAY.test(expr.callee));

interface Variable {
  name: string;
  /** JavaScript assigns to it, so a closure can't just refer to it. */
  changes: boolean;
}

export class Body {
  readonly metered: boolean;
  /** Whether its own checks are written. */
  checks: boolean;
  readonly ranges: Ranges;
  readonly moves: Moves;
  readonly variables = new Map<number, Variable>();
  /** The variables of quantifiers that a fault would show, which are declared before their check. */
  readonly witnesses = new Set<number>();
  /** The descriptor of each type parameter. */
  readonly typeArgs = new Map<string, string>();
  frame: Frame = { volatile: NO_VARIABLES, checking: false };
  /** The label of the loop around the whole function, once a tail call needs one. */
  tailLabel: string | undefined;
  private lines: string[] = [];
  private readonly names = new Set<string>();
  /** What to undo at the end of the current block. */
  private undo: (() => void)[] = [];
  private pendingMark = "";

  constructor(
    readonly module: Module,
    readonly writers: Writers,
    readonly definition: Definition,
    roots: Node[] = rootsOf(definition),
  ) {
    this.metered = module.metered;
    this.checks = !module.options.proved.has(definition.id);
    this.ranges = new Ranges(module.program, roots);
    const { ownership } = module;
    this.moves = definition.kind === "function" ? ownership.movesOf(definition) : new Moves(ownership, roots);
  }

  line(text: string): void {
    this.lines.push(this.pendingMark + text);
  }

  /** What `write` adds comes from this part of the source. */
  from(span: Span, write: () => void): void {
    const outer = this.pendingMark;
    this.pendingMark = this.module.mark({ definition: this.definition.id, span });
    write();
    this.pendingMark = outer;
  }

  /** The lines that `write` adds, set aside. */
  aside<T>(write: () => T): { lines: string[]; result: T } {
    const outer = this.lines;
    const lines: string[] = [];
    this.lines = lines;
    const result = write();
    this.lines = outer;
    return { lines, result };
  }

  /** The value of an expression that may not be evaluated, with its lines set aside. */
  branch(expr: Expr): { lines: string[]; result: Js } {
    return this.within({ isConditional: true }, () => this.aside(() => this.value(expr)));
  }

  append(lines: string[]): void {
    for (const line of lines) this.lines.push(line);
  }

  /** The names and variables that `write` adds are gone afterwards. */
  scoped<T>(write: () => T): T {
    const outer = this.undo;
    this.undo = [];
    const result = write();
    for (const undo of this.undo.reverse()) undo();
    this.undo = outer;
    return result;
  }

  linesOf(write: () => void): string[] {
    return this.scoped(() => this.aside(write).lines);
  }

  /** What `write` adds, in braces. */
  block(write: () => void): string {
    return braces(this.linesOf(write));
  }

  within<T>(changes: Partial<Frame>, write: () => T): T {
    const outer = this.frame;
    this.frame = { ...outer, ...changes };
    const result = write();
    this.frame = outer;
    return result;
  }

  /** Writes a part from which no tail call can be made, and in which more variables may be volatile. */
  enclosed<T>(write: () => T, volatile = NO_VARIABLES): T {
    const { exit } = this.frame;
    return this.within(
      { exit: exit && { ...exit, tail: false }, volatile: union(this.frame.volatile, volatile) },
      write,
    );
  }

  name(wanted: string): string {
    const name = freeName(wanted, (name) => this.names.has(name) || this.module.isTopName(name));
    this.names.add(name);
    this.undo.push(() => this.names.delete(name));
    this.module.localNames.add(name);
    return name;
  }

  /** For what only metered code has, where no one reads the names. */
  temporary(wanted: string): string {
    return this.metered ? `$t${this.module.temporaries++}` : this.name(wanted);
  }

  declare(local: Local, changes = local.mutable, name = this.name(local.name)): string {
    const hidden = this.variables.get(local.id);
    this.variables.set(local.id, { name, changes });
    this.undo.push(() => (hidden ? this.variables.set(local.id, hidden) : this.variables.delete(local.id)));
    return name;
  }

  /** Names the descriptors of the definition's type parameters. */
  declareTypeArgs(): string[] {
    for (const param of this.definition.typeParams) this.typeArgs.set(param, this.name(param));
    return [...this.typeArgs.values()];
  }

  /** What a call of `callee` passes after its arguments. */
  typeArgsFor(callee: Id, types: Type[]): string[] {
    return this.module.typeNeeds.has(callee) ? types.map((type) => this.descriptor(type)) : [];
  }

  nameOf(local: Local): string {
    const variable = this.variables.get(local.id);
    if (!variable) throw new Error(`${local.name} isn't declared in ${this.definition.id}`);
    return variable.name;
  }

  /** In a constant of its own. */
  fixed(js: Js, wanted = "value"): Js {
    if (js.atom === "constant") return js;
    const name = this.temporary(wanted);
    this.line(`const ${name} = ${js.code};`);
    return constant(name);
  }

  /** Evaluated now, to be used any number of times. */
  atom(js: Js, wanted = "value"): Js {
    return js.atom ? js : this.fixed(js, wanted);
  }

  atoms(all: Js[]): Js[] {
    return all.map((js) => this.atom(js));
  }

  /** It can't fault, and nothing but an assignment changes it, so it needn't be evaluated in its turn. */
  isQuiet(expr: Expr): boolean {
    if (this.metered || mayBeOwned(expr.type)) return false;
    if (expr.kind === "local") return !this.frame.volatile.has(expr.local.id);
    if (expr.kind !== "binary") return ["int", "float", "bool", "string"].includes(expr.kind);
    const mayFault =
      expr.type.kind !== "float" && "/%".includes(expr.operator) && !excludesZero(this.ranges.of(expr.right));
    return !mayFault && this.isQuiet(expr.left) && this.isQuiet(expr.right);
  }

  /** Evaluates it for what it does. */
  run(js: Js): void {
    if (!js.atom) this.line(/^[{(]|^function/.test(js.code) ? `void (${js.code});` : `${js.code};`);
  }

  helper(name: Helper, ...args: (Js | string | undefined)[]): Js {
    return call(this.module.use(name), ...args);
  }

  value(expr: Expr): Js {
    return this.writers.value(this, expr);
  }

  into(node: Node, sink: Sink): void {
    this.writers.into(this, node, sink);
  }

  descriptor(type: Type): string {
    return this.writers.descriptor(this, type);
  }

  private mayBeOwned(expr: Expr): boolean {
    if (isLiteral(expr) || !this.module.changeable.has(expr.type)) return false;
    return (expr.kind === "tuple" ? expr.items : branchesOf(expr))?.some((part) => this.mayBeOwned(part)) ?? true;
  }

  keep(js: Js, expr: Expr): Js {
    return this.mayBeOwned(expr) ? this.helper("keep", js) : js;
  }

  /** Fit for a new owner. */
  take(js: Js, expr: Expr): Js {
    if (isNewList(expr) && this.module.changeable.has(expr.type)) return this.helper("claim", js);
    return this.mayBeOwned(expr) && !this.moves.isUnique(expr) ? this.helper("keep", js) : js;
  }

  kept(expr: Expr): Js {
    return this.keep(this.value(expr), expr);
  }

  /** Still good after the variables in `changes` have changed. */
  hold(js: Js, expr: Expr, changes: ReadonlySet<number>): Js {
    return overlap(factsOf(expr).reads, changes) ? this.keep(js, expr) : js;
  }

  /**
   * The values of `exprs`, each to be used once and in this order, before any other statement is added. They are
   * borrowed, and good while the variables in `changes` change, unless `write` says otherwise.
   */
  operands<const Exprs extends Expr[]>(
    exprs: Exprs,
    write: (expr: Expr, position: number) => Js = (expr) => this.value(expr),
    changes = NO_VARIABLES,
  ): { [Position in keyof Exprs]: Js } {
    const after = changesAfterEach(exprs, changes);
    const parts = exprs.map((expr, position) => this.aside(() => write(expr, position)));
    const lastWithLines = parts.findLastIndex(({ lines }) => lines.length > 0);
    return parts.map(({ lines, result }, position) => {
      this.append(lines);
      const expr = exprs[position] as Expr;
      const later = after[position] ?? NO_VARIABLES;
      const js = this.hold(result, expr, later);
      const isChanged = overlap(factsOf(expr).reads, later);
      if (!isChanged && this.isQuiet(expr)) return js;
      return position >= lastWithLines ? js : isChanged ? this.fixed(js) : this.atom(js);
    }) as { [Position in keyof Exprs]: Js };
  }

  /** The argument by which metered code tells the runtime where it is. */
  site(span: Span): string | undefined {
    return this.metered ? this.module.give({ definition: this.definition.id, span }) : undefined;
  }

  /** Counts steps, in metered code. A contract's count as work, where they aren't too few to matter. */
  step(steps: number | string, site: string | undefined, isBounded = typeof steps === "number"): void {
    if (!this.metered || steps === 0 || (this.frame.checking && isBounded)) return;
    if (this.frame.checking) this.line(`${METER}.at = ${site}; ${METER}.work(${steps});`);
    else this.line(`if ((${METER}.steps += ${steps}) > ${METER}.due) ${METER}.overrun(${site});`);
  }

  /** The value of a call that `waits`. */
  awaited(js: Js, waits: boolean): Js {
    const { waiting } = this.frame;
    if (!waits || !waiting) return js;
    waiting.yields = true;
    return { code: `yield ${tight(js, Level.choice)}`, level: Level.yield };
  }
}

export const dropping = (body: Body): Sink => ({ put: (js) => body.run(js) });

export const assigning = (body: Body, name: string): Sink => ({
  put: (js, expr) => {
    if (expr.type.kind === "never") body.run(js);
    else body.line(`${name} = ${js.code};`);
  },
});
