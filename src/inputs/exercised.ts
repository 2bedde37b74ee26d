// What exercising a function takes and gives. It is plain data, so it can cross to a worker and back.
import type { Site } from "../diagnostics/diagnostic.ts";
import type { Fault } from "../interpret/outcome.ts";
import type { Expr } from "../tree/expr.ts";
import type { Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";

export interface ExerciseOptions {
  /** The program before a hole was filled. What goes wrong without reaching that hole is then `inherited`. */
  before?: Program;
  /** Calls to try first, such as the verifier's counterexamples. */
  suspects?: Expr[];
  /** Other functions whose examples are run too. */
  callers?: Id[];
  /** How many inputs to generate. */
  count?: number;
}

export type Defect =
  | { kind: "example"; example: Site; observed: string; fault?: Fault }
  | { kind: "fault" | "runaway"; call: Expr; fault: Fault };

export interface Exercised {
  /** The function's own examples that passed. */
  examples: number;
  /** Those that met a hole or a denied effect. */
  undecided: number;
  /** The generated inputs on which it returned or threw. */
  inputs: number;
  /** Of the passing examples, callers' included, and of those inputs, how many ran through the filled hole. */
  reached: { examples: number; inputs: number };
  failure?: Defect;
  inherited?: Defect;
}
