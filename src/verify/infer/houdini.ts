// Picks, from many guesses, a few invariants that the loops keep and that prove the obligations.
//
// The function is executed once, with each guess assumed at its loop's head under a switch of its own. Flanagan and
// Leino's Houdini would now drop guesses until the rest are inductive. This works from the goals instead: each obligation
// is proved with all switches on, and the solver's core says which guesses it used. Only those are then checked, on entry
// and after a round, in the same way. One that fails is switched off, and whatever used it is proved again.
// So the result is as strong as Houdini's, but most guesses are never asked about, and none that is useless is reported.
//
// Nothing here is trusted: the invariants that come out are proved afresh, like written ones.
import type { Expr, Loop } from "../../tree/expr.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { EFFORT, effortFor } from "../prove.ts";
import { and, implies, not, ONE, TRUE, ZERO } from "../smt/logic.ts";
import { type Facts, type Session, withSession } from "../smt/session.ts";
import type { Solver } from "../smt/solver.ts";
import { BoolSort, type Term } from "../smt/term.ts";
import { decreases, evaluateMeasure } from "../symbolic/contracts.ts";
import type { Execution, Obligation, Probe, Setting } from "../symbolic/execution.ts";
import { executeFunction } from "../symbolic/function.ts";
import { evaluateGuess } from "../symbolic/loops.ts";
import type { Candidates } from "./candidates.ts";

interface Question {
  facts: Facts | undefined;
  goal: Term;
}

interface Guess {
  loop: Loop;
  expr: Expr;
  guard?: Term;
  questions: Question[];
  isAlive: boolean;
}

/** One way round a loop, with each measure's value before and after. */
interface Round {
  facts: Facts | undefined;
  path: Term;
  before: Term[];
  after: Term[];
}

export interface Chosen {
  invariants: Candidates;
  measures: Map<Loop, Expr[]>;
  unproved: Obligation[];
  /** How many loops were left without a measure. */
  unmeasured: number;
  /** Guesses that a proof used, until it turned out that they couldn't be shown to be kept. */
  nearMisses: { loop: Loop; expr: Expr }[];
}

/** How many questions one choice may cost. */
const MOST_QUESTIONS = 400;

export function chooseClauses(
  solver: Solver,
  setting: Setting,
  definition: FunctionDefinition,
  candidates: Candidates,
  measures: Map<Loop, Expr[]>,
): Chosen {
  const guesses = [...candidates].flatMap(([loop, exprs]) =>
    exprs.map((expr): Guess => ({ loop, expr, questions: [], isAlive: true })),
  );
  const rounds = new Map<Loop, Round[]>();
  const { run } = executeFunction({ ...setting, probe: probeFor(guesses, measures, rounds) }, definition);
  // The measures of recursive functions, and of these loops, are still to be found.
  const isDue = ({ kind, clause }: Obligation) => kind !== "termination" || clause !== undefined;
  return withSession(solver, run.theory.vocabulary, "(set-option :produce-unsat-cores true)", (session) =>
    new Choice(session, guesses).settle(run.obligations.filter(isDue), measures, rounds),
  );
}

function probeFor(guesses: Guess[], measures: Map<Loop, Expr[]>, rounds: Map<Loop, Round[]>): Probe {
  const guardOf = (run: Execution, guess: Guess) => {
    guess.guard ??= run.theory.vocabulary.fun("guard", [], BoolSort)();
    return guess.guard;
  };
  return {
    arrive(run, loop) {
      for (const guess of guesses.filter((each) => each.loop === loop)) {
        const collect: Term[] = [];
        const check = () => run.need("invariant", evaluateGuess(run, guess.expr), run.site(loop.span));
        run.forAll(
          [],
          () => {
            run.aside(TRUE, () => run.within({ collect }, check));
            guess.questions.push({ facts: run.facts, goal: and(...collect) });
          },
          false,
        );
      }
    },
    begin(run, loop) {
      for (const guess of guesses.filter((each) => each.loop === loop)) {
        run.aside(guardOf(run, guess), () => run.assume(run.within({ mode: "trust" }, () => run.evaluate(guess.expr))));
      }
      const measure = () => (measures.get(loop) ?? []).map((expr) => evaluateMeasure(run, expr));
      const before = measure();
      return () => {
        const after = measure();
        rounds.set(loop, [
          ...(rounds.get(loop) ?? []),
          { before, after, facts: run.facts, path: and(...run.state.path) },
        ]);
      };
    },
  };
}

