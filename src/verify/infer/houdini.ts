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
import { EFFORT } from "../prove.ts";
import { and, implies, ONE, TRUE, ZERO } from "../smt/logic.ts";
import { type Facts, type Manner, withSession } from "../smt/session.ts";
import type { Solver } from "../smt/solver.ts";
import { BoolSort, type Term } from "../smt/term.ts";
import { decreases, evaluateMeasure } from "../symbolic/contracts.ts";
import type { Execution, Obligation, Probe, Setting } from "../symbolic/execution.ts";
import { executeFunction } from "../symbolic/function.ts";
import { evaluateGuess } from "../symbolic/loops.ts";
import { Asker, type Guess, type Question } from "./asker.ts";
import type { Candidates } from "./candidates.ts";
import { isCostly } from "./expressions.ts";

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

export function chooseClauses(
  solver: Solver,
  setting: Setting,
  definition: FunctionDefinition,
  candidates: Candidates,
  measures: Map<Loop, Expr[]>,
  manner: Manner,
): Chosen {
  const guesses = [...candidates].flatMap(([loop, exprs]) =>
    exprs.map((expr): Guess => ({ loop, expr, questions: [], isAlive: true, isCostly: isCostly(expr) })),
  );
  const rounds = new Map<Loop, Round[]>();
  const { run } = executeFunction({ ...setting, probe: probeFor(guesses, measures, rounds) }, definition);
  // The measures of recursive functions, and of these loops, are still to be found.
  const isDue = ({ kind, clause }: Obligation) => kind !== "termination" || clause !== undefined;
  return withSession(
    solver,
    run.theory.vocabulary,
    { options: "(set-option :produce-unsat-cores true)", ...manner },
    (session) =>
      new Choice(
        new Asker(session, guesses, manner.exactFloats ?? false),
        run.obligations.filter(isDue),
        measures,
        rounds,
      ).settle(),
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

/** A question, or a loop's measure, and its proof where one was found. */
type Proofs = Map<Question | Loop, Proof | undefined>;

interface Proof {
  used: Guess[];
  measure?: Expr[];
}

class Choice {
  private proofs: Proofs = new Map();

  constructor(
    private readonly asker: Asker,
    private readonly obligations: Obligation[],
    private readonly measures: Map<Loop, Expr[]>,
    private readonly rounds: Map<Loop, Round[]>,
  ) {}

  settle(): Chosen {
    const { asker, obligations } = this;
    const nearMisses: Guess[] = [];
    for (let failed = this.firstFailure(); failed; failed = this.firstFailure()) {
      failed.isAlive = false;
      nearMisses.push(failed);
    }
    if (this.goals.every((goal) => this.proofs.get(goal))) this.thinOut();
    const invariants: Candidates = new Map();
    for (const { loop, expr } of asker.guesses.filter((guess) => asker.needed.has(guess))) {
      invariants.set(loop, [...(invariants.get(loop) ?? []), expr]);
    }
    const measures = new Map<Loop, Expr[]>();
    for (const loop of this.measures.keys()) {
      const measure = this.proofs.get(loop)?.measure;
      if (measure) measures.set(loop, measure);
    }
    const unproved = obligations.filter((obligation) => !this.proofs.get(obligation));
    return { invariants, measures, nearMisses, unproved, unmeasured: this.measures.size - measures.size };
  }

  private get goals(): (Obligation | Loop)[] {
    return [...this.obligations, ...this.measures.keys()];
  }

  /** Follows the goals' proofs to the guesses that they use, and so on, until one can't be shown to be kept. */
  private firstFailure(): Guess | undefined {
    const needed = new Set<Guess>();
    const pending: { guess: Guess; question: Question; point: number }[] = [];
    const note = (proof: Proof | undefined) => {
      for (const guess of proof?.used.filter((used) => !needed.has(used)) ?? []) {
        needed.add(guess);
        pending.push(...guess.questions.map((question, point) => ({ guess, question, point })).reverse());
      }
    };
    this.asker.needed = needed;
    for (const goal of this.goals) note(this.proofOf(goal));
    for (let last = pending[0]; last; ) {
      // Going to another point of the function makes the solver take in that point's facts anew.
      const {
        guess: { loop },
        point,
      } = last;
      const nearby = pending.findIndex((each) => each.guess.loop === loop && each.point === point);
      [last] = pending.splice(Math.max(0, nearby), 1);
      const proof = last && this.proofOf(last.question, last.guess);
      if (last && !proof) return last.guess;
      note(proof);
    }
    return undefined;
  }

  /** The solver's cores aren't the smallest. Each guess in turn is left out, and stays out if all still holds. */
  private thinOut(): void {
    const { asker } = this;
    asker.economise();
    // Those that few proofs use are the likeliest to be spare, and the cheapest to try without.
    const proofs = [...this.proofs.values()];
    const uses = new Map(
      [...asker.needed].map((guess) => [guess, proofs.filter((proof) => proof?.used.includes(guess)).length]),
    );
    for (const [guess] of [...uses].sort(([, a], [, b]) => a - b)) {
      const [{ needed }, before] = [asker, new Map(this.proofs)];
      if (!needed.has(guess)) continue;
      for (const each of asker.guesses) each.isAlive = each !== guess && needed.has(each);
      if (this.goals.every((goal) => this.proofOf(goal)) && !this.firstFailure()) continue;
      asker.needed = needed;
      this.proofs = before;
    }
  }

  /** With fewer guesses no more can be proved, so only a proof that used a dropped one is tried again. */
  private proofOf(goal: Question | Loop, own?: Guess): Proof | undefined {
    const isStale = this.proofs.get(goal)?.used.some((guess) => !guess.isAlive) ?? !this.proofs.has(goal);
    if (isStale) this.proofs.set(goal, this.prove(goal, own));
    return this.proofs.get(goal);
  }

  private prove(goal: Question | Loop, own: Guess | undefined): Proof | undefined {
    if ("body" in goal) return this.findMeasure(this.measures.get(goal) ?? [], this.rounds.get(goal) ?? []);
    const used = this.asker.prove([goal], own ? EFFORT.quick : EFFORT.usual, own);
    return used && { used };
  }

  private findMeasure(exprs: Expr[], rounds: Round[]): Proof | undefined {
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
      return this.asker.prove(questions, EFFORT.quick);
    };
    const singles = exprs.map((_, at) => [at]);
    function* options() {
      yield* singles;
      for (const first of singles.filter((single) => falls(single, true))) {
        yield* singles.filter((second) => second !== first).map((second) => [...first, ...second]);
      }
    }
    for (const positions of options()) {
      const used = falls(positions);
      if (used) return { used, measure: positions.flatMap((at) => exprs[at] ?? []) };
    }
    return undefined;
  }
}
