// Code that can't give its value yet gives a `Wait`. Each caller that it passes adds what it still had to do, so that it
// arrives at the top of its task (waiting.ts) holding the whole rest of that task. Code that could wait but doesn't
// never leaves JavaScript's stack, so tasks take turns only where one really waits, and a pure function can handle
// effects that would wait.
import type { Value } from "../values.ts";

export type Result = Value | Signal;

/** Stands in for a value. The interpreter's jumps are signals too. */
export class Signal {
  constructor(readonly name: string) {}
}

export interface Continuation {
  /** Is given a value or a jump. */
  next(result: Result): Result;
  /** Is given an exception. Without it, the exception passes. */
  rescue?(error: unknown): Result;
}

export class Wait extends Signal {
  /** Innermost first. */
  readonly rest: Continuation[] = [];

  constructor(readonly promise: Promise<Value>) {
    super("wait");
  }

  add(next: Continuation["next"], rescue?: Continuation["rescue"]): Wait {
    this.rest.push({ next, rescue });
    return this;
  }
}

/** Goes on with `next` once `result` is a value. A jump passes it by. */
export function andThen(result: Result, next: (value: Value) => Result): Result {
  if (result instanceof Wait) return result.add((later) => andThen(later, next));
  return result instanceof Signal ? result : next(result);
}

/** Runs `body`, then `next` on its value or jump, or `rescue` on its exception. */
export function attempt(body: () => Result, next: Continuation["next"], rescue: (error: unknown) => Result): Result {
  let result: Result;
  try {
    result = body();
  } catch (error) {
    return rescue(error);
  }
  return result instanceof Wait ? result.add(next, rescue) : next(result);
}
