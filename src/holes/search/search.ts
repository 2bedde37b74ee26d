// Finds an expression for a hole.
//
// Terms are built bottom-up by cost, and those that behave alike on a few concrete inputs are merged (bank.ts). A hole
// that a run reaches once is solved point by point, with deductions that reach beyond plain enumeration (by-points.ts);
// any other by running the program with each term (by-running.ts). All of these advance together, one cost at a time.
// The first answer needn't be the best, so the search goes on for a while after it, and longer after a doubtful one.
//
// An answer has only passed some runs. Whoever asked still has it judged, and asks again with the counterexample.

import { callsOf } from "../../inputs/calls.ts";
import { keyOf } from "../../inputs/parts.ts";
import { Interpreter } from "../../interpret/interpreter.ts";
import type { Limits } from "../../interpret/outcome.ts";
import { setBudget } from "../../runtime/budget.ts";
import type { Expr } from "../../tree/expr.ts";
import { functionOf } from "../../tree/program.ts";
import { nodesOf } from "../../tree/walk.ts";
import { isOverBudget } from "./budget.ts";
import { ByPoints } from "./by-points.ts";
import { ByRunning } from "./by-running.ts";
import { Grammar } from "./grammar/grammar.ts";
import type { Doubt, SearchJob, SearchProgress, SearchResult } from "./job.ts";
import { Meter, Stop } from "./meter.ts";
import { type Sketch, sketchesOf } from "./sketches.ts";
import { type Solution, type Strategy, scoreOf } from "./solve/goal.ts";
import { Stage } from "./stage.ts";
import { bitOf } from "./term.ts";
import { type Trial, Trials } from "./trials.ts";

const INPUTS = 100;
const HIGHEST_LEVEL = 40;
const PROGRESS_INTERVAL_MS = 250;
/** The work that is spent on bettering an answer, beyond as much again as it took to find. */
const GRACE = { plain: 150_000, doubtful: 3_000_000 };

export interface SearchOptions {
  /** In place of generating them. */
  inputs?: Expr[];
  longLimits?: Limits;
  /** In the meter's units. */
  mostWork?: number;
  onProgress?(progress: SearchProgress): void;
}

export function search(job: SearchJob, options: SearchOptions = {}): SearchResult {
  try {
    return new Search(job, options).run();
  } finally {
    setBudget(undefined);
  }
}

/** Calls of the hole's function, as many as there is time for. However few, they span the same sizes. */
export function inputsFor(
  { program, place }: Pick<SearchJob, "program" | "place">,
  count: number,
  deadline: number,
): Expr[] {
  const calls: Expr[] = [];
  for (const call of callsOf(new Interpreter(program), program, place.owner, { count, pace: INPUTS / count })) {
    calls.push(call);
    if (performance.now() > deadline) break;
  }
  return calls;
}

class Search {
  private readonly meter: Meter;
  private best: { expr: Expr; score: number; doubt(): Doubt | undefined } | undefined;
  private isBlocked = false;

  constructor(
    private readonly job: SearchJob,
    private readonly options: SearchOptions,
  ) {
    let reported = performance.now();
    this.meter = new Meter(reported + job.timeoutMs, options.mostWork, (now) => {
      if (now - reported < PROGRESS_INTERVAL_MS) return;
      reported = now;
      options.onProgress?.({ tried: this.meter.tried });
    });
  }

  run(): SearchResult {
    const { job, meter } = this;
    const start = performance.now();
    let ending: Exclude<SearchResult["kind"], "found"> = "exhausted";
    try {
      const inputs = this.options.inputs ?? inputsFor(job, INPUTS, performance.now() + job.timeoutMs / 4);
      const strategies = sketchesOf(job.program, job.place).flatMap((sketch) => this.strategiesFor(sketch, inputs));
      if (strategies.length === 0) ending = this.isBlocked ? "blocked" : "unspecified";
      for (let level = 1; level <= HIGHEST_LEVEL && level < (this.best?.score ?? HIGHEST_LEVEL + 1); level++) {
        for (const { strategy, lag } of strategies) if (level > lag) strategy.advance(level - lag);
      }
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      if (error.reason === "timeout") ending = "timeout";
    }
    const { best } = this;
    meter.release();
    const spent = { tried: meter.tried, elapsedMs: performance.now() - start };
    return best ? { kind: "found", expr: best.expr, doubt: best.doubt(), ...spent } : { kind: ending, ...spent };
  }

