// Verifies a program held in a string on the real solver, in this process and with no cache.
import type { Program } from "../../src/tree/program.ts";
import { type Id, isLibraryId } from "../../src/tree/types.ts";
import { verifyGroup } from "../../src/verify/group.ts";
import { Plan } from "../../src/verify/plan.ts";
import type { Verdict } from "../../src/verify/verdict.ts";
import { loadZ3 } from "../../src/workspace/proving/z3.ts";
import { compile } from "./compile.ts";

/** If it doesn't load, every test file that imports this one fails. */
export const solver = await loadZ3();

/** One verdict for each id, in their order. */
export function verifyProgram(program: Program, ids: Id[]): Verdict[] {
  const plan = new Plan(program, ids);
  for (const step of plan.steps) {
    plan.record(step, step.ids.length > 0 ? verifyGroup(program, plan.jobFor(step), solver) : []);
  }
  return ids.map((id) => plan.verdictOf(id));
}

/** The verdicts by name, of the named functions or else of all. It throws if the source has an error. */
export function verify(source: string, names?: string[]) {
  const compiled = compile(source);
  const errors = compiled.findings.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(`${errors.map(({ message }) => message).join("\n")}\n${source}`);
  const functions = [...compiled.program.values()].filter(
    ({ id, kind, name }) => kind === "function" && !isLibraryId(id) && (names?.includes(name) ?? true),
  );
  const verdicts = verifyProgram(
    compiled.program,
    functions.map(({ id }) => id),
  );
  return { ...compiled, verdicts: new Map(functions.map(({ name }, at) => [name, verdicts[at]])) };
}

/** Each function's status, by name. */
export function statuses(source: string, names?: string[]): Record<string, Verdict["status"]> {
  return Object.fromEntries([...verify(source, names).verdicts].map(([name, { status }]) => [name, status]));
}
