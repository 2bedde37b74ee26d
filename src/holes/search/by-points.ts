// The search for a hole that a run evaluates once. What is wanted then depends only on the variables at the hole, so
// each trial is a point and the strategies of solve/ apply.
//
// Only a few trials are points at first. A solution is run on all the others, and one that it fails becomes a point too,
// after which the search starts again: counterexample-guided synthesis.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";
import { rewriteExpr } from "../../tree/rewrite.ts";
import { nodesOf } from "../../tree/walk.ts";
import { Bank, MOST_POINTS } from "./bank.ts";
import type { Grammar } from "./grammar/grammar.ts";
import { isSame } from "./grammar/universe.ts";
import { Clauses, splitClause } from "./solve/clauses.ts";
import { forbiddenFields } from "./solve/fields.ts";
import type { Solution, Strategy } from "./solve/goal.ts";
import { Solver } from "./solve/solver.ts";
import { Want } from "./solve/want.ts";
import type { Env, Stage } from "./stage.ts";
import { someOf, type Trial, type Trials } from "./trials.ts";
import { Failure, type Outcome } from "./values.ts";

const FIRST_EXAMPLES = 16;
const FIRST_INPUTS = { contract: 12, probe: 5 };

class Restart {}

export class ByPoints implements Strategy {
  private readonly stage: Stage;
  private readonly owner: FunctionDefinition;
  private readonly clauses: Clauses;
  private readonly ensures: Expr[];
  private readonly points = new Map<Trial, Want>();
  private readonly isForbidden: (env: Env) => boolean;
  private solver: Solver | undefined;

  constructor(
    private readonly grammar: Grammar,
    private readonly trials: Trials,
    /** Those that reach the hole just once. */
    private readonly usable: Trial[],
    private readonly needed: number,
    /** Hears of a solution that passes every trial, and may turn it down. */
    private readonly accept: (solution: Solution) => boolean,
  ) {
    this.stage = grammar.stage;
    const { program, place } = this.stage;
    this.owner = functionOf(program, place.owner);
    this.clauses = new Clauses(this.stage, this.owner.result);
    this.ensures = this.owner.ensures.flatMap(splitClause);
    this.isForbidden = forbiddenFields(this.stage, this.owner.result, this.ensures);
    const of = (kind: Trial["kind"]) => usable.filter((trial) => trial.kind === kind);
    const inputs = someOf(of("generated"), FIRST_INPUTS[place.contracts.length > 0 ? "contract" : "probe"]);
    for (const trial of [...inputs, ...of("example").slice(0, FIRST_EXAMPLES), ...of("counterexample")])
      this.add(trial);
  }

  /** At most points the contract allows other values than the one that a solution gives. */
  get isLoose(): boolean {
    const wants = [...this.points.values()].filter(({ binds }) => binds);
    const samples = this.grammar.samplesOf(this.stage.place.hole.type);
    for (const want of wants) for (const sample of samples) want.accepts(sample);
    return wants.filter(({ isTight }) => isTight).length < wants.length / 4;
  }

  advance(level: number): void {
    for (;;) {
      try {
        this.solver ??= this.newSolver();
        this.solver.advance(level);
        return;
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
        this.solver = undefined;
      }
    }
  }

  private newSolver(): Solver {
    const { hole } = this.stage.place;
    this.stage.meter.clear();
    // Examples come first, so that a lambda's points are taken from them.
    const points = [...this.points].sort(([a], [b]) => +(b.kind === "example") - +(a.kind === "example"));
    const bank = new Bank(
      this.grammar,
      hole.scope,
      points.map(([{ env }]) => env),
    );
    const wants = points.map(([, want]) => want);
    const goal = { type: hole.type, bank, wants, subject: this.owner.result, needed: this.needed, depth: 0 };
    return new Solver(goal, (solution) => this.validate(solution));
  }

  private validate(solution: Solution): boolean {
    const { stage, trials, points } = this;
    const filler = stage.prepare(stage.place.hole.scope, solution.expr);
    // A solution that was put together from parts may fail where it should hold already. More points wouldn't help it.
    if ([...points.keys()].some((trial) => trials.run(trial, filler) === "failed")) return false;
    const result = trials.check(filler);
    if (typeof result === "string") return result === "fits" && this.accept(solution);
    if (!this.usable.includes(result)) return false;
    this.add(result);
    throw new Restart();
  }

  private add(trial: Trial): void {
    const { points } = this;
    const [oldest] = points.keys();
    if (oldest && points.size === MOST_POINTS) points.delete(oldest);
    points.set(trial, this.wantOf(trial));
  }

  private wantOf(trial: Trial): Want {
    const { trials, clauses } = this;
    const { place } = this.stage;
    const role = trial.kind === "example" ? "example" : trials.binds(trial) ? "contract" : "probe";
    const byRunning = (outcome: Outcome) => {
      const verdict = trials.run(trial, () => outcome);
      // What a filling makes the function throw is for the function to decide.
      return verdict === "passed" || verdict === "threw" || (verdict === "unknown" && role === "probe");
    };
    const bits = trials.bitsOf(trial);
    const stated = place.isResult && isSame(place.hole.type, this.owner.result.type) ? this.statedBy(trial) : undefined;
    if (!stated) return new Want({ role, bits, judge: byRunning });
    const readable = stated.filter((clause) => clauses.canRead(clause));
    const wish = clauses.wishOf(role, readable, trial.env);
    const isAll = readable.length === stated.length && place.contracts.length === this.owner.ensures.length;
    const byReading = isAll && wish.judge ? wish.judge : byRunning;
    return new Want({
      ...wish,
      mustThrow: wish.mustThrow || this.isForbidden(trial.env),
      bits,
      judge: (outcome) => (outcome instanceof Failure ? byRunning : byReading)(outcome),
    });
  }

  /** What a trial asks of `result`, if it calls the function itself. */
  private statedBy({ kind, expr }: Trial): Expr[] | undefined {
    if (kind !== "example") return this.ensures;
    const { owner, stage } = this;
    const calls = nodesOf(expr).filter(
      (node) => node.kind === "call" && [owner.id, ...stage.place.callers].includes(node.callee),
    );
    const [call, other] = calls;
    if (call?.kind !== "call" || call.callee !== owner.id || other) return undefined;
    const clause = rewriteExpr(expr, { expr: (part) => (part === call ? build.local(owner.result) : undefined) });
    return [...splitClause(clause), ...this.ensures];
  }
}
