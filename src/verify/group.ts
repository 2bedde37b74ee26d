import { Interpreter } from "../interpret/interpreter.ts";
import { needsOf } from "../tree/dependencies.ts";
import { functionOf, type Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { loopsOf } from "../tree/walk.ts";
import { Attempt } from "./attempt.ts";
import { inferRecursion } from "./infer/recursion.ts";
import type { Job, Report } from "./plan.ts";
import { type Solver, SolverError } from "./smt/solver.ts";
import { noHints, type Setting } from "./symbolic/execution.ts";
import { Unmodelled } from "./unmodelled.ts";

/** Verifies functions that can reach each other, given what is known of all that they call. */
export function verifyGroup(program: Program, { ids, mustTerminate, known }: Job, solver: Solver): Report[] {
  const members = ids.map((id) => functionOf(program, id));
  const hints = noHints();
  // A callee that is read by its body comes with the invariants that were proved of its loops.
  for (const [id, { inferred }] of known) {
    for (const { keyword, expressions, loop: position } of inferred) {
      const loop = keyword === "invariant" ? loopsOf(functionOf(program, id))[position ?? -1] : undefined;
      if (loop) hints.invariants.set(loop, [...(hints.invariants.get(loop) ?? []), ...expressions]);
    }
  }
  const terminates = (id: Id) => known.get(id)?.terminates ?? false;
  const setting: Setting = { program, group: new Set(ids), mustTerminate, terminates, hints, fuel: 1 };
  const interpreter = new Interpreter(program);
  const isUnbounded = (id: Id) => known.get(id)?.isUnbounded ?? false;
  const attempts = members.map((member) => new Attempt(solver, setting, hints, interpreter, member, isUnbounded));

  const isRecursive = members.length > 1 || members.some((member) => needsOf(member).includes(member.id));
  const findMeasures = () => {
    if (!isRecursive || !mustTerminate || members.every(({ decreases }) => decreases.length > 0)) return true;
    try {
      const measures = inferRecursion(solver, setting, members);
      for (const [id, measure] of measures ?? []) hints.measures.set(id, measure);
      return measures !== undefined;
    } catch (error) {
      // The function's own attempt meets the same thing, and reports it.
      if (error instanceof Unmodelled || error instanceof SolverError) return true;
      throw error;
    }
  };
  const hasMeasures = findMeasures();
  for (const attempt of attempts) attempt.begin();
  // A call in a loop may fall only by what was inferred about that loop.
  const mayNeedInvariants = members.some((member) => loopsOf(member).some((loop) => hints.invariants.has(loop)));
  const hasChanged = !hasMeasures && mayNeedInvariants && findMeasures();
  return attempts.map((attempt) => attempt.finish(hasChanged));
}
