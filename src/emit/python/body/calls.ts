// Calls of functions, of the library and of constants.
import type { Expr, ExprOf } from "../../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../../tree/program.ts";
import { type Id, type Type, UNKNOWN } from "../../../tree/types.ts";
import { isRuntimeName, twinOf } from "../runtime.ts";
import { at, atom, type Code, call, isName, LEVEL, listed } from "../text/code.ts";
import { twinTakesTypes } from "../type-needs.ts";
import { type Body, isHarmless, type Unit } from "./body.ts";
import { functionValue, lambdaOf } from "./closures.ts";
import { IDIOMS, type Use } from "./idioms.ts";

export const hasTwin = (id: Id): boolean => IDIOMS.has(id) || isRuntimeName(twinOf(id));

/** Such a function doesn't check its `requires`. A caller that isn't proved goes in by a second function that does. */
export const trustsCallers = ({ proved }: Unit, { id, role, requires }: FunctionDefinition): boolean =>
  requires.length > 0 && (role === "native" || (role === "function" && proved.has(id)));

/** A constant that is a plain literal is a variable of the module. Any other is a function that remembers its value. */
export function literalOf({ role, body }: FunctionDefinition): Expr | undefined {
  const value = body?.kind === "unary" ? body.operand : body;
  return role === "constant" && value && /^(int|float|bool|string)$/.test(value.kind) ? body : undefined;
}

/** A call of a native whose `requires` holds. */
export function nativeCall(body: Body, id: Id, args: Code[], typeArgs: Type[], commutes: boolean): Code {
  const [first = UNKNOWN, second = UNKNOWN] = typeArgs;
  const idiom = IDIOMS.get(id)?.({ body, args: args as Use["args"], types: [first, second], commutes });
  if (idiom) return idiom;
  const descriptors = twinTakesTypes(functionOf(body.program, id)) ? typeArgs.map((type) => body.descriptor(type)) : [];
  return body.call(twinOf(id), ...args, ...descriptors);
}

/** A call on arguments that are written already. */
export function callWith(body: Body, node: ExprOf<"call" | "mutate">, args: Code[]): Code {
  const callee = functionOf(body.program, node.callee);
  const isChecked = trustsCallers(body.unit, callee) && !body.isProved;
  if (callee.role === "native" && !isChecked) {
    const commutes = node.args.some((arg) => body.isInert(arg, new Set()));
    return nativeCall(body, callee.id, args, node.typeArgs, commutes);
  }
  const name = body.globals.routine(isChecked ? "checked" : "function", callee.id);
  return literalOf(callee) ? atom(name) : call(name, ...args, ...body.descriptorsFor(callee.id, node.typeArgs));
}

/** The library never keeps a callback. One that is the last argument is written last, so it can be written apart. */
function callbackCall(body: Body, node: ExprOf<"call">, callback: ExprOf<"lambda">): Code {
  const parts = node.args.slice(0, -1);
  const written = body.operands(parts);
  const closure = lambdaOf(body, callback, true);
  const { expression, names, fixed } = closure;
  const [items] = written;
  if (expression && items && fixed.length === 0 && (node.callee === "@list.map" || node.callee === "@list.filter")) {
    const isRange = parts[0]?.kind === "range" && !isName(items);
    const loop = `for ${names[0]} in ${isRange ? items.text.slice(items.text.indexOf("(") + 1, -1) : at(items, LEVEL.or)}`;
    return atom(
      node.callee === "@list.map"
        ? `[${expression.text} ${loop}]`
        : `[${names[0]} ${loop} if ${at(expression, LEVEL.or)}]`,
    );
  }
  // A `def` takes its defaults at once, so what may change them has to be evaluated before it.
  const isEarly = !expression && fixed.length > 0;
  const args = written.map((code, position) =>
    isEarly && !isHarmless(parts[position] as Expr) ? body.save(code) : code,
  );
  return callWith(body, node, [
    ...args,
    functionValue(body, closure, functionOf(body.program, node.callee).params.at(-1)?.name),
  ]);
}

export function callValue(body: Body, node: ExprOf<"call">): Code {
  const { role, params } = functionOf(body.program, node.callee);
  const last = node.args.at(-1);
  const takesCallback = role === "native" && params.at(-1)?.type.kind === "function";
  return takesCallback && last?.kind === "lambda"
    ? callbackCall(body, node, last)
    : callWith(body, node, body.operands(node.args));
}

/** With other type arguments it would need other descriptors, which its closures may still read. */
export function isSelfCall(body: Pick<Body, "definition" | "unit">, node: Expr): node is ExprOf<"call"> {
  const { id, typeParams } = body.definition;
  if (node.kind !== "call" || node.callee !== id) return false;
  const isSame = (type: Type, position: number) => type.kind === "parameter" && type.name === typeParams[position];
  return !body.unit.needsTypes.has(id) || node.typeArgs.every(isSame);
}

/** Gives the parameters their new values, and goes round the loop that the function is. */
export function writeTailCall(body: Body, node: ExprOf<"call">): void {
  const { params } = functionOf(body.program, node.callee);
  const changed = body
    .operands(node.args)
    .map((code, position) => ({ code, param: body.read(params[position] as (typeof params)[number]) }))
    .filter(({ code, param }) => code.text !== param.text);
  if (changed.length > 0)
    body.write(`${listed(changed.map(({ param }) => param))} = ${listed(changed.map(({ code }) => code))}`);
  if (body.loops === 0 || !body.tailLoop) {
    body.write("continue");
    return;
  }
  body.tailLoop.flag ??= body.variables.temporary("again");
  body.tailLoop.jumps++;
  body.write(`${body.tailLoop.flag} = True`, "break");
}
