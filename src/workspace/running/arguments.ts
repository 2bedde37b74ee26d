// A call of a function whose arguments are given as JSON: an array, or an object by parameter name.
import type { Input } from "../../interpret/interpreter.ts";
import { argumentsByName } from "../../runtime/command/arguments.ts";
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { ENTRY, type FunctionDefinition } from "../../tree/program.ts";

/** Throws a `JsonError`. The arguments' types and invariants are checked when the run starts. */
export function callWithJson(callee: FunctionDefinition, text: string): { expression: Expr; inputs: Input[] } {
  const given = argumentsByName(
    callee.params.map(({ name }) => ({ name, hasDefault: callee.defaults.some((preset) => preset.name === name) })),
    text,
  );
  const inputs: Input[] = [];
  const args = callee.params.map((local) => {
    const json = given.get(local.name);
    if (json !== undefined) {
      inputs.push({ local, json });
      return build.local(local);
    }
    return callee.defaults.find(({ name }) => name === local.name)?.value as Expr;
  });
  // The instance of a generic function is itself the entry, whose id the expression takes.
  if (callee.id === ENTRY && callee.body) {
    const defaults = callee.params.flatMap((local, at) =>
      given.has(local.name) ? [] : [build.bind(local, args[at] as Expr)],
    );
    return { expression: build.block(defaults, callee.body), inputs };
  }
  const { errors, effects } = callee;
  return { expression: { ...build.call(callee.id, args, callee.result.type), errors, effects }, inputs };
}
