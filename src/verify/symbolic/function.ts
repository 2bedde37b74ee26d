import type { FunctionDefinition } from "../../tree/program.ts";
import type { TypeBindings } from "../../tree/types.ts";
import { TRUE } from "../smt/logic.ts";
import type { Facts } from "../smt/session.ts";
import type { Term } from "../smt/term.ts";
import { evaluateMeasure, measureOf } from "./contracts.ts";
import { evaluate } from "./evaluate.ts";
import { Execution, type Setting } from "./execution.ts";
import { finishBody } from "./lambdas.ts";
import { anyValue } from "./values.ts";

export interface Executed {
  run: Execution;
  args: Term[];
  /** What is known once the `requires` are assumed; absent if they never finish. */
  entry?: { facts: Facts | undefined };
}

/** With more ways out than this, the `ensures` are checked once on all of them merged. */
const MOST_SEPARATE_EXITS = 8;

/** Runs a function on unknown arguments that meet its `requires`, and gathers its obligations. */
export function executeFunction(
  setting: Setting,
  definition: FunctionDefinition,
  { types = new Map(), onEntry }: { types?: TypeBindings; onEntry?: (run: Execution) => void } = {},
): Executed {
  const run = new Execution(setting, definition, types, evaluate);
  const executed: Executed = { run, args: definition.params.map((param) => anyValue(run, run.typeOf(param))) };
  for (const [index, param] of definition.params.entries()) run.set(param, executed.args[index] ?? TRUE);
  if (setting.mustTerminate) run.measure = measureOf(run, definition).map((expr) => evaluateMeasure(run, expr));
  onEntry?.(run);
  run.aside(TRUE, () => {
    for (const clause of definition.requires) run.assume(run.evaluate(clause));
    executed.entry = { facts: run.facts };
    const exits = definition.body ? finishBody(run, definition.body, run.frame.returns) : [];
    for (const together of exits.length > MOST_SEPARATE_EXITS ? [exits] : exits.map((exit) => [exit])) {
      const check = () => {
        run.set(definition.result, run.join(together));
        for (const clause of definition.ensures) {
          run.need("ensures", run.evaluate(clause), run.site(clause.span), run.site(clause.span));
        }
      };
      run.forAll([], () => run.aside(TRUE, check), false);
    }
  });
  return executed;
}
