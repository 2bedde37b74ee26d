// `spawn`, `await` and `parallel_scope`. How tasks take turns is in src/runtime/effects/tasks.ts.
import { abandonGroup, closeGroup, collect, openGroup, spawn, type Task } from "../runtime/effects/tasks.ts";
import type { ExprOf } from "../tree/expr.ts";
import { attempt, type Flow } from "./flow.ts";
import { compileBody, compileCapture } from "./functions.ts";
import type { Scope } from "./scope.ts";

export function compileSpawn(scope: Scope, node: ExprOf<"spawn">): Flow {
  const inner = scope.nested([]);
  const body = compileBody(inner, node.body);
  const capture = compileCapture(scope, inner, false);
  return (frame) => spawn(scope.machine, () => body(capture(frame)));
}

export const compileAwait = (scope: Scope, node: ExprOf<"await">): Flow =>
  scope.operands(
    [node.task],
    ([task]) =>
      (frame) =>
        collect(task(frame) as Task),
  );

export function compileScope(scope: Scope, node: ExprOf<"scope">): Flow {
  const { machine } = scope;
  const body = scope.enclosed(() => scope.flow(node.body));
  return (frame) => {
    const group = openGroup(machine);
    return attempt(
      () => body(frame),
      (result) => closeGroup(machine, group, result),
      (error) => {
        throw abandonGroup(group, error);
      },
    );
  };
}
