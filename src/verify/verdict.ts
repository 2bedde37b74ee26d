import type { Site } from "../diagnostics/diagnostic.ts";
import type { BugKind } from "../interpret/outcome.ts";
import type { Expr } from "../tree/expr.ts";
import type { Id } from "../tree/types.ts";

export type Status = "proved" | "conditional" | "refuted" | "vacuous" | "open" | "unknown";
export type ObligationKind = BugKind | "termination";

export interface Counterexample {
  /** A call of the function on literals. The interpreter has run it and seen the fault. */
  call: Expr;
  observed: string;
}

export interface Failure {
  kind: ObligationKind;
  at: Site;
  /** The contract clause that is at stake, where there is one. */
  clause?: Site;
  counterexample?: Counterexample;
}

/** A clause that the verifier found by itself. */
export interface Inferred {
  keyword: "invariant" | "decreases";
  expressions: Expr[];
  /** The loop's position among the function's; absent for the measure of a recursive function. */
  loop?: number;
}

export interface Verdict {
  id: Id;
  status: Status;
  obligations: number;
  failures: Failure[];
  /** What the proof leans on that isn't proved itself. */
  assumes: Id[];
  inferred: Inferred[];
  /** Of an `open` function: what holds of the runs that have met no hole yet. */
  provisional?: Inferred[];
  reason?: string;
  suggestion?: string;
}
