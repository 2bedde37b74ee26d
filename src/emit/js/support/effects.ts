// Errors, handlers and tasks in emitted code. They are those of src/runtime/effects/, on the current host.
import type { Site } from "../../../diagnostics/diagnostic.ts";
import type { World } from "../../../interpret/world.ts";
import * as handlers from "../../../runtime/effects/handlers.ts";
import { type Context, type Handler, Thrown } from "../../../runtime/effects/host.ts";
import * as tasks from "../../../runtime/effects/tasks.ts";
import { attempt, type Result, Wait } from "../../../runtime/effects/wait.ts";
import { finish } from "../../../runtime/effects/waiting.ts";
import type { Value } from "../../../runtime/values.ts";
import type { Id } from "../../../tree/types.ts";
import { currentHost, setHost, Unmetered } from "./host.ts";

type Steps = Generator<Result, Value, Result>;

function drive(steps: Steps, first: IteratorResult<Result, Value>): Result {
  let next = first;
  while (!next.done) {
    if (next.value instanceof Wait) {
      return next.value.add(
        (value) => drive(steps, steps.next(value)),
        (error) => drive(steps, steps.throw(error)),
      );
    }
    next = steps.next(next.value);
  }
  return next.value;
}

/** Like an `async` function, with `yield` for `await`, except that it gives its value at once unless it has to wait. */
export const waiting =
  (body: (...args: Value[]) => Steps) =>
  (...args: Value[]): Result => {
    const steps = body(...args);
    return drive(steps, steps.next());
  };

/** Whether an exception is an error of the program's, and where an id is given, that one. */
export const isError = (exception: unknown, id?: Id): boolean =>
  exception instanceof Thrown && (id === undefined || exception.value.$.id === id);

export const perform = (operation: handlers.Performed, args: Value[], at?: Site): Result =>
  handlers.perform(currentHost(), operation, args, at as Site);

type Installed = Handler & { outside: Context };

export function install(effects: Id[], arms: Record<Id, (...args: Value[]) => Result>): Installed {
  const host = currentHost();
  const outside = host.context;
  const handler: Installed = {
    effects: new Set(effects),
    armFor(operation) {
      const arm = Object.hasOwn(arms, operation) ? arms[operation] : undefined;
      return arm && ((args) => arm(...args));
    },
    outer: outside.handler,
    outside,
  };
  host.context = { ...outside, handler };
  return handler;
}

export function uninstall({ outside }: { outside: Context }): void {
  currentHost().context = outside;
}

export const openScope = (): tasks.Group => tasks.openGroup(currentHost());
export const spawn = (body: () => Result): tasks.Task => tasks.spawn(currentHost(), body);

const abandoned = /* @__PURE__ */ new WeakSet<tasks.Group>();

export function abandonScope(group: tasks.Group, error: unknown): unknown {
  abandoned.add(group);
  return tasks.abandonGroup(group, error);
}

/** Waits for the scope's tasks, unless it is abandoned. */
export function closeScope(group: tasks.Group): Result {
  return attempt(
    () => (abandoned.has(group) ? null : tasks.closeGroup(currentHost(), group, null)),
    () => uninstall(group) as undefined,
    (error) => {
      uninstall(group);
      throw error;
    },
  );
}

/** Calls into a built module, with the operations that no handler takes. */
export function callIn(world: World, call: () => unknown): Value {
  const outer = currentHost();
  setHost(new Unmetered(world));
  try {
    return call() as Value;
  } finally {
    setHost(outer);
  }
}

/** As `callIn`, for a function that waits. */
export async function awaitIn(world: World, call: () => unknown): Promise<Value> {
  const outer = currentHost();
  const host = new Unmetered(world);
  let finished: Promise<Value>;
  setHost(host);
  try {
    finished = finish(host, call() as Result);
  } catch (error) {
    finished = Promise.reject(error);
  }
  setHost(outer);
  return finished.finally(() => host.root.cancel(new Error("the call is over")));
}
