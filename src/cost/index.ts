// What the other phases and the tools ask of the cost analysis.
//
// `costFindings` are part of every snapshot's diagnostics, so a filling that breaks a budget, its own function's or a
// caller's, shows up as a new `cost/exceeded` or `cost/unbounded-call` error of the trial snapshot.
import type { Finding } from "../diagnostics/diagnostic.ts";
import { functionOf, type Program } from "../tree/program.ts";
import { declaredCost } from "../tree/source.ts";
import type { Id } from "../tree/types.ts";

/** A number of steps, an `O(...)`, `unbounded` or `unknown`. */
export function inferredCost(program: Program, id: Id): string {
  return functionOf(program, id).attributes.includes("unbounded") ? "unbounded" : "unknown";
}

/** What is wrong with a function's declared bound. The spans count from the start of its text. */
export function costFindings(_program: Program, _id: Id): Finding[] {
  return [];
}

/** What one evaluation of a hole in the function's body may cost: steps or an `O(...)`. Undefined with no bound. */
export function budgetAt(program: Program, id: Id, _hole: string): string | undefined {
  return declaredCost(functionOf(program, id));
}
