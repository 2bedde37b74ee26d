// How a call ends: with a value, or with one of its errors.
import type { Behaviour } from "../../tree/expr.ts";
import type { Id, Type } from "../../tree/types.ts";
import { eq, int, not } from "../smt/logic.ts";
import { IntSort, type Sort, type Term } from "../smt/term.ts";
import type { Execution } from "./execution.ts";
import { forget, real } from "./values.ts";

export interface Outcome {
  value: Term;
  /** When the call throws each error, and with what. No two conditions hold together. */
  throws: { error: Id; when: Term; value: Term }[];
}

export const errorType = (id: Id): Type => ({ kind: "named", id, args: [] });

/** `make` gives a term for each named part of the outcome. */
export function outcomeOf(run: Execution, errors: Id[], type: Type, make: (part: string, sort: Sort) => Term): Outcome {
  const { sorts } = run.theory;
  const which = errors.length > 0 ? make("which", IntSort) : int(0);
  const throws = errors.toSorted().map((error, index) => ({
    error,
    when: eq(which, int(index + 1)),
    value: make(`error ${error}`, sorts.of(errorType(error))),
  }));
  return { value: make("value", sorts.of(type)), throws };
}

/** Takes the ways out by an error, and goes on along the one that returns. */
export function finishCall(run: Execution, { value, throws }: Outcome, type: Type): Term {
  for (const thrown of throws) {
    const exits = run.attempt(thrown.when, () => real(run, errorType(thrown.error), thrown.value));
    run.frame.throws.push(...exits.map((exit) => ({ ...exit, error: thrown.error })));
    run.narrow(not(thrown.when));
  }
  return type.kind === "never" ? run.stop() : real(run, type, value);
}

/** The outcome of a call that isn't a function of its arguments, once its effects have done what they may. */
export function freshOutcome(run: Execution, { errors, effects }: Behaviour, type: Type): Outcome {
  if (effects.length > 0) {
    // An arm may leave its `handle` and never come back.
    run.riskyCalls++;
    forget(run, run.frame.handled);
  }
  return outcomeOf(run, errors, type, (_, sort) => run.fresh(sort));
}

export const unknownOutcome = (run: Execution, behaviour: Behaviour, type: Type): Term =>
  finishCall(run, freshOutcome(run, behaviour, type), type);
