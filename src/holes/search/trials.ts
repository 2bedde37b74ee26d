// The runs that a filling is held to: examples, calls that broke earlier answers, and generated inputs.
import { allParts } from "../../inputs/parts.ts";
import { isBug } from "../../inputs/trial.ts";
import { Faulted } from "../../interpret/machine.ts";
import type { Limits } from "../../interpret/outcome.ts";
import type { Value } from "../../runtime/values.ts";
import { conjunctsOf } from "../../tree/conditions.ts";
import type { Expr } from "../../tree/expr.ts";
import { functionOf } from "../../tree/program.ts";
import { type Type, typeKey } from "../../tree/types.ts";
import { type Compiled, type Env, type Filler, SMALL_LIMITS, type Stage } from "./stage.ts";
import { bitsOf, FAULT, Failure, type Outcome } from "./values.ts";

const SHORT_LIMITS: Limits = { steps: 300, depth: 40, work: 30_000 };
const LONG_LIMITS: Limits = { steps: 100_000, depth: 300, work: 2_000_000 };
const LONG_ALLOWANCE = 500_000;
const MOST_CUT_OFF = 6;
/** A run on no larger numbers that passes the long limits is taken never to end. */
const SMALL_NUMBER = 12;
const MOST_VISITS = 100;

export interface Trial {
  kind: "example" | "counterexample" | "generated";
  /** A condition that must be true, or a call that mustn't fault. */
  expr: Expr;
  entry: Compiled;
  /** The variables when it first reaches the hole. */
  env: Env;
}

/** `unknown`: it met another hole, an effect or, on a generated input, a limit. */
export type Verdict = "passed" | "threw" | "failed" | "unknown";

export class Trials {
  /** Those that reach the hole, examples first. */
  readonly all: Trial[] = [];
  /** Some run goes wrong without reaching the hole. */
  failsAnyway = false;
  /** How many the last `check` passed before it failed one. */
  passed = 0;
  /** The one that failed last comes first, as the likeliest to fail again. */
  private readonly order: Trial[];
  private longWork = 0;

  constructor(
    private readonly stage: Stage,
    counterexamples: Expr[],
    generated: Expr[],
    private readonly longLimits = LONG_LIMITS,
  ) {
    const { owner, callers } = stage.place;
    const examples = [owner, ...callers].flatMap((id) => functionOf(stage.program, id).examples.flatMap(conjunctsOf));
    for (const expr of examples) this.add("example", expr);
    for (const expr of counterexamples) this.add("counterexample", expr);
    for (const expr of generated) this.add("generated", expr);
    this.order = [...this.all];
  }

  private add(kind: Trial["kind"], expr: Expr): void {
    const trial: Trial = { kind, expr, entry: this.stage.prepare([], expr), env: [] };
    let isReached = false;
    const verdict = this.run(trial, (env) => {
      trial.env = env;
      isReached = true;
      return FAULT;
    });
    if (isReached) this.all.push(trial);
    else this.failsAnyway ||= verdict === "failed";
  }

  /** Examples get the higher limits. */
  run(trial: Trial, filler: Filler): Verdict {
    const verdict = this.runWithin(trial, filler, trial.kind === "generated" ? SMALL_LIMITS : this.longLimits);
    return verdict !== "endless" ? verdict : trial.kind === "generated" ? "unknown" : "failed";
  }

  private runWithin({ kind, entry }: Trial, filler: Filler, limits: Limits): Verdict | "endless" {
    const outcome = this.stage.run(entry, limits, filler);
    if (!(outcome instanceof Failure)) return kind !== "example" || outcome === true ? "passed" : "failed";
    if (outcome.isThrown) return kind === "example" ? "failed" : "threw";
    const fault = outcome.cause instanceof Faulted ? outcome.cause.fault : undefined;
    if (!fault || isBug(fault)) return "failed";
    return fault.kind === "hole" || fault.kind === "denied" ? "unknown" : "endless";
  }

  /** It says what is right, and not only that a filling mustn't fault. */
  binds({ kind }: Trial): boolean {
    return kind === "example" || this.stage.place.contracts.length > 0;
  }

