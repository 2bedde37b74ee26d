// What the soundness tests share: how long they run, and the prover without the runs that usually come before it.
import { callsOf, tryCall } from "../../src/inputs/index.ts";
import type { Interpreter } from "../../src/interpret/interpreter.ts";
import { printExpr } from "../../src/tree/print.ts";
import { type FunctionDefinition, functionOf, type Program } from "../../src/tree/program.ts";
import { type Id, shortName } from "../../src/tree/types.ts";
import { findUnproved } from "../../src/verify/prove.ts";
import type { Hints } from "../../src/verify/symbolic/execution.ts";
import { executeFunction } from "../../src/verify/symbolic/function.ts";
import { Unmodelled } from "../../src/verify/unmodelled.ts";
import { compile } from "../support/compile.ts";
import { solver } from "../support/verify.ts";

export const show = (expr): string =>
  printExpr(expr, (id, variant) => variant ?? (/^@[A-Z]/.test(id) ? id.slice(1) : shortName(id)));

/** An instant is shown in a form that a program can't write. */
export const asSource = (literal: string): string =>
  literal.replace(/(?<!")[+-]?\d{4,}-\d\d-\d\dT[\d:.]+Z/g, (instant) => `Time.from_ms(${Date.parse(instant)})`);

/** It throws if the source has an error. */
export function programOf(source: string): Program {
  const { program, findings } = compile(source);
  const error = findings.find(({ severity }) => severity === "error");
  if (error) throw new Error(`${error.message} At: ${source.slice(error.span.start, error.span.end)}\n${source}`);
  return program;
}

export const withDefinition = (program: Program, definition: FunctionDefinition): Program =>
  new Map(program).set(definition.id, definition);

const NO_HINTS: Hints = { invariants: new Map(), measures: new Map(), promises: new Map() };

/**
 * Whether the solver proves every obligation, given callees that terminate. `verify` also runs a function, and a fault
 * that it sees there would hide a false proof.
 */
export function proves(
  program: Program,
  id: Id,
  { hints = NO_HINTS, group = [id], mustTerminate = false } = {},
): boolean {
  const terminates = (other: Id) => !group.includes(other);
  const setting = { program, group: new Set(group), mustTerminate, terminates, hints, fuel: 1 };
  try {
    return findUnproved(solver, executeFunction(setting, functionOf(program, id)).run).length === 0;
  } catch (error) {
    if (error instanceof Unmodelled) return false;
    throw error;
  }
}

/** The first generated call that faults, and how many ran to their end before it. */
export function findFault(interpreter: Interpreter, id: Id, options: { seed: number; count: number }) {
  let finished = 0;
  for (const call of callsOf(interpreter, interpreter.program, id, options)) {
    const trial = tryCall(interpreter, call);
    if (trial.kind === "fault")
      return { finished, fault: `${show(call)}: ${trial.fault.kind}, ${trial.fault.observed}` };
    if (trial.kind === "finished") finished++;
  }
  return { finished };
}