/** Something to prove. It gives the guesses that the proof used, or nothing if there is none. */
type Task = () => Guess[] | undefined;

class Choice {
  private readonly cores = new Map<Task | Guess, Guess[] | undefined>();
  private asked = 0;

  constructor(
    private readonly session: Session,
    private readonly guesses: Guess[],
  ) {}

  settle(obligations: Obligation[], candidates: Map<Loop, Expr[]>, rounds: Map<Loop, Round[]>): Chosen {
    const measures = new Map<Loop, Expr[]>();
    const tasks: Task[] = obligations.map((obligation) => () => this.prove([obligation], EFFORT.usual));
    for (const [loop, exprs] of candidates) {
      tasks.push(() => {
        const found = this.findMeasure(exprs.length, rounds.get(loop) ?? []);
        if (found)
          measures.set(
            loop,
            found.positions.flatMap((at) => exprs[at] ?? []),
          );
        else measures.delete(loop);
        return found?.core;
      });
    }
    const nearMisses: Guess[] = [];
    for (;;) {
      const needed = new Set(tasks.flatMap((task) => this.coreOf(task, task) ?? []));
      let failed: Guess | undefined;
      for (const guess of needed) {
        const core = this.coreOf(guess, () => this.prove(guess.questions, EFFORT.quick));
        failed = core ? undefined : guess;
        if (failed) break;
        for (const used of core ?? []) needed.add(used);
      }
      if (failed) {
        globalThis.T?.("drop", globalThis.show(failed.expr));
        failed.isAlive = false;
        nearMisses.push(failed);
        continue;
      }
      const invariants: Candidates = new Map();
      for (const { loop, expr } of this.guesses.filter((guess) => needed.has(guess))) {
        invariants.set(loop, [...(invariants.get(loop) ?? []), expr]);
      }
      const unproved = obligations.filter((_, at) => tasks[at] && !this.cores.get(tasks[at]));
      return { invariants, measures, nearMisses, unproved, unmeasured: candidates.size - measures.size };
    }
  }

  /** With fewer guesses no more can be proved, so only a proof that used a dropped one is tried again. */
  private coreOf(key: Task | Guess, prove: Task): Guess[] | undefined {
    if (!this.cores.has(key) || this.cores.get(key)?.some((guess) => !guess.isAlive)) this.cores.set(key, prove());
    return this.cores.get(key);
  }

  private prove(questions: Question[], effort: number): Guess[] | undefined {
    const used = new Set<Guess>();
    const assuming = this.guesses.flatMap(({ guard, isAlive }) => (guard ? [isAlive ? guard : not(guard)] : []));
    for (const { facts, goal } of questions.filter((question) => question.goal.constant !== true)) {
      if (++this.asked > MOST_QUESTIONS) return undefined;
      if (
        this.session.check({ facts, claims: [not(goal)], assuming, effort: effortFor({ goal }, effort) }) !==
        "impossible"
      )
        return undefined;
      const core = this.session.core(assuming);
      for (const guess of this.guesses) if (guess.guard && core.includes(guess.guard)) used.add(guess);
    }
    return [...used];
  }

  private findMeasure(count: number, rounds: Round[]): { positions: number[]; core: Guess[] } | undefined {
    // With `mayStay`, a last part that always falls lets the measure stay the same.
    const falls = (positions: number[], mayStay = false) => {
      const pick = (values: Term[], last: Term) => [
        ...positions.flatMap((at) => values[at] ?? []),
        ...(mayStay ? [last] : []),
      ];
      const questions = rounds.map(({ facts, path, before, after }) => ({
        facts,
        goal: implies(path, decreases(pick(before, ONE), pick(after, ZERO))),
      }));
      return this.prove(questions, EFFORT.quick);
    };
    const singles = Array.from({ length: count }, (_, at) => [at]);
    function* options() {
      yield* singles;
      for (const first of singles.filter((single) => falls(single, true))) {
        yield* singles.filter((second) => second !== first).map((second) => [...first, ...second]);
      }
    }
    for (const positions of options()) {
      const core = falls(positions);
      if (core) return { positions, core };
    }
    return undefined;
  }
}
