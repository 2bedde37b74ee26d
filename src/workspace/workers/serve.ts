// The worker's side of a pool.
import { parentPort } from "node:worker_threads";
import type { WorkerMessage } from "./messages.ts";

/**
 * Makes a `NAME.worker.ts` answer its pool's jobs. Slow set-up goes before this call: a job's time starts after it.
 * Whatever `handle` throws ends the worker, whose state can't be trusted after that, and the job is `crashed`.
 */
export function serve<Job, Result, Note = never>(
  handle: (job: Job, report: (note: Note) => void) => Result | Promise<Result>,
): void {
  const port = parentPort;
  if (!port) throw new Error("a worker's script can only be started by its pool");
  // The process's stdout carries the protocol.
  process.stdout.write = (chunk: string | Uint8Array) => process.stderr.write(chunk) || true;
  const send = (message: WorkerMessage<Result, Note>) => port.postMessage(message);
  port.on("message", async (job: Job) => {
    send({ kind: "done", result: await handle(job, (note) => send({ kind: "progress", note })) });
  });
  send({ kind: "ready" });
}
