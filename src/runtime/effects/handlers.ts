// Finding who takes an operation: the nearest handler of its effect, or else the world.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { Id } from "../../tree/types.ts";
import type { Value } from "../values.ts";
import { type Handler, type Host, Leaving, Thrown } from "./host.ts";
import { attempt, type Result, Wait } from "./wait.ts";

export interface Performed {
  id: Id;
  /** As it is called: `Random.int`, `Log.write`. */
  name: string;
  effects: Id[];
}

/** An arm runs in the place of its operation, but under the handlers that are outside its own. */
function runArm(host: Host, handler: Handler, arm: () => Result, call: Site): Result {
  const { context } = host;
  host.enter(call);
  host.context = { ...context, handler: handler.outer };
  return attempt(
    arm,
    (result) => {
      host.depth--;
      host.context = context;
      return result;
    },
    (error) => {
      throw error instanceof Thrown ? new Leaving(handler, error) : error;
    },
  );
}

export function perform(host: Host, operation: Performed, args: Value[], site: Site): Result {
  for (let handler = host.context.handler; handler; handler = handler.outer) {
    const arm = handler.armFor(operation.id);
    if (arm) return runArm(host, handler, () => arm(args), site);
    const { effects } = handler;
    if (operation.effects.some((effect) => effects.has(effect))) {
      throw host.fault("denied", site, `the \`handle\` around it has no arm for ${operation.name}`);
    }
  }
  const act = host.world.get(operation.id);
  if (!act) throw host.fault("denied", site, `nothing handles ${operation.name}`);
  const { cancellation } = host.context;
  const result = act(args, () => cancellation.signal);
  return result instanceof Promise ? new Wait(result) : result;
}

/** What an exception becomes as it leaves a handler or a group of tasks. */
export const leaving = (target: object, error: unknown): unknown =>
  error instanceof Leaving && error.target === target ? error.error : error;
