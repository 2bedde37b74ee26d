// The state of one run: its counters and limits, its call stack, and the handlers and task that it is in.
import type { Site } from "../diagnostics/diagnostic.ts";
import { type Budget, setBudget } from "../runtime/budget.ts";
import { Cancellation } from "../runtime/effects/cancellation.ts";
import type { Context, Host } from "../runtime/effects/host.ts";
import { literalOf } from "../runtime/show.ts";
import type { Descriptor, Value } from "../runtime/values.ts";
import { ENTRY } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import type { Fault, FaultKind, Limits, Observer } from "./outcome.ts";
import { SILENT_WORLD, type World, WorldFault } from "./world.ts";

export { Thrown } from "../runtime/effects/host.ts";

/** A fault on its way out. Not an `Error`, which would collect JavaScript's stack. */
export class Faulted {
  constructor(readonly fault: Fault) {}
}

const NOWHERE: Site = { definition: ENTRY, span: { start: 0, end: 0 } };
/** Steps or work between two looks at the clock and the memory. */
const POLL_INTERVAL = 1 << 15;
const DEFAULT_MEMORY_BYTES = 256 * 2 ** 20;
/** Whatever the limits allow: V8 ends the process when asked for a much larger array. */
const LARGEST_VALUE_BYTES = 768 * 2 ** 20;
const TRACE_HEAD = 12;
const TRACE_TAIL = 8;
const OBSERVED_CHARACTERS = 200;

const count = (n: number): string => n.toLocaleString("en-US");

export class Machine implements Budget, Host {
  steps = 0;
  /** The limits are looked at once the steps pass this. */
  due = 0;
  worked = 0;
  /** How many contracts are being checked. Inside one, steps count as work. */
  checking = 0;
  /** To blame where the runtime, which knows no sites, meets a limit. */
  at = NOWHERE;
  /** The first `depth` are the sites of the open calls. An exception leaves them, and whoever catches it resets them. */
  calls: Site[] = [];
  depth = 0;
  root = new Cancellation();
  context: Context = { handler: undefined, group: undefined, cancellation: this.root };
  world: World = SILENT_WORLD;
  observer: Observer | undefined;
  /** Set by a comparison that makes its clause false, for the fault that follows at once. */
  sides: Fault["sides"];
  readonly constants = new Map<Id, Value>();

  private limits: Limits = { steps: 0, depth: 0 };
  private maxDepth = 0;
  private maxWork = 0;
  private deadline = 0;
  private nextWorkPoll = 0;

  start(limits: Limits, world: World, observer?: Observer): void {
    this.limits = limits;
    this.world = world;
    this.observer = observer;
    this.sides = undefined;
    this.maxDepth = limits.depth;
    this.maxWork = limits.work ?? Math.max(1_000_000, 10 * limits.steps);
    this.deadline = limits.timeoutMs === undefined ? Number.POSITIVE_INFINITY : performance.now() + limits.timeoutMs;
    this.steps = this.worked = this.checking = this.depth = 0;
    this.at = NOWHERE;
    this.root = new Cancellation();
    this.context = { handler: undefined, group: undefined, cancellation: this.root };
    this.constants.clear();
    this.schedulePoll();
    setBudget(this);
  }

  get counted(): number {
    return this.steps;
  }

  step(steps: number, site: Site): void {
    this.at = site;
    if (this.checking > 0) this.work(steps);
    else {
      this.steps += steps;
      if (this.steps > this.due) this.poll();
    }
  }

  work(units: number): void {
    this.worked += units;
    if (this.worked > this.nextWorkPoll) this.poll();
  }

  afford(elements: number): void {
    const left = this.checking > 0 ? this.maxWork - this.worked : this.limits.steps - this.steps;
    if (elements > left) this.step(elements, this.at);
  }

  fit(bytes: number): void {
    const most = Math.min(this.limits.memory?.bytes ?? DEFAULT_MEMORY_BYTES, LARGEST_VALUE_BYTES);
    if (bytes > most) throw this.fault("memory", this.at, `a value larger than ${count(most / 2 ** 20)} MB`);
  }

  /** `spare` frames beyond the limit may be used, by a contract whose call may need none. */
  enter(site: Site, spare = 0): void {
    if (this.depth >= this.maxDepth + spare)
      throw this.fault("depth", site, `more than ${count(this.maxDepth)} calls deep`);
    this.calls[this.depth++] = site;
  }

  protected poll(): void {
    const { steps, memory } = this.limits;
    if (this.steps > steps) {
      this.steps = steps;
      throw this.fault("steps", this.at, `more than ${count(steps)} steps`);
    }
    if (this.worked > this.maxWork) {
      throw this.fault("steps", this.at, `more than ${count(this.maxWork)} units of work on contracts or large values`);
    }
    if (performance.now() > this.deadline) throw this.timeout();
    if (memory?.exceeded()) throw this.fault("memory", this.at, `more than ${count(memory.bytes / 2 ** 20)} MB in use`);
    this.schedulePoll();
  }

  private schedulePoll(): void {
    this.due = Math.min(this.limits.steps, this.steps + POLL_INTERVAL);
    this.nextWorkPoll = Math.min(this.maxWork, this.worked + POLL_INTERVAL);
  }

  timeout(): Faulted {
    return this.fault("timeout", this.at, `still running after ${count(this.limits.timeoutMs ?? 0)} ms`);
  }

  fault(kind: FaultKind, at: Site, observed: string, clause?: Site): Faulted {
    const { calls, depth, sides } = this;
    this.sides = undefined;
    const outermost = calls.slice(0, Math.min(TRACE_TAIL, depth));
    const innermost = calls.slice(Math.max(outermost.length, depth - TRACE_HEAD), depth);
    return new Faulted({
      kind,
      at,
      ...(clause && { clause }),
      ...(sides && { sides }),
      observed,
      trace: [...outermost, ...innermost].reverse(),
    });
  }

  /** Turns the limits of JavaScript itself, and the world's refusals, into faults. Other exceptions stay as they are. */
  explain(error: unknown): unknown {
    if (error instanceof WorldFault) return this.fault(error.kind, this.at, error.message);
    // A regular expression that is compiled with too little stack left reports it as a SyntaxError.
    if (error instanceof Error && /call stack|stack overflow/i.test(error.message)) {
      return this.fault("depth", this.at, `out of stack, ${count(this.depth)} calls deep`);
    }
    return error instanceof RangeError ? this.fault("memory", this.at, "a value too large to hold") : error;
  }

  /** A value as a fault shows it: short, and at no cost to the run. */
  show(value: Value, type: Descriptor, characters = OBSERVED_CHARACTERS): string {
    setBudget(undefined);
    try {
      return literalOf(value, type, characters);
    } finally {
      setBudget(this);
    }
  }

  /** Gives the function that comes back to this point of the run, after other tasks have had their turn. */
  suspend(): () => void {
    const { at, depth, context, checking } = this;
    const calls = this.calls.slice(0, depth);
    return () => {
      Object.assign(this, { at, depth, context, checking, calls });
      setBudget(this);
    };
  }
}
