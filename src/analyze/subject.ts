import type { FunctionDefinition, Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import type { Solver } from "../verify/smt/solver.ts";

/** A function that is being looked at. */
export interface Subject {
  solver: Solver;
  program: Program;
  definition: FunctionDefinition;
  /** The callees that are proved to end. */
  ending: ReadonlySet<Id>;
}
