// Long-lived worker threads that take one job at a time.
//
// Jobs wait in one queue and go to whichever worker is free first. While a job waits and no worker is on its way, one
// more is started, up to a cap, so a stuck job blocks nobody. A job that times out or is cancelled takes its worker
// with it, since nothing else stops synchronous code. Only a pool with work keeps the process alive.
import type { ResourceLimits, Worker } from "node:worker_threads";
import type { WorkerMessage } from "./messages.ts";
import { startWorker } from "./start.ts";

export interface PoolOptions {
  resourceLimits?: ResourceLimits;
  /** Default: 4. */
  maxWorkers?: number;
  /** How many jobs may wait when that many workers are busy. Default: 256. */
  maxQueued?: number;
}

export interface JobOptions<Note> {
  signal?: AbortSignal;
  /** Counts from when a worker takes the job. To bound the wait as well, give a `signal`. */
  timeoutMs?: number;
  onProgress?(note: Note): void;
}

export type JobFailure =
  /** `busy`: the queue is full. `cancelled`: by the signal, or because the pool was closed. */
  { kind: "timeout" | "cancelled" | "memory" | "busy" } | { kind: "crashed"; message: string };

export type JobOutcome<Result> = { kind: "done"; result: Result } | JobFailure;

interface Ticket<Job, Result, Note> extends JobOptions<Note> {
  job: Job;
  timer?: NodeJS.Timeout;
  settle(outcome: JobOutcome<Result>): void;
}

interface Member<Job, Result, Note> {
  worker: Worker;
  ready: boolean;
  ticket?: Ticket<Job, Result, Note>;
  idleTimer?: NodeJS.Timeout;
}

/** How long the workers beyond the first outlive their last job. */
const SPARE_LIFETIME_MS = 30_000;
/** A longer delay makes `setTimeout` fire at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

export class WorkerPool<Job, Result, Note = never> {
  private readonly script: string;
  private readonly options: Required<PoolOptions>;
  private readonly members = new Set<Member<Job, Result, Note>>();
  private readonly queue: Ticket<Job, Result, Note>[] = [];
  private closed = false;

  constructor(script: string, { resourceLimits = {}, maxWorkers = 4, maxQueued = 256 }: PoolOptions = {}) {
    this.script = script;
    this.options = { resourceLimits, maxWorkers, maxQueued };
  }

  /** Never rejects: whatever goes wrong is a `JobFailure`. */
  run(job: Job, options: JobOptions<Note> = {}): Promise<JobOutcome<Result>> {
    const { signal } = options;
    if (this.closed || signal?.aborted) return Promise.resolve({ kind: "cancelled" });
    const running = [...this.members].filter((member) => member.ticket).length;
    if (running + this.queue.length >= this.options.maxWorkers + this.options.maxQueued) {
      return Promise.resolve({ kind: "busy" });
    }
    return new Promise((resolve) => {
      const cancel = () => this.stop(ticket, { kind: "cancelled" });
      const ticket: Ticket<Job, Result, Note> = {
        ...options,
        job,
        settle(outcome) {
          clearTimeout(ticket.timer);
          signal?.removeEventListener("abort", cancel);
          resolve(outcome);
        },
      };
      signal?.addEventListener("abort", cancel);
      this.queue.push(ticket);
      this.dispatch();
    });
  }

  /** Starts a worker in the background, unless there is one, so that the next job needn't wait for it. */
  warm(): void {
    if (this.closed || this.members.size > 0) return;
    this.start();
    this.dispatch();
  }

  /** Cancels every job and ends the workers. */
  async close(): Promise<void> {
    this.closed = true;
    for (const ticket of this.queue.splice(0)) ticket.settle({ kind: "cancelled" });
    await Promise.all([...this.members].map((member) => this.dismiss(member, { kind: "cancelled" })));
  }

  private dispatch(): void {
    for (const member of this.members) {
      while (member.ready && !member.ticket && this.queue.length > 0) this.assign(member);
    }
    let starting = [...this.members].filter((member) => !member.ready).length;
    for (; starting < this.queue.length && this.members.size < this.options.maxWorkers; starting++) this.start();
    for (const { worker, ticket } of this.members) {
      if (ticket || this.queue.length > 0) worker.ref();
      else worker.unref();
    }
  }

  private assign(member: Member<Job, Result, Note>): void {
    const ticket = this.queue.shift();
    if (!ticket) return;
    try {
      member.worker.postMessage(ticket.job);
    } catch (error) {
      ticket.settle(failureOf(error));
      return;
    }
    member.ticket = ticket;
    clearTimeout(member.idleTimer);
    if (ticket.timeoutMs !== undefined && ticket.timeoutMs <= LONGEST_DELAY_MS) {
      ticket.timer = setTimeout(() => this.stop(ticket, { kind: "timeout" }), ticket.timeoutMs);
    }
  }

  private start(): void {
    const worker = startWorker(this.script, this.options.resourceLimits);
    const member: Member<Job, Result, Note> = { worker, ready: false };
    this.members.add(member);
    worker.on("message", (message: WorkerMessage<Result, Note>) => this.receive(member, message));
    worker.on("messageerror", (error) => this.lose(member, failureOf(error)));
    worker.on("error", (error) => this.lose(member, failureOf(error)));
    worker.on("exit", (code) => this.lose(member, { kind: "crashed", message: `the worker exited with code ${code}` }));
  }

  private receive(member: Member<Job, Result, Note>, message: WorkerMessage<Result, Note>): void {
    if (!this.members.has(member)) return;
    if (message.kind === "progress") {
      member.ticket?.onProgress?.(message.note);
      return;
    }
    if (message.kind === "done") member.ticket?.settle(message);
    member.ticket = undefined;
    member.ready = true;
    member.idleTimer = setTimeout(() => this.retireSpare(member), SPARE_LIFETIME_MS).unref();
    this.dispatch();
  }

  private retireSpare(member: Member<Job, Result, Note>): void {
    const anotherIsFree = [...this.members].some((other) => other !== member && !other.ticket);
    if (anotherIsFree) void this.dismiss(member, { kind: "cancelled" });
  }

  private stop(ticket: Ticket<Job, Result, Note>, failure: JobFailure): void {
    const member = [...this.members].find((candidate) => candidate.ticket === ticket);
    if (member) {
      void this.dismiss(member, failure);
      this.warm();
    } else {
      this.queue.splice(this.queue.indexOf(ticket), 1);
      ticket.settle(failure);
    }
    this.dispatch();
  }

  private lose(member: Member<Job, Result, Note>, failure: JobFailure): void {
    if (!this.members.has(member)) return;
    void this.dismiss(member, failure);
    // A script that can't start fails one waiting job with each try, so that it isn't started for ever.
    if (!member.ready) this.queue.shift()?.settle(failure);
    this.dispatch();
  }

  private dismiss(member: Member<Job, Result, Note>, failure: JobFailure): Promise<unknown> {
    this.members.delete(member);
    clearTimeout(member.idleTimer);
    member.ticket?.settle(failure);
    return member.worker.terminate();
  }
}

function failureOf(error: unknown): JobFailure {
  if (!(error instanceof Error)) return { kind: "crashed", message: String(error) };
  if ("code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY") return { kind: "memory" };
  return { kind: "crashed", message: error.message };
}
