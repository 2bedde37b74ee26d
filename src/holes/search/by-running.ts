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
import type { Env } from "./stage.ts";
import { evaluate, RECURSES } from "./term.ts";
import { someOf, type Trial, type Trials } from "./trials.ts";
import { FAULT, hashAll } from "./values.ts";

const POINTS = 18;
const MOST_VISITS = 40;

export class ByRunning implements Strategy {
  private readonly bank: Bank;
  private readonly dearest: number;
  private readonly itemwise: Strategy | undefined;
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
    const { bank, trials } = this;
    this.itemwise?.advance(level);
    for (const term of level <= this.dearest ? bank.terms(this.grammar.stage.place.hole.type, level) : []) {
      if (this.onlyRecursive && !(term.uses & RECURSES)) continue;
      if (trials.check((env) => evaluate(term, env)) === "fits") this.accept(withDoubt(solutionOf(term), this.needed));
    }
  }

  private visitsOf(trial: Trial): Env[] {
    const samples = this.grammar.samplesOf(this.grammar.stage.place.hole.type);
    const visits: Env[] = [];
    this.trials.run(trial, (env) =>
      visits.push(env) < MOST_VISITS && samples.length > 0 ? this.random.pick(samples) : FAULT,
    );
    return visits;
  }

  private points(examples: Trial[]): Env[] {
    const { grammar, random } = this;
    const others = someOf(
      this.trials.all.filter(({ kind }) => kind !== "example"),
      10,
    );
    const visits = [examples, others].map((trials) => trials.flatMap((trial) => this.visitsOf(trial).slice(0, 5)));
    const [seen = [], more = []] = visits.map((envs) => [
      ...new Map(envs.map((env) => [hashAll(0, env), env])).values(),
    ]);
    const real = [...seen.slice(0, 8), ...more.toReversed(), ...seen.slice(8)].slice(0, POINTS - 6);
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
