// The verification of one function, cheapest means first:
//
// 1. Prove it as it is written.
// 2. Run it on generated inputs. A fault refutes it, and the runs that go well serve inference.
// 3. Infer invariants and measures for its loops, and prove it with those.
// 4. Ask the solver for inputs that break what is left, and run them.
// 5. Try what is left with recursion unfolded further, and with the solver's other methods.
//
// Only a whole execution with every obligation proved makes it `proved`; only the interpreter makes it `refuted`.
import * as wording from "../diagnostics/wording/verify.ts";
import type { Interpreter } from "../interpret/interpreter.ts";
import type { Loop } from "../tree/expr.ts";
import type { FunctionDefinition } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { loopsOf, nodesOf } from "../tree/walk.ts";
import { adviseOn, unboundedTrouble } from "./advice.ts";
import type { Chosen } from "./infer/houdini.ts";
import { inferLoops } from "./infer/loops.ts";
import { inferPromises } from "./infer/promises.ts";
import { collectSamples } from "./infer/samples.ts";
import type { Report } from "./plan.ts";
import { findUnproved, isVacuous, provesWithMoreEffort, type Unproved } from "./prove.ts";
import { Refuter, siteKey } from "./refute/refuter.ts";
import { type Solver, SolverError } from "./smt/solver.ts";
import { hasHoles } from "./symbolic/calls.ts";
import type { noHints, Obligation, Setting } from "./symbolic/execution.ts";
import { type Executed, executeFunction } from "./symbolic/function.ts";
import { Unmodelled } from "./unmodelled.ts";
import type { Inferred, Status } from "./verdict.ts";

const INPUTS = { first: 100, later: 400 };
const MOST_FUEL = 3;
/** With more unproved obligations than this, more effort would only make the answer slow. */
const MOST_RETRIED = 6;

const isSafety = ({ obligation }: Unproved): boolean => obligation.kind !== "termination";

