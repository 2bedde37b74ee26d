// A function's declaration. Its `requires` is its callers' to check (contracts.ts).

import type { Expr } from "../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { Body, type Sink, type Writers } from "./body.ts";
import { returning } from "./closures.ts";
import { writeChecks } from "./contracts.ts";
import { METER, type Module } from "./module.ts";
import { braces, commas, type Js } from "./text.ts";

/** Writes the body so that it ends in `last`, and so that each `return` does and then runs `leave`. */
function writeTo(body: Body, expr: Expr, last: Sink["put"], leave: string, tail: boolean): void {
  const put: Sink["put"] = (js, value) => {
    last(js, value);
    body.line(leave);
  };
  body.within({ exit: { put, tail, exits: true } }, () => body.into(expr, { put: last, tail }));
}

function withEnsures(body: Body, definition: FunctionDefinition, expr: Expr): void {
  const result = body.declare(definition.result);
  body.line(`let ${result};`);
  const assign = (js: Js) => body.line(`${result} = ${js.code};`);
  const label = nodesOf(expr).some(({ kind }) => kind === "return") ? body.name("body") : undefined;
  const write = () => writeTo(body, expr, assign, `break ${label};`, false);
  if (label) body.line(`${label}: ${body.block(write)}`);
  else write();
  writeChecks(body, "ensures", definition.ensures);
  if (definition.result.type.kind !== "unit") body.line(`return ${result};`);
}

function linesOf(body: Body, definition: FunctionDefinition, expr: Expr, mayLoop: boolean): string[] {
  // A named function of type Unit returns nothing, and its callers know.
  const givesNothing = definition.result.type.kind === "unit" && definition.role === "function";
  const lines = body.linesOf(() => {
    if (body.checks && definition.ensures.length > 0) withEnsures(body, definition, expr);
    else if (givesNothing) writeTo(body, expr, (js) => body.run(js), "return;", mayLoop);
    else {
      const exit = { ...returning(body), tail: mayLoop };
      body.within({ exit }, () => body.into(expr, exit));
    }
  });
  if (body.tailLabel === undefined) return lines;
  return [`${body.tailLabel}: while (true) ${braces(givesNothing ? [...lines, "return;"] : lines)}`];
}

/** Computed once, as a contract is: at no cost in steps. */
function constantOf(body: Body, name: string, lines: string[]): string {
  const compute = `() => ${braces(lines)}`;
  const metered = `(at) => ${METER}.constant(at, ${compute})`;
  return `const ${name} = ${body.helper("once", body.metered ? metered : compute).code};`;
}

function declarationOf(module: Module, writers: Writers, definition: FunctionDefinition, name: string): string {
  const { id, role, body: expr } = definition;
  if (!expr) throw new Error(`${id} has no body`);
  const body = new Body(module, writers, definition);
  const callsItself = nodesOf(expr).some((node) => node.kind === "call" && node.callee === id);
  const mayLoop = callsItself && role === "function" && (definition.ensures.length === 0 || !body.checks);
  const params = definition.params.map((param) => body.declare(param, mayLoop));
  const head = commas([...params, ...(module.typeNeeds.has(id) ? body.declareTypeArgs() : [])]);
  const waiting = module.waits.function(id) ? { yields: false } : undefined;
  const lines = body.within({ waiting }, () => linesOf(body, definition, expr, mayLoop));
  if (role === "constant") return constantOf(body, name, lines);
  if (waiting) return `const ${name} = ${body.helper("waiting", `function* (${head}) ${braces(lines)}`).code};`;
  return `function ${name}(${head}) ${braces(lines)}`;
}

export function routineOf(module: Module, writers: Writers, id: Id): string {
  const definition = functionOf(module.program, id);
  // A constant that is a literal has its own name for its value.
  const name = () => (definition.role === "constant" ? module.fresh(`get_${definition.name}`) : module.nameOf(id));
  return module.declare(`function ${id}`, "functions", name, (chosen) => {
    const comment = module.options.commentOf?.(definition);
    const start = module.mark({ definition: id, span: definition.nameSpan });
    return `${comment ? `${comment}\n` : ""}${start}${declarationOf(module, writers, definition, chosen)}`;
  });
}
