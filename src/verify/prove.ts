// Asks the solver for the obligations of an execution.

import { hasFloatArithmetic } from "./smt/float-order.ts";
import { not } from "./smt/logic.ts";
import type { Answer, Manner, Session } from "./smt/session.ts";
import { listFacts, withSession } from "./smt/session.ts";
import type { Solver } from "./smt/solver.ts";
import { degreeOf, FloatSort, subterms, type Term } from "./smt/term.ts";
import { TIER } from "./smt/vocabulary.ts";
import type { Execution, Obligation } from "./symbolic/execution.ts";

import type { Executed } from "./symbolic/function.ts";

/** In the solver's own count of work. Nearly every true obligation needs less than a tenth of `usual`. */
export const EFFORT = { glance: 20_000, quick: 60_000, usual: 200_000, floats: 4_000_000 };

export interface Unproved {
  obligation: Obligation;
  answer: Answer;
}

/** Exact floats take many cheap steps. */
export function effortFor({ goal }: Pick<Obligation, "goal">, otherwise: number): number {
  return subterms([goal]).some((term) => term.sort === FloatSort) ? EFFORT.floats : otherwise;
}

const termsOf = ({ facts, goal }: Pick<Obligation, "facts" | "goal">): Term[] => [
  goal,
  ...listFacts(facts).map(({ term }) => term),
];

/** Without arithmetic, the order of floats is all that there is to know of them. */
export function needsExactFloats(obligation: Pick<Obligation, "facts" | "goal">): boolean {
  return subterms(termsOf(obligation)).some(({ op }) => hasFloatArithmetic(op));
}

function ask(session: Session, obligation: Obligation, effort: number, tactic?: string): Answer {
  const { facts, goal } = obligation;
  return goal.constant === true ? "impossible" : session.check({ facts, claims: [not(goal)], effort, tactic });
}

/**
 * With `isEnough`, it stops at the first unproved obligation that satisfies that. Termination is asked all the same, since
 * callers are told that even of a function that is refuted.
 */
export function findUnproved(
  solver: Solver,
  run: Execution,
  isEnough?: (obligation: Obligation) => boolean,
): Unproved[] {
  const pass = (obligations: Obligation[], exactFloats: boolean): Unproved[] => {
    if (obligations.length === 0) return [];
    return withSession(solver, run.theory.vocabulary, { exactFloats }, (session) => {
      const unproved: Unproved[] = [];
      let hasEnough = false;
      for (const obligation of obligations) {
        if (hasEnough && obligation.kind !== "termination") continue;
        const answer = ask(session, obligation, exactFloats ? effortFor(obligation, EFFORT.usual) : EFFORT.usual);
        if (answer === "impossible") continue;
        unproved.push({ obligation, answer });
        hasEnough ||= isEnough?.(obligation) === true && !needsExactFloats(obligation);
      }
      return unproved;
    });
  };
  const unproved = pass(
    run.obligations.filter(({ goal }) => goal.constant !== true),
    false,
  );
  const again = unproved.map(({ obligation }) => obligation).filter(needsExactFloats);
  const left = pass(again, true);
  return unproved.flatMap((each) =>
    again.includes(each.obligation) ? left.filter(({ obligation }) => obligation === each.obligation) : [each],
  );
}

export function isVacuous(solver: Solver, { run, entry }: Executed): boolean {
  if (!entry) return false;
  const { facts } = entry;
  const isImpossible = (session: Session) =>
    session.check({ facts, claims: [], effort: EFFORT.quick }) === "impossible";
  return facts !== undefined && withSession(solver, run.theory.vocabulary, {}, isImpossible);
}

interface Strategy extends Manner {
  tactic?: string;
  /** By the degree of the question's highest product. With none it isn't tried. */
  effort(degree: number): number;
}

const usual = () => EFFORT.usual;

/** Other ways to the same question: more axioms or fewer, simplifying first, instances from models, newer arithmetic. */
const STRATEGIES: Strategy[] = [
  { tier: TIER.extra, effort: usual },
  { tier: TIER.core, effort: (degree) => (degree > 1 ? EFFORT.usual : 0) },
  { options: "(set-option :smt.phase_selection 0)", effort: (degree) => (degree > 1 ? EFFORT.usual : 0) },
  { tactic: "(check-sat-using (then simplify propagate-values solve-eqs smt))", effort: usual },
  {
    options:
      "(set-option :smt.mbqi true)(set-option :smt.mbqi.max_iterations 12)(set-option :smt.qi.eager_threshold 24)",
    effort: usual,
  },
  {
    options: "(set-option :smt.arith.solver 6)(set-option :smt.random_seed 7)",
    effort: (degree) => (degree > 1 ? EFFORT.quick : EFFORT.usual),
  },
];

export function provesWithMoreEffort(solver: Solver, run: Execution, obligation: Obligation): boolean {
  const known = new Map<string, number>();
  const degree = Math.max(...termsOf(obligation).map((term) => degreeOf(term, known)));
  return STRATEGIES.some(({ tactic, effort, ...manner }) => {
    const proves = (session: Session) => ask(session, obligation, effort(degree), tactic) === "impossible";
    return effort(degree) > 0 && withSession(solver, run.theory.vocabulary, manner, proves);
  });
}
