// Asks the solver for the obligations of an execution.

import { not } from "./smt/logic.ts";
import type { Answer, Session } from "./smt/session.ts";
import { withSession } from "./smt/session.ts";
import type { Solver } from "./smt/solver.ts";
import { FloatSort, subterms } from "./smt/term.ts";
import type { Execution, Obligation } from "./symbolic/execution.ts";

import type { Executed } from "./symbolic/function.ts";

/** In the solver's own count of work. Nearly every true obligation needs less than a tenth of `usual`. */
export const EFFORT = { quick: 60_000, usual: 200_000, floats: 4_000_000 };

export interface Unproved {
  obligation: Obligation;
  answer: Answer;
}

/** Floats are decided bit by bit, which takes many cheap steps. */
export function effortFor({ goal }: Pick<Obligation, "goal">, otherwise: number): number {
  return subterms([goal]).some((term) => term.sort === FloatSort) ? EFFORT.floats : otherwise;
}

function ask(session: Session, obligation: Obligation, effort: number, tactic?: string): Answer {
  const { facts, goal } = obligation;
  if (goal.constant === true) return "impossible";
  return session.check({ facts, claims: [not(goal)], effort: effortFor(obligation, effort), tactic });
}

export function findUnproved(solver: Solver, run: Execution, effort = EFFORT.usual): Unproved[] {
  if (run.obligations.every(({ goal }) => goal.constant === true)) return [];
  return withSession(solver, run.theory.vocabulary, "", (session) =>
    run.obligations.flatMap((obligation) => {
      const answer = ask(session, obligation, effort);
      return answer === "impossible" ? [] : [{ obligation, answer }];
    }),
  );
}

export function isVacuous(solver: Solver, { run, entry }: Executed): boolean {
  if (!entry) return false;
  const { facts } = entry;
  const isImpossible = (session: Session) =>
    session.check({ facts, claims: [], effort: EFFORT.quick }) === "impossible";
  return facts !== undefined && withSession(solver, run.theory.vocabulary, "", isImpossible);
}

/** Other ways to the same question: the solver's own choice of method, instances from models, its older arithmetic. */
const STRATEGIES = [
  { options: "", tactic: "(check-sat-using (then simplify propagate-values solve-eqs default))" },
  {
    options:
      "(set-option :smt.mbqi true)(set-option :smt.mbqi.max_iterations 12)(set-option :smt.qi.eager_threshold 24)",
  },
  { options: "(set-option :smt.arith.solver 2)(set-option :smt.random_seed 7)" },
];

export function provesWithMoreEffort(solver: Solver, run: Execution, obligation: Obligation): boolean {
  return STRATEGIES.some(({ options, tactic }) =>
    withSession(
      solver,
      run.theory.vocabulary,
      options,
      (session) => ask(session, obligation, EFFORT.usual, tactic) === "impossible",
    ),
  );
}
