// What is known while one function, lambda or task is compiled: where its variables are in the frame.
import type { Site, Span } from "../diagnostics/diagnostic.ts";
import { type Descriptor, keep, type Value } from "../runtime/values.ts";
import type { Expr, Local } from "../tree/expr.ts";
import type { Program } from "../tree/program.ts";
import type { Id, Type } from "../tree/types.ts";
import type { Node } from "../tree/walk.ts";
import { type Descriptors, isGeneric } from "./descriptors.ts";
import { changesAfterEach, factsOf, mayBeOwned, NO_VARIABLES, overlap, union } from "./facts.ts";
import { andThen, type Code, type Flow, type Frame, readSlot, sequence, typeArgsOf, writeSlot } from "./flow.ts";
import type { Machine } from "./machine.ts";
import type { Moves, Ownership } from "./ownership.ts";

/** Checks some clauses, and blames `at` where that isn't the clause itself. */
export type Check = (frame: Frame, at?: Site) => void;

/** A compiled function. Natives and operations have only their contracts here. */
export interface Routine {
  frameSize: number;
  resultSlot: number;
  requires: Check | undefined;
  ensures: Check | undefined;
  /** Gives a value or waits. */
  body: Flow;
}

/** What all of a program's code shares. */
export interface Linker {
  program: Program;
  machine: Machine;
  descriptors: Descriptors;
  ownership: Ownership;
  checkLibraryContracts: boolean;
  /** The comparisons whose operands a fault shows. Absent where none are shown. */
  deciding?: WeakSet<Expr>;
  /** With `tail`, the node's value is its function's. */
  compile(scope: Scope, node: Node, tail: boolean): Flow;
  /** Compiled on first use. */
  routine(id: Id): Routine;
  /** Checks a struct's invariants; undefined where it has none. */
  invariantsOf(id: Id): ((value: Value, typeArgs: Descriptor[], at: Site) => void) | undefined;
}

/** Compiled operands, one for each expression. */
type Codes<Exprs extends Expr[]> = { [Position in keyof Exprs]: Code };

export class Scope {
  readonly machine: Machine;
  /** Slot 0 has the type arguments. */
  frameSize = 1;
  /** Where a `return` leaves its value. */
  readonly resultSlot: number;
  /** The variables that come from the parent's frame. */
  readonly captures: { local: Local; from: number; to: number }[] = [];
  /** The `var`s that a handler may change during any call here. They are kept whenever they are read. */
  volatile = NO_VARIABLES;
  /** Whether a `return` here may make a self tail call. */
  allowsTailCalls = false;
  /** Without it, nothing is moved. */
  moves: Moves | undefined;
  private readonly slots = new Map<number, number>();

  constructor(
    readonly linker: Linker,
    readonly definition: { id: Id; typeParams: string[] },
    params: Local[],
    private readonly parent?: Scope,
  ) {
    this.machine = linker.machine;
    this.moves = parent?.moves;
    for (const param of params) this.declare(param);
    this.resultSlot = this.temporary();
  }

  /** For a lambda or a task. */
  nested(params: Local[]): Scope {
    return new Scope(this.linker, this.definition, params, this);
  }

  site(span: Span): Site {
    return { definition: this.definition.id, span };
  }

  temporary(): number {
    return this.frameSize++;
  }

  declare(local: Local, slot = this.slots.get(local.id) ?? this.temporary()): number {
    this.slots.set(local.id, slot);
    return slot;
  }

  /** Whether the variable is in this frame already. */
  has(local: Local): boolean {
    return this.slots.has(local.id);
  }

  knows(local: Local): boolean {
    return this.has(local) || this.parent?.knows(local) === true;
  }

  slotOf(local: Local): number {
    const slot = this.slots.get(local.id);
    if (slot !== undefined) return slot;
    if (!this.parent) throw new Error(`${local.name} isn't declared in ${this.definition.id}`);
    const capture = { local, from: this.parent.slotOf(local), to: this.declare(local) };
    this.captures.push(capture);
    return capture.to;
  }

  flow(node: Node, tail = false): Flow {
    return this.linker.compile(this, node, tail);
  }

  /** For what nothing jumps out of and that can't wait, such as a contract. */
  code(expr: Expr): Code {
    return this.flow(expr) as Code;
  }

  /** The value, kept. */
  kept(expr: Expr, keeping: (value: Value) => Value = keep): Flow {
    const flow = this.flow(expr);
    if (!mayBeOwned(expr.type)) return flow;
    return factsOf(expr).signals ? (frame) => andThen(flow(frame), keeping) : (frame) => keeping(flow(frame) as Value);
  }

  /** The value, fit for a new owner. An observer's guesses may read any variable, so under one nothing is moved. */
  taken(expr: Expr): Flow {
    const { machine } = this;
    return this.kept(expr, this.moves?.isUnique(expr) ? (value) => (machine.observer ? keep(value) : value) : keep);
  }

  /** The value, still good after the variables in `changes` have changed. */
  held(expr: Expr, changes: ReadonlySet<number>): Flow {
    return overlap(factsOf(expr).reads, changes) ? this.kept(expr) : this.flow(expr);
  }

  /**
   * A node that evaluates `exprs` from left to right before anything else. `build` makes it from operands that never
   * signal: where one might, all are evaluated into the frame first. They are kept if `use` is "kept", and otherwise
   * borrowed, and good while the variables in `use` change.
   */
  operands<const Exprs extends Expr[]>(
    exprs: Exprs,
    build: (codes: Codes<Exprs>) => Flow,
    use: "kept" | ReadonlySet<number> = NO_VARIABLES,
  ): Flow {
    const after = use === "kept" ? [] : changesAfterEach(exprs, use);
    const flows = exprs.map((expr, index) => (after[index] ? this.held(expr, after[index]) : this.kept(expr)));
    return this.inOrder(exprs, flows, build as (codes: Code[]) => Flow);
  }

  /** As `operands`, where the caller has compiled them. */
  inOrder(exprs: Expr[], flows: Flow[], build: (codes: Code[]) => Flow): Flow {
    if (!exprs.some((expr) => factsOf(expr).signals)) return build(flows as Code[]);
    const slots = flows.map(() => this.temporary());
    return sequence(
      flows.map((flow, index) => writeSlot(slots[index] as number, flow)),
      build(slots.map(readSlot)),
    );
  }

  /** Compiles a part from which no tail call can be made, and in which more variables may be volatile. */
  enclosed<T>(compile: () => T, volatile = NO_VARIABLES): T {
    const before = { allowsTailCalls: this.allowsTailCalls, volatile: this.volatile };
    this.allowsTailCalls = false;
    this.volatile = union(this.volatile, volatile);
    const compiled = compile();
    Object.assign(this, before);
    return compiled;
  }

  descriptorsOf(types: Type[]): (frame: Frame) => Descriptor[] {
    const { descriptors } = this.linker;
    const { typeParams } = this.definition;
    if (!types.some(isGeneric)) {
      const fixed = types.map((type) => descriptors.of(type));
      return () => fixed;
    }
    const passedOn = types.every((type, index) => type.kind === "parameter" && type.name === typeParams[index]);
    if (passedOn && types.length === typeParams.length) return typeArgsOf;
    return (frame) => types.map((type) => descriptors.of(type, typeParams, typeArgsOf(frame)));
  }

  descriptorOf(type: Type): (frame: Frame) => Descriptor {
    const all = this.descriptorsOf([type]);
    return (frame) => all(frame)[0] as Descriptor;
  }
}
