// Looks for a fault in a function by running it: on suspect calls, on its examples, then on generated inputs.
//
// When the function has just had a hole filled, each failing run is repeated on the program as it was. A run that went
// wrong there too never reached the hole, so it is set aside and the search goes on.
import type { Site } from "../diagnostics/diagnostic.ts";
import { Interpreter } from "../interpret/interpreter.ts";
import type { Fault, Limits, Outcome } from "../interpret/outcome.ts";
import type { Expr } from "../tree/expr.ts";
import { ENTRY, type FunctionDefinition, functionOf, type Program } from "../tree/program.ts";
import { type Id, shortName } from "../tree/types.ts";
import { callsOf } from "./calls.ts";
import type { Defect, Exercised, ExerciseOptions } from "./exercised.ts";
import { findRunaway, hitLimit } from "./runaway.ts";
import { shrink } from "./shrink.ts";
import { isBug, TRIAL_LIMITS, type Trial, tryCall } from "./trial.ts";

const EXAMPLE_LIMITS: Limits = { steps: 1_000_000, depth: 100_000, work: 20_000_000 };
/** For an example that passed those limits in a function that ends on every generated input. */
const SLOW_EXAMPLE_LIMITS: Limits = { steps: 30_000_000, depth: 100_000, work: 300_000_000 };
const RUNAWAY_SEARCHES = 3;

export function exerciseFunction(program: Program, id: Id, options: ExerciseOptions = {}): Exercised {
  return new Exercise(program, id, options).run();
}

interface Example {
  owner: FunctionDefinition;
  position: number;
  condition: Expr;
}

class Exercise {
  private readonly result: Exercised = { examples: 0, undecided: 0, inputs: 0, reached: { examples: 0, inputs: 0 } };
  private readonly interpreter: Interpreter;
  private readonly before: Interpreter | undefined;

  constructor(
    private readonly program: Program,
    private readonly id: Id,
    private readonly options: ExerciseOptions,
  ) {
    this.interpreter = new Interpreter(program);
    this.before = options.before && new Interpreter(options.before);
  }

  run(): Exercised {
    const { result, options } = this;
    for (const call of options.suspects ?? []) this.judge(call, tryCall(this.interpreter, call, EXAMPLE_LIMITS));
    const slow = this.examples().filter((example) => !result.failure && !this.runExample(example, EXAMPLE_LIMITS));
    // A fault that an example ran into is shown more clearly by a shrunk call, if one has it too.
    const inExample = result.failure?.kind === "example" && result.failure.fault ? result.failure : undefined;
    if (inExample) result.failure = undefined;
    if (!result.failure) this.runInputs();
    result.failure ??= inExample;
    for (const example of slow) if (!result.failure) this.runExample(example, SLOW_EXAMPLE_LIMITS);
    return result;
  }

  private examples(): Example[] {
    return [...new Set([this.id, ...(this.options.callers ?? [])])].flatMap((id) => {
      const owner = functionOf(this.program, id);
      return owner.examples.map((condition, position) => ({ owner, position, condition }));
    });
  }

  /** False if it needs higher limits. */
  private runExample(example: Example, limits: Limits): boolean {
    const { result } = this;
    const { owner, position, condition } = example;
    const earlier = this.before && functionOf(this.before.program, owner.id).examples[position];
    const reachesHole = !earlier || isAtHole(this.before?.evaluate(earlier, limits));
    if (!reachesHole && owner.id !== this.id) return true;
    const outcome = this.interpreter.evaluate(condition, limits);
    const fault = outcome.kind === "fault" ? outcome.fault : undefined;
    if (outcome.kind === "value" && outcome.value.literal() === "true") {
      if (owner.id === this.id) result.examples++;
      if (reachesHole) result.reached.examples++;
    } else if (fault?.kind === "hole" || fault?.kind === "denied") {
      if (owner.id === this.id) result.undecided++;
    } else if (fault && !isBug(fault) && limits === EXAMPLE_LIMITS) return false;
    else this.record(this.failedExample(example, outcome), reachesHole);
    return true;
  }

  private failedExample({ owner, condition }: Example, outcome: Outcome): Defect {
    const within = (site: Site): Site => (site.definition === ENTRY ? { ...site, definition: owner.id } : site);
    const example = { definition: owner.id, span: condition.span };
    if (outcome.kind === "fault") {
      const fault = { ...outcome.fault, at: within(outcome.fault.at), trace: outcome.fault.trace.map(within) };
      return { kind: "example", example, observed: fault.observed, fault };
    }
    if (outcome.kind === "thrown")
      return { kind: "example", example, observed: `it throws ${shortName(outcome.error)}` };
    if (condition.kind !== "binary" || condition.left.type.kind === "bool")
      return { kind: "example", example, observed: "false" };
    const [left, right] = [condition.left, condition.right].map((side) => {
      const value = this.interpreter.evaluate(side, SLOW_EXAMPLE_LIMITS);
      return value.kind === "value" ? value.value.literal() : "_";
    });
    return { kind: "example", example, observed: `${left} ${condition.operator} ${right} is false` };
  }

  private runInputs(): void {
    const { interpreter, result } = this;
    let searches = 0;
    for (const call of callsOf(interpreter, this.program, this.id, { count: this.options.count })) {
      const trial = tryCall(interpreter, call);
      if (trial.kind === "finished") {
        result.inputs++;
        if (this.reachesHole(call)) result.reached.inputs++;
      } else if (hitLimit(trial) && searches < RUNAWAY_SEARCHES && this.reachesHole(call)) {
        searches++;
        const runaway = findRunaway(interpreter, call);
        if (runaway) this.record({ kind: "runaway", ...runaway }, this.reachesHole(runaway.call, EXAMPLE_LIMITS));
      } else this.judge(call, trial);
      if (result.failure) return;
    }
  }

  private judge(call: Expr, trial: Trial): void {
    if (trial.kind !== "fault" || this.result.failure) return;
    const isOwn = this.reachesHole(call, EXAMPLE_LIMITS);
    if (!isOwn && this.result.inherited) return;
    let fault: Fault = trial.fault;
    const small = shrink(this.interpreter, this.program, call, (next, simpler) => {
      if (next.kind !== "fault" || next.fault.kind !== trial.fault.kind || this.reachesHole(simpler) !== isOwn)
        return false;
      fault = next.fault;
      return true;
    });
    this.record({ kind: "fault", call: small, fault }, isOwn);
  }

  private record(defect: Defect, isOwn: boolean): void {
    this.result[isOwn ? "failure" : "inherited"] ??= defect;
  }

  private reachesHole(call: Expr, limits = TRIAL_LIMITS): boolean {
    return !this.before || isAtHole(this.before.evaluate(call, limits));
  }
}

const isAtHole = (outcome: Outcome | undefined) => outcome?.kind === "fault" && outcome.fault.kind === "hole";
