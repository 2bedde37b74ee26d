// The interpreter with one hole left open: whenever a run reaches that hole, a function of ours gives its value. So a
// candidate is tried without compiling the program again, and means just what it would mean if it were written there.
import { frameOf } from "../../interpret/flow.ts";
import { compileBody } from "../../interpret/functions.ts";
import { ProgramLinker } from "../../interpret/linker.ts";
import { Faulted, Thrown } from "../../interpret/machine.ts";
import { compileNode } from "../../interpret/nodes.ts";
import type { Limits } from "../../interpret/outcome.ts";
import { Scope } from "../../interpret/scope.ts";
import { SILENT_WORLD } from "../../interpret/world.ts";
import { setBudget } from "../../runtime/budget.ts";
import { keep, type Value } from "../../runtime/values.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import { ENTRY, type Program } from "../../tree/program.ts";
import type { Node } from "../../tree/walk.ts";
import type { Place } from "./job.ts";
import type { Meter } from "./meter.ts";
import { FAULT, Failure, type Outcome } from "./values.ts";

/** The values of the variables at the hole. */
export type Env = Value[];
export type Filler = (env: Env) => Outcome;
export type Compiled = (args: readonly Value[]) => Outcome;

/** For one operation of a term, or one generated input. */
export const SMALL_LIMITS: Limits = { steps: 4000, depth: 100, work: 30_000 };

/** What starting a run costs, in the meter's units. */
const RUN_WORK = 30;
/** Work that is refused has been counted all the same, and may be astronomical. */
const MOST_CHARGED = 20_000;

export class Stage extends ProgramLinker {
  private filler: Filler = () => FAULT;
  private nextLocal = -1000;

  constructor(
    program: Program,
    readonly place: Place,
    readonly meter: Meter,
  ) {
    super(program, false);
    this.machine.start(SMALL_LIMITS, SILENT_WORLD);
  }

  override readonly compile = (scope: Scope, node: Node, tail: boolean) => {
    const { owner, hole } = this.place;
    if (node.kind !== "hole" || node.name !== hole.name || scope.definition.id !== owner) {
      return compileNode(scope, node, tail);
    }
    const slots = hole.scope.map((local) => scope.slotOf(local));
    const site = scope.site(node.span);
    return (frame: Value[]): Value => {
      const outcome = this.filler(slots.map((slot) => keep(frame[slot])));
      if (outcome instanceof Failure) throw outcome.cause ?? this.machine.fault("assert", site, "");
      return outcome;
    };
  };

  /** A variable that no written one can be taken for. */
  newLocal(name: string, type: Local["type"]): Local {
    return { id: this.nextLocal--, name, type, mutable: false };
  }

  /** An expression as a function of some variables. It is compiled on first use. */
  prepare(params: Local[], expr: Expr): Compiled {
    let run: Compiled | undefined;
    const link = (): Compiled => {
      const scope = new Scope(this, { id: ENTRY, typeParams: [] }, params);
      const body = compileBody(scope, expr);
      return (args) => {
        const frame = frameOf(scope.frameSize, []);
        for (let at = 0; at < params.length; at++) frame[at + 1] = args[at];
        return keep(body(frame) as Value);
      };
    };
    return (args) => {
      const { machine } = this;
      const { depth, checking, context } = machine;
      run ??= link();
      try {
        return run(args);
      } catch (error) {
        // Out of stack, which is left for the outermost call to explain, where there is room to.
        if (error instanceof RangeError && depth > 0) throw error;
        Object.assign(machine, { depth, checking, context });
        return this.failureOf(error);
      }
    };
  }

  /** Passes on what isn't a program's own fault or error. */
  failureOf(exception: unknown): Failure {
    if (exception instanceof Failure) return exception;
    const cause = this.machine.explain(exception);
    if (cause instanceof Faulted || cause instanceof Thrown) return new Failure(cause, cause instanceof Thrown);
    throw cause;
  }

  /** One whole run, with `filler` in the hole. */
  run(entry: Compiled, limits: Limits, filler: Filler): Outcome {
    this.rest();
    this.machine.start(limits, SILENT_WORLD);
    this.filler = filler;
    const outcome = entry([]);
    this.filler = () => FAULT;
    this.rest(RUN_WORK);
    if (limits !== SMALL_LIMITS) this.machine.start(SMALL_LIMITS, SILENT_WORLD);
    return outcome;
  }

  /** Between two evaluations: pays for the last one, and gives the next the whole of the limits. */
  rest(work = 0): void {
    const { machine } = this;
    const spent = work + machine.steps + (Math.min(machine.worked, MOST_CHARGED) >> 1);
    machine.steps = machine.worked = machine.depth = machine.checking = 0;
    setBudget(machine);
    this.meter.spend(spent);
  }
}
