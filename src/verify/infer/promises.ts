// Simple facts about all results of a recursive function that has no `ensures`, such as that a count isn't negative.
// Unfolding its definition can't show them, since they take induction.
//
// Each guess is proved as if it were that function's `ensures`, with the same assumed of its recursive calls. That is
// induction on the function's measure, so only a function that is known to terminate is asked about.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";
import { type Id, isLibraryId } from "../../tree/types.ts";
import { findUnproved } from "../prove.ts";
import type { Solver } from "../smt/solver.ts";
import { hasHoles } from "../symbolic/calls.ts";
import type { Setting } from "../symbolic/execution.ts";
import { executeFunction } from "../symbolic/function.ts";
import { Unmodelled } from "../unmodelled.ts";
import { sizeIn } from "./expressions.ts";

/** Of each list, only the first that holds is wanted. */
function guessesFor({ result, params }: FunctionDefinition): Expr[][] {
  const value = build.local(result);
  const sizes = params.map(build.local).flatMap(sizeIn);
  if (result.type.kind === "int") {
    const signs = [1, 0].map((least) => build.binary("<=", build.int(least), value));
    return [signs, ...sizes.map((size) => [build.binary("<=", value, size)])];
  }
  return sizeIn(value).flatMap((own) =>
    sizes.map((size) => [build.binary("==", own, size), build.binary("<=", own, size)]),
  );
}

export function inferPromises(solver: Solver, setting: Setting, id: Id): Expr[] {
  const definition = functionOf(setting.program, id);
  const { body, ensures, effects, broken } = definition;
  const isPlain = body && !broken && ensures.length + effects.length === 0 && !hasHoles(definition);
  if (!isPlain || isLibraryId(id) || setting.group.has(id) || !setting.terminates(id)) return [];
  const proved: Expr[] = [];
  const holds = (guess: Expr): boolean => {
    const claimed = { ...definition, ensures: [...proved, guess] };
    const program = new Map(setting.program).set(id, claimed);
    try {
      const { run } = executeFunction(
        { ...setting, program, group: new Set(), mustTerminate: false, fuel: 1 },
        claimed,
      );
      return findUnproved(solver, run, () => true).length === 0;
    } catch (error) {
      if (error instanceof Unmodelled) return false;
      throw error;
    }
  };
  for (const guesses of guessesFor(definition)) {
    const first = guesses.find(holds);
    if (first) proved.push(first);
  }
  return proved;
}
