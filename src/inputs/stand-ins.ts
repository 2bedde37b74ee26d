// Lets a function with declared effects be called by itself. An operation that gives nothing back, such as a log's, can
// be answered without making anything up. Any other stays denied.
import { Interpreter } from "../interpret/interpreter.ts";
import * as build from "../tree/build.ts";
import type { Expr } from "../tree/expr.ts";
import type { FunctionDefinition, Program } from "../tree/program.ts";
import { isLibraryId, NEVER } from "../tree/types.ts";

const isSilent = ({ result, ensures }: FunctionDefinition) => result.type.kind === "unit" && ensures.length === 0;

function operationsOf(program: Program, call: Expr): FunctionDefinition[] {
  if (call.kind !== "call" || call.effects.length === 0) return [];
  return [...program.values()]
    .filter((definition) => definition.kind === "function")
    .filter(
      ({ role, id, effects }) =>
        role === "operation" && !isLibraryId(id) && effects.some((it) => call.effects.includes(it)),
    );
}

function handled(call: Expr, operations: FunctionDefinition[]): Expr {
  const { type, span } = call;
  const arms = operations.map((operation, at) => ({
    operation: operation.id,
    params: operation.params.map((param, position) => ({ ...param, id: -1000 * (at + 1) - position })),
    body: isSilent(operation) ? build.unit() : ({ kind: "unreachable", type: NEVER, span } as const),
    span,
  }));
  return arms.length > 0 ? { kind: "handle", body: call, arms, type, span } : call;
}

export const hasStandIns = (program: Program, call: Expr): boolean => operationsOf(program, call).some(isSilent);

/** As `run` takes it. A `handle` needs all of an effect's arms, also those that this call never gets to. */
export const withStandIns = (program: Program, call: Expr): Expr => handled(call, operationsOf(program, call));

export class StandInInterpreter extends Interpreter {
  override evaluate(...[expr, ...rest]: Parameters<Interpreter["evaluate"]>) {
    return super.evaluate(handled(expr, operationsOf(this.program, expr).filter(isSilent)), ...rest);
  }
}
