// Tests a function's contract on generated inputs.
//
// Inputs come from the generator. If it dries up early, the solver is asked for some, and the generator goes on from
// those. The first fault is shrunk. Without one, the function passes only if it was really put to the test: on enough
// inputs, or on all that there are, and not only on ones for which it throws.
import { type Call, callsOf, Random, shrink, TRIAL_LIMITS, type Trial, tryCall } from "../inputs/index.ts";
import { allParts, keyOf } from "../inputs/parts.ts";
import { findRunaway, hitLimit, isLarge } from "../inputs/runaway.ts";
import { StandInInterpreter } from "../inputs/stand-ins.ts";
import type { Evaluator } from "../inputs/trial.ts";
import type { Fault, Limits } from "../interpret/outcome.ts";
import { SILENT_WORLD } from "../interpret/world.ts";
import { operations as randomOperations } from "../runtime/world/Random.ts";
import type { Expr } from "../tree/expr.ts";
import { type FunctionDefinition, functionOf, type Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { siteKey } from "../verify/refute/refuter.ts";
import type { Solver } from "../verify/smt/solver.ts";
import { areAllCalls, solvedCalls } from "./solved-inputs.ts";

export interface PropertyJob {
  program: Program;
  id: Id;
  seed: number;
  runs: number;
}

/** Why a function that never failed didn't pass either. */
export type Shortfall = "holes" | "effects" | "vacuous" | "no-inputs" | "few-inputs" | "only-throws" | "too-slow";

export type PropertyResult = { inputs: number } & (
  | { kind: "passed"; isExhaustive: boolean }
  /** `seed` is that of the random numbers that the call drew. */
  | { kind: "failed"; call: Expr; fault: Fault; seed?: number }
  | { kind: "untested"; why: Shortfall }
);

/** Fewer inputs than this say too little, unless fewer were asked for. */
const ENOUGH = 10;
/** With fewer runs than this, inputs grow faster, so that the last are as large. */
const FULL_SIZE_AFTER = 200;
/** Inputs grow, so once most are too slow, nearly all of the rest would be. */
const MOST_SLOW = 20;
const MOST_SOLVED = 30;
const RUNAWAY_SEARCHES = 2;
/** For a function that is slow on all the inputs that its `requires` allows. */
const SLOW_LIMITS: Limits = { steps: 2_000_000, depth: 10_000, work: 20_000_000 };

/** The solver is slow to load, and most functions don't need it. */
export function testProperty(job: PropertyJob, loadSolver: () => Promise<Solver>): Promise<PropertyResult> {
  return new Property(job).run(loadSolver);
}

class Property {
  private readonly definition: FunctionDefinition;
  private readonly evaluator: Evaluator;
  private readonly isRandom: boolean;
  /** The different calls that met the `requires`. */
  private readonly legal = new Map<string, Call>();
  private readonly slow: Call[] = [];
  private readonly met = new Set<Fault["kind"]>();
  private searches = 0;
  private finished = 0;
  private returned = 0;
  private drawSeed: number;
  private failure: { call: Expr; fault: Fault } | undefined;

  constructor(private readonly job: PropertyJob) {
    const { program, id, seed } = job;
    const interpreter = new StandInInterpreter(program, { showsSides: true });
    this.definition = functionOf(program, id);
    this.isRandom = this.definition.effects.includes("Random");
    this.drawSeed = seed % 2 ** 32;
    const world = () => (this.isRandom ? new Map([...SILENT_WORLD, ...randomOperations(this.drawSeed)]) : SILENT_WORLD);
    this.evaluator = { program, evaluate: (expr, limits) => interpreter.evaluate(expr, limits, undefined, world()) };
  }

  async run(loadSolver: () => Promise<Solver>): Promise<PropertyResult> {
    const { definition, legal } = this;
    const { program, seed, runs } = this.job;
    const enough = Math.min(runs, ENOUGH);
    this.generate([]);
    let isExhaustive = definition.params.length === 0 && legal.size === 1;
    if (!this.isOver() && !isExhaustive && legal.size < Math.max(enough, runs / 2)) {
      const solver = await loadSolver();
      this.generate(solvedCalls(solver, program, definition, new Random(seed), Math.min(runs, MOST_SOLVED)));
      isExhaustive =
        !this.failure && legal.size < runs && areAllCalls(solver, program, definition, [...legal.values()]);
    }
    for (const call of this.slow.slice(0, enough))
      if (!this.failure && this.finished < enough) this.attempt(call, SLOW_LIMITS);
    const isComplete = isExhaustive && this.finished === legal.size;
    // The same arguments give another run when other numbers are drawn.
    const again = this.isRandom ? [...legal.values()] : [];
    for (let at = 0; at < runs && !this.isOver(); at++) {
      const call = again[at % again.length];
      if (call) this.attempt(call, TRIAL_LIMITS);
    }

    const inputs = this.finished;
    if (this.failure)
      return { kind: "failed", inputs, ...this.failure, seed: this.isRandom ? this.drawSeed : undefined };
    const why = this.shortfall(isExhaustive, isComplete || Math.min(inputs, legal.size) >= enough);
    return why
      ? { kind: "untested", inputs, why }
      : { kind: "passed", inputs, isExhaustive: isComplete && !this.isRandom };
  }

  private shortfall(isExhaustive: boolean, hasEnough: boolean): Shortfall | undefined {
    if (this.met.has("hole")) return "holes";
    if (this.met.has("denied")) return "effects";
    if (this.legal.size === 0) return isExhaustive ? "vacuous" : "no-inputs";
    if (!hasEnough) return this.slow.length > 0 ? "too-slow" : "few-inputs";
    return this.returned === 0 && this.definition.ensures.length > 0 ? "only-throws" : undefined;
  }

  private isOver(): boolean {
    const isMostlySlow = this.slow.length > Math.max(MOST_SLOW, this.finished);
    return this.failure !== undefined || this.finished >= this.job.runs || isMostlySlow;
  }

  private generate(starts: Call[]): void {
    const { program, id, seed, runs } = this.job;
    // Some inputs will be too large to finish.
    const options = { seed, starts, count: 2 * runs, pace: Math.max(1, FULL_SIZE_AFTER / runs) };
    for (const call of callsOf(this.evaluator, program, id, options)) {
      const key = keyOf(call);
      if (this.legal.has(key)) continue;
      const trial = this.attempt(call, TRIAL_LIMITS);
      if (trial.kind !== "illegal") this.legal.set(key, call);
      if (hitLimit(trial)) this.slow.push(call);
      // A large number is reason enough to be slow.
      if (hitLimit(trial) && !allParts(call).some(isLarge) && this.searches++ < RUNAWAY_SEARCHES)
        this.failure = findRunaway(this.evaluator, call);
      if (this.isOver()) return;
    }
  }

  private attempt(call: Call, limits: Limits): Trial {
    this.drawSeed++;
    const trial = tryCall(this.evaluator, call, limits);
    if (trial.kind === "finished") {
      this.finished++;
      if (trial.outcome.kind === "value") this.returned++;
    } else if (trial.kind === "inconclusive") this.met.add(trial.fault.kind);
    else if (trial.kind === "fault") this.failure = this.shrunk(call, trial.fault, limits);
    return trial;
  }

  private shrunk(call: Call, first: Fault, limits: Limits): { call: Expr; fault: Fault } {
    let fault = first;
    const failsAlike = (trial: Trial) => {
      if (trial.kind !== "fault" || siteKey(trial.fault) !== siteKey(first)) return false;
      fault = trial.fault;
      return true;
    };
    const effort = limits === TRIAL_LIMITS ? {} : { limits, tries: 40 };
    return { call: shrink(this.evaluator, this.job.program, call, failsAlike, effort), fault };
  }
}
