// The three ways to write a call: `f(x, a)`, `x.f(a)` and `x |> f(a)`.
import { opaqueType } from "../../diagnostics/wording/library.ts";
import { pipeIntoValue } from "../../diagnostics/wording/type-calls.ts";
import { structCall } from "../../diagnostics/wording/type-foreign.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Statement } from "../../tree/expr.ts";
import { NEVER, type Type } from "../../tree/types.ts";
import { after, between, hoist, isSimple, ungrouped } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { lookUp } from "../names/scope.ts";
import { isOpaque, type NameSymbol, once } from "../names/symbols.ts";
import { structFields } from "../names/written-types.ts";
import type { Argument, Call } from "./arguments.ts";
import { abandon, callFunction, callOverloaded, callSome, callValue, callVariant, stallCall } from "./invoke.ts";
import { resolveMember, selectField, withTarget } from "./members.ts";
import { narrow } from "./narrowing.ts";
import { functionsNamed, mapHint, takesFirst } from "./overloads.ts";
import { resolveName, symbolValue } from "./references.ts";
import { unknownFunction, unknownMethod } from "./suggest.ts";

type Pipe = Ast.Expr & { kind: "binary" };

const argumentsOf = (args: Ast.Argument[]): Argument[] => args.map(({ name, value }) => ({ name, value }));

export function inferCall(cx: Context, node: Ast.Expr & { kind: "call" }, hint?: Type): Expr {
  const { callee } = node;
  const call: Call = { node, name: nameOf(cx, callee), args: argumentsOf(node.args), form: "plain", hint };
  if (callee.kind !== "member") return callNamed(cx, callee, call);
  const symbol = resolveMember(cx, callee, node);
  if (symbol) return callSymbol(cx, symbol, callee, call);
  const functions = functionsNamed(cx, callee.name.text);
  const needsValue = (target: Expr) =>
    !functions.some((each) => !each.id.startsWith("@") && takesFirst(cx, each, target));
  const method = (target: Expr): Expr => {
    const named = { ...call, name: callee.name };
    const field = selectField(cx, target, callee.name.text, callee.span);
    const value = field && narrow(cx, callee, field);
    const isCallable = value && (cx.wanted(value.type)?.kind === "function" || cx.head(value.type).kind === "unknown");
    if (value && (isCallable || !functions.some((each) => takesFirst(cx, each, target))))
      return callValue(cx, value, named);
    const whole: Call = { ...named, args: [{ value: callee.target, checked: target }, ...call.args], form: "method" };
    if (functions.length > 0) return callOverloaded(cx, functions, whole);
    if (cx.solver.isOpen(target.type) && !cx.solver.isBraces(target.type)) return stallCall(cx, whole, target.type);
    const isLost = cx.isFaulty(target.type) || lookUp(cx.scope, callee.name.text)?.kind === "broken";
    if (!isLost) cx.report(unknownMethod(cx, whole, target));
    return abandon(cx, whole);
  };
  const literal = ungrouped(callee.target);
  const isField = literal.kind === "record" && literal.fields.some(({ name }) => name.text === callee.name.text);
  return withTarget(cx, callee, node.span, method, needsValue, isField ? undefined : mapHint(cx, literal, functions));
}

const nameOf = (cx: Context, callee: Ast.Expr): Ast.Name => ({
  text: callee.kind === "name" ? callee.name : cx.source(callee.span),
  span: callee.span,
});

/** `x |> f(a)?` is read as `(x |> f(a))?`. */
const markOutside = once((node: Pipe): Ast.Expr => {
  const { right } = node;
  if (right.kind !== "mark" && right.kind !== "force") return node;
  const operand = { ...node, right: right.operand, span: between(node.span, right.operand.span) };
  return { kind: right.kind, operand, span: node.span };
});

export function inferPipe(cx: Context, node: Pipe, hint?: Type): Expr {
  const rewritten = markOutside(node);
  if (rewritten !== node) return cx.infer(rewritten, hint);
  const { left, right } = node;
  const callee = right.kind === "call" ? right.callee : right;
  const args = [{ value: left }, ...argumentsOf(right.kind === "call" ? right.args : [])];
  const call: Call = { node, name: nameOf(cx, callee), args, form: "pipe", hint };
  if (right.kind === "binary") {
    cx.report(pipeIntoValue(right.span, right.operator, between(node.span, right.left.span)));
    return abandon(cx, call);
  }
  const symbol = callee.kind === "member" ? resolveMember(cx, callee) : undefined;
  return symbol ? callSymbol(cx, symbol, callee, call) : callNamed(cx, callee, call);
}

function callNamed(cx: Context, callee: Ast.Expr, call: Call): Expr {
  if (callee.kind !== "name") return callComputed(cx, callee, call);
  const functions = functionsNamed(cx, callee.name);
  const local = cx.lookUp(callee.name)?.local;
  const kind = local && cx.wanted(local.type)?.kind;
  // A variable that has taken a function's name doesn't hide it from a call.
  if (
    local &&
    (kind === "function" || functions.length === 0 || (kind === "unknown" && !cx.solver.isBraces(local.type)))
  ) {
    return callComputed(cx, callee, call);
  }
  const symbol = resolveName(cx, call.name, call.hint);
  const isFunction = functions.length > 0 && (!symbol || symbol.kind === "function" || symbol.kind === "module");
  if (isFunction) return callOverloaded(cx, functions, call);
  if (symbol) return callSymbol(cx, symbol, callee, call);
  if (callee.name === "some") return callSome(cx, call);
  if (callee.name === "unreachable" && call.args.length === 0)
    return { kind: "unreachable", type: NEVER, span: call.node.span };
  cx.report(unknownFunction(cx, call));
  return abandon(cx, call);
}

function callComputed(cx: Context, callee: Ast.Expr, call: Call): Expr {
  const [piped] = call.args;
  if (call.form !== "pipe" || !piped || callee.kind === "name") return callValue(cx, cx.infer(callee), call);
  // The piped value is evaluated before the function that it is piped into.
  const statements: Statement[] = [];
  const value = cx.infer(piped.value);
  piped.checked = isSimple(value, true) ? value : hoist(cx, value, statements);
  return after(statements, callValue(cx, cx.infer(callee), call));
}

function callSymbol(cx: Context, symbol: NameSymbol, callee: Ast.Expr, call: Call): Expr {
  if (symbol.kind === "function") return callFunction(cx, symbol, call);
  if (symbol.kind === "variant") return callVariant(cx, symbol, call);
  if (symbol.kind !== "struct") return callValue(cx, symbolValue(cx, symbol, callee), call);
  if (isOpaque(symbol)) {
    cx.report(opaqueType(call.node.span, symbol.name, call.args.length === 0));
    return abandon(cx, call);
  }
  const args = call.args.map(({ name, value }) => ({ name: name?.text, source: cx.source(value.span) }));
  cx.report(structCall(call.node.span, call.name.text, structFields(symbol), args));
  return abandon(cx, call);
}
