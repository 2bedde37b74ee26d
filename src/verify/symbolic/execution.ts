// Symbolic execution: the state that all its parts share.
//
// A function is run once, on unknown arguments, down all its branches. The `path` says when the present point is
// reached, and where branches meet their values are merged. On the way two lists grow:
//
// - Facts, each guarded by the path on which it arose. Whatever a real run does, the made-up symbols can be given
//   values that make every fact true, as long as no earlier obligation was broken.
// - Obligations: what must hold at a point, given only the facts from before that point.
//
// So the first fault of any real run breaks an obligation, and if the solver proves them all there is none.
import type { Site, Span } from "../../diagnostics/diagnostic.ts";
import type { Expr, Local, Loop } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import { type Id, substitute, type Type, type TypeBindings } from "../../tree/types.ts";
import { and, implies, ite, not, or, TRUE } from "../smt/logic.ts";
import { forAllAt } from "../smt/quantifier.ts";
import type { Facts } from "../smt/session.ts";
import { isSame, type Sort, type Term, variable } from "../smt/term.ts";
import { Theory } from "../theory/theory.ts";
import { Unmodelled } from "../unmodelled.ts";
import type { ObligationKind } from "../verdict.ts";

/** Clauses that stand beside the written ones. */
export interface Hints {
  invariants: ReadonlyMap<Loop, Expr[]>;
  measures: ReadonlyMap<Loop | Id, Expr[]>;
  /** What was proved of all results of a function that is read by its definition. */
  promises: ReadonlyMap<Id, Expr[]>;
}

/** For inference to fill. */
export const noHints = () => ({
  invariants: new Map<Loop, Expr[]>(),
  measures: new Map<Loop | Id, Expr[]>(),
  promises: new Map<Id, Expr[]>(),
});

/** Lets inference ask its own questions at the points where invariants and measures matter. */
export interface Probe {
  /** Before each expression is evaluated. */
  visit?(run: Execution, expr: Expr): void;
  /** Where the invariants are due: on entering the loop, and after each round. */
  arrive?(run: Execution, loop: Loop): void;
  /** At the head, where they are known. What it returns is called after a round. */
  begin?(run: Execution, loop: Loop): (() => void) | undefined;
  /** At a call within the recursive group. `measure` evaluates an expression over the callee's parameters. */
  recurse?(run: Execution, callee: FunctionDefinition, measure: (expr: Expr) => Term): void;
}

export interface Setting {
  program: Program;
  /** The functions that are verified together, because they can reach each other. */
  group: ReadonlySet<Id>;
  mustTerminate: boolean;
  /** Whether a function outside the group is known to terminate. */
  terminates(id: Id): boolean;
  hints: Hints;
  /** How often a recursive function's definition or contract is unfolded within itself. */
  fuel: number;
  /** To look for an input rather than a proof: loops run at most this often, and every callee is read by its body. */
  unroll?: number;
  probe?: Probe;
}

export interface Obligation {
  kind: ObligationKind;
  at: Site;
  clause?: Site;
  facts: Facts | undefined;
  path: readonly Term[];
  /** On that path, the condition holds. */
  goal: Term;
  /** The loops whose invariants it has to go by, the latest first. */
  loops: Loop[];
  /** It comes from an inferred invariant, not from the program. */
  isInferred?: boolean;
}

export interface State {
  path: readonly Term[];
  values: ReadonlyMap<number, Term>;
}

export interface Exit {
  state: State;
  value: Term;
}

export interface Thrown extends Exit {
  error: Id;
}

export interface Frame {
  definition: Id;
  types: TypeBindings;
  /**
   * What becomes of a condition that code needs. In `check` it is an obligation. In `trust` it is known to hold: the
   * code is a callee's, which is verified by itself. In `narrow` nobody vouches for it, so it joins the path.
   */
  mode: "check" | "trust" | "narrow";
  fuel: number;
  /** The callees whose contracts or bodies are being read, outermost first. */
  unfolding: readonly Id[];
  /** The structs whose invariants are being assumed. */
  assuming: readonly Id[];
  /** The variables that an arm of an enclosing `handle` assigns to, so that any effect may change them. */
  handled: readonly Local[];
  /** The rounds of the enclosing loops that are run one by one, multiplied. */
  copies: number;
  returns: Exit[];
  throws: Thrown[];
  breaks: Exit[];
  continues: Exit[];
  /** While set, obligations go here and aren't assumed afterwards: they belong to a guess. */
  collect?: Term[];
  isInferred?: boolean;
}

