import type { Value } from "../values.ts";
import type { Host } from "./host.ts";
import { type Result, Wait } from "./wait.ts";

type Settled = { failed: false; result: Result } | { failed: true; error: unknown };

function settle(promise: Promise<Value>, signal: AbortSignal): Promise<Settled> {
  return new Promise((resolve) => {
    const done = (settled: Settled) => {
      signal.removeEventListener("abort", cancel);
      resolve(settled);
    };
    const fail = (error: unknown) => done({ failed: true, error });
    const cancel = () => fail(signal.reason);
    signal.addEventListener("abort", cancel);
    if (signal.aborted) cancel();
    promise.then((result) => done({ failed: false, result }), fail);
  });
}

/** Runs the rest of a task until it ends or has to wait again. */
function proceed(host: Host, { rest }: Wait, first: Settled): Result {
  let state = first;
  for (const [position, { next, rescue }] of rest.entries()) {
    try {
      if (!state.failed) state = { failed: false, result: next(state.result) };
      else if (rescue) state = { failed: false, result: rescue(state.error) };
    } catch (error) {
      state = { failed: true, error };
    }
    if (state.failed || !(state.result instanceof Wait)) continue;
    for (const outer of rest.slice(position + 1)) state.result.rest.push(outer);
    break;
  }
  if (state.failed) throw host.explain(state.error);
  return state.result;
}

/** Takes the current task to its end. A cancelled task runs no more code, and fails with the reason. */
export async function finish(host: Host, first: Result): Promise<Value> {
  let result = first;
  while (result instanceof Wait) {
    const resume = host.suspend();
    const { signal } = host.context.cancellation;
    const settled = await settle(result.promise, signal);
    signal.throwIfAborted();
    resume();
    result = proceed(host, result, settled);
  }
  return result as Value;
}
