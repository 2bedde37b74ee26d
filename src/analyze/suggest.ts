// Finds the `requires` that would exclude a fault.
//
// The candidates are the fault's weakest precondition, as far as it can be derived, and the clauses that people commonly
// write. They are tried on generated calls: one must refuse every call that has the fault, and the best refuses the
// fewest that work. That one is then made as short as it can be without changing its meaning, which the solver is asked to
// dispute. Nothing here is a proof: the caller verifies the function again with the clause in its text.
import { type Call, callsOf, Random, tryCall } from "../inputs/index.ts";
import { keyOf } from "../inputs/parts.ts";
import { StandInInterpreter } from "../inputs/stand-ins.ts";
import { Interpreter } from "../interpret/interpreter.ts";
import { solvedCalls } from "../testing/solved-inputs.ts";
import * as build from "../tree/build.ts";
import type { Expr } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import type { FunctionDefinition } from "../tree/program.ts";
import { nodesOf } from "../tree/walk.ts";
import { findUnproved } from "../verify/prove.ts";
import { siteKey } from "../verify/refute/refuter.ts";
import { plainSetting, unlessUnmodelled } from "../verify/settings.ts";
import { executeFunction } from "../verify/symbolic/function.ts";
import type { Failure } from "../verify/verdict.ts";
import { Approach, pathTo } from "./approach.ts";
import { commonClauses } from "./common-clauses.ts";
import { allOf, tidied, withOnePartLess } from "./formulas.ts";
import { hazardAt } from "./hazards.ts";
import { holdsOn, truthOf } from "./samples.ts";
import type { Subject } from "./subject.ts";

export interface Suggestion {
  clause: Expr;
  /** A call that works, and that the clause would refuse too. */
  alsoRefuses?: Call;
}

const SAMPLES = 200;
const MOST_SUGGESTIONS = 4;
const MOST_JOINED = 3;
const MOST_QUESTIONS = 16;
/** A clause that refuses more of the working calls than this hides a bug in the body. */
const MOST_REFUSED = 0.5;

/** Best first. */
export const suggestRequires = (subject: Subject, failure: Failure): Suggestion[] => new Search(subject, failure).run();

const sizeOf = (clause: Expr): number => keyOf(clause).length;

class Search {
  private readonly interpreter: Interpreter;
  private readonly samples: Call[];
  private readonly failing: Call[] = [];
  private readonly working: Call[] = [];
  private questions = 0;

  constructor(
    private readonly subject: Subject,
    private readonly failure: Failure,
  ) {
    const { program, definition } = subject;
    const { call } = failure.counterexample ?? {};
    const starts = call?.kind === "call" ? [call] : [];
    this.interpreter = new StandInInterpreter(program);
    this.samples = [...callsOf(this.interpreter, program, definition.id, { count: SAMPLES, starts })];
    for (const sample of this.samples) {
      const trial = tryCall(this.interpreter, sample);
      const isWorking = trial.kind === "finished" || trial.fault.kind === "denied";
      if (isWorking) this.working.push(sample);
      else if (siteKey(trial.fault) === siteKey(failure)) this.failing.push(sample);
    }
    this.failing.unshift(...starts);
  }

  run(): Suggestion[] {
    // Where nearly every call fails, it is the body that is wrong.
    const isHopeless = this.working.length <= 1 && this.failing.length > 10;
    const derived = this.derived();
    if (isHopeless && (derived.length === 0 || this.solveForWorking(derived) <= 1)) return [];
    const { program, definition } = this.subject;
    const common = commonClauses(program, definition.params).sort((a, b) => sizeOf(a) - sizeOf(b));
    const ranked = [...derived, ...common, ...this.joined(common)]
      .filter((clause) => this.failing.every((call) => this.holds(clause, call) === false))
      .map((clause) => ({ clause, refused: this.working.filter((call) => !this.holds(clause, call)) }))
      .filter(
        ({ clause, refused }) => refused.length <= MOST_REFUSED * this.working.length && this.keepsExamples(clause),
      )
      .sort((a, b) => a.refused.length - b.refused.length);
    const [best] = ranked;
    if (!best) return [];
    const alike = ranked.filter(({ refused }) => refused.length === best.refused.length).map(({ clause }) => clause);
    const all = [{ ...best, clause: this.shortened(best.clause, alike) }, ...ranked];
    const suggestions = all.map(({ clause, refused }) => ({
      clause: tidied(clause),
      alsoRefuses: refused[0],
    }));
    return [...new Map(suggestions.map((it) => [keyOf(it.clause), it])).values()].slice(0, MOST_SUGGESTIONS);
  }