/** A call about which less is known than its code would tell. */
export interface BlindSpot {
  term: Term;
  callee: Id;
}

/** Thrown where no run goes on, as after a `return`. It is caught where paths branch. */
const DEAD_END = Symbol("dead end");
const MOST_STEPS = 60_000;

export class Execution {
  readonly theory: Theory;
  readonly obligations: Obligation[] = [];
  readonly blindSpots: BlindSpot[] = [];
  /** The loops that were cut at their invariants so far, the latest first. */
  loops: Loop[] = [];
  facts: Facts | undefined;
  state: State = { path: [], values: new Map() };
  frame: Frame;
  /** The function's own measure, on entry. */
  measure: Term[] = [];
  /** Counts the calls that may never return. */
  riskyCalls = 0;
  /** Whether more fuel would have told more about some call. */
  isOutOfFuel = false;
  /** Where each call's facts were already stated. */
  unfolded = new Map<string, { path: readonly Term[]; depth: number }>();
  private binders: Term[] = [];
  private readonly triggers = new Map<Facts, Term | undefined>();
  private steps = 0;

  constructor(
    readonly setting: Setting,
    readonly definition: FunctionDefinition,
    types: TypeBindings,
    private readonly evaluator: (run: Execution, expr: Expr) => Term,
  ) {
    this.theory = new Theory(setting.program);
    const lists = { unfolding: [], assuming: [], handled: [], returns: [], throws: [], breaks: [], continues: [] };
    this.frame = { definition: definition.id, types, mode: "check", fuel: setting.fuel, copies: 1, ...lists };
  }

  evaluate(expr: Expr): Term {
    if (++this.steps > MOST_STEPS) throw new Unmodelled("a function of this size, with all that it calls");
    this.setting.probe?.visit?.(this, expr);
    return this.evaluator(this, expr);
  }

  /** Whether optional work, such as unfolding a call on literals, is still affordable. */
  get hasRoom(): boolean {
    return this.steps < MOST_STEPS / 6;
  }

  get isUnderBinder(): boolean {
    return this.binders.length > 0;
  }

  typeOf({ type }: { type: Type }): Type {
    return substitute(type, this.frame.types);
  }

  site(span: Span): Site {
    return { definition: this.frame.definition, span };
  }

  get(local: Local): Term {
    const value = this.state.values.get(local.id);
    if (!value) throw new Error(`\`${local.name}\` has no value here`);
    return value;
  }

  set(local: Local, value: Term): void {
    this.state = { path: this.state.path, values: new Map(this.state.values).set(local.id, value) };
  }

  /** A value about which nothing is known. Under a binder it is one for each value of the bound variables. */
  fresh(sort: Sort): Term {
    const sorts = this.binders.map((binder) => binder.sort);
    return this.theory.vocabulary.fun("v", sorts, sort)(...this.binders);
  }

  /** Goes on only where `condition` holds. */
  narrow(condition: Term): void {
    if (condition.constant === false) this.stop();
    if (condition.constant !== true) this.state = { ...this.state, path: [...this.state.path, condition] };
  }

  stop(): never {
    throw DEAD_END;
  }

  /** Leaves by one of the frame's ways out. */
  leave(exits: Exit[], value: Term): never {
    exits.push({ state: this.state, value });
    return this.stop();
  }

  /** `trigger` is the term that the fact is about, for when it has to be quantified. */
  assume(fact: Term, trigger?: Term): void {
    const term = implies(and(...this.state.path), fact);
    if (term.constant === true) return;
    this.facts = { term, older: this.facts };
    this.triggers.set(this.facts, trigger);
  }

  /** The code faults unless `condition` holds. */
  need(kind: ObligationKind, condition: Term, at: Site, clause?: Site): void {
    const { mode, collect, isInferred } = this.frame;
    if (mode === "narrow") this.narrow(condition);
    if (mode !== "check") return;
    const goal = implies(and(...this.state.path), condition);
    if (collect) {
      collect.push(goal);
      return;
    }
    this.obligations.push({
      kind,
      at,
      clause,
      facts: this.facts,
      path: this.state.path,
      goal,
      loops: this.loops,
      isInferred,
    });
    // Each fault is then reported once, and a proved `assert` helps with what follows.
    if (goal.constant !== true && kind !== "termination") this.facts = { term: goal, older: this.facts };
  }