  /**
   * The first run that `filler` fails. A contract says nothing of a run that throws or doesn't end, so a filling that
   * seldom gets to a normal end is `evasive`.
   *
   * Many terms loop or recurse for ever, so runs are short at first. Those that were cut off are repeated at length only
   * for a filling that fails no other, and only while that takes a small share of the search.
   */
  check(filler: Filler): Trial | "evasive" | "fits" {
    const { order } = this;
    const { meter } = this.stage;
    const cutOff: Trial[] = [];
    let [passed, bound] = [0, 0];
    this.passed = 0;
    for (const [at, trial] of order.entries()) {
      const verdict = this.runWithin(trial, filler, SHORT_LIMITS);
      if (verdict === "failed") {
        this.passed = passed;
        order.unshift(...order.splice(at, 1));
        return trial;
      }
      if (verdict === "passed") [passed, bound] = [passed + 1, bound + +this.binds(trial)];
      if (verdict === "endless" && cutOff.push(trial) > MOST_CUT_OFF + passed) break;
    }
    const small = cutOff.filter((trial) => trial.kind === "generated" && isWithin(trial, SMALL_NUMBER)).slice(0, 1);
    for (const trial of [...cutOff.filter(({ kind }) => kind !== "generated"), ...small]) {
      if (this.longWork > LONG_ALLOWANCE + meter.work / 3) return "evasive";
      const before = meter.work;
      const verdict = this.runWithin(trial, filler, this.longLimits);
      this.longWork += meter.work - before;
      if (verdict === "failed" || verdict === "endless") return trial;
      bound += +(verdict === "passed" && this.binds(trial));
    }
    const rest = cutOff.length > MOST_CUT_OFF + passed ? order.filter(({ kind }) => kind !== "generated") : [];
    return rest.find((trial) => this.run(trial, filler) === "failed") ?? (bound > 0 ? "fits" : "evasive");
  }

  /**
   * Runs the examples and a few inputs with some values in the hole. It tells which reach the hole more than once, and
   * whether all that say anything end at another hole.
   */
  visitsWith(values: Value[]): { repeated: Set<Trial>; isBlocked: boolean } {
    const repeated = new Set<Trial>();
    const tried = this.all.filter((trial, at) => trial.kind === "example" || (at < 24 && this.binds(trial)));
    const blocked = tried.filter((trial) => {
      const verdicts = [...new Set(values)].slice(0, 2).map((value) => {
        let visits = 0;
        const verdict = this.run(trial, () => (++visits > MOST_VISITS ? FAULT : value));
        if (visits > 1) repeated.add(trial);
        return verdict;
      });
      return verdicts.length > 0 && verdicts.every((verdict) => verdict === "unknown");
    });
    return { repeated, isBlocked: blocked.length > 0 && blocked.length === tried.length };
  }

  /** The value that an example compares with, if it has `type`. */
  expectedBy({ kind, expr }: Trial, type?: Type): Outcome {
    const isEquation = kind === "example" && expr.kind === "binary" && expr.operator === "==";
    if (!isEquation || (type && typeKey(type) !== typeKey(expr.right.type))) return FAULT;
    return this.stage.run(this.stage.prepare([], expr.right), SMALL_LIMITS, () => FAULT);
  }

  /** How much an example says. */
  bitsOf(trial: Trial): number {
    const expected = this.expectedBy(trial);
    return expected instanceof Failure ? +(trial.kind === "example") : bitsOf(expected);
  }
}

const isWithin = ({ expr }: Trial, largest: number): boolean =>
  allParts(expr).every(
    (part) => (part.kind !== "int" && part.kind !== "float") || Math.abs(Number(part.value)) <= largest,
  );

/** Evenly spread from small to large, without extreme numbers: a first few should tell ordinary terms apart. */
export function someOf(trials: Trial[], count: number): Trial[] {
  const ordinary = trials.filter((trial) => isWithin(trial, 1e6));
  const pool = ordinary.length >= count ? ordinary : trials;
  const at = (nth: number) => Math.floor((pool.length - 1) * (nth / Math.max(1, count - 1)) ** 1.5);
  return pool.length <= count ? pool : [...new Set(Array.from({ length: count }, (_, nth) => pool[at(nth)] as Trial))];
}
