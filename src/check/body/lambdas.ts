import { reasons } from "../../diagnostics/wording/type.ts";
import { lambdaArity } from "../../diagnostics/wording/type-calls.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Statement } from "../../tree/expr.ts";
import { type FunctionType, type Type, UNKNOWN } from "../../tree/types.ts";
import { after, between, read } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { coerce, inferTail } from "../infer/expect.ts";
import { readType, sortedIds } from "../names/written-types.ts";
import { inferredSink } from "./behaviour.ts";
import { bindCertain } from "./patterns.ts";

const unrestricted = new WeakSet<Type>();

/** The type of a library function's parameter, which takes a function with any effects and errors. */
export function passesOn(type: FunctionType): FunctionType {
  const copy = { ...type };
  unrestricted.add(copy);
  return copy;
}

export function functionType(
  params: Type[],
  result: Type,
  used: { errors: Iterable<string>; effects: Iterable<string> },
): FunctionType {
  return { kind: "function", params, result, errors: sortedIds(used.errors), effects: sortedIds(used.effects) };
}

export function inferLambda(cx: Context, node: Ast.Expr & { kind: "lambda" }, hint?: Type): Expr {
  const wanted = cx.wanted(hint);
  const shape = wanted?.kind === "function" ? wanted : undefined;
  const isWrong = !!shape && shape.params.length !== node.params.length;
  const parts = isWrong ? tupleParts(cx, node, shape) : undefined;
  if (isWrong) cx.report(wrongCount(cx, node, shape, !!parts));
  const isLost = isWrong || (!!wanted && cx.isFaulty(wanted));
  const result = isLost ? UNKNOWN : (shape?.result ?? cx.variable(node, "result"));
  const sink = inferredSink(cx.sink, true, shape && !unrestricted.has(shape) ? shape : undefined);
  const { narrowed, volatile } = cx;
  const lambda = cx.within({ ...cx.sealedFrame("lambda"), result: { type: result } }, sink, (): Expr => {
    const statements: Statement[] = [];
    const names = new Map();
    const params = node.params.map(({ pattern, type: written }, index) => {
      // With the types that they will have once they are mended, the body's own mistakes are found in the same round.
      const inferred = () => parts?.[index] ?? (isLost ? UNKNOWN : (shape?.params[index] ?? cx.variable(pattern)));
      const type = written ? readType(cx, written) : inferred();
      const bound = bindCertain(cx, pattern, type, { role: "parameter", body: node.body, names });
      if (bound.kind === "bind") return bound.local;
      const local = cx.newLocal(`$arg${index}`, type);
      const { span } = pattern;
      if (bound.kind !== "wildcard") statements.push({ kind: "let", pattern: bound, value: read(local, span), span });
      return local;
    });
    const body = after(statements, coerce(cx, inferTail(cx, node.body, result), result, reasons.lambdaResult));
    const type = functionType(
      params.map((param) => param.type),
      result,
      sink,
    );
    return { kind: "lambda", params, body, forwards: false, type, span: node.span };
  });
  Object.assign(cx, { narrowed, volatile });
  return isWrong ? cx.invalid(node.span, [lambda]) : lambda;
}

/** Where the lambda's parameters are meant as the parts of the one tuple that it is given, their types. */
function tupleParts(cx: Context, node: Ast.Expr & { kind: "lambda" }, shape: FunctionType): Type[] | undefined {
  const [only, more] = shape.params.map((param) => cx.head(param));
  const isPair =
    only?.kind === "tuple" &&
    !more &&
    only.items.length === node.params.length &&
    node.params.every(({ type }) => !type);
  return isPair ? only.items : undefined;
}

function wrongCount(cx: Context, node: Ast.Expr & { kind: "lambda" }, shape: FunctionType, isPair: boolean) {
  const [first, last] = [node.params[0], node.params.at(-1)];
  const params = isPair && first && last ? between(first.pattern.span, last.pattern.span) : undefined;
  return lambdaArity(node.span, cx.show(shape), shape.params.length, node.params.length, params);
}
