// Judges one candidate for a hole: it is parsed alone, put in its place, checked, verified and run, in that order.
import type { Diagnostic, Finding } from "../diagnostics/diagnostic.ts";
import { LineIndex, toDiagnostic } from "../diagnostics/positions.ts";
import * as say from "../diagnostics/wording/fill.ts";
import type { Exercised, ExerciseOptions } from "../inputs/exercised.ts";
import { parseExpression } from "../syntax/parse.ts";
import { mentionsOf, reachableFrom } from "../tree/dependencies.ts";
import type { Expr } from "../tree/expr.ts";
import type { Definition, FunctionDefinition, Program } from "../tree/program.ts";
import { type Id, isLibraryId, showType } from "../tree/types.ts";
import type { Verdict } from "../verify/verdict.ts";
import type { Snapshot } from "../workspace/snapshot.ts";
import { describeDefect } from "./defects.ts";
import { type Hole, holesOf } from "./find.ts";
import { contractsAfter } from "./goal.ts";
import { type FillOrder, isInBody } from "./order.ts";
import { place } from "./place.ts";
import { isInCheck } from "./searchable.ts";
import { repairOf, TrialFile } from "./trial-file.ts";

/** The slow work, which is done elsewhere. */
export interface Prover {
  verify(program: Program, id: Id): Promise<Verdict | undefined>;
  exercise(program: Program, id: Id, options: ExerciseOptions): Promise<Exercised>;
}

export interface Attempt {
  expression: string;
  status: "proved" | "tested" | "rejected";
  reason?: string;
  diagnostics?: Diagnostic[];
  counterexample?: { call: string; observed: string };
  /** The candidate with its diagnostics' edits applied. */
  repaired?: string;
}

export interface Judgement {
  attempt: Attempt;
  /** Of two candidates, the one with more is the better. */
  merit: number;
  /** A contract or an example says that it is right, and not only that it does no harm. */
  isBacked?: boolean;
  /** The call that rejected it. */
  refutedBy?: Expr;
  /** The module's text with the candidate in it, and the snapshot of that. Absent for a rejected one. */
  filled?: { text: string; snapshot: Snapshot };
}

const MERIT = { rejected: 0, untried: 1, leaning: 2, tested: 3, proved: 4 };
/** A constant or a struct is tried through this many of the functions that use it. */
const MOST_USERS = 5;
/** The examples of this many of the nearest callers are run. */
const MOST_CALLERS = 50;

