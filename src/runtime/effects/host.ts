// What handlers and tasks need from whoever runs a program: the interpreter, metered code or a built module.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { World } from "../../interpret/world.ts";
import type { Id } from "../../tree/types.ts";
import type { Data, Value } from "../values.ts";
import type { Cancellation } from "./cancellation.ts";
import type { Result } from "./wait.ts";

/** A Mortise error on its way to a `catch`. */
export class Thrown {
  constructor(
    readonly value: Data,
    readonly at: Site,
  ) {}
}

/** An error that passes every `catch` until it has left `target`, a handler or a group of tasks. */
export class Leaving {
  constructor(
    readonly target: object,
    readonly error: unknown,
  ) {}
}

export interface Handler {
  /** The effects that it takes over. */
  effects: ReadonlySet<Id>;
  armFor(operation: Id): ((args: Value[]) => Result) | undefined;
  outer: Handler | undefined;
}

/** What a call inherits from its caller. */
export interface Context {
  handler: Handler | undefined;
  /** The nearest `parallel_scope`. */
  group: object | undefined;
  cancellation: Cancellation;
}

export interface Host {
  context: Context;
  /** Ends the whole run. */
  root: Cancellation;
  world: World;
  depth: number;
  /** Opens a call, which `depth--` closes. */
  enter(site: Site): void;
  /** The exception to throw. */
  fault(kind: "denied", at: Site, observed: string): unknown;
  /** The exception that ends a task, as it is to be reported. */
  explain(error: unknown): unknown;
  /** Gives the function that comes back to this point of the run, after other tasks have had their turn. */
  suspend(): () => void;
}
