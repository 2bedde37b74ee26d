// Matches a call's arguments to parameters and infers the type arguments.
//
// Arguments that have a type of their own go first. Number literals and functions wait, so that they can take the
// types that the others, and the place of the call, have settled.
import { repeatShown } from "../../diagnostics/wording/lint.ts";
import { reasons } from "../../diagnostics/wording/type.ts";
import * as say from "../../diagnostics/wording/type-calls.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Behaviour, Expr, Statement } from "../../tree/expr.ts";
import { bindTypes, STRING, substitute, type Type, UNIT, UNKNOWN } from "../../tree/types.ts";
import { inWrittenOrder, ungrouped } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { coerce, repeatOfText } from "../infer/expect.ts";
import { lookUp } from "../names/scope.ts";
import { similarNames } from "../names/similar.ts";
import type { DeclaredSymbol, Slot } from "../names/symbols.ts";
import { combine, PURE } from "./behaviour.ts";
import { defaultFor } from "./closed.ts";
import { passesOn } from "./lambdas.ts";

export interface Argument {
  name?: Ast.Name;
  value: Ast.Expr;
  checked?: Expr;
}

export interface Call {
  /** What a `?` would be applied to. */
  node: Ast.Expr;
  name: Ast.Name;
  /** With the receiver of a method or a pipe first. */
  args: Argument[];
  form: "plain" | "method" | "pipe";
  hint?: Type;
}

export interface Callee {
  name: string;
  /** Absent for a function value. */
  owner?: DeclaredSymbol;
  params: Slot[];
  result: Type;
  signature(): string;
}

export interface Bound {
  args: Expr[];
  typeArgs: Type[];
  result: Type;
  /** What must run first to keep the written order of evaluation. */
  statements: Statement[];
  /** Of the functions that a library function is given. */
  behaviour: Behaviour;
}

export function inferArgument(cx: Context, argument: Argument, hint?: Type): Expr {
  argument.checked ??= cx.infer(argument.value, hint);
  return argument.checked;
}

/** The arguments of a call that has failed, checked for mistakes and holes of their own. */
export function looseArguments(cx: Context, args: Argument[]): Expr[] {
  return args.map((argument) => inferArgument(cx, argument, UNKNOWN));
}

export const isIntLiteral = (expr: Expr): boolean =>
  expr.kind === "int" || (expr.kind === "unary" && expr.operand.kind === "int");

/** Whether the argument's type depends on what is expected of it. */
export function isFunctionLike(cx: Context, { value, checked }: Argument): boolean {
  const node = ungrouped(value);
  if (checked) return false;
  if (node.kind !== "name" || cx.lookUp(node.name)) return node.kind === "lambda";
  return cx.scope.library.functions.has(node.name) || lookUp(cx.scope, node.name)?.kind === "function";
}

/** The position of each argument's parameter; -1 where it has none. */
const positionsOf = (params: Slot[], args: Argument[]): number[] =>
  args.map(({ name }, index) =>
    name ? params.findIndex((param) => param.name === name.text) : index < params.length ? index : -1,
  );

export function acceptsShape(params: Slot[], args: Argument[]): boolean {
  if (args.length === params.length && args.every(({ name }) => !name)) return true;
  const positions = positionsOf(params, args);
  if (positions.some((position, index) => position < 0 || positions.indexOf(position) !== index)) return false;
  return params.every((param, position) => param.default || positions.includes(position));
}

function shapeMistake(cx: Context, callee: Callee, { args, node, form }: Call) {
  const { params } = callee;
  const positions = positionsOf(params, args);
  const unused = params.filter((_, position) => !positions.includes(position));
  const stray = args.find(({ name }, index) => name && positions[index] === -1)?.name;
  if (stray) {
    const names = unused.map(({ name }) => name).filter(Boolean);
    const meant = similarNames(stray.text, names)[0] ?? (names.length === 1 ? names[0] : undefined);
    return say.unknownArgument(stray, callee.name, callee.signature(), meant);
  }
  const repeated = positions.findIndex((position, index) => position >= 0 && positions.indexOf(position) !== index);
  const twice = args[repeated];
  if (twice)
    return say.argumentTwice(twice.name?.span ?? twice.value.span, params[positions[repeated] ?? 0]?.name ?? "");
  const missing = unused.filter((param) => !param.default);
  return say.arity({
    span: node.span,
    source: cx.source(node.span),
    name: callee.name,
    signature: callee.signature(),
    least: params.filter((param) => !param.default).length,
    most: params.length,
    given: args.length,
    hasReceiver: form !== "plain",
    missing: missing.map(({ name }) => ({ name, hole: freeHoleName(cx, name || "value") })),
    isNamed: args.some(({ name }) => name),
  });
}

/** A name for a hole that an edit adds. */
export function freeHoleName(cx: Context, wanted: string): string {
  let name = wanted;
  for (let count = 2; cx.proposedHoles.has(name) || cx.text.includes(`?${name}`); count++) name = `${wanted}_${count}`;
  cx.proposedHoles.add(name);
  return name;
}

