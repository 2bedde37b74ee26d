// Tasks take turns: one runs from its `spawn` until it ends or has to wait, and only then does its parent go on.
// An error ends its task and cancels the others of the scope that are waiting. It is thrown by the task's `await`,
// or by the scope if there is none. A fault in any task ends the run.
import type { Opaque, Value } from "../values.ts";
import { Cancellation } from "./cancellation.ts";
import { leaving } from "./handlers.ts";
import { type Context, type Host, Leaving, Thrown } from "./host.ts";
import { andThen, type Result, Wait } from "./wait.ts";
import { finish } from "./waiting.ts";

export class Task implements Opaque {
  readonly opaque = true;
  /** Only while it waits. It never rejects. */
  running: Promise<null> | undefined;
  value: Value;
  error: unknown;
  constructor(readonly group: Group) {}
}

export class Group {
  readonly waiting = new Set<Task>();
  /** The tasks whose error no `await` has thrown yet. */
  readonly unreported = new Set<Task>();
  readonly cancellation: Cancellation;
  constructor(readonly outside: Context) {
    this.cancellation = new Cancellation(outside.cancellation);
  }
}

function fail(host: Host, task: Task, error: unknown): void {
  const { group } = task;
  task.error = error;
  if (error instanceof Leaving && error.target === group) return;
  if (error instanceof Thrown || error instanceof Leaving) {
    group.unreported.add(task);
    // Awaiting a cancelled task can't give a value, so it leaves the scope with the error that cancelled it.
    group.cancellation.cancel(new Leaving(group, error));
  } else host.root.cancel(error);
}

export function spawn(host: Host, body: () => Result): Task {
  const { context, depth } = host;
  const group = context.group as Group;
  const task = new Task(group);
  host.context = { ...context, cancellation: group.cancellation };
  try {
    const result = body();
    if (result instanceof Wait) continueLater(host, task, result);
    else task.value = result as Value;
  } catch (error) {
    if (!(error instanceof Thrown || error instanceof Leaving)) throw error;
    fail(host, task, error);
  }
  Object.assign(host, { context, depth });
  return task;
}

function continueLater(host: Host, task: Task, wait: Wait): void {
  task.group.waiting.add(task);
  const run = async () => {
    try {
      task.value = await finish(host, wait);
    } catch (error) {
      fail(host, task, error);
    }
    task.running = undefined;
    task.group.waiting.delete(task);
    return null;
  };
  task.running = run();
}

export function collect(task: Task): Result {
  if (task.running) return andThen(new Wait(task.running), () => collect(task));
  if (task.error === undefined) return task.value;
  task.group.unreported.delete(task);
  throw task.error;
}

export function openGroup(host: Host): Group {
  const group = new Group(host.context);
  host.context = { ...host.context, group };
  return group;
}

/** Gives `result` once all the tasks have ended. */
export function closeGroup(host: Host, group: Group, result: Result): Result {
  const [waiting] = group.waiting;
  if (waiting?.running) return andThen(new Wait(waiting.running), () => closeGroup(host, group, result));
  const [failed] = group.unreported;
  if (failed) throw failed.error;
  host.context = group.outside;
  return result;
}

/** The scope's own body has failed. Gives what to throw. */
export function abandonGroup(group: Group, error: unknown): unknown {
  if (group.waiting.size > 0) group.cancellation.cancel(new Leaving(group, error));
  return leaving(group, error);
}
