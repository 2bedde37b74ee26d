// The search for a hole that a run evaluates many times: in a loop, a lambda or a recursive function. What it should
// give at one visit depends on what it gave before, so a term can only be judged by running the trials with it.
//
// The bank still merges terms that behave alike, on visits gathered by running the trials with arbitrary values in the
// hole. There a recursive call has a made-up value, as if it were one more variable.
import { Random } from "../../inputs/random.ts";
import { itemsOf } from "../../runtime/lists.ts";
import { List } from "../../runtime/values.ts";
import { Bank, MOST_POINTS } from "./bank.ts";
import type { Grammar } from "./grammar/grammar.ts";
import { believableCost, type Solution, type Strategy, solutionOf } from "./solve/goal.ts";
import { Solver, withDoubt } from "./solve/solver.ts";
import { Want } from "./solve/want.ts";
import type { Env, Filler } from "./stage.ts";
import { evaluate, RECURSES } from "./term.ts";
import { someOf, type Trial, type Trials } from "./trials.ts";
import { FAULT, hashAll } from "./values.ts";

const POINTS = 16;
const MOST_REFINEMENTS = 3;
const MOST_VISITS = 40;

const distinct = (envs: Env[]): Env[] => [...new Map(envs.map((env) => [hashAll(0, env), env])).values()];

export class ByRunning implements Strategy {
  private bank: Bank;
  private readonly dearest: number;
  private readonly itemwise: Strategy | undefined;
  private level = 0;
  private refinements = 0;
  /** The most trials that a term has passed before it failed one. */
  private furthest = 1;
  private readonly random = new Random(3);

  constructor(
    private readonly grammar: Grammar,
    private readonly trials: Trials,
    /** Other terms are left to the search by points. */
    private readonly onlyRecursive: boolean,
    private readonly needed: number,
    private readonly accept: (solution: Solution) => boolean,
  ) {
    const { place } = grammar.stage;
    const examples = trials.all.filter(({ kind }) => kind === "example");
    const bits = examples.reduce((sum, trial) => sum + trials.bitsOf(trial), 0);
    // Each example has run the term several times.
    this.dearest = place.contracts.length > 0 ? Number.POSITIVE_INFINITY : believableCost(bits) + 3;
    this.bank = new Bank(grammar, place.hole.scope, this.points(examples));
    this.itemwise = onlyRecursive ? undefined : this.solverOfItems(examples);
  }

  advance(level: number): void {
    this.itemwise?.advance(level);
    while (this.level < Math.min(level, this.dearest)) {
      const nearMiss = this.tryLevel(++this.level);
      if (!nearMiss || ++this.refinements > MOST_REFINEMENTS) continue;
      // Its visits are like those of the right answer, which the bank may have taken for a wrong one.
      const visits = nearMiss.trials.flatMap((trial) => this.visitsOf(trial, nearMiss.filler).slice(-2));
      this.bank = new Bank(this.grammar, this.bank.variables, distinct([...this.bank.points, ...visits]));
      this.level = 0;
    }
  }

  /** Gives the term that got further than any before it, if one did, with some trials to watch it on. */
  private tryLevel(level: number): { filler: Filler; trials: Trial[] } | undefined {
    const { trials } = this;
    let nearMiss: ReturnType<ByRunning["tryLevel"]>;
    for (const term of this.bank.terms(this.grammar.stage.place.hole.type, level)) {
      if (this.onlyRecursive && !(term.uses & RECURSES)) continue;
      const filler = (env: Env) => evaluate(term, env);
      const result = trials.check(filler);
      if (result === "fits") this.accept(withDoubt(solutionOf(term), this.needed));
      if (typeof result === "string" || trials.passed <= this.furthest) continue;
      this.furthest = trials.passed;
      nearMiss = { filler, trials: [result, ...someOf(trials.all, 3)] };
    }
    return nearMiss;
  }

  private visitsOf(trial: Trial, filler?: Filler): Env[] {
    const samples = this.grammar.samplesOf(this.grammar.stage.place.hole.type);
    const fill = filler ?? (() => (samples.length > 0 ? this.random.pick(samples) : FAULT));
    const visits: Env[] = [];
    this.trials.run(trial, (env) => (visits.push(env) < MOST_VISITS ? fill(env) : FAULT));
    return visits;
  }

  private points(examples: Trial[]): Env[] {
    const { grammar, random } = this;
    const others = someOf(
      this.trials.all.filter(({ kind }) => kind !== "example"),
      8,
    );
    const seen = distinct(examples.flatMap((trial) => this.visitsOf(trial).slice(0, 5)));
    const ends = others
      .map((trial) => this.visitsOf(trial))
      .flatMap((visits) => [...visits.slice(0, 1), ...visits.slice(-1)]);
    const real = distinct([...seen.slice(0, 8), ...ends, ...seen]).slice(0, POINTS);
    // A contract often ends such a run at its first visit, when every accumulator is still empty.
    const { scope } = grammar.stage.place.hole;
    const varied = (env: Env) =>
      env.map((value, at) => (scope[at]?.mutable ? (random.pick(grammar.samplesOf(scope[at].type)) ?? value) : value));
    return [...real, ...(scope.some(({ mutable }) => mutable) ? real.slice(-6).map(varied) : [])];
  }

  /** Where each example expects a list with an item for each visit, as of a `map`, the visits are points after all. */
  private solverOfItems(examples: Trial[]): Strategy | undefined {
    const { grammar, trials } = this;
    const { stage } = grammar;
    const { hole } = stage.place;
    const cases = examples.map((trial) => {
      const expected = trials.expectedBy(trial, { kind: "list", item: hole.type });
      const visits = expected instanceof List ? this.visitsOf(trial) : [];
      const items = expected instanceof List && expected.length === visits.length ? itemsOf(expected) : undefined;
      return (
        items && visits.map((env, at) => ({ env, want: new Want({ role: "example", expected: { value: items[at] } }) }))
      );
    });
    const points = cases.flatMap((it) => it ?? []).slice(0, MOST_POINTS);
    if (points.length === 0 || cases.includes(undefined)) return undefined;
    const bank = new Bank(
      grammar.withoutRunning(),
      hole.scope,
      points.map(({ env }) => env),
    );
    const goal = { type: hole.type, bank, wants: points.map(({ want }) => want), needed: this.needed, depth: 0 };
    return new Solver(
      goal,
      (solution) => trials.check(stage.prepare(hole.scope, solution.expr)) === "fits" && this.accept(solution),
    );
  }
}
