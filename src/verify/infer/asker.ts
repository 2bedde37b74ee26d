// Puts questions to the solver with some guesses switched on, and says which of them a proof used.
import type { Expr, Loop } from "../../tree/expr.ts";
import { EFFORT, effortFor } from "../prove.ts";
import { not } from "../smt/logic.ts";
import type { Answer, Facts, Session } from "../smt/session.ts";
import type { Term } from "../smt/term.ts";
import { firstOfEach } from "./expressions.ts";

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

const MOST_QUESTIONS = { choosing: 600, thinning: 12 };

/** The likeliest guesses come first. */
function sharesOf(spare: Guess[]): Guess[][] {
  if (spare.length < 2) return spare.map(() => []);
  if (spare.length < 7) return [...(spare.length > 3 ? [spare.slice(0, 3)] : []), ...spare.map((guess) => [guess])];
  const quarter = Math.ceil(spare.length / 4);
  const quarters = [0, 1, 2, 3].map((at) => spare.slice(at * quarter, (at + 1) * quarter));
  return [spare.slice(0, 2 * quarter), ...quarters].filter((share) => share.length > 0);
}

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
   * Costly guesses can drown a proof that doesn't need them. So it is tried with none, or those needed anyway, then with
   * all, and if the solver runs out of effort on all, with a few at a time.
   */
  private answer(question: Question, effort: number, own: Guess | undefined): Guess[] | undefined {
    const alive = this.guesses.filter(({ isAlive }) => isAlive);
    const spare = alive.filter((guess) => guess.isCostly && guess !== own && !this.needed.has(guess));
    const lean = alive.filter((guess) => !spare.includes(guess));
    const cheap = alive.filter((guess) => !guess.isCostly || guess === own);
    const fewer = firstOfEach([...(own ? [cheap] : []), lean], ({ length }) => `${length}`).filter(
      ({ length }) => length < alive.length,
    );
    const firstProof = (choices: Guess[][], allowed: number) => {
      for (const choice of choices) {
        const found = this.ask(question, choice, allowed);
        if (Array.isArray(found)) return found;
      }
      return undefined;
    };
    const found = firstProof(fewer, EFFORT.glance) ?? this.ask(question, alive, effort);
    if (found !== "exhausted") return Array.isArray(found) ? found : undefined;
    const shares = sharesOf(spare).map((share) => [...lean, ...share]);
    const isDue = own !== undefined && this.mostEffort > effort;
    return firstProof(shares, EFFORT.quick) ?? firstProof(isDue ? [alive, ...fewer.slice(-1)] : [], EFFORT.usual);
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