  within<T>(changes: Partial<Frame>, body: () => T): T {
    const outer = this.frame;
    this.frame = { ...outer, ...changes };
    try {
      return body();
    } finally {
      this.frame = outer;
    }
  }

  /** Runs `body` on other variables, such as a callee's. What it adds to the path stays. */
  withValues<T>(values: ReadonlyMap<number, Term>, changes: Partial<Frame>, body: () => T): T {
    const outer = this.state.values;
    this.state = { path: this.state.path, values };
    const result = this.within({ handled: [], ...changes }, body);
    this.state = { path: this.state.path, values: outer };
    return result;
  }

  /** Where `body` ends up when it is run from here under `condition`: one exit, or none. The present state is kept. */
  attempt(condition: Term, body: () => Term): Exit[] {
    const before = this.state;
    try {
      this.narrow(condition);
      const value = body();
      return [{ state: this.state, value }];
    } catch (thrown) {
      if (thrown !== DEAD_END) throw thrown;
      return [];
    } finally {
      this.state = before;
    }
  }

  /** Runs `body` for its facts and obligations alone. */
  aside(condition: Term, body: () => unknown): void {
    this.attempt(condition, () => {
      body();
      return TRUE;
    });
  }

  branch(condition: Term, yes: () => Term, no: () => Term): Term {
    return this.join([...this.attempt(condition, yes), ...this.attempt(not(condition), no)]);
  }

  /** Goes on from whichever of the exits was taken. No two of them can be. */
  join(exits: Exit[]): Term {
    if (exits.length === 0) this.stop();
    const { state, value } = exits.reduceRight((later, earlier) => merge(earlier, later));
    this.state = state;
    return value;
  }

  /** What an exit's path has beyond the present one. */
  condition({ state }: Exit): Term {
    return and(...state.path.slice(sharedLength(state.path, this.state.path)));
  }

  /**
   * Runs `body` once for all values of some new variables, as for a quantifier or a lambda, and keeps its facts for
   * all of them. No real run need ever get there: so if a call in it may not return, what follows from its returning
   * (which can be `false`) is dropped.
   */
  forAll<T>(sorts: Sort[], body: (variables: Term[]) => T, keepFacts = true, ifItEnds?: Term): T {
    const { binders, facts, unfolded, riskyCalls, state } = this;
    const variables = sorts.map((sort, index) => variable(binders.length + index, sort));
    this.binders = [...binders, ...variables];
    this.unfolded = new Map(unfolded);
    const result = body(variables);
    const learned: Facts[] = [];
    for (let link = this.facts; link && link !== facts; link = link.older) learned.unshift(link);
    Object.assign(this, { binders, facts, unfolded, state });
    const isRisky = this.riskyCalls !== riskyCalls;
    if (!keepFacts || (isRisky && !ifItEnds)) return result;
    for (const link of learned.filter((fact) => this.triggers.has(fact))) {
      const trigger = this.triggers.get(link);
      const term = forAllAt(variables, isRisky && ifItEnds ? implies(ifItEnds, link.term) : link.term, trigger);
      this.facts = { term, older: this.facts };
      this.triggers.set(this.facts, isSame(term, link.term) ? trigger : undefined);
    }
    return result;
  }
}

export function sharedLength(a: readonly Term[], b: readonly Term[]): number {
  const differing = a.findIndex((term, index) => term.text !== b[index]?.text);
  return differing < 0 ? a.length : differing;
}

function merge(first: Exit, second: Exit): Exit {
  const shared = sharedLength(first.state.path, second.state.path);
  const [ours, theirs] = [first.state.path.slice(shared), second.state.path.slice(shared)];
  const [taken, ...afterwards] = ours;
  // After `if c`, `c` alone tells the two apart.
  const isFork = taken && theirs[0] && isSame(not(taken), theirs[0]);
  const choice = isFork ? taken : and(...ours);
  const reached = isFork ? ite(taken, and(...afterwards), and(...theirs.slice(1))) : or(choice, and(...theirs));
  const values = new Map<number, Term>();
  for (const [id, value] of first.state.values) {
    const other = second.state.values.get(id);
    if (other) values.set(id, ite(choice, value, other));
  }
  const path = [...first.state.path.slice(0, shared), ...(reached.constant === true ? [] : [reached])];
  return { state: { path, values }, value: ite(choice, first.value, second.value) };
}
