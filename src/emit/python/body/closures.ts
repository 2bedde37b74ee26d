// Code that runs later: lambdas, tasks, and the arms of handlers.
import type { Expr, ExprOf, HandlerArm, Local } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import { functionOf } from "../../../tree/program.ts";
import { shortName, type Type } from "../../../tree/types.ts";
import { changedLocals, nodesOf } from "../../../tree/walk.ts";
import { atom, type Code, dict, lambda, list, method, string } from "../text/code.ts";
import { identifier } from "../text/identifiers.ts";
import { clause, type Line } from "../text/lines.ts";
import type { Body, Target } from "./body.ts";
import { enclosed } from "./branches.ts";

export interface Closure {
  params: Local[];
  names: string[];
  /** Python captures variables, not values, so a value is fixed by making it a parameter's default. */
  fixed: Local[];
  lines: Line[];
  /** Its value, where one expression gives that. */
  expression: Code | undefined;
  result: Type;
}

function outerLocals(params: Local[], expr: Expr): Local[] {
  return freeLocals(expr).filter(({ id }) => !params.some((param) => param.id === id));
}

function closureOf(body: Body, params: Local[], expr: Expr, fixed: Local[], result: Type): Closure {
  const inner = body.nested();
  inner.returnsUnit = result.kind === "unit";
  const names = params.map((param) => inner.variables.declare(param).name);
  const isStatement = (part: Expr): boolean =>
    part.kind === "block"
      ? part.statements.length > 0 || !part.result || isStatement(part.result)
      : /^(match|try|mutate)$/.test(part.kind);
  if (isStatement(expr)) inner.into(expr, { kind: "return", tail: false });
  else {
    const code = inner.value(expr);
    if (inner.lines.length === 0) return { params, names, fixed, lines: [], expression: code, result };
    inner.deliver(code, { kind: "return", tail: false });
  }
  return { params, names, fixed, lines: inner.lines, expression: undefined, result };
}

/** A `borrowed` one is done with before its variables can change. Python appends to a string in place only while no closure reads it. */
export function lambdaOf(body: Body, { params, body: expr, type }: ExprOf<"lambda">, isBorrowed: boolean): Closure {
  const mustFix = (local: Local) =>
    isBorrowed
      ? body.facts.volatile.has(local.id) || (local.mutable && local.type.kind === "string")
      : !body.variables.isSettled(local);
  return closureOf(
    body,
    params,
    expr,
    outerLocals(params, expr).filter(mustFix),
    type.kind === "function" ? type.result : expr.type,
  );
}

/** A `lambda`, or the name of a `def` that is written here. */
export function functionValue(
  body: Body,
  { params, names, fixed, lines, expression, result }: Closure,
  wish = "function",
): Code {
  const defaults = fixed.map((local) => body.variables.nameOf(local));
  if (expression) {
    const [, callee, args] = /^(_\w+)\((.*)\)$/.exec(expression.text) ?? [];
    const forwards = callee !== undefined && args === names.join(", ") && fixed.length === 0;
    return forwards ? atom(callee) : lambda([...names, ...defaults.map((name) => `${name}=${name}`)], expression);
  }
  const name = body.variables.temporary(wish);
  const own = params.map(({ type }, position) => `${names[position]}: ${body.hint(type)}`);
  const captured = fixed.map(
    ({ type }, position) => `${defaults[position]}: ${body.hint(type)} = ${defaults[position]}`,
  );
  body.write(
    clause(`def ${name}(${[...own, ...captured].join(", ")}) -> ${body.hint(result)}`, withoutLastReturn(lines)),
  );
  return atom(name);
}

/** Python gives `None` at a function's end by itself. */
export const withoutLastReturn = (lines: Line[]): Line[] => (lines.at(-1) === "return" ? lines.slice(0, -1) : lines);

/** An arm sees the variables around it as they are, and may change them. */
function armValue(body: Body, { operation, params, body: expr }: HandlerArm): Code {
  const closure = closureOf(body, params, expr, [], functionOf(body.program, operation).result.type);
  const outer = new Set(outerLocals(params, expr).map(({ id }) => id));
  const changed = changedLocals(expr).filter(({ id }) => outer.has(id));
  if (changed.length > 0)
    closure.lines.unshift(`nonlocal ${changed.map((local) => body.variables.nameOf(local)).join(", ")}`);
  return functionValue(body, closure, identifier(`on_${shortName(operation)}`));
}

export function writeHandle(body: Body, node: ExprOf<"handle">, target: Target): void {
  const effects = new Set(node.arms.flatMap(({ operation }) => functionOf(body.program, operation).effects));
  const arms = dict(node.arms.map((arm) => [string(arm.operation), armValue(body, arm)]));
  const handler = body.call("_Handler", list([...effects].map(string)), arms);
  body.write(clause(`with ${handler.text}`, enclosed(body, node.body, target)));
}

export function writeScope(body: Body, node: ExprOf<"scope">, target: Target): void {
  const outer = body.tasks;
  body.tasks = body.variables.temporary("tasks");
  // The scope can still fail once its body has a value, and a variable must then be left as it was.
  const inner: Target = target.kind === "assign" ? { kind: "assign", name: body.variables.temporary("value") } : target;
  body.write(clause(`with ${body.call("_Scope").text} as ${body.tasks}`, enclosed(body, node.body, inner)));
  if (inner.kind === "assign") body.deliver(atom(inner.name), target);
  body.tasks = outer;
}

export function spawnValue(body: Body, { body: expr }: ExprOf<"spawn">): Code {
  const fixed = outerLocals([], expr).filter((local) => !body.variables.isSettled(local));
  const work = functionValue(body, closureOf(body, [], expr, fixed, expr.type), "task");
  const mayWait = nodesOf(expr).some((node) =>
    node.kind === "call" ? node.effects.length > 0 : /^(apply|await)$/.test(node.kind),
  );
  return method(atom(body.tasks), mayWait ? "spawn" : "compute", work);
}