  private strategiesFor(sketch: Sketch, inputs: Expr[]): { strategy: Strategy; lag: number }[] {
    const { place } = sketch;
    const stage = new Stage(sketch.program, place, this.meter);
    const trials = new Trials(stage, this.job.counterexamples, inputs, this.options.longLimits);
    const isOutline = sketch.cost > 0;
    if (!trials.all.some((trial) => trials.binds(trial)) || (isOutline && trials.failsAnyway)) return [];
    const examples = trials.all.filter(({ kind }) => kind === "example");
    const grammar = new Grammar(
      stage,
      examples.map(({ expr }) => expr),
    );
    const visits = trials.visitsWith(grammar.samplesOf(place.hole.type));
    this.isBlocked ||= visits.isBlocked;
    if (visits.isBlocked) return [];

    const isOnce = (trial: Trial) => !place.isRepeated && !visits.repeated.has(trial);
    const usable = trials.all.filter(isOnce);
    const needed = examples.length > 0 ? unreadVariables(sketch) : 0;
    const bits = examples.reduce((sum, trial) => sum + trials.bitsOf(trial), 0);
    const doubtOf = ({ cost, uses }: Solution, isLoose: () => boolean): Doubt | undefined => {
      if (examples.length === 0) return isLoose() ? "weak-contract" : undefined;
      const isThin = (needed & ~uses) !== 0 || (examples.length === 1 && cost > 4 + 0.75 * bits);
      return isThin && (place.contracts.length === 0 || isLoose()) ? "few-examples" : undefined;
    };
    const strategies: { strategy: Strategy; lag: number }[] = [];
    const lag = sketch.cost >> 1;
    const hasPoints = usable.some((trial) => trials.binds(trial));
    if (hasPoints) {
      const byPoints: ByPoints = new ByPoints(grammar, trials, usable, needed, (found) =>
        this.offer(sketch, found, () => doubtOf(found, () => byPoints.isLoose)),
      );
      // Where a `match` has taken the value apart, a recursive call is the likelier answer.
      strategies.push({
        strategy: byPoints,
        lag: lag + (place.smaller.some(({ value }) => value.kind === "local") ? 3 : 0),
      });
    }
    if (!hasPoints || place.smaller.length > 0) {
      const accept = (found: Solution) => this.offer(sketch, found, () => doubtOf(found, () => found.uses === 0));
      strategies.push({ strategy: new ByRunning(grammar.withRunning(), trials, hasPoints, needed, accept), lag });
    }
    return strategies;
  }

  private offer(sketch: Sketch, solution: Solution, doubt: () => Doubt | undefined): boolean {
    const { meter, best, options } = this;
    const expr = sketch.around(solution.expr);
    const score = sketch.cost + scoreOf(solution);
    if (this.job.rejected.includes(keyOf(expr))) return false;
    if (best && score >= best.score) return true;
    if (isOverBudget(this.job, expr)) return false;
    this.best = { expr, score, doubt };
    const grace = meter.work + Math.min(meter.work, GRACE.doubtful) + GRACE[solution.doubt > 0 ? "doubtful" : "plain"];
    meter.limit = Math.min(grace, options.mostWork ?? grace);
    return true;
  }
}

/** The variables that nothing else in the body reads, and so are there for the hole. */
function unreadVariables({ program, place }: Sketch): number {
  const { body } = functionOf(program, place.owner);
  const read = new Set(body ? nodesOf(body).flatMap((node) => (node.kind === "local" ? [node.local.id] : [])) : []);
  const isSmaller = (id: number) => place.smaller.some(({ value }) => value.kind === "local" && value.local.id === id);
  return place.hole.scope.reduce(
    (bits, { id }, at) => (read.has(id) || (id < 0 && !isSmaller(id)) ? bits : bits | bitOf(at)),
    0,
  );
}
