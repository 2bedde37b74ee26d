// The parts of `analyze` that need the solver, and so run in its worker.
import { StandInInterpreter } from "../inputs/stand-ins.ts";
import type { Expr } from "../tree/expr.ts";
import { functionOf, type Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { Refuter } from "../verify/refute/refuter.ts";
import { plainSetting } from "../verify/settings.ts";
import type { Solver } from "../verify/smt/solver.ts";
import type { Failure } from "../verify/verdict.ts";
import { type DeadBranch, deadBranches } from "./dead-branches.ts";
import { type Suggestion, suggestRequires } from "./suggest.ts";
import { constantThatFits } from "./weak-contract.ts";

export type Topic =
  | { kind: "warnings" }
  /** The verifier replays no call that needs a handler. */
  | { kind: "faults-with-stand-ins" }
  | { kind: "remedies"; failure: Failure };

export interface Question {
  id: Id;
  /** The functions that are proved to end. */
  ending: Set<Id>;
  topic: Topic;
}

export interface Answer {
  dead?: DeadBranch[];
  constant?: Expr;
  failures?: Failure[];
  suggestions?: Suggestion[];
}

const INPUTS = 200;

export function answer(program: Program, { id, ending, topic }: Question, solver: Solver): Answer {
  const definition = functionOf(program, id);
  const subject = { solver, program, definition, ending };
  switch (topic.kind) {
    case "warnings":
      return { dead: deadBranches(subject), constant: constantThatFits(subject) };
    case "remedies":
      return { suggestions: suggestRequires(subject, topic.failure) };
    case "faults-with-stand-ins": {
      const refuter = new Refuter(program, new StandInInterpreter(program), definition);
      if (!refuter.tryGenerated(INPUTS))
        refuter.tryModels(solver, plainSetting(program, definition, ending), () => true);
      return { failures: refuter.failures };
    }
  }
}
