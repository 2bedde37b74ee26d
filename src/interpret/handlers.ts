// Operations, and the handlers that stand in for them.

import { leaving, perform } from "../runtime/effects/handlers.ts";
import type { Handler } from "../runtime/effects/host.ts";
import type { Value } from "../runtime/values.ts";
import type { ExprOf, HandlerArm } from "../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../tree/program.ts";
import { isLibraryId } from "../tree/types.ts";
import { changedLocals, nodesOf } from "../tree/walk.ts";
import { changesOf, factsOf, NO_VARIABLES, overlap } from "./facts.ts";
import { andThen, attempt, type Code, evaluateAll, type Flow, type Frame, type Result } from "./flow.ts";
import { admitArguments, checkResult } from "./natives.ts";
import type { Scope } from "./scope.ts";

/** As it is called: `Random.int`, `Log.write`. */
export const operationName = ({ id, name }: FunctionDefinition): string => (isLibraryId(id) ? id.slice(1) : name);

export function compileOperation(scope: Scope, node: ExprOf<"call">, args: Code[]): Flow {
  const { machine, linker } = scope;
  const operation = functionOf(linker.program, node.callee);
  const performed = { id: operation.id, name: operationName(operation), effects: operation.effects };
  const site = scope.site(node.span);
  const typeArgs = scope.descriptorsOf(node.typeArgs);
  return (frame) => {
    const routine = linker.routine(node.callee);
    const values = evaluateAll(args, frame);
    const contract = admitArguments(routine, values, typeArgs(frame), site);
    machine.step(1, site);
    const result = perform(machine, performed, values, site);
    return routine.ensures ? andThen(result, (value) => checkResult(scope, routine, contract, value, site)) : result;
  };
}

function compileArm(scope: Scope, arm: HandlerArm): (args: Value[], frame: Frame) => Result {
  // Tasks may be in one arm at once, so it runs on a copy of the frame, unless the variables around it can change.
  // No task can use an arm that changes them.
  const sharesFrame =
    changedLocals(arm.body).some((local) => scope.has(local)) || overlap(factsOf(arm.body).reads, scope.volatile);
  const slots = arm.params.map((param) => scope.declare(param));
  const body = scope.kept(arm.body);
  return (args, frame) => {
    const own = sharesFrame ? frame : frame.slice();
    slots.forEach((slot, index) => {
      own[slot] = args[index];
    });
    return body(own);
  };
}

export function compileHandle(scope: Scope, node: ExprOf<"handle">): Flow {
  const { machine, linker } = scope;
  const body = scope.enclosed(() => scope.flow(node.body), changesOf(node.arms.map((arm) => arm.body)));
  // While a task is in an arm, the body that spawned it may go on.
  const changedMeanwhile = nodesOf(node.body).some(({ kind }) => kind === "spawn")
    ? changesOf([node.body])
    : NO_VARIABLES;
  const arms = scope.enclosed(
    () => new Map(node.arms.map((arm) => [arm.operation, compileArm(scope, arm)])),
    changedMeanwhile,
  );
  const effects = new Set(node.arms.flatMap((arm) => functionOf(linker.program, arm.operation).effects));
  return (frame) => {
    const { context } = machine;
    const handler: Handler = {
      effects,
      armFor: (operation) => {
        const arm = arms.get(operation);
        return arm && ((args) => arm(args, frame));
      },
      outer: context.handler,
    };
    machine.context = { ...context, handler };
    return attempt(
      () => body(frame),
      (result) => {
        machine.context = context;
        return result;
      },
      (error) => {
        throw leaving(handler, error);
      },
    );
  };
}
