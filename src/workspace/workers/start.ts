// Starts workers. A command that is sure to need one starts it before it loads anything else, and its pool takes it over.
import { type ResourceLimits, Worker } from "node:worker_threads";

const early = new Map<string, Worker>();

export function startWorker(script: string, resourceLimits: ResourceLimits): Worker {
  const started = early.get(script);
  early.delete(script);
  // With `stdout`, the worker's output is not passed on to the process's.
  return started ?? new Worker(script, { resourceLimits, stdout: true, execArgv: [] });
}

export function startEarly(script: string, resourceLimits: ResourceLimits): void {
  const worker = startWorker(script, resourceLimits);
  // The pool then starts its own, and reports why that fails.
  worker.once("error", () => early.delete(script)).unref();
  early.set(script, worker);
}
