// Hands the verifier's work to the solver's workers, one group of functions at a time.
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

export interface ProvingOptions {
  signal?: AbortSignal;
  /** Bounds the wait. What isn't decided by then is `unknown`. */
  timeoutMs?: number;
  progress?(progress: Progress): void;
  /** Told of each function that had to be verified, because no earlier report still held. */
  onVerified?(id: Id): void;
}

/** The solver's own limit ends a question long before this, unless it is stuck where it doesn't count its work. */
const STUCK_AFTER_MS = 40_000;
const POOL = { resourceLimits: { stackSizeMb: 256, maxOldGenerationSizeMb: 2048 } };

const caches = new WeakMap<Workspace, ReportCache>();

const poolOf = <Result>(workspace: Workspace) => workspace.pool<ProvingJob, Result>("prove", POOL);

export const warmProver = (workspace: Workspace): void => poolOf(workspace).warm();

/** One verdict for each id, in their order. */
export async function verifyFunctions(
  workspace: Workspace,
  program: Program,
  ids: Id[],
  options: ProvingOptions = {},
): Promise<Verdict[]> {
  const { signal, timeoutMs, progress, onVerified } = options;
  const cache = caches.get(workspace) ?? new ReportCache();
  caches.set(workspace, cache);
  const disk = workspace.cache;
  const deadline = timeoutMs === undefined ? undefined : AbortSignal.timeout(Math.min(timeoutMs, 2 ** 31 - 1));
  const stop = AbortSignal.any([signal, deadline].filter((each) => each !== undefined));

  const decide = async (job: Job): Promise<Report[]> => {
    const part = partFor(program, job);
    const known = cache.get(disk, part, job);
    if (known) return known;
    const outcome = await poolOf<Report[]>(workspace).run(
      { kind: "verify", program: part, job },
      { signal: stop, timeoutMs: STUCK_AFTER_MS },
    );
    signal?.throwIfAborted();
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

const partFor = (program: Program, job: Job): Program =>
  new Map([...reachableFrom(program, job.ids)].filter(([id]) => !isLibraryId(id)));

/** The verdict on a function as it is now, if this workspace has already worked it out. It never asks the solver. */
export function rememberedVerdict(workspace: Workspace, program: Program, id: Id): Verdict | undefined {
  const cache = caches.get(workspace);
  if (!cache) return undefined;
  const plan = new Plan(program, [id]);
  for (const step of plan.steps) {
    const job = plan.jobFor(step);
    const reports = job.ids.length > 0 ? cache.get(workspace.cache, partFor(program, job), job) : [];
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
