// Times a function as `build` would ship it.
import { Worker } from "node:worker_threads";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { emitScript, WORKER_LIMITS } from "../../emit/binary/script.ts";
import type { Measured, Plan } from "../../runtime/command/measure.ts";
import type { ToolContext } from "../../toolkit/tool.ts";
import { Refusal } from "../refusal.ts";
import { commandEntry } from "../running/command.ts";
import type { Target } from "../snapshot.ts";
import { holeErrors, proofsFor } from "./build.ts";
import { placesIn } from "./targets.ts";

export interface BenchRequest extends Target {
  function?: string;
  time_ms?: number;
  runs?: number;
  keep_checks?: boolean;
}

export interface BenchReport {
  ok: boolean;
  diagnostics?: Diagnostic[];
  function?: string;
  value?: string;
  calls?: number;
  median_ms?: number;
  mean_ms?: number;
  min_ms?: number;
  max_ms?: number;
  /** Why the function gave no value. */
  failure?: string;
}

const DEFAULT_MS = 1_000;

function inWorker(script: string, plan: Plan): Promise<Measured> {
  const worker = new Worker(script, { eval: true, workerData: plan, resourceLimits: WORKER_LIMITS });
  return new Promise<Measured>((resolve, reject) => {
    worker.once("message", resolve).once("error", reject);
  }).finally(() => worker.terminate());
}

export async function benchFunction(request: BenchRequest, context: ToolContext): Promise<BenchReport> {
  const snapshot = context.workspace.load(request);
  if (snapshot.diagnostics.some(isError)) return { ok: false, diagnostics: snapshot.diagnostics };
  const given = request.function === undefined ? [] : [request.function, ...(context.words ?? [])];
  const { definition: main, program, words = [] } = commandEntry(snapshot, given);
  const holes = holeErrors(snapshot, (id) => program.has(id));
  if (holes.length > 0) return { ok: false, diagnostics: holes };

  const proofs = await proofsFor(program, [main], context, request.keep_checks);
  // The solver's threads would compete with what is timed.
  await context.workspace.close();
  context.progress({ done: 0, message: `Timing ${main.name}` });
  const script = emitScript({ ...proofs, commands: [], main, driver: "measure", placeOf: placesIn(snapshot) });
  const measured = await inWorker(script, { words, ms: request.time_ms ?? DEFAULT_MS, runs: request.runs });
  if ("failure" in measured) {
    if (measured.isUsage) throw new Refusal(measured.failure);
    return { ok: false, failure: measured.failure };
  }
  const { value, calls, samples } = measured;
  const sorted = samples.toSorted((a, b) => a - b);
  return {
    ok: true,
    function: main.name,
    value,
    calls,
    median_ms: sorted[sorted.length >> 1],
    mean_ms: sorted.reduce((sum, each) => sum + each) / sorted.length,
    min_ms: sorted[0],
    max_ms: sorted.at(-1),
  };
}
