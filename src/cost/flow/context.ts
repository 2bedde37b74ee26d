// What the walk over one function's body shares: the program, the ways out that were met, and the walker itself.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Expr } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import { type Id, substitute, type Type } from "../../tree/types.ts";
import { blamed, steps } from "../algebra/bound.ts";
import { spend } from "../algebra/effort.ts";
import { constant, minus, scale, shift } from "../algebra/linear.ts";
import type { Atom, Bound, Linear, Obstacle, Sign } from "../algebra/terms.ts";
import { elementOf, measuresOf } from "./measures.ts";
import { charged, fewer, type InnerCall, knowing, MOST_PATHS, type Outcome, type Path, provided } from "./paths.ts";
import { anyValue, EMPTY, FALSE, type Frame, measure, membership, TRUE, type Value } from "./values.ts";

/** What callers know of a function, in the atoms of `params`. */
export interface Summary {
  params: Value[];
  /** What a call takes, its own step included. */
  inferred: Bound;
  /** What a caller is charged: at least the declared bound. */
  charge: Bound;
  /** The charge is the declared bound alone, since the inferred one is unknown or above it. */
  isTrusted: boolean;
  result(): ResultSummary | undefined;
}

/** The atoms of `value` that are no parameter's are the keys of `limits`. */
export interface ResultSummary {
  value: Value;
  facts: Linear[];
  limits: ReadonlyMap<Atom, Record<Sign, Bound>>;
}

export interface Callees {
  summaryOf(id: Id, typeArgs: Type[]): Summary;
  /** It is in no cycle of calls, so its body can be read in place of a call. */
  isAcyclic(id: Id): boolean;
}

/** A `stop` is a path that ends in a fault, in a caller's arm, or never: only its cost matters. */
export interface Exit {
  kind: "return" | "break" | "continue" | "throw" | "stop";
  path: Path;
  value: Value;
}

export type Outcomes = readonly Outcome[];

export interface Branches {
  yes: Path[];
  no: Path[];
}

export const armSymbol = (effect: Id): string => `arm ${effect}`;
export const holeSymbol = (name: string): string => `hole ${name}`;

export class Context {
  exits: Exit[] = [];
  /** Inside a `handle` or a `parallel_scope`, where any call with effects may end in an error. */
  interruptions = 0;
  /** What is supposed of an inner call once it has returned. */
  supposed: (call: InnerCall) => Linear[] = () => [];
  /** Inside a loop whose rounds are read one by one. */
  isUnrolling = false;
  /** Atoms that stand for a function of older ones, such as a product, so that it is the same atom each time. */
  readonly named = new Map<string, Linear>();
  /** The parts of recursive values, for the same reason. */
  readonly unfolded = new WeakMap<Value, Map<string, Value>>();
  /** The element that a loop's counter is at, by collection and index. */
  readonly visited = new WeakMap<Value, { index: Linear; element: Value }[]>();
  /** The `filter`s of each list. */
  readonly filters = new WeakMap<Value, { test: Value; length: Linear }[]>();
  /** What a `requires forall` says of each element of a parameter. */
  readonly promised = new Map<Value, ((path: Path, element: Value) => Path)[]>();
  private ghosts = 0;

  constructor(
    readonly program: Program,
    readonly callees: Callees,
    /** The recursive group that is being solved. */
    readonly group: ReadonlySet<Id>,
    public frame: Frame,
    private readonly walker: (cx: Context, expr: Expr, path: Path) => Outcomes,
  ) {}

  evaluate(expr: Expr, path: Path): Outcomes {
    spend(2);
    return fewer(this.walker(this, expr, path));
  }

  /** Left to right. */
  operands(exprs: readonly Expr[], path: Path): [Path, Value[]][] {
    let done: [Path, Value[]][] = [[path, []]];
    for (const expr of exprs) {
      const room = Math.max(1, Math.floor(MOST_PATHS / done.length));
      done = done.flatMap(([before, values]) => {
        const outcomes = fewer(this.evaluate(expr, before), room);
        if (outcomes.length !== 1)
          return outcomes.map(([after, value]): [Path, Value[]] => [after, [...values, value]]);
        const [[after, value]] = outcomes as [Outcome];
        values.push(value);
        return [[after, values]];
      });
    }
    return done;
  }

