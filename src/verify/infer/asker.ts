// Puts questions to the solver with some guesses switched on, and says which of them a proof used.
import type { Expr, Loop } from "../../tree/expr.ts";
import { EFFORT, effortFor } from "../prove.ts";
import { not } from "../smt/logic.ts";
import type { Answer, Facts, Session } from "../smt/session.ts";
import type { Term } from "../smt/term.ts";

export interface Question {
  facts: Facts | undefined;
  goal: Term;
}

export interface Guess {
  loop: Loop;
  expr: Expr;
  /** Its switch. */
  guard?: Term;
  /** That it holds on entry, and after a round. */
  questions: Question[];
  isAlive: boolean;
  isCostly: boolean;
}

const MOST_QUESTIONS = { choosing: 600, thinning: 24 };
const MOST_SHARES = 4;

export class Asker {
  /** The guesses that proofs have used so far. */
  needed = new Set<Guess>();
  private questionsLeft = MOST_QUESTIONS.choosing;
  private mostEffort = Number.POSITIVE_INFINITY;

  constructor(
    private readonly session: Session,
    readonly guesses: Guess[],
    private readonly exactFloats: boolean,
  ) {}

  /** From now on a proof would only be nice to have. */
  economise(): void {
    this.questionsLeft = this.exactFloats ? 0 : MOST_QUESTIONS.thinning;
    this.mostEffort = EFFORT.glance;
  }

  /** `own` is the guess that the questions are about. */
  prove(questions: Question[], effort: number, own?: Guess): Guess[] | undefined {
    const used = new Set<Guess>();
    for (const question of questions.filter(({ goal }) => goal.constant !== true)) {
      const core = this.answer(question, Math.min(effort, this.mostEffort), own);
      if (!core) return undefined;
      for (const guess of core) used.add(guess);
    }
    return [...used];
  }

  /**
   * Costly guesses can drown a proof that doesn't need them. So it is tried with those that are needed anyway, then with
   * all, and if the solver runs out of effort on all, with a few at a time.
   */
  private answer(question: Question, effort: number, own: Guess | undefined): Guess[] | undefined {
    const alive = this.guesses.filter(({ isAlive }) => isAlive);
    const spare = alive.filter((guess) => guess.isCostly && guess !== own && !this.needed.has(guess));
    const lean = alive.filter((guess) => !spare.includes(guess));
    const first = spare.length > 0 ? this.ask(question, lean, EFFORT.glance) : "possible";
    const whole = Array.isArray(first) ? first : this.ask(question, alive, effort);
    if (Array.isArray(whole)) return whole;
    const share = Math.ceil(spare.length / MOST_SHARES);
    for (let from = 0; whole === "exhausted" && from < spare.length; from += share) {
      const extra = spare.length > 1 ? spare.slice(from, from + share) : [];
      const found = this.ask(question, [...lean, ...extra], EFFORT.quick);
      if (Array.isArray(found)) return found;
    }
    return undefined;
  }

  private ask({ facts, goal }: Question, on: Guess[], effort: number): Guess[] | Answer {
    if (this.questionsLeft-- <= 0) return "possible";
    const assuming = this.guesses.flatMap((guess) =>
      guess.guard ? [on.includes(guess) ? guess.guard : not(guess.guard)] : [],
    );
    const allowed = this.exactFloats ? effortFor({ goal }, effort) : effort;
    const answer = this.session.check({ facts, claims: [not(goal)], assuming, effort: allowed });
    if (answer !== "impossible") return answer;
    const core = this.session.core(assuming);
    return on.filter(({ guard }) => guard && core.includes(guard));
  }
}
