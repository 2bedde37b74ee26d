// Names used as values: locals, constants, variants, errors and functions.
import { mutatingValue } from "../../diagnostics/wording/type-changes.ts";
import { wrongKind } from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { bindTypes, FLOAT, substitute, type Type } from "../../tree/types.ts";
import { read, withoutValue } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { isUnit } from "../infer/expect.ts";
import { hasMembers, loadedPrefix, selectMember } from "../names/paths.ts";
import { lookUp } from "../names/scope.ts";
import { type DeclaredSymbol, type FunctionSymbol, isMutating, type NameSymbol, type Slot } from "../names/symbols.ts";
import { signatureOf, variantFields } from "../names/written-types.ts";
import type { Call } from "./arguments.ts";
import { inferredSink } from "./behaviour.ts";
import { useConstant } from "./closed.ts";
import { instantiate, resolveVariant } from "./data-types.ts";
import { callFunction, callOverloaded, callSome, callVariant } from "./invoke.ts";
import { functionType } from "./lambdas.ts";
import { narrow } from "./narrowing.ts";
import { functionsNamed } from "./overloads.ts";
import { buildStruct } from "./structs.ts";
import { unknownValue } from "./suggest.ts";

const FLOATS = new Map([
  ["pi", Math.PI],
  ["inf", Number.POSITIVE_INFINITY],
  ["nan", Number.NaN],
]);

/** What a bare name means if it is no local. A variant goes before a type of its name, unless that type is expected. */
export function resolveName(cx: Context, name: Ast.Name, hint?: Type): NameSymbol | undefined {
  const symbol = lookUp(cx.scope, name.text);
  if (symbol?.kind === "constant" || symbol?.kind === "function" || symbol?.kind === "broken") return symbol;
  const wanted = cx.wanted(hint);
  const isExpected =
    symbol?.kind === "struct" &&
    (wanted?.kind === "named" ? wanted.id === symbol.id : wanted?.kind === "caught" && symbol.isError);
  return isExpected ? symbol : (resolveVariant(cx, name, hint) ?? symbol);
}

/** The names of `a.b.c`, if it starts with a name that is no local. */
export function dottedNames(cx: Context, node: Ast.Expr): Ast.Name[] | undefined {
  if (node.kind === "name") return cx.lookUp(node.name) ? undefined : [{ text: node.name, span: node.span }];
  const prefix = node.kind === "member" && !node.optional ? dottedNames(cx, node.target) : undefined;
  return node.kind === "member" && prefix ? [...prefix, node.name] : undefined;
}

/** What `a.b.c` means if it selects from modules, enums and effects all the way. */
export function resolveDotted(cx: Context, names: Ast.Name[]): NameSymbol | undefined {
  const full = loadedPrefix(cx.scope, names);
  let symbol = full?.symbol ?? lookUp(cx.scope, names[0]?.text ?? "");
  for (const name of names.slice(full?.length ?? 1)) {
    if (!symbol || !hasMembers(symbol)) return undefined;
    symbol = selectMember(cx, symbol, name);
  }
  return symbol;
}

export const isKnownValue = (cx: Context, name: string): boolean =>
  !!lookUp(cx.scope, name) || cx.scope.variants.has(name) || FLOATS.has(name);

export function inferName(cx: Context, node: Ast.Expr & { kind: "name" }, hint?: Type): Expr {
  const { span } = node;
  const binding = cx.lookUp(node.name);
  if (binding) return narrow(cx, node, read(binding.local, span));
  const name = { text: node.name, span };
  const symbol = resolveName(cx, name, hint);
  const functions = functionsNamed(cx, node.name);
  if (symbol && symbol.kind !== "function") return symbolValue(cx, symbol, node, hint);
  const float = symbol ? undefined : FLOATS.get(node.name);
  if (float !== undefined) return { kind: "float", value: float, type: FLOAT, span };
  const wanted = cx.wanted(hint);
  // A library function's name where no function can stand is most likely a variable that isn't there.
  const isPlausible = !!symbol || !wanted || wanted.kind === "function" || wanted.kind === "unknown";
  if (functions.length > 0 && isPlausible) return functionValue(cx, functions, node, hint);
  if (node.name === "some")
    return forward(
      cx,
      node,
      hint,
      () => [cx.variable(node)],
      (call) => callSome(cx, call),
    );
  return cx.fail(unknownValue(cx, name, hint), span);
}

