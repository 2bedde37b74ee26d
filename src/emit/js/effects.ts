// Operations, handlers and tasks.
import { changesOf, NO_VARIABLES, union } from "../../interpret/facts.ts";
import { operationName } from "../../interpret/handlers.ts";
import type { ExprOf } from "../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";

import { nodesOf } from "../../tree/walk.ts";
import type { Body, Sink } from "./body.ts";
import { capturing, closure, returning } from "./closures.ts";
import { answerCheckOf } from "./contracts.ts";
import { METER } from "./module.ts";
import { braces, call, commas, type Js, quoted } from "./text.ts";

/** The operation's `requires` is checked already. */
export function performed(body: Body, node: ExprOf<"call">, operation: FunctionDefinition, given: Js[]): Js {
  const { module } = body;
  const { id, effects, ensures } = operation;
  module.operations.add(id);
  const name = operationName(operation);
  const described = `{ id: ${quoted(id)}, name: ${quoted(name)}, effects: [${commas(effects.map(quoted))}] }`;
  // An arm may change a variable that was passed.
  const args = ensures.length > 0 ? given.map((arg) => body.fixed(arg)) : given;
  const site = body.site(node.span);
  if (body.metered) body.line(`${METER}.step(1, ${site});`);
  const asked = body.helper("perform", module.constant(name.replace(".", "_"), described), `[${commas(args)}]`, site);
  const answer = body.awaited(asked, module.waits.at(node));
  if (ensures.length === 0) return answer;
  const checked = body.fixed(answer, "answer");
  const types = node.typeArgs.map((type) => body.descriptor(type));
  if (body.metered) body.line(`${METER}.enter(${site});`);
  body.run(call(answerCheckOf(module, body.writers, id), ...args, checked, ...types));
  if (body.metered) body.line(`${METER}.depth--;`);
  return checked;
}

function guarded(body: Body, write: () => void, rescue: (error: string) => Js, last: () => Js): void {
  const attempt = body.block(write);
  body.scoped(() => {
    const error = body.name("error");
    const [caught, after] = [braces([`throw ${rescue(error).code};`]), braces([`${last().code};`])];
    body.line(`try ${attempt} catch (${error}) ${caught} finally ${after}`);
  });
}

export function writeHandle(body: Body, node: ExprOf<"handle">, sink: Sink): void {
  const { program } = body.module;
  // While a task is in an arm, the body that spawned it may go on.
  const spawns = nodesOf(node.body).some(({ kind }) => kind === "spawn");
  const volatile = union(body.frame.volatile, spawns ? changesOf([node.body]) : NO_VARIABLES);
  const arms = node.arms.map((arm) => {
    const frame = { volatile, waiting: { yields: false }, exit: returning(body, (js, expr) => body.keep(js, expr)) };
    return `${quoted(arm.operation)}: ${closure(body, arm.params, frame, (exit) => body.into(arm.body, exit)).code},`;
  });
  const effects = new Set(node.arms.flatMap((arm) => functionOf(program, arm.operation).effects));
  const handler = body.fixed(body.helper("install", `[${commas([...effects].map(quoted))}]`, braces(arms)), "handler");
  guarded(
    body,
    () =>
      body.enclosed(() => body.into(node.body, { ...sink, tail: false }), changesOf(node.arms.map((arm) => arm.body))),
    (error) => body.helper("leaving", handler, error),
    () => body.helper("uninstall", handler),
  );
}

export function writeScope(body: Body, node: ExprOf<"scope">, sink: Sink): void {
  const tasks = body.fixed(body.helper("openScope"), "tasks");
  guarded(
    body,
    () => body.enclosed(() => body.into(node.body, { ...sink, tail: false })),
    (error) => body.helper("abandonScope", tasks, error),
    () => body.awaited(body.helper("closeScope", tasks), body.module.waits.at(node)),
  );
}

export function writeSpawn(body: Body, node: ExprOf<"spawn">): Js {
  const frame = { volatile: NO_VARIABLES, waiting: { yields: false } };
  const task = capturing(body, node.body, false, () => closure(body, [], frame, (exit) => body.into(node.body, exit)));
  return body.helper("spawn", task);
}
