// The data of the cost algebra: unknown integers, linear forms over them, and bounds made of those.
import type { Span } from "../../diagnostics/diagnostic.ts";

/** Why something has no bound. The span is in the function that is being analysed. */
export interface Obstacle {
  kind: "loop" | "recursion" | "size" | "call" | "hole" | "complex";
  span?: Span;
  /** For a `call`: the callee's name. */
  name?: string;
  /** A bound came back to itself. Any other obstacle explains more. */
  isCircular?: true;
}

export type Sign = 1 | -1;

/** An integer that a run would know: an Int, a length, a number of rounds. A later one has a greater id. */
export interface Atom {
  readonly id: number;
  readonly least: number;
  readonly most: number;
  /** What to blame if nothing bounds it. */
  readonly origin: Obstacle;
  /** A bound on `sign * atom` in older atoms, for what linear facts can't say. */
  limit?: (sign: Sign) => Bound;
  /** It is at most the greatest of these, each of which has facts of its own. */
  among?: { value: Linear; facts: Facts }[];
  /** Where the divisor is positive, it is at most `whole / divisor + 1`. */
  fraction?: { whole: Bound; divisor: Linear };
  remainderOf?: [dividend: Linear, divisor: Linear];
}

/** The parts are in the order of their ids, and none is zero. */
export interface Linear {
  readonly parts: readonly (readonly [Atom, number])[];
  readonly constant: number;
}

/** Forms that are known to be at least zero, newest first. `born` is the first id that was free when one was added. */
export type Facts = { readonly form: Linear; readonly born: number; readonly rest: Facts } | undefined;

/** Never negative, and never smaller when a part of it grows. Equal factors have equal keys. */
export type Factor = { readonly key: string } & (
  | { kind: "positive"; of: Linear }
  /** In base 2, and at least 1. */
  | { kind: "log"; of: Bound }
  /** The base counts as at least 1. */
  | { kind: "power"; base: Bound; exponent: Bound }
  | { kind: "least"; options: Bound[] }
  /** A constant that isn't known here. */
  | { kind: "symbol"; name: string }
  | { kind: "unknown"; obstacle: Obstacle }
);

export interface Term {
  readonly key: string;
  readonly coefficient: number;
  readonly powers: readonly (readonly [Factor, number])[];
  /** The loop or call that it comes from. */
  readonly at?: Span;
}

/** A sum. The empty one is zero. */
export type Bound = readonly Term[];