  private holds(clause: Expr, call: Call): boolean | undefined {
    return holdsOn(this.interpreter, clause, call);
  }

  private requiring(clause: Expr): FunctionDefinition {
    const { definition } = this.subject;
    return { ...definition, requires: [...definition.requires, clause] };
  }

  private solve(clause: Expr, count: number): Call[] {
    return solvedCalls(this.subject.solver, this.subject.program, this.requiring(clause), new Random(1), count);
  }

  /** Calls that work may only be rare. Gives how many are known afterwards. */
  private solveForWorking([clause = build.bool(false)]: Expr[]): number {
    const known = new Set(this.working.map(keyOf));
    const found = this.solve(clause, 4).filter((call) => !known.has(keyOf(call)));
    return this.working.push(...found.filter((call) => tryCall(this.interpreter, call).kind === "finished"));
  }

  private derived(): Expr[] {
    const { program, definition } = this.subject;
    const { body, params } = definition;
    const path = body && pathTo(body, (node) => hazardAt(program, node, this.failure) !== undefined);
    const node = path?.at(-1);
    const safe = node && hazardAt(program, node, this.failure)?.safe;
    if (!body || !path || !safe) return [];
    const approach = new Approach(program, params, path);
    // A count or a list that starts empty is safe once something was added to it.
    const read = new Set(freeLocals(safe).map(({ id }) => id));
    const changes = nodesOf(body).filter((it) => "place" in it && read.has(it.place.local.id));
    const reached = changes.map((change) =>
      new Approach(program, params, pathTo(body, (it) => it === change) ?? []).sometimes(),
    );
    return [approach.always(safe), approach.always(safe, true), ...reached].filter((clause) => clause !== undefined);
  }

  /** A few clauses that refuse no working call, and between them every failing one. */
  private joined(common: Expr[]): Expr[] {
    const harmless = common.filter((clause) => this.working.every((call) => this.holds(clause, call)));
    const chosen: Expr[] = [];
    for (let left = this.failing; left.length > 0 && chosen.length < MOST_JOINED; ) {
      const options = harmless.map((clause) => ({
        clause,
        rest: left.filter((call) => this.holds(clause, call) !== false),
      }));
      const [best] = options.sort((a, b) => a.rest.length - b.rest.length);
      if (!best) break;
      chosen.push(best.clause);
      left = best.rest;
    }
    return chosen.length > 1 ? [allOf(chosen)] : [];
  }

  private keepsExamples(clause: Expr): boolean {
    const { program, definition } = this.subject;
    if (definition.examples.length === 0) return true;
    const stricter = new Interpreter(new Map(program).set(definition.id, this.requiring(clause)));
    return definition.examples.every((example) => truthOf(stricter, example) || !truthOf(this.interpreter, example));
  }

  private shortened(clause: Expr, alike: Expr[]): Expr {
    const shorter = (than: Expr) =>
      [...alike, ...withOnePartLess(than)]
        .filter((other) => sizeOf(other) < sizeOf(than))
        .sort((a, b) => sizeOf(a) - sizeOf(b))
        .find((other) => this.meansTheSame(than, other));
    let best = clause;
    for (let next = shorter(best); next; next = shorter(best)) best = next;
    return best;
  }

  private meansTheSame(clause: Expr, other: Expr): boolean {
    const agree = (call: Call) => this.holds(clause, call) === this.holds(other, call);
    if (!this.samples.every(agree) || this.questions++ >= MOST_QUESTIONS) return false;
    const disputed = this.solve(build.binary("!=", clause, other), 1);
    this.samples.unshift(...disputed);
    return disputed.every(agree) && this.neverFaults(other);
  }

  private neverFaults(clause: Expr): boolean {
    const { solver, program, ending } = this.subject;
    const entry = { ...this.requiring(clause), body: undefined };
    const proves = () =>
      findUnproved(solver, executeFunction(plainSetting(program, entry, ending), entry).run).length === 0;
    return unlessUnmodelled(proves) ?? false;
  }
}
