// Runs a program in a worker, and passes its input and output.
import { runRefusals, stoppedFromOutside } from "../../diagnostics/wording/run.ts";
import { NOWHERE } from "../../tree/build.ts";
import { ENTRY } from "../../tree/program.ts";
import { Refusal } from "../refusal.ts";
import type { Workspace } from "../workspace.ts";
import { InputFeed } from "./input.ts";
import type { RunJob, RunNote, RunResult } from "./job.ts";
import { type RunLimits, resourcesFor } from "./limits.ts";
import { OutputPipe } from "./output-pipe.ts";

/** The worker keeps the time itself. It is stopped from outside only when one operation holds it this much longer. */
const GRACE_MS = 1_000;
const DRAIN_INTERVAL_MS = 15;
/** More than the cores, so that a few runaway programs don't keep a short run waiting. */
const MAX_WORKERS = 8;

export const poolFor = (workspace: Workspace, limits: RunLimits) =>
  workspace.pool<RunJob, RunResult, RunNote>("run", { resourceLimits: resourcesFor(limits), maxWorkers: MAX_WORKERS });

export interface Streams {
  /** Without it, the process's own standard input is read. */
  stdin: string | undefined;
  write(text: string): void;
}

export async function runInWorker(
  workspace: Workspace,
  job: Omit<RunJob, "input" | "output">,
  { stdin, write }: Streams,
  signal: AbortSignal,
): Promise<RunResult> {
  const pipe = new OutputPipe();
  const feed = stdin === undefined ? new InputFeed(() => process.stdin) : undefined;
  const drain = () => {
    const text = pipe.drain();
    if (text) write(text);
  };
  const timer = setInterval(drain, DRAIN_INTERVAL_MS);
  const outcome = await poolFor(workspace, job.limits).run(
    { ...job, input: feed ? { channel: feed.name } : { text: stdin ?? "" }, output: pipe.memory },
    {
      signal,
      timeoutMs: job.limits.timeout_ms + GRACE_MS,
      onProgress: (note) => {
        drain();
        if (note === "read") void feed?.send();
      },
    },
  );
  clearInterval(timer);
  feed?.close();
  drain();
  switch (outcome.kind) {
    case "done":
      return outcome.result;
    case "timeout":
    case "memory": {
      const observed = stoppedFromOutside(outcome.kind, job.limits);
      return {
        kind: "fault",
        fault: { kind: outcome.kind, at: { definition: ENTRY, span: NOWHERE }, observed, trace: [] },
      };
    }
    case "busy":
    case "cancelled":
      throw new Refusal(runRefusals[outcome.kind]);
    case "crashed":
      throw new Error(outcome.message);
  }
}
