// Calls of functions, constants and function values.
import { changesOf } from "../../interpret/facts.ts";
import type { ExprOf } from "../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";
import { literalIn } from "./analysis/ranges.ts";
import type { Body } from "./body.ts";
import { writeLambda } from "./closures.ts";
import { literal } from "./data.ts";
import { performed } from "./effects.ts";
import { METER } from "./module.ts";
import { admitted, nativeCall } from "./natives.ts";
import { call, constant, type Js, NULL, primary, tight, UNDEFINED } from "./text.ts";

type Call = ExprOf<"call">;

function constantValue(body: Body, node: Call, { id, body: value }: FunctionDefinition): Js {
  const { module } = body;
  const plain = value && literalIn(value);
  if (!plain) return call(body.writers.routine(module, id), body.site(node.span));
  const { code } = literal(module, plain);
  return constant(
    module.declare(
      `value ${id}`,
      "values",
      () => module.nameOf(id),
      (own) => `const ${own} = ${code};`,
    ),
  );
}

/** Gives the parameters their next values, and starts the function again. */
function tailCall(body: Body, node: Call, { params }: FunctionDefinition, args: Js[]): Js {
  const names = [...params.map((param) => body.nameOf(param)), ...body.typeArgs.values()];
  const values = [...args, ...body.typeArgsFor(node.callee, node.typeArgs).map(primary)];
  const changes = names
    .map((name, position) => ({ name, js: values[position] as Js }))
    .filter(({ name, js }) => js.code !== name);
  // Each new value is worked out from the old ones.
  const last = changes.pop();
  const early = changes.map(({ name, js }) => ({ name, js: body.fixed(primary(js.code), `next_${name}`) }));
  for (const { name, js } of last ? [last, ...early] : []) body.line(`${name} = ${js.code};`);
  body.step(1, body.site(node.span));
  body.tailLabel ??= body.module.nameOf(node.callee);
  body.line(`continue ${body.tailLabel};`);
  return UNDEFINED;
}

/** The call, with a frame on the machine's stack while it runs. */
function inFrame(body: Body, site: string | undefined, called: Js): Js {
  if (!body.metered) return called;
  body.line(`${METER}.enter(${site});`);
  const result = body.fixed(called);
  body.line(`${METER}.depth--;`);
  return result;
}

export function writeCall(body: Body, node: Call, isTailCall: boolean): Js {
  const { module } = body;
  const callee = functionOf(module.program, node.callee);
  if (callee.role === "constant") return constantValue(body, node, callee);
  // The library never keeps a callback, so one that is written in place needs only to borrow what it captures.
  const lends = callee.role === "native" && changesOf(node.args).size === 0;
  const given = body.operands(node.args, (arg, position) => {
    if (lends && arg.kind === "lambda" && callee.params[position]?.type.kind === "function")
      return writeLambda(body, arg, true);
    return module.ownership.consumes(callee.id, position) ? body.take(body.value(arg), arg) : body.value(arg);
  });
  if (callee.role === "native") return nativeCall(body, node, given);
  const args = admitted(body, node, callee, given);
  if (callee.role === "operation") return performed(body, node, callee, args);
  if (isTailCall) return tailCall(body, node, callee, args);
  const site = body.site(node.span);
  // A contract's calls are counted as any other, since the functions that they reach can't know.
  body.within({ checking: false }, () => body.step(1, site));
  const called = call(body.writers.routine(module, callee.id), ...args, ...body.typeArgsFor(callee.id, node.typeArgs));
  const result = inFrame(body, site, body.awaited(called, module.waits.at(node)));
  if (callee.result.type.kind !== "unit") return result;
  body.run(result);
  return NULL;
}

export function writeApply(body: Body, node: ExprOf<"apply">): Js {
  const operands = body.operands([node.callee, ...node.args]);
  const [callee, ...args] = (body.metered ? body.atoms(operands) : operands) as [Js, ...Js[]];
  const called = body.awaited(call(tight(callee), ...args), body.module.waits.at(node));
  if (!body.metered) return called;
  const depth = body.fixed(primary(`${METER}.depth`));
  body.line(`if (${tight(callee)}.forwards !== true) ${METER}.enter(${body.site(node.span)});`);
  const result = body.fixed(called);
  body.line(`${METER}.depth = ${depth.code};`);
  return result;
}
