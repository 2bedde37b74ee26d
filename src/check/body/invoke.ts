// A call whose callee is known: a function by name, a variant, or a function value.
import { badPattern } from "../../diagnostics/wording/library.ts";
import { notCallable } from "../../diagnostics/wording/type-calls.ts";
import { compilePattern } from "../../runtime/regex/compile.ts";
import { PatternError } from "../../runtime/regex/parse.ts";
import type { Expr, ExprOf } from "../../tree/expr.ts";
import { optionalOf, showType, type Type } from "../../tree/types.ts";
import { after } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { maybeNone } from "../infer/expect.ts";
import { type FunctionSymbol, isMutating, type VariantSymbol } from "../names/symbols.ts";
import { signatureOf, variantFields } from "../names/written-types.ts";
import { bindArguments, type Call, type Callee, inferArgument, looseArguments } from "./arguments.ts";
import { combine, PURE, raise } from "./behaviour.ts";
import { aliasedEnum } from "./data-types.ts";
import { functionType } from "./lambdas.ts";
import { choose } from "./overloads.ts";
import { placeOf } from "./places.ts";
import { expandRetry, RETRY } from "./retry.ts";
import { noOverload, signatureText } from "./suggest.ts";
import { takeTypeArgument } from "./type-arguments.ts";

export const abandon = (cx: Context, call: Call, parts: Expr[] = [], type?: Type): Expr => {
  cx.failing.add(call.node);
  return cx.invalid(call.node.span, [...parts, ...looseArguments(cx, call.args)], type);
};

/** The arguments of a call that waits for a later pass; they may still tell the types of other things. */
export function stallCall(cx: Context, call: Call, type: Type, guess?: () => void): Expr {
  cx.failing.add(call.node);
  const parts = call.args.map((argument) => inferArgument(cx, argument));
  return cx.stall(type, call.args[0]?.value.span ?? call.node.span, parts, guess);
}

export function callOverloaded(cx: Context, candidates: FunctionSymbol[], call: Call): Expr {
  const [preferred] = candidates;
  if (!preferred) return abandon(cx, call);
  const choice = choose(cx, candidates, preferred, call);
  const first = call.args[0]?.checked;
  if (first && cx.isFaulty(first.type) && (candidates.length > 1 || call.form === "method")) return abandon(cx, call);
  if (choice.kind === "chosen") return callFunction(cx, choice.symbol, call);
  if (choice.kind === "stalled") return stallCall(cx, call, choice.type, choice.guess);
  const nearest = noOverload(cx, candidates, call, choice.first);
  if ("kind" in nearest) return callFunction(cx, nearest, call);
  cx.report(nearest);
  return abandon(cx, call);
}

export function callFunction(cx: Context, symbol: FunctionSymbol, written: Call): Expr {
  const signature = signatureOf(symbol);
  const { params, result } = signature;
  const given = params.length < symbol.declaration.params.length && takeTypeArgument(cx, written, params.length);
  const call = given ? { ...written, args: given.args } : written;
  if (given && cx.isFaulty(given.type)) return abandon(cx, call);
  const { span } = call.node;
  const bound = bindArguments(
    cx,
    { name: call.name.text, owner: symbol, params, result, signature: () => signatureText(symbol) },
    call,
    given ? [given.type] : [],
  );
  if (!bound) return abandon(cx, call);
  const { args, typeArgs, statements } = bound;
  const [callee, type] = [symbol.id, bound.result];
  const [first] = args;
  if (first && isMutating(symbol)) {
    const place = placeOf(cx, first, symbol.name);
    return place
      ? after(statements, { kind: "mutate", place, args: args.slice(1), callee, typeArgs, type, span })
      : cx.invalid(span, args, bound.result);
  }
  const { errors, effects } = bound.behaviour === PURE ? signature : combine(signature, bound.behaviour);
  raise(cx, { errors, effects, span, culprit: call.name.text, call: call.node });
  if (first?.kind === "string" && callee.startsWith("@Regex.") && symbol.name !== "is_valid") {
    const compiled = compilePattern(first.value);
    if (compiled instanceof PatternError) cx.report(badPattern(first.span, compiled.problem, compiled.advice));
  }
  const node: ExprOf<"call"> = { kind: "call", args, errors, effects, callee, typeArgs, type, span };
  return after(statements, callee === RETRY ? expandRetry(cx, node) : node);
}

export function callVariant(cx: Context, variant: VariantSymbol, call: Call): Expr {
  const { owner, name } = variant;
  const params = variantFields(owner).get(name) ?? [];
  const result: Type = {
    kind: "named",
    id: owner.id,
    args: owner.typeParams.map((each) => ({ kind: "parameter", name: each })),
  };
  const fields = () => params.map((param) => `${param.name && `${param.name}: `}${showType(param.type)}`).join(", ");
  const bound = bindArguments(
    cx,
    { name, owner, params, result, signature: () => (params.length > 0 ? `${name}(${fields()})` : name) },
    call,
    aliasedEnum(cx, variant, call.node)?.args,
  );
  if (!bound) return abandon(cx, call);
  return after(bound.statements, {
    kind: "variant",
    variant: name,
    args: bound.args,
    type: bound.result,
    span: call.node.span,
  });
}

export function callSome(cx: Context, call: Call): Expr {
  const hint = call.hint && cx.head(call.hint);
  const [argument, more] = call.args;
  if (!argument || more || argument.name) {
    const params = [{ name: "", type: cx.solver.fresh() }];
    bindArguments(cx, { name: "some", params, result: cx.solver.fresh(), signature: () => "some(T)" }, call);
    return abandon(cx, call);
  }
  const value = inferArgument(cx, argument, hint?.kind === "optional" ? hint.inner : undefined);
  return { kind: "some", value, type: optionalOf(value.type), span: call.node.span };
}

export function callValue(cx: Context, value: Expr, call: Call): Expr {
  const type = cx.head(value.type);
  const { span } = call.node;
  if (cx.solver.isOpen(type)) {
    const guess = () =>
      cx.solver.unify(
        type,
        functionType(
          call.args.map(() => cx.solver.fresh()),
          cx.solver.fresh(),
          PURE,
        ),
      );
    return stallCall(cx, call, type, guess);
  }
  if (type.kind !== "function") {
    if (cx.wanted(type)?.kind === "function") cx.report(maybeNone(cx, value));
    else if (!cx.isFaulty(type))
      cx.report(notCallable(value.span, span, cx.source(value.span), cx.show(type), call.args.length === 0));
    return abandon(cx, call, [value]);
  }
  const params = type.params.map((param) => ({ name: "", type: param }));
  const callee: Callee = { name: call.name.text, params, result: type.result, signature: () => cx.show(type) };
  const bound = bindArguments(cx, callee, call);
  if (!bound) return abandon(cx, call, [value]);
  raise(cx, { errors: type.errors, effects: type.effects, span, culprit: call.name.text, call: call.node });
  return { kind: "apply", callee: value, args: bound.args, type: type.result, span };
}
