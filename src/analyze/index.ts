// The parts of `analyze` that need the solver, and so run in its worker.
import type { Expr } from "../tree/expr.ts";
import { functionOf, type Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import type { Solver } from "../verify/smt/solver.ts";
import type { Failure } from "../verify/verdict.ts";
import { type DeadBranch, deadBranches } from "./dead-branches.ts";
import { type Suggestion, suggestRequires } from "./suggest.ts";
import { constantThatFits } from "./weak-contract.ts";

export interface Question {
  id: Id;
  /** The functions that are proved to end. */
  ending: Set<Id>;
  /** With this, the question is what would exclude it. Without, it is what else is worth a warning. */
  failure?: Failure;
}

export interface Answer {
  suggestions?: Suggestion[];
  dead?: DeadBranch[];
  constant?: Expr;
}

export function answer(program: Program, { id, ending, failure }: Question, solver: Solver): Answer {
  const subject = { solver, program, definition: functionOf(program, id), ending };
  if (failure) return { suggestions: suggestRequires(subject, failure) };
  return { dead: deadBranches(subject), constant: constantThatFits(subject) };
}