/** Lets the place of a call or a literal settle its type arguments, where it can. */
export function followHint(cx: Context, result: Type, hint: Type | undefined): void {
  const wanted = cx.wanted(hint);
  if (!hint || !wanted || wanted.kind === "unknown" || cx.head(hint).kind === "unit") return;
  if (!cx.solver.unify(result, hint)) cx.solver.unify(result, wanted);
}

/** These take any value, though their signatures say String. */
export const isPrint = ({ id }: DeclaredSymbol): boolean => id === "@Console.print" || id === "@Console.println";

/** `given` are the first of the type arguments, where they are written. */
export function bindArguments(cx: Context, callee: Callee, call: Call, given: Type[] = []): Bound | undefined {
  const { owner, params } = callee;
  if (!acceptsShape(params, call.args)) {
    cx.report(shapeMistake(cx, callee, call));
    return undefined;
  }
  const typeParams = owner?.typeParams ?? [];
  const typeArgs = typeParams.map((name, index) => given[index] ?? cx.variable(call.node, `${owner?.id} ${name}`));
  const bindings = bindTypes(typeParams, typeArgs);
  const result = substitute(callee.result, bindings);
  const positions = positionsOf(params, call.args);
  const values: Expr[] = [];
  let behaviour = PURE;
  const pending = call.args.map((argument, index) => {
    const position = positions[index] ?? 0;
    const param = params[position] ?? { name: "", type: UNKNOWN };
    const type = substitute(param.type, bindings);
    const why = () => reasons.argument(callee.name, param.name, position, callee.signature());
    const settle = () => {
      if (owner && isPrint(owner)) values[position] = printable(cx, argument);
      else if (type.kind === "function" && owner?.id.startsWith("@")) {
        const value = inferArgument(cx, argument, passesOn(type));
        const actual = cx.wanted(value.type);
        const own = actual?.kind === "function" ? { errors: actual.errors, effects: actual.effects } : PURE;
        behaviour = combine(behaviour, own);
        values[position] = coerce(cx, value, { ...type, ...own }, why);
      } else values[position] = coerce(cx, inferArgument(cx, argument, type), type, why);
    };
    return { argument, type, settle };
  });
  if (typeArgs.length === 0) for (const { settle } of pending) settle();
  else settleInTurn(cx, pending, result, call.hint);
  const { span } = call.node;
  const statements: Statement[] = [];
  const all = params.map(
    (param, position) => values[position] ?? (owner ? defaultFor(cx, owner, param, bindings, span) : cx.invalid(span)),
  );
  const args = call.args.some(({ name }) => name)
    ? inWrittenOrder(
        cx,
        all,
        positions.flatMap((position) => values[position] ?? []),
        statements,
      )
    : all;
  return { args, typeArgs, result, statements, behaviour };
}

export interface Pending {
  argument: Argument;
  type: Type;
  settle(): void;
}

export function settleInTurn(cx: Context, pending: Pending[], result: Type, hint: Type | undefined): void {
  const isKnown = ({ argument }: Pending) => !!argument.checked && !isIntLiteral(argument.checked);
  const later = pending.filter((each) => !isKnown(each));
  for (const each of pending.filter(isKnown)) each.settle();
  // A bare `T` could be an optional or its value, so the arguments have the first word.
  if (!cx.solver.isOpen(result)) followHint(cx, result, hint);
  const literals: Pending[] = [];
  const functions: Pending[] = [];
  for (const each of later) {
    if (isFunctionLike(cx, each.argument)) functions.push(each);
    else if (isIntLiteral(inferArgument(cx, each.argument, each.type))) literals.push(each);
    else each.settle();
  }
  const wanted = hint && cx.head(hint);
  if (wanted && wanted.kind !== "optional" && (literals.length === 0 || wanted.kind === "float"))
    followHint(cx, result, hint);
  for (const each of [...literals, ...functions]) each.settle();
}

/** Where no function makes sense, `count` or `first` is a variable that isn't there, not the library's function. */
export function inferData(cx: Context, node: Ast.Expr, hint?: Type): Expr {
  const isLibraryName = node.kind === "name" && cx.scope.library.functions.has(node.name) && !cx.lookUp(node.name);
  return cx.infer(node, isLibraryName ? UNIT : hint);
}

/** A value that is turned into text. A hole there is a String. */
export function inferShown(cx: Context, node: Ast.Expr): Expr {
  const value = inferData(cx, node, ungrouped(node).kind === "hole" ? STRING : undefined);
  const repeat = repeatOfText(cx, value);
  if (repeat && repeat.start > value.span.start) cx.report(repeatShown(repeat));
  return value;
}

function printable(cx: Context, argument: Argument): Expr {
  const value = argument.checked ?? inferShown(cx, argument.value);
  const { span } = value;
  return cx.head(value.type).kind === "string" ? value : { kind: "template", parts: [value], type: STRING, span };
}
