// For those who put a question of their own to the solver, outside a verification.
import { needsOf } from "../tree/dependencies.ts";
import type { FunctionDefinition, Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { SolverError } from "./smt/solver.ts";
import { noHints, type Setting } from "./symbolic/execution.ts";
import { Unmodelled } from "./unmodelled.ts";

/** Takes nothing from inference. Of the callees, only those in `ending` are read by their bodies. */
export function plainSetting(program: Program, definition: FunctionDefinition, ending?: ReadonlySet<Id>): Setting {
  const isRecursive = needsOf(definition).includes(definition.id);
  return {
    program,
    group: new Set(isRecursive ? [definition.id] : []),
    mustTerminate: false,
    terminates: (id) => ending?.has(id) ?? false,
    hints: noHints(),
    fuel: 1,
  };
}

/** Undefined where the question can't be put. */
export function unlessUnmodelled<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof Unmodelled || error instanceof SolverError) return undefined;
    throw error;
  }
}