export class Attempt {
  private readonly refuter: Refuter;
  private readonly loops: Loop[];
  private executed: Executed | undefined;
  private unproved: Unproved[] = [];
  private nearMisses: Chosen["nearMisses"] = [];
  private isVacuous = false;
  private obstacle: wording.Advice | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly setting: Setting,
    private readonly hints: ReturnType<typeof noHints>,
    private readonly interpreter: Interpreter,
    private readonly definition: FunctionDefinition,
    private readonly isUnbounded: (id: Id) => boolean,
  ) {
    this.refuter = new Refuter(setting.program, interpreter, definition);
    this.loops = loopsOf(definition);
  }

  begin(): void {
    this.guarded(() => {
      if (this.definition.broken) throw new Unmodelled(wording.OWN_ERROR);
      // One failure in a loop is reason enough to infer, after which everything is proved anew.
      // A loop with a hole in it has no invariants yet. Those of other loops are facts for the holes' reports.
      const isOpen = this.loops.some((loop) => nodesOf(loop).some(({ kind }) => kind === "hole"));
      const isInLoop = ({ loops }: Obligation) => loops.length > 0 && !isOpen;
      const executed = this.prove(1, isInLoop);
      this.isVacuous = this.unproved.length === 0 && isVacuous(this.solver, executed);
      if (this.unproved.length === 0 || this.refuter.tryGenerated(INPUTS.first)) return;
      if (this.inferPromises(executed)) this.prove(1, isInLoop);
      if (this.unproved.some(({ obligation }) => isInLoop(obligation))) this.inferLoops();
    });
  }

  /** `isStale` if a hint has changed since it began. */
  finish(isStale: boolean): Report {
    this.guarded(() => {
      if (this.obstacle || this.refuter.failures.length > 0) return;
      if (isStale) this.prove(1);
      if (this.unproved.some(isSafety) && this.refuter.tryModels(this.solver, this.setting, this.openTest())) return;
      if (!hasHoles(this.definition)) this.tryHarder();
    });
    if (
      (this.obstacle || this.unproved.some(isSafety)) &&
      !this.definition.broken &&
      this.refuter.failures.length === 0
    ) {
      this.refuter.tryGenerated(INPUTS.later);
    }
    return this.report();
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof Unmodelled) this.obstacle = wording.unmodelled(error.message);
      else if (error instanceof SolverError) this.obstacle = wording.solverFailed(error.message);
      else throw error;
    }
  }

  private prove(fuel: number, isEnough?: (obligation: Obligation) => boolean): Executed {
    this.executed = executeFunction({ ...this.setting, fuel }, this.definition);
    this.unproved = findUnproved(this.solver, this.executed.run, isEnough);
    return this.executed;
  }

  /** Recognises, in any execution, the obligations that are unproved in this one. */
  private openTest(): (obligation: Obligation) => boolean {
    const open = new Set(this.unproved.filter(isSafety).map(({ obligation }) => siteKey(obligation)));
    return (obligation) => open.has(siteKey(obligation));
  }

  /** Whether anything was learnt of the recursive callees. */
  private inferPromises({ run }: Executed): boolean {
    const { promises } = this.hints;
    const callees = new Set(
      run.blindSpots.map(({ callee }) => callee).filter((id) => this.setting.program.has(id) && !promises.has(id)),
    );
    for (const id of callees) promises.set(id, inferPromises(this.solver, this.setting, id));
    return [...callees].some((id) => promises.get(id)?.length);
  }

  private inferLoops(): void {
    const { solver, setting, definition, hints } = this;
    const cut = this.loops.filter((loop) => this.executed?.run.loops.includes(loop));
    const samples = collectSamples(this.interpreter, this.refuter.finished, cut);
    const chosen = inferLoops(solver, setting, definition, cut, samples);
    this.nearMisses = chosen.nearMisses;
    for (const [loop, measure] of chosen.measures) hints.measures.set(loop, measure);
    for (const [loop, invariants] of chosen.invariants) hints.invariants.set(loop, invariants);
    this.prove(1);
    // An inferred clause that doesn't hold up is no fault of the program's, and nothing may lean on it.
    const { run } = this.executed ?? {};
    const isDoubtful = ({ obligation }: Unproved) =>
      obligation.isInferred && run && !provesWithMoreEffort(solver, run, obligation);
    if (this.unproved.some(isDoubtful)) {
      for (const loop of cut) hints.invariants.delete(loop);
      this.prove(1);
    }
    this.unproved = this.unproved.filter(({ obligation }) => !obligation.isInferred);
  }

  private tryHarder(): void {
    const isHopeless = ({ obligation }: Unproved) =>
      obligation.kind === "termination" && this.refuter.runaway !== undefined;
    const isWorthIt = () =>
      this.unproved.length > 0 && this.unproved.length <= MOST_RETRIED && !this.unproved.some(isHopeless);
    for (let fuel = 2; fuel <= MOST_FUEL && isWorthIt() && this.executed?.run.isOutOfFuel; fuel++) {
      const { executed, unproved } = this;
      this.prove(fuel);
      if (this.unproved.length > unproved.length || this.unproved.some(({ obligation }) => obligation.isInferred)) {
        Object.assign(this, { executed, unproved });
        break;
      }
    }
    const { run } = this.executed ?? {};
    if (run && isWorthIt())
      this.unproved = this.unproved.filter(({ obligation }) => !provesWithMoreEffort(this.solver, run, obligation));
  }

  private inferred(): Inferred[] {
    const { invariants, measures } = this.hints;
    const measure = (key: Loop | Id, loop?: number): Inferred[] => {
      const expressions = measures.get(key);
      return expressions?.length ? [{ keyword: "decreases", expressions, loop }] : [];
    };
    return [
      ...measure(this.definition.id),
      ...this.loops.flatMap((loop, position) => [
        ...(invariants.get(loop) ?? []).map(
          (expr): Inferred => ({ keyword: "invariant", expressions: [expr], loop: position }),
        ),
        ...measure(loop, position),
      ]),
    ];
  }

  private report(): Report {
    const { definition, executed, unproved, refuter, setting, obstacle } = this;
    const trouble = unboundedTrouble(definition, this.isUnbounded);
    const base = {
      id: definition.id,
      obligations: new Set(executed?.run.obligations.filter(({ isInferred }) => !isInferred).map(siteKey)).size,
      failures: [],
      assumes: [],
      inferred: [],
      terminates: setting.mustTerminate && !obstacle && unproved.every(isSafety),
    };
    const as = (status: Status, more: Partial<Report> = {}): Report => ({ ...base, status, ...more });
    if (refuter.failures.length > 0) return as("refuted", { failures: refuter.failures });
    if (this.isVacuous) return as("vacuous", wording.vacuous());
    if (!definition.broken && hasHoles(definition)) return as("open", { provisional: this.inferred() });
    if (obstacle || !executed) return as("unknown", obstacle);
    if (trouble) return as("unknown", { failures: [trouble.failure], ...trouble.advice });
    const [first] = unproved;
    if (!first) return as("proved", { inferred: this.inferred() });
    const failures = new Map(
      unproved.map(({ obligation: { kind, at, clause } }) => [siteKey({ kind, at, clause }), { kind, at, clause }]),
    );
    const advice = adviseOn(first, executed.run, { nearMisses: this.nearMisses, runaway: refuter.runaway });
    return as("unknown", { failures: [...failures.values()], inferred: this.inferred(), ...advice });
  }
}
