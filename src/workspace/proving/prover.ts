// Hands the verifier's work to the solver's workers, one group of functions at a time.
import type { Answer, Question } from "../../analyze/index.ts";
import * as wording from "../../diagnostics/wording/verify.ts";
import type { Exercised, ExerciseOptions } from "../../inputs/index.ts";
import type { Progress } from "../../toolkit/tool.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import { functionOf, type Program } from "../../tree/program.ts";
import { type Id, isLibraryId } from "../../tree/types.ts";
import { type Job, Plan, type Report } from "../../verify/plan.ts";
import type { Verdict } from "../../verify/verdict.ts";
import { Refusal } from "../refusal.ts";
import type { JobFailure } from "../workers/pool.ts";
import type { Workspace } from "../workspace.ts";
import type { ProvingJob } from "./jobs.ts";
import { ReportCache } from "./reports.ts";
import { PROVER } from "./worker.ts";

export interface ProvingOptions {
  signal?: AbortSignal;
  /** Bounds the wait. What isn't decided by then is `unknown`. */
  timeoutMs?: number;
  progress?(progress: Progress): void;
  /** Told of each function that had to be verified, because no earlier report still held. */
  onVerified?(id: Id): void;
  /** Told of each function that is `unknown` only because its work was cut short. */
  onUnfinished?(id: Id): void;
}

/** The solver's own limit ends a question long before this, unless it is stuck where it doesn't count its work. */
const STUCK_AFTER_MS = 40_000;

const caches = new WeakMap<Workspace, ReportCache>();

const poolOf = <Result>(workspace: Workspace) =>
  workspace.pool<ProvingJob, Result>(PROVER.name, { resourceLimits: PROVER.resourceLimits });

export const warmProver = (workspace: Workspace): void => poolOf(workspace).warm();

/** What `ids` reach, without the library, which a worker has already. */
export const ownPart = (program: Program, ids: Id[]): Program =>
  new Map([...reachableFrom(program, ids)].filter(([id]) => !isLibraryId(id)));

function stopSignal({ signal, timeoutMs }: ProvingOptions): AbortSignal {
  if (timeoutMs === 0) return AbortSignal.abort();
  const deadline = timeoutMs === undefined ? undefined : AbortSignal.timeout(Math.min(timeoutMs, 2 ** 31 - 1));
  return AbortSignal.any([signal, deadline].filter((each) => each !== undefined));
}

/** One verdict for each id, in their order. */
export async function verifyFunctions(
  workspace: Workspace,
  program: Program,
  ids: Id[],
  options: ProvingOptions = {},
): Promise<Verdict[]> {
  const { signal, timeoutMs, progress, onVerified, onUnfinished } = options;
  const cache = caches.get(workspace) ?? new ReportCache();
  caches.set(workspace, cache);
  const disk = workspace.cache;
  const stop = stopSignal(options);

  const decide = async (job: Job): Promise<Report[]> => {
    const part = ownPart(program, job.ids);
    const known = cache.get(disk, part, job);
    if (known) return known;
    const outcome = await poolOf<Report[]>(workspace).run(
      { kind: "verify", program: part, job },
      { signal: stop, timeoutMs: STUCK_AFTER_MS },
    );
    signal?.throwIfAborted();
    for (const id of outcome.kind === "done" ? [] : job.ids) onUnfinished?.(id);
    if (outcome.kind !== "done") return job.ids.map((id) => undecided(id, adviceFor(outcome, timeoutMs)));
    cache.set(disk, part, job, outcome.result);
    for (const id of job.ids) onVerified?.(id);
    return outcome.result;
  };

  const plan = new Plan(program, ids);
  const total = plan.steps.filter((step) => step.ids.length > 0).length;
  let done = 0;
  for (const step of plan.steps) {
    const names = step.ids.map((id) => functionOf(program, id).name);
    if (names.length > 0) progress?.({ done: done++, total, message: `Verifying ${names.join(", ")}` });
    plan.record(step, names.length > 0 ? await decide(plan.jobFor(step)) : []);
  }
  return ids.map((id) => plan.verdictOf(id) ?? undecided(id, wording.unmodelled(id)));
}

/** The verdict on a function as it is now, if this workspace has already worked it out. It never asks the solver. */
export function rememberedVerdict(workspace: Workspace, program: Program, id: Id): Verdict | undefined {
  const cache = caches.get(workspace);
  if (!cache) return undefined;
  const plan = new Plan(program, [id]);
  for (const step of plan.steps) {
    const job = plan.jobFor(step);
    const reports = job.ids.length > 0 ? cache.get(workspace.cache, ownPart(program, job.ids), job) : [];
    if (!reports) return undefined;
    plan.record(step, reports);
  }
  return plan.verdictOf(id);
}

function undecided(id: Id, advice: wording.Advice): Report {
  return {
    id,
    status: "unknown",
    obligations: 0,
    failures: [],
    assumes: [],
    inferred: [],
    terminates: false,
    ...advice,
  };
}

function adviceFor(failure: JobFailure, timeoutMs: number | undefined): wording.Advice {
  if (failure.kind === "busy") throw new Refusal(wording.BUSY);
  if (failure.kind === "cancelled") return wording.outOfTime(timeoutMs ?? 0);
  return failure.kind === "crashed" ? wording.verifierCrashed(failure.message) : wording.solverStuck();
}

/** Runs a function on its examples and on generated inputs, where running away blocks nothing else. */
export async function exercise(
  workspace: Workspace,
  program: Program,
  id: Id,
  { signal, ...options }: ExerciseOptions & { signal?: AbortSignal } = {},
): Promise<Exercised> {
  const outcome = await poolOf<Exercised>(workspace).run(
    { kind: "exercise", program, id, options },
    { signal, timeoutMs: STUCK_AFTER_MS },
  );
  signal?.throwIfAborted();
  if (outcome.kind === "done") return outcome.result;
  throw new Refusal(
    outcome.kind === "busy"
      ? wording.BUSY
      : wording.couldNotRun(functionOf(program, id).name, outcome.kind === "crashed" ? outcome.message : outcome.kind),
  );
}

/** Puts one of `analyze`'s questions. Undefined if it isn't answered in time. */
export async function ask(workspace: Workspace, program: Program, question: Question, options: ProvingOptions) {
  const outcome = await poolOf<Answer>(workspace).run(
    { kind: "analyze", program: ownPart(program, [question.id]), question },
    { signal: stopSignal(options), timeoutMs: STUCK_AFTER_MS },
  );
  options.signal?.throwIfAborted();
  if (outcome.kind === "busy") throw new Refusal(wording.BUSY);
  if (outcome.kind === "crashed") throw new Error(outcome.message);
  return outcome.kind === "done" ? outcome.result : undefined;
}