export function symbolValue(cx: Context, symbol: NameSymbol, node: Ast.Expr, hint?: Type): Expr {
  const { span } = node;
  const name = { text: cx.source(span), span };
  switch (symbol.kind) {
    case "broken":
      return cx.invalid(span);
    case "constant":
      return useConstant(cx, symbol, span);
    case "function":
      return functionValue(cx, [symbol], node, hint);
    case "variant": {
      const fields = variantFields(symbol.owner).get(symbol.name) ?? [];
      const build = (call: Call) => callVariant(cx, symbol, call);
      const kind = cx.wanted(hint)?.kind;
      if (fields.length === 0 || kind === "named") return build({ node, name, args: [], form: "plain", hint });
      return forward(cx, node, hint, () => paramTypes(cx, symbol.owner, fields, node), build);
    }
    case "struct":
      if (!symbol.isError && symbol.declaration.fields.length > 0) break;
      return buildStruct(cx, { symbol, type: instantiate(cx, symbol, node) }, { fields: [], span }, hint);
  }
  if (hint && cx.isFaulty(hint)) return cx.invalid(span);
  return cx.fail(wrongKind(span, name.text, symbol.kind, "value"), span);
}

function paramTypes(cx: Context, owner: DeclaredSymbol, params: Slot[], node: Ast.Expr): Type[] {
  const bindings = bindTypes(
    owner.typeParams,
    owner.typeParams.map((name) => cx.variable(node, `${owner.id} ${name}`)),
  );
  return params.map(({ type }) => substitute(type, bindings));
}

function functionValue(cx: Context, candidates: FunctionSymbol[], node: Ast.Expr, hint?: Type): Expr {
  const usable = candidates.filter((symbol) => !isMutating(symbol));
  const [first, second] = usable;
  if (!first) return cx.fail(mutatingValue(node.span, cx.source(node.span)), node.span);
  const wanted = cx.wanted(hint);
  if (wanted && cx.isFaulty(wanted)) return cx.invalid(node.span);
  const ownParams = () => paramTypes(cx, first, signatureOf(first).params, node);
  if (wanted?.kind === "function" || !second || !first.id.startsWith("@")) {
    return forward(
      cx,
      node,
      hint,
      ownParams,
      (call) => callOverloaded(cx, usable, call),
      (call) => callFunction(cx, first, call),
    );
  }
  const open = () => signatureOf(first).params.map((_, index) => cx.variable(node, String(index)));
  return forward(cx, node, undefined, open, (call) => callOverloaded(cx, usable, call));
}

/**
 * A lambda that hands its arguments on. It takes the parameters that its place gives where the call then checks, which
 * is what chooses an overload and fills in defaults; otherwise it takes the callee's own.
 */
function forward(
  cx: Context,
  node: Ast.Expr,
  hint: Type | undefined,
  ownParams: () => Type[],
  build: (call: Call) => Expr,
  buildOwn = build,
): Expr {
  const { span } = node;
  const lambda = (types: Type[], make: (call: Call) => Expr, result?: Type): Expr => {
    const params = types.map((type, index) => cx.newLocal(`$arg${index}`, type));
    const args = params.map((param) => ({ value: node, checked: read(param, span) }));
    const sink = inferredSink(undefined, false);
    const made = cx.within(cx.frame, sink, () =>
      make({ node, name: { text: cx.source(span), span }, args, form: "plain" }),
    );
    const body = isUnit(cx, result) && !isUnit(cx, made.type) ? withoutValue(made) : made;
    return { kind: "lambda", params, body, forwards: true, type: functionType(types, body.type, sink), span };
  };
  const wanted = cx.wanted(hint);
  const fitted = wanted?.kind === "function" && cx.tentatively(() => lambda(wanted.params, build, wanted.result));
  return fitted || lambda(ownParams(), buildOwn);
}
