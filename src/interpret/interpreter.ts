// The reference meaning of a program. Functions are compiled to closures on first use (flow.ts says how they fit
// together), so an interpreter is cheap to make and cheap to use again. It does one run at a time.
import { setBudget } from "../runtime/budget.ts";
import { finish } from "../runtime/effects/waiting.ts";
import type { JsonTree } from "../runtime/json-parse.ts";
import { fromJson } from "../runtime/json-read.ts";
import { jsonOf } from "../runtime/json-write.ts";
import { literalOf } from "../runtime/show.ts";
import type { Descriptor, Value } from "../runtime/values.ts";
import type { Expr, Local } from "../tree/expr.ts";
import { ENTRY, type Program } from "../tree/program.ts";
import { frameOf, type Result } from "./flow.ts";
import { compileBody } from "./functions.ts";
import { ProgramLinker } from "./linker.ts";
import { Faulted, Thrown } from "./machine.ts";
import type { Limits, Observer, Outcome, Shown } from "./outcome.ts";
import { Scope } from "./scope.ts";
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
      const { text, cut } = jsonOf(value, type, characters);
      return { json: JSON.parse(text), literal: literalOf(value, type, characters), cut };
    },
  };
}

export class Interpreter {
  private readonly linker: ProgramLinker;

  constructor(
    readonly program: Program,
    options: { checkLibraryContracts?: boolean } = {},
  ) {
    this.linker = new ProgramLinker(program, options.checkLibraryContracts ?? false);
  }

  /**
   * Runs a closed expression whose sites are in `ENTRY`. Output is dropped, and any other operation that isn't handled
   * is denied. Without `limits.work`, work is held to ten times the steps, or a million if that is more.
   */
  evaluate(expr: Expr, limits: Limits, observer?: Observer): Outcome {
    this.linker.machine.start(limits, SILENT_WORLD, observer);
    try {
      return this.succeeded(expr, this.begin(expr, []) as Value);
    } catch (error) {
      return this.failed(error);
    } finally {
      setBudget(undefined);
    }
  }

  /** As `evaluate`, in a world whose operations may wait. Rejects with a `JsonError` if an input doesn't fit its type. */
  async run(expr: Expr, limits: Limits, world: World, inputs: Input[] = []): Promise<Outcome> {
    const { machine } = this.linker;
    machine.start(limits, world);
    const { root } = machine;
    // A program that only waits never looks at the clock.
    const delay = Math.min(limits.timeoutMs ?? LONGEST_DELAY_MS, LONGEST_DELAY_MS);
    const timer = limits.timeoutMs === undefined ? undefined : setTimeout(() => root.cancel(machine.timeout()), delay);
    try {
      return this.succeeded(expr, await finish(machine, this.begin(expr, inputs)));
    } catch (error) {
      return this.failed(error);
    } finally {
      clearTimeout(timer);
      root.cancel(new Error("the run is over"));
      setBudget(undefined);
    }
  }

  private begin(expr: Expr, inputs: Input[]): Result {
    const params = inputs.map(({ local }) => local);
    const scope = new Scope(this.linker, { id: ENTRY, typeParams: [] }, params);
    const body = compileBody(scope, expr);
    const frame = frameOf(scope.frameSize, []);
    for (const { local, json } of inputs) {
      frame[scope.slotOf(local)] = fromJson(json, this.linker.descriptors.of(local.type), local.name);
    }
    return body(frame);
  }

  private succeeded(expr: Expr, value: Value): Outcome {
    const { machine, descriptors } = this.linker;
    return { kind: "value", value: shown(value, descriptors.of(expr.type)), steps: machine.steps };
  }

  private failed(exception: unknown): Outcome {
    const { machine } = this.linker;
    const error = machine.explain(exception);
    const { steps } = machine;
    if (error instanceof Faulted) return { kind: "fault", fault: error.fault, steps };
    if (!(error instanceof Thrown)) throw error;
    const value = shown(error.value, { kind: "data", shapes: [], args: [] });
    return { kind: "thrown", error: error.value.$.id, value, at: error.at, steps };
  }
}