export class Judge {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly order: FillOrder,
    private readonly hole: Hole,
    private readonly prover: Prover,
  ) {}

  async judge(expression: string): Promise<Judgement> {
    const candidate = expression.replace(/\r\n?/g, "\n").trim();
    const rejected = (diagnostics: Diagnostic[]): Judgement => ({
      attempt: { expression, status: "rejected", diagnostics, repaired: repairOf(candidate, diagnostics) },
      merit: MERIT.rejected,
    });
    const refused = (findings: Finding[]) =>
      rejected(findings.map((it) => toDiagnostic(it, say.CANDIDATE_FILE, new LineIndex(candidate))));

    const { expr, findings } = parseExpression(candidate);
    if (findings.length > 0) return refused(findings.map((finding) => withReminder(finding, candidate)));
    const placement = place(this.hole, candidate, expr);
    if (!placement) return refused([say.unplaceable({ start: 0, end: candidate.length })]);
    const trial = new TrialFile(this.snapshot, this.hole, candidate, placement);
    const errors = trial.newErrors();
    if (errors.length > 0) return rejected(errors.map((error) => this.explained(error)));

    const { merit, isBacked, refutedBy, ...found } = await this.weigh(trial);
    if (found.status === "rejected") return { attempt: { expression, ...found }, merit, refutedBy };
    const filled = { text: placement.text, snapshot: trial.snapshot };
    return { attempt: { expression, ...found, diagnostics: trial.warnings() }, merit, isBacked, filled };
  }

  /** An error elsewhere usually means that the candidate has another type than the code around it needs. */
  private explained(error: Diagnostic): Diagnostic {
    const { node, module } = this.hole;
    if (error.file === say.CANDIDATE_FILE || error.code !== "type/mismatch" || node.type.kind === "unknown")
      return error;
    return { ...error, suggestion: say.causedFromAfar(showType(node.type, module.spell)), edits: [] };
  }

  /** For a candidate that checks. */
  private async weigh(
    trial: TrialFile,
  ): Promise<Omit<Attempt, "expression"> & Pick<Judgement, "merit" | "isBacked" | "refutedBy">> {
    const { hole, prover } = this;
    const { program } = trial.snapshot;
    const { id, name } = hole.definition;
    const reached = reachableFrom(program, [id]);
    const broken = program.has(id) ? [...reached.values()].find((definition) => definition.broken)?.name : name;
    if (broken !== undefined) return { status: "tested", reason: say.brokenAnyway(broken), merit: MERIT.untried };

    const isProvable = isFunction(hole.definition) && !hole.definition.examples.some((it) => it === hole.path[0]);
    const verdict = isProvable ? await prover.verify(program, id) : undefined;
    const suspects = verdict?.failures.flatMap((failure) => failure.counterexample?.call ?? []);
    const runs = await this.exercise(program, { suspects, count: verdict?.status === "proved" ? 0 : undefined });
    const { spell } = trial.snapshot.modules.get(hole.module.name) ?? hole.module;
    if (runs.failure) {
      const { diagnostic, counterexample } = describeDefect(trial.snapshot, runs.failure, spell);
      return {
        status: "rejected",
        counterexample,
        refutedBy: runs.failure.kind === "example" ? undefined : runs.failure.call,
        diagnostics: diagnostic && [trial.translate(diagnostic)],
        merit: MERIT.rejected,
      };
    }

    const hasContract = isProvable && this.hasContract();
    const hasGoal = contractsAfter(hole).length > 0;
    const isBacked = (isInBody(hole) && runs.reached.examples > 0) || (hasGoal && runs.reached.inputs > 0);
    const open = holesOf(trial.snapshot.modules.values()).filter(({ definition }) => reached.has(definition.id));
    if (verdict?.status === "proved" && hasContract && !runs.inherited && runs.undecided === 0 && open.length === 0) {
      return { status: "proved", merit: MERIT.proved, isBacked: isBacked || hasGoal };
    }
    const reasons = [
      runs.inherited && say.refutedAnyway(describeDefect(trial.snapshot, runs.inherited, spell).message),
      open.length > 0 && say.leansOnHoles(open.map(({ label }) => label)),
      !isProvable && say.NOT_PROVABLE,
      verdict &&
        verdict.status !== "proved" &&
        say.notProved(
          verdict,
          verdict.assumes.map((assumed) => spell(assumed)),
        ),
      !hasContract && say.NO_CONTRACT,
    ];
    const wasRun = runs.reached.examples + runs.reached.inputs > 0 || verdict?.status === "proved";
    const evidence = verdict?.status === "proved" ? say.cannotFault(runs.reached.examples) : say.evidence(runs.reached);
    return {
      status: "tested",
      reason: `${reasons.find(Boolean) || say.UNDECIDED_EXAMPLES} ${evidence}`,
      merit: !wasRun ? MERIT.untried : open.length > 0 ? MERIT.leaning : MERIT.tested,
      isBacked,
    };
  }

  /** Runs the hole's function or, for a constant or a struct, some that use it; and the examples that reach it. */
  private async exercise(program: Program, options: ExerciseOptions): Promise<Exercised> {
    const { definition } = this.hole;
    const before = this.snapshot.program;
    const isRunnable = (it: Definition | undefined): it is FunctionDefinition =>
      isFunction(it) &&
      !isLibraryId(it.id) &&
      ![...reachableFrom(program, [it.id]).values()].some(({ broken }) => broken);
    const runnable = (definitions: (Definition | undefined)[]) => definitions.filter(isRunnable);
    const exemplified = this.order.withExamplesOf(definition.id).slice(0, MOST_CALLERS);
    const callers = runnable(exemplified.map((id) => before.get(id))).map(({ id }) => id);
    const users = isFunction(definition)
      ? []
      : runnable([...before.values()].filter((it) => mentionsOf(it).includes(definition.id))).slice(0, MOST_USERS);
    const total: Exercised = { examples: 0, undecided: 0, inputs: 0, reached: { examples: 0, inputs: 0 } };
    for (const [at, { id }] of [...(definition.kind === "function" ? [definition] : []), ...users].entries()) {
      const others = at === 0 ? callers : [];
      const roots = [id, ...others];
      const run = await this.prover.exercise(reachableFrom(program, roots), id, {
        ...options,
        callers: others,
        before: reachableFrom(before, roots),
      });
      if (run.failure) return run;
      if (at === 0) Object.assign(total, run);
      else total.reached.inputs += run.reached.inputs;
    }
    return total;
  }

  /** Something written is at stake: an `ensures`, a check that follows the hole, or the clause that it stands in. */
  private hasContract(): boolean {
    const { hole } = this;
    const { definition } = hole;
    return (
      (isFunction(definition) && definition.ensures.length > 0) || isInCheck(hole) || contractsAfter(hole).length > 0
    );
  }
}

function isFunction(definition: Definition | undefined): definition is FunctionDefinition & { role: "function" } {
  return definition?.kind === "function" && definition.role === "function";
}

/** Where the parser stopped at a stray `}` or at a declaration, says what a candidate may be. */
function withReminder(finding: Finding, candidate: string): Finding {
  const overreaches = /^(\}|(pub|fn|struct|enum|import)\b)/.test(candidate.slice(finding.span.start));
  return overreaches ? { ...finding, suggestion: say.ONLY_AN_EXPRESSION, edits: [] } : finding;
}
