// Tasks take turns: one runs from its `spawn` until it ends or has to wait, and only then does its parent go on.
// An error ends its task and cancels the others of the scope that are waiting. It is thrown by the task's `await`,
// or by the scope if there is none. A fault in any task ends the run.
import type { Opaque, Value } from "../runtime/values.ts";
import type { ExprOf } from "../tree/expr.ts";
import { Cancellation } from "./cancellation.ts";
import { andThen, attempt, type Flow, type Result, Wait } from "./flow.ts";
import { compileBody, compileCapture } from "./functions.ts";
import { Leaving, type Machine, Thrown } from "./machine.ts";
import type { Scope } from "./scope.ts";
import { finish } from "./waiting.ts";

class Task implements Opaque {
  readonly opaque = true;
  /** Only while it waits. It never rejects. */
  running: Promise<null> | undefined;
  value: Value;
  error: unknown;
  constructor(readonly group: Group) {}
}

class Group {
  readonly waiting = new Set<Task>();
  /** The tasks whose error no `await` has thrown yet. */
  readonly unreported = new Set<Task>();
  constructor(readonly cancellation: Cancellation) {}
}

function fail(machine: Machine, task: Task, error: unknown): void {
  const { group } = task;
  task.error = error;
  if (error instanceof Leaving && error.target === group) return;
  if (error instanceof Thrown || error instanceof Leaving) {
    group.unreported.add(task);
    // Awaiting a cancelled task can't give a value, so it leaves the scope with the error that cancelled it.
    group.cancellation.cancel(new Leaving(group, error));
  } else machine.root.cancel(error);
}

export function compileSpawn(scope: Scope, node: ExprOf<"spawn">): Flow {
  const { machine } = scope;
  const inner = scope.nested([]);
  const body = compileBody(inner, node.body);
  const capture = compileCapture(scope, inner, false);
  return (frame) => {
    const { context, depth } = machine;
    const group = context.group as Group;
    const task = new Task(group);
    machine.context = { ...context, cancellation: group.cancellation };
    try {
      const result = body(capture(frame));
      if (result instanceof Wait) continueLater(machine, task, result);
      else task.value = result as Value;
    } catch (error) {
      if (!(error instanceof Thrown || error instanceof Leaving)) throw error;
      fail(machine, task, error);
    }
    Object.assign(machine, { context, depth });
    return task;
  };
}

function continueLater(machine: Machine, task: Task, wait: Wait): void {
  task.group.waiting.add(task);
  const run = async () => {
    try {
      task.value = await finish(machine, wait);
    } catch (error) {
      fail(machine, task, error);
    }
    task.running = undefined;
    task.group.waiting.delete(task);
    return null;
  };
  task.running = run();
}

function collect(task: Task): Result {
  if (task.running) return andThen(new Wait(task.running), () => collect(task));
  if (task.error === undefined) return task.value;
  task.group.unreported.delete(task);
  throw task.error;
}

export const compileAwait = (scope: Scope, node: ExprOf<"await">): Flow =>
  scope.operands(
    [node.task],
    ([task]) =>
      (frame) =>
        collect(task(frame) as Task),
  );

export function compileScope(scope: Scope, node: ExprOf<"scope">): Flow {
  const { machine } = scope;
  const body = scope.enclosed(() => scope.flow(node.body));
  return (frame) => {
    const { context } = machine;
    const group = new Group(new Cancellation(context.cancellation));
    const close = (result: Result): Result => {
      const [waiting] = group.waiting;
      if (waiting?.running) return andThen(new Wait(waiting.running), () => close(result));
      const [failed] = group.unreported;
      if (failed) throw failed.error;
      machine.context = context;
      return result;
    };
    machine.context = { ...context, group };
    return attempt(
      () => body(frame),
      close,
      (error) => {
        if (group.waiting.size > 0) group.cancellation.cancel(new Leaving(group, error));
        throw error instanceof Leaving && error.target === group ? error.error : error;
      },
    );
  };
}
