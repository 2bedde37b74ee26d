// Conditions over a function's parameters, run on the arguments of a call.
import { type Call, TRIAL_LIMITS } from "../inputs/index.ts";
import type { Evaluator } from "../inputs/trial.ts";
import * as build from "../tree/build.ts";
import type { Expr } from "../tree/expr.ts";
import { instantiate } from "../tree/instantiate.ts";
import { functionOf } from "../tree/program.ts";
import { bindTypes } from "../tree/types.ts";

/** Undefined if it faults. */
export function holdsOn(evaluator: Evaluator, condition: Expr, call: Call): boolean | undefined {
  const { params, typeParams } = functionOf(evaluator.program, call.callee);
  const concrete = instantiate({ params, condition }, bindTypes(typeParams, call.typeArgs));
  const bindings = concrete.params.flatMap((param, at) => (call.args[at] ? [build.bind(param, call.args[at])] : []));
  return truthOf(evaluator, build.block(bindings, concrete.condition));
}

/** Of a closed condition. */
export function truthOf(evaluator: Evaluator, condition: Expr): boolean | undefined {
  const outcome = evaluator.evaluate(condition, TRIAL_LIMITS);
  return outcome.kind === "value" ? outcome.value.literal() === "true" : undefined;
}
