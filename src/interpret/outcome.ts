import type { Site } from "../diagnostics/diagnostic.ts";
import type { Expr, Local, Loop } from "../tree/expr.ts";
import type { Id } from "../tree/types.ts";

/** The faults that the verifier rules out. */
export type BugKind = "requires" | "ensures" | "invariant" | "assert" | "index" | "division" | "unwrap";
export type LimitKind = "steps" | "depth" | "memory" | "timeout" | "output";
export type FaultKind = BugKind | LimitKind | "hole" | "denied";

export interface Fault {
  kind: FaultKind;
  /**
   * What is to blame: the call for a `requires`, the literal, assignment or mutation for a struct's invariant,
   * the condition for an `ensures`, an `assert` or a loop's invariant, and otherwise the expression or place step.
   */
  at: Site;
  /** The condition that was false, where there is one. */
  clause?: Site;
  /** What was seen, in the program's terms: `index 3 of a list of length 3`, `result = -1`. */
  observed: string;
  /** The sites of the calls that led to `at`, innermost first. A long one is cut in the middle. */
  trace: Site[];
  /** The comparison that made `clause` false, from an interpreter that `showsSides`. */
  sides?: { at: Site; left: string; right: string };
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A finished value. Its forms are made on demand, since most runs need none. */
export interface Shown {
  json(): Json;
  /** As a literal, so a String is quoted. */
  literal(): string;
  /** Both forms, with each huge part cut at about `characters`. `omitted` counts the items and characters that the JSON lacks. */
  within(characters: number): { json: Json; literal: string; omitted: number };
}

export type Outcome = { steps: number } & (
  | { kind: "value"; value: Shown }
  | { kind: "thrown"; error: Id; value: Shown; at: Site }
  | { kind: "fault"; fault: Fault }
);

export interface Limits {
  steps: number;
  depth: number;
  /** The work that costs no steps, such as checking contracts or multiplying huge Ints, is held to this. */
  work?: number;
  timeoutMs?: number;
  /** No one value may be larger than `bytes`. `exceeded` is asked now and then whether all of them together are. */
  memory?: { bytes: number; exceeded(): boolean };
}

/** `limit` says nothing about the expression but that it is costly. */
export type Reading = boolean | number | bigint | "fault" | "limit";

/** The variables at one visit to a loop's head. It is read once its run is over. */
export interface Head {
  /** Of a pure Bool or Int. The variables that it binds, and the Ints `params`, have negative ids. */
  read(expr: Expr, limits: Limits, params?: Local[], args?: number[]): Reading;
}

/** Lets the verifier try guesses on real runs. */
export interface Observer {
  /** Called wherever the loop's invariants are due. */
  loopHead(loop: Loop, capture: () => Head): void;
}
