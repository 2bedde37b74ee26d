// The state of writing one Python function. In Mortise everything is an expression, and in Python it isn't, so a node
// is written in one of two ways: `into` writes statements that deliver its value somewhere, and `value` gives a Python
// expression, after writing whatever statements must come first. `operands` keeps the order of evaluation where a later
// operand needs statements, by saving the earlier ones in variables.
import { changesOf, factsOf, overlap } from "../../../interpret/facts.ts";
import type { Expr, Local, Statement } from "../../../tree/expr.ts";
import type { Definition, Program } from "../../../tree/program.ts";
import type { Id, Type } from "../../../tree/types.ts";
import { childrenOf } from "../../../tree/walk.ts";
import type { Globals } from "../globals.ts";
import { atom, type Code, call, isName, NONE } from "../text/code.ts";
import { jumps, type Line, neverEnds } from "../text/lines.ts";
import { descriptorOf, hintOf, isNativeKey, isScalar, mayBeNone } from "../types.ts";
import type { Analysis } from "./analysis.ts";
import type { Variables } from "./variables.ts";

/** What all the functions of a module share. */
export interface Unit {
  program: Program;
  globals: Globals;
  proved: ReadonlySet<Id>;
  needsTypes: ReadonlySet<Id>;
  /** The way to write each kind of node. */
  forms: {
    value(body: Body, expr: Expr): Code;
    into(body: Body, expr: Expr, target: Target): void;
    statement(body: Body, statement: Statement): void;
  };
}

/** `tail` where a call to the function itself may become a jump. */
export type Target = { kind: "discard" } | { kind: "assign"; name: string } | { kind: "return"; tail: boolean };
export const DISCARD: Target = { kind: "discard" };

/** Python's parser and compiler recurse, so an expression higher than this is cut into statements. */
const HIGHEST_EXPRESSION = 30;

export class Body {
  lines: Line[] = [];
  /** Variables that stand for a part of a `match`'s subject while a guard is written. */
  readonly aliases = new Map<number, Code>();
  /** The function that checks the `ensures` of a value on its way out. */
  ensured: string | undefined;
  returnsUnit = false;
  /** Where the function is a loop, so that its tail calls take no stack. */
  tailLoop: { flag?: string; jumps: number } | undefined;
  /** How many loops, and how many `try`s, `handle`s and scopes, are around what is being written. */
  loops = 0;
  enclosures = 0;
  /** The variable of the `parallel_scope` around. */
  tasks = "";
  private holders: string[] = [];
  private height = 0;

  constructor(
    readonly unit: Unit,
    readonly definition: Definition,
    readonly variables: Variables,
    readonly facts: Analysis,
    /** No fault can happen here, so nothing is checked. */
    public isProved: boolean,
  ) {}

  /** For a function inside this one. */
  nested(): Body {
    const inner = new Body(this.unit, this.definition, this.variables.nested(), this.facts, this.isProved);
    inner.tasks = this.tasks;
    inner.height = this.height;
    return inner;
  }

  get program(): Program {
    return this.unit.program;
  }

  get globals(): Globals {
    return this.unit.globals;
  }

  /** What follows a jump can't be reached, and is dropped. */
  write(...lines: Line[]): void {
    for (const line of lines) if (!jumps(this.lines.at(-1))) this.lines.push(line);
  }

  /** Keeps the statements that `write` makes apart. */
  apart<T>(write: () => T): [Line[], T] {
    const outer = this.lines;
    this.lines = [];
    const result = write();
    const { lines } = this;
    this.lines = outer;
    return [lines, result];
  }

  /** The statements of a block, whose variables end with it. */
  block(write: () => void): Line[] {
    const outer = this.holders;
    this.holders = [];
    const [lines] = this.variables.scoped(() => this.apart(write));
    const isLeft = lines.at(-1) === "break" || lines.at(-1) === "continue";
    if (isLeft || !neverEnds(lines)) lines.splice(lines.length - Number(isLeft), 0, ...this.letGo(this.holders));
    this.holders = outer;
    return lines;
  }

  /** A variable with this value would have a part of a `var` copied in each round, since it outlives its block. */
  mayCauseCopies(expr: Expr): boolean {
    return this.loops > 0 && !isScalar(expr.type) && overlap(factsOf(expr).reads, this.facts.changedInPlace);
  }

