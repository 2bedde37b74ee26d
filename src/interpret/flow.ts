// Control flow. Each node is compiled to a closure that takes the frame of its function and gives the node's value.
// Where it can't give one, it gives a signal, which the closures around it hand on until one knows what to do:
//
// - A jump (`break`, `continue`, `return`, a self tail call) is taken by its loop or function.
// - A `Wait` means that an operation has to wait. Each closure that it passes adds what it still had to do, so that it
//   arrives at the top of its task (src/runtime/effects/) holding the whole rest of that task, to run once the wait is over.
//
// Only the few forms here and in loops, calls and handlers know of signals. Any other node with an operand that may
// signal has its operands evaluated into the frame first (`Scope.operands`), so no node is written twice.
// Errors and faults are rare, and are JavaScript exceptions.
import { andThen, type Result, Signal } from "../runtime/effects/wait.ts";
import type { Descriptor, Value } from "../runtime/values.ts";

export { andThen, attempt, type Result, Signal, Wait } from "../runtime/effects/wait.ts";

/** A function's type arguments, then its parameters, then its other variables and temporaries. */
export type Frame = Value[];
export type Flow = (frame: Frame) => Result;
/** A `Flow` that never signals. */
export type Code<T extends Value = Value> = (frame: Frame) => T;

export function frameOf(size: number, typeArgs: Descriptor[]): Frame {
  const frame = new Array<Value>(size);
  frame[0] = typeArgs as unknown as Value;
  return frame;
}

export const typeArgsOf = (frame: Frame): Descriptor[] => frame[0] as unknown as Descriptor[];

export const BREAK = new Signal("break");
export const CONTINUE = new Signal("continue");
/** The value is in the frame. */
export const RETURN = new Signal("return");
/** The new arguments are in the frame. */
export const TAIL_CALL = new Signal("tail call");

export const readSlot =
  (slot: number): Code =>
  (frame) =>
    frame[slot];

export function writeSlot(slot: number, flow: Flow): Flow {
  const later = (signal: Signal, frame: Frame) => andThen(signal, (value) => store(value, frame));
  const store = (value: Value, frame: Frame) => {
    frame[slot] = value;
    return null;
  };
  return (frame) => {
    const result = flow(frame);
    return result instanceof Signal ? later(result, frame) : store(result, frame);
  };
}

/** One after the other, with the last one's value. */
export function sequence(steps: Flow[], last: Flow): Flow {
  if (steps.length === 0) return last;
  // Apart from `run`, because a closure in there would cost each run an allocation.
  const later = (signal: Signal, frame: Frame, from: number) => andThen(signal, () => run(frame, from));
  const run = (frame: Frame, from = 0): Result => {
    for (let index = from; index < steps.length; index++) {
      const result = (steps[index] as Flow)(frame);
      if (result !== null && result instanceof Signal) return later(result, frame, index + 1);
    }
    return last(frame);
  };
  return run;
}

export function evaluateAll(codes: Code[], frame: Frame): Value[] {
  const values: Value[] = [];
  for (const code of codes) values.push(code(frame));
  return values;
}
