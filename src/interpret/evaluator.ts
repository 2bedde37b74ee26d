// A run from its start to its outcome, the same on each back end. An evaluator does one run at a time.
import { setBudget } from "../runtime/budget.ts";
import type { Result } from "../runtime/effects/wait.ts";
import { finish } from "../runtime/effects/waiting.ts";
import type { JsonTree } from "../runtime/json-parse.ts";
import { jsonOf } from "../runtime/json-write.ts";
import { literalOf } from "../runtime/show.ts";
import type { Descriptor, Value } from "../runtime/values.ts";
import type { Expr, Local } from "../tree/expr.ts";
import { Faulted, type Machine, Thrown } from "./machine.ts";
import type { Limits, Observer, Outcome, Shown } from "./outcome.ts";
import { SILENT_WORLD, type World } from "./world.ts";

/** A variable of the expression whose value comes from outside. */
export interface Input {
  local: Local;
  json: JsonTree;
}

/** Values can share parts, so a small one can have a literal that would never end. */
const LONGEST_LITERAL = 1_000_000;
/** A longer delay makes `setTimeout` fire at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

function shown(value: Value, type: Descriptor): Shown {
  return {
    json: () => JSON.parse(jsonOf(value, type).text),
    literal: () => literalOf(value, type, LONGEST_LITERAL),
    within: (characters) => {
      const { text, omitted } = jsonOf(value, type, characters);
      return { json: JSON.parse(text), literal: literalOf(value, type, characters), omitted };
    },
  };
}

export abstract class Evaluator {
  protected abstract readonly machine: Machine;

  /** Runs the expression until it ends or has to wait. `type` is the descriptor of its value. */
  protected abstract begin(expr: Expr, inputs: Input[]): { result: Result; type: Descriptor };

  protected end(): void {
    setBudget(undefined);
  }

  /**
   * Runs a closed expression whose sites are in `ENTRY`. Output is dropped, and any other operation that isn't handled
   * is denied. Without `limits.work`, work is held to ten times the steps, or a million if that is more.
   * Another `world` may have only operations that never wait.
   */
  evaluate(expr: Expr, limits: Limits, observer?: Observer, world = SILENT_WORLD): Outcome {
    this.machine.start(limits, world, observer);
    try {
      const { result, type } = this.begin(expr, []);
      return this.succeeded(result as Value, type);
    } catch (error) {
      return this.failed(error);
    } finally {
      this.end();
    }
  }

  /** As `evaluate`, in a world whose operations may wait. Rejects with a `JsonError` if an input doesn't fit its type. */
  async run(expr: Expr, limits: Limits, world: World, inputs: Input[] = []): Promise<Outcome> {
    const { machine } = this;
    machine.start(limits, world);
    const { root } = machine;
    // A program that only waits never looks at the clock.
    const delay = Math.min(limits.timeoutMs ?? LONGEST_DELAY_MS, LONGEST_DELAY_MS);
    const timer = limits.timeoutMs === undefined ? undefined : setTimeout(() => root.cancel(machine.timeout()), delay);
    try {
      const { result, type } = this.begin(expr, inputs);
      return this.succeeded(await finish(machine, result), type);
    } catch (error) {
      return this.failed(error);
    } finally {
      clearTimeout(timer);
      root.cancel(new Error("the run is over"));
      this.end();
    }
  }

  private succeeded(value: Value, type: Descriptor): Outcome {
    return { kind: "value", value: shown(value, type), steps: this.machine.steps };
  }

  private failed(exception: unknown): Outcome {
    const { machine } = this;
    const error = machine.explain(exception);
    const steps = machine.counted;
    if (error instanceof Faulted) return { kind: "fault", fault: error.fault, steps };
    if (!(error instanceof Thrown)) throw error;
    const value = shown(error.value, { kind: "data", shapes: [], args: [] });
    return { kind: "thrown", error: error.value.$.id, value, at: error.at, steps };
  }
}