  /** The variables are given a value that comes from `source`. */
  hold(locals: Local[], source: Expr): void {
    if (!this.mayCauseCopies(source)) return;
    for (const local of locals) if (!isScalar(local.type)) this.holders.push(this.variables.nameOf(local));
  }

  letGo(names: string[]): Line[] {
    return names.length > 0 ? [[...new Set(names), this.globals.runtime("_NOTHING")].join(" = ")] : [];
  }

  value(expr: Expr): Code {
    const outer = this.height;
    this.height = 0;
    const code = this.unit.forms.value(this, expr);
    const isTooHigh = this.height >= HIGHEST_EXPRESSION;
    this.height = Math.max(outer, isTooHigh ? 0 : this.height + 1);
    return isTooHigh ? this.save(code) : code;
  }

  into(expr: Expr, target: Target): void {
    this.unit.forms.into(this, expr, target);
  }

  deliver(code: Code, target: Target): void {
    if (target.kind === "assign") this.write(`${target.name} = ${code.text}`);
    else if (target.kind === "discard") this.write(...(code === NONE || isName(code) ? [] : [code.text]));
    else if (this.ensured) this.write(`return ${call(this.ensured, code).text}`);
    else this.write(code === NONE && this.returnsUnit ? "return" : `return ${code.text}`);
  }

  save(code: Code, wish = "value"): Code {
    const name = this.variables.temporary(wish);
    this.write(`${name} = ${code.text}`);
    return atom(name);
  }

  /** The value as a name, which can be used more than once. */
  named(expr: Expr, wish: string): Code {
    const code = this.value(expr);
    return isName(code) ? code : this.save(code, wish);
  }

  /** It can't fail and does nothing, and its value stays the same while `changes` change. */
  isInert(expr: Expr, changes: ReadonlySet<number>): boolean {
    const { reads } = factsOf(expr);
    return isHarmless(expr) && !overlap(reads, changes) && !overlap(reads, this.facts.volatile);
  }

  operands<const T extends readonly Expr[]>(exprs: T): { [K in keyof T]: Code } {
    const parts = exprs.map((expr) => this.apart(() => this.value(expr)));
    const last = parts.findLastIndex(([lines]) => lines.length > 0);
    const codes = parts.map(([lines, code], position) => {
      this.write(...lines);
      const expr = exprs[position] as Expr;
      const canWait = position >= last || code === NONE || this.isInert(expr, changesOf(exprs.slice(position + 1)));
      return canWait ? code : this.save(code);
    });
    return codes as { [K in keyof T]: Code };
  }

  read(local: Local): Code {
    return this.aliases.get(local.id) ?? atom(this.variables.nameOf(local));
  }

  /** A call of something in the runtime, or of one of Python's own functions. */
  call(name: string, ...args: Code[]): Code {
    return call(this.globals.runtime(name), ...args);
  }

  hint(type: Type): string {
    return hintOf(this.globals, type);
  }

  descriptor(type: Type): Code {
    const { id, typeParams } = this.definition;
    return descriptorOf(this.globals, type, this.unit.needsTypes.has(id) ? typeParams : []);
  }

  /** What a call of the definition `id` passes after its arguments. */
  descriptorsFor(id: Id, typeArgs: Type[]): Code[] {
    return this.unit.needsTypes.has(id) ? typeArgs.map((type) => this.descriptor(type)) : [];
  }

  /** A value as a key of a map or an item of a set. */
  key(code: Code, type: Type): Code {
    return isNativeKey(this.program, type) ? code : this.call("_key", code);
  }

  /** The `x` of what is known to be `some(x)`. */
  inside(code: Code, inner: Type): Code {
    return mayBeNone(inner) ? this.call("_inside", code) : code;
  }
}

/** It can't fail, has no effect, and is cheap enough to be written twice. */
export function isHarmless(expr: Expr): boolean {
  if (expr.kind === "binary" && !("+-*".includes(expr.operator) && ["int", "float"].includes(expr.type.kind)))
    return false;
  if (expr.kind === "call" && !/^@\w+\.len$/.test(expr.callee)) return false;
  const isSimple = /^(int|float|bool|string|unit|none|some|local|field|item|tuple|unary|binary|call)$/.test(expr.kind);
  return isSimple && (childrenOf(expr) as Expr[]).every(isHarmless);
}