  test(expr: Expr, path: Path): Branches {
    const { yes, no } = branchesOf(this.evaluate(expr, path));
    return { yes: fewerPaths(yes), no: fewerPaths(no) };
  }

  leave(kind: Exit["kind"], path: Path, value = EMPTY): [] {
    this.exits.push({ kind, path, value });
    return [];
  }

  /** Runs `work`, and hands over the exits that it met. */
  collect<T>(work: () => T): [T, Exit[]] {
    const outer = this.exits;
    this.exits = [];
    const result = work();
    const met = this.exits;
    this.exits = outer;
    return [result, met];
  }

  inFrame<T>(frame: Frame, work: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    const result = work();
    this.frame = outer;
    return result;
  }

  /** The id of a variable that the program doesn't have. */
  ghost(): number {
    return --this.ghosts;
  }

  typeOf(type: Type): Type {
    return substitute(type, this.frame.types);
  }

  measures(type: Type): string[] {
    return measuresOf(this.program, this.typeOf(type));
  }

  site(span: Span): Span {
    return this.frame.call?.span ?? span;
  }

  obstacle(kind: Obstacle["kind"], span: Span): Obstacle {
    const { call } = this.frame;
    return call && kind === "loop" ? { kind: "call", ...call } : { kind, span: this.site(span) };
  }

  any(type: Type, span: Span, kind: Obstacle["kind"] = "size"): Value {
    return anyValue(this.program, this.typeOf(type), this.obstacle(kind, span));
  }

  pay(path: Path, cost: Bound | number, span: Span): Path {
    return charged(path, blamed(typeof cost === "number" ? steps(cost) : cost, this.site(span)));
  }

  /** Some element of a collection of that type, or a character of a string. */
  element(path: Path, collection: Value, type: Type, span: Span): Outcome {
    if (type.kind === "string") return [path, { sizes: new Map([["len", constant(1)]]) }];
    const element = this.any(elementOf(type), span);
    const holding = knowing(path, ...membership(collection, element));
    return [
      (this.promised.get(collection) ?? []).reduce((known, promise) => promise(known, element), holding),
      element,
    ];
  }
}

export const rootFrame = (definition: FunctionDefinition, types: Frame["types"]): Frame => ({
  definition,
  types,
  volatile: new Set(),
  depth: 0,
});

export const withValue = (paths: readonly Path[], value = EMPTY): Outcome[] => paths.map((path) => [path, value]);
export const pathsOf = (outcomes: Outcomes): Path[] => outcomes.map(([path]) => path);
export const fewerPaths = (paths: readonly Path[], most?: number): Path[] => pathsOf(fewer(withValue(paths), most));

export const truthOf = ({ yes, no }: Branches): Outcome[] => [...withValue(yes, TRUE), ...withValue(no, FALSE)];

/** Where the form is at least zero, and where it isn't. */
export function split(path: Path, form: Linear): Branches {
  const yes = provided(path, form);
  return yes.length === 0 ? { yes, no: [path] } : { yes, no: provided(path, shift(scale(form, -1), -1)) };
}

export const splitOnFlag = (path: Path, value: Value, key: string): Branches =>
  split(path, shift(measure(value, key), -1));

export const allOf = (branches: Branches[]): Branches => ({
  yes: branches.flatMap(({ yes }) => yes),
  no: branches.flatMap(({ no }) => no),
});

export const branchesOf = (outcomes: Outcomes): Branches =>
  allOf(outcomes.map(([path, value]) => splitOnFlag(path, value, "bool")));

export function splitOnEqual(path: Path, a: Linear, b: Linear): Branches {
  const gap = minus(a, b);
  const opposite = scale(gap, -1);
  return {
    yes: provided(path, gap, opposite),
    no: [...provided(path, shift(gap, -1)), ...provided(path, shift(opposite, -1))],
  };
}
