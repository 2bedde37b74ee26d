// Looks for an input that really breaks a function. Inputs come from a generator and from the solver's models, but only
// the interpreter's word counts: each is run, and one that shows a fault of the function's own is shrunk and run again.
import { callOf, callsOf, shrink, TRIAL_LIMITS, type Trial, tryCall } from "../../inputs/index.ts";
import type { Interpreter } from "../../interpret/interpreter.ts";
import type { Fault, Limits } from "../../interpret/outcome.ts";
import type { Expr } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import { bindTypes, FLOAT, INT } from "../../tree/types.ts";
import { loopsOf, nodesOf, rootsOf } from "../../tree/walk.ts";
import { EFFORT, effortFor, needsExactFloats } from "../prove.ts";
import { not } from "../smt/logic.ts";
import { withSession } from "../smt/session.ts";
import type { Solver } from "../smt/solver.ts";
import { degreeOf } from "../smt/term.ts";
import type { Obligation, Setting } from "../symbolic/execution.ts";
import { executeFunction } from "../symbolic/function.ts";
import { Unmodelled } from "../unmodelled.ts";
import type { Failure, ObligationKind } from "../verdict.ts";
import { type Reader, Shapes } from "./shapes.ts";

/** A solver's model can ask for a long run. */
const MODEL_LIMITS: Limits = { steps: 1_000_000, depth: 10_000, work: 8_000_000 };
const MOST_FAILURES = 3;
/** A run that uses up its steps takes as long as many others. */
const RUNAWAY_WEIGHT = 6;
const MOST_QUESTIONS = 24;
/** Unrolled squaring gives polynomials on which the solver works for minutes, unseen by its limit. */
const HIGHEST_DEGREE = 8;

export const siteKey = ({ kind, at, clause }: Pick<Fault | Failure, "kind" | "at" | "clause">): string =>
  [kind, ...[at, clause].map((site) => `${site?.definition} ${site?.span.start} ${site?.span.end}`)].join(" ");

export class Refuter {
  readonly failures: Failure[] = [];
  /** The generated calls that ran to their end. */
  readonly finished: Expr[] = [];
  /** A generated call that used up its steps, and so may never end. */
  runaway: Expr | undefined;
  private readonly generated: Iterator<Expr>;

  constructor(
    private readonly program: Program,
    private readonly interpreter: Interpreter,
    private readonly definition: FunctionDefinition,
  ) {
    this.generated = callsOf(interpreter, program, definition.id, { count: Number.POSITIVE_INFINITY });
  }

  /** Runs that many more generated inputs. */
  tryGenerated(count: number): boolean {
    for (let left = count; left > 0 && this.failures.length < MOST_FAILURES; left--) {
      const next = this.generated.next();
      if (next.done) break;
      const trial = this.replay(next.value, TRIAL_LIMITS);
      if (trial.kind === "finished") this.finished.push(next.value);
      if (trial.kind !== "inconclusive" || !/steps|depth/.test(trial.fault.kind)) continue;
      this.runaway ??= next.value;
      left -= RUNAWAY_WEIGHT;
    }
    return this.failures.length > 0;
  }

  /** Asks for inputs that reach one of the obligations and break it: small ones first, and with loops unrolled. */
  tryModels(solver: Solver, setting: Setting, isOpen: (obligation: Obligation) => boolean): boolean {
    const { definition } = this;
    const literals = rootsOf(definition)
      .flatMap(nodesOf)
      .flatMap((node) =>
        node.kind === "int" ? [Number(node.value)] : node.kind === "string" ? [node.value.length] : [],
      );
    const large = Math.max(0, ...literals.filter((size) => size < 128)) + 1;
    const plans = [
      { size: 2, unroll: 2 },
      { size: 4, unroll: 4 },
      // With the loops cut and calls read by contract, a model can be far beyond what unrolling reaches.
      { size: Math.max(3, large), unroll: undefined },
      ...(loopsOf(definition).length > 0 ? [{ size: 8, unroll: 8 }] : []),
    ];
    const instances = definition.typeParams.length > 0 ? [INT, FLOAT] : [INT];
    return plans.some(({ size, unroll }) =>
      instances.some((instance) => {
        try {
          return this.tryPlan(
            solver,
            { ...setting, unroll, mustTerminate: false, fuel: Math.min(unroll ?? 1, 4) },
            size,
            instance,
            isOpen,
          );
        } catch (error) {
          if (error instanceof Unmodelled) return false;
          throw error;
        }
      }),
    );
  }

  private tryPlan(
    solver: Solver,
    setting: Setting,
    size: number,
    instance: typeof INT,
    isOpen: (obligation: Obligation) => boolean,
  ): boolean {
    const { definition } = this;
    const typeArgs = definition.typeParams.map(() => instance);
    const shaped: { shapes?: Shapes; readers: Reader[] } = { readers: [] };
    const { run } = executeFunction(setting, definition, {
      types: bindTypes(definition.typeParams, typeArgs),
      onEntry(started) {
        const shapes = new Shapes(started);
        shaped.shapes = shapes;
        shaped.readers = definition.params.map((param) => shapes.of(started.typeOf(param), started.get(param), size));
      },
    });
    const terms = shaped.shapes?.terms ?? [];
    const open = run.obligations.filter((obligation) => obligation.goal.constant !== true && isOpen(obligation));
    const exactFloats = open.some(needsExactFloats);
    return withSession(solver, run.theory.vocabulary, { exactFloats }, (session) => {
      for (const obligation of open.slice(0, MOST_QUESTIONS)) {
        if (degreeOf(obligation.goal) > HIGHEST_DEGREE) continue;
        const answer = session.check({
          facts: obligation.facts,
          claims: [not(obligation.goal)],
          effort: exactFloats ? effortFor(obligation, EFFORT.quick) : EFFORT.quick,
        });
        // Later rounds only make the question harder.
        if (answer === "exhausted" && setting.unroll) return false;
        const values = answer === "possible" ? session.values(terms) : undefined;
        const args = shaped.readers.flatMap(
          (read) => (values && read((term) => values[terms.findIndex(({ text }) => text === term.text)])) ?? [],
        );
        if (values && args.length === definition.params.length)
          this.replay(callOf(definition, args, typeArgs), MODEL_LIMITS);
        if (this.failures.length > 0) return true;
      }
      return false;
    });
  }

  /** A fault inside a callee is that callee's, and is reported there. */
  private ownFault(trial: Trial): Fault | undefined {
    if (trial.kind !== "fault") return undefined;
    const { at, trace } = trial.fault;
    const blamed = [at, ...trace].find(({ definition }) => this.program.get(definition)?.kind !== "struct");
    return blamed?.definition === this.definition.id ? trial.fault : undefined;
  }

  private replay(call: Expr, limits: Limits): Trial {
    const trial = tryCall(this.interpreter, call, limits);
    const first = this.ownFault(trial);
    if (!first || this.failures.some((known) => siteKey(known) === siteKey(first))) return trial;
    const failsAlike = (other: Trial) => other.kind === "fault" && siteKey(other.fault) === siteKey(first);
    const isLong = !failsAlike(tryCall(this.interpreter, call));
    const smallest = shrink(this.interpreter, this.program, call, failsAlike, isLong ? { limits, tries: 40 } : {});
    const { kind, at, clause, observed } = this.ownFault(tryCall(this.interpreter, smallest, limits)) ?? first;
    this.failures.push({ kind: kind as ObligationKind, at, clause, counterexample: { call: smallest, observed } });
    return trial;
  }
}
