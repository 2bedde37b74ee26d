// What to say of a name that isn't there: an import, another language's spelling, or a slip of the finger.
import type { Finding, Span } from "../../diagnostics/diagnostic.ts";
import { noSuchOverload } from "../../diagnostics/wording/type-calls.ts";
import * as foreign from "../../diagnostics/wording/type-foreign.ts";
import * as say from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { listOf, STRING, type Type } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { maybeNone } from "../infer/expect.ts";
import { fits } from "../infer/fit.ts";
import { hasMembers, missingImport, unknownOwner, visibleNames } from "../names/paths.ts";
import { differsByWord, similarNames } from "../names/similar.ts";
import { type FunctionSymbol, isCapitalised } from "../names/symbols.ts";
import { fieldsOfType, isBuiltInType, signatureOf } from "../names/written-types.ts";
import { acceptsShape, type Call, inferArgument, isFunctionLike } from "./arguments.ts";
import { variantsOfType } from "./data-types.ts";
import { functionsNamed, takesFirst } from "./overloads.ts";

export const signatureText = ({ text, declaration: { signature } }: FunctionSymbol): string =>
  text
    .slice(signature.start, signature.end)
    .replace(/^pub\s+/, "")
    .replace(/\s+/g, " ");

const standIn = (type: Type, span: Span): Expr => ({ kind: "invalid", type, span });

const functionNames = (cx: Context): string[] => [
  ...visibleNames(cx.scope, ({ kind }) => kind === "function"),
  ...cx.scope.library.functions.keys(),
];

/** Whether some function of this name takes these arguments, as far as their number and the first one tell. */
function accepts(cx: Context, name: string, args: Call["args"], first?: Expr): boolean {
  return functionsNamed(cx, name).some(
    (symbol) => acceptsShape(signatureOf(symbol).params, args) && (!first || takesFirst(cx, symbol, first)),
  );
}

/** Those that an edit may put in the place of a function's name. With another word in it, it means something else. */
const slipsAmong = ({ text }: Ast.Name, similar: string[]): string[] =>
  similar.filter((each) => !differsByWord(text, each));

export function unknownValue(cx: Context, name: Ast.Name, hint?: Type): Finding {
  const native = foreign.FOREIGN_VALUES.get(name.text);
  if (native) return foreign.foreignName(name, native);
  if (isBuiltInType(name.text)) return say.wrongKind(name.span, name.text, "alias", "value");
  const locals = cx.visibleLocals().reverse();
  const wanted = cx.wanted(hint);
  const declared = visibleNames(
    cx.scope,
    (symbol) => symbol.kind === "constant" || symbol.kind === "struct" || hasMembers(symbol),
  );
  const variants = variantsOfType(cx, wanted)?.keys() ?? cx.scope.variants.keys();
  const functions = wanted?.kind === "function" ? functionNames(cx) : [];
  const similar = similarNames(name.text, [
    ...locals.map((local) => local.name),
    ...variants,
    ...declared,
    ...functions,
  ]);
  const isTyped = (candidate: string) => {
    const local = cx.lookUp(candidate)?.local;
    return (
      !local ||
      !hint ||
      cx.head(hint).kind === "unit" ||
      fits(cx, standIn(cx.wanted(local.type) ?? local.type, name.span), hint) ||
      fits(cx, standIn(local.type, name.span), hint)
    );
  };
  const closed = cx.sink.kind === "pure" && cx.sink.place !== "contract" ? cx.sink.place : undefined;
  return missingImport(cx.scope, name) ?? say.unknownValue(name, similar.find(isTyped), similar[0], closed);
}

/** Where `a.b` is another language's name for something in the library. */
export function foreignQualifier(
  cx: Context,
  names: Ast.Name[],
  call?: Ast.Expr & { kind: "call" },
): Finding | undefined {
  const [first] = names;
  const last = names.at(-1);
  if (!first || !last) return undefined;
  const written = {
    text: names.map(({ text }) => text).join("."),
    span: { start: first.span.start, end: last.span.end },
  };
  const args = call?.args.map(({ value }) => cx.source(value.span));
  const isLibrary = (name: string) => cx.scope.library.functions.has(name);
  return foreign.foreignQualified(written, call?.span, args, isLibrary);
}

/** The mistake in `a.b` where `a` is nothing, unless it is best told as that of a plain name. */
export function unknownQualifier(
  cx: Context,
  names: Ast.Name[],
  call?: Ast.Expr & { kind: "call" },
): Finding | undefined {
  const mistake = foreignQualifier(cx, names, call);
  if (mistake) return mistake;
  const owner = unknownOwner(cx.scope, names);
  return owner.code.startsWith("module/") ||
    owner.edits?.some(({ inFile }) => inFile) ||
    (names.length > 2 && owner.edits)
    ? owner
    : undefined;
}

export function unknownFunction(cx: Context, call: Call): Finding {
  const { name, args, node } = call;
  const imported = missingImport(cx.scope, name);
  if (imported) return imported;
  const [argument] = args;
  const first = argument && !isFunctionLike(cx, argument) ? inferArgument(cx, argument) : undefined;
  const sources = args.map(({ value }) => cx.source(value.span));
  const whole =
    call.form === "plain" && foreign.foreignFunction(name, node.span, sources, first && cx.head(first.type).kind);
  if (whole) return whole;
  const native = foreign.FOREIGN_METHODS.get(name.text)?.find((each) => accepts(cx, each, args, first));
  if (native) return foreign.foreignName(name, native);
  const callable = cx
    .visibleLocals()
    .filter(({ type }) => cx.head(type).kind === "function")
    .map((local) => local.name);
  const others = isCapitalised(name.text) ? [...cx.scope.variants.keys()] : callable;
  const similar = similarNames(name.text, [...others, ...functionNames(cx)]);
  const meant = slipsAmong(name, similar).find((each) => others.includes(each) || accepts(cx, each, args, first));
  return say.unknownName(name, isCapitalised(name.text) ? "variant" : "function", meant, similar[0]);
}

/** Another language's name for what is wanted of `target`. */
function foreignMethod(cx: Context, call: Call, target: Expr): Finding | undefined {
  const { name, args, node } = call;
  const snake = name.text.replace(/\p{Lu}/gu, (capital) => `_${capital.toLowerCase()}`);
  const natives = [...(foreign.FOREIGN_METHODS.get(name.text) ?? []), ...(snake === name.text ? [] : [snake])];
  const native = natives.find((each) => accepts(cx, each, args, target));
  if (native) return foreign.foreignName(name, native);
  const sources = args.map(({ value }) => cx.source(value.span));
  return call.form === "method" ? foreign.foreignIdiom(name, node.span, sources, cx.head(target.type).kind) : undefined;
}

/** The names of the functions that can be called on a value, those made for its type first. */
function methodsOf(cx: Context, target: Expr): string[] {
  const takes = (symbol: FunctionSymbol) => !/^@(any|Console)\./.test(symbol.id) && takesFirst(cx, symbol, target);
  return [...new Set(functionNames(cx))].filter((name) => functionsNamed(cx, name).some(takes));
}

export function unknownMethod(cx: Context, call: Call, target: Expr): Finding {
  const { name, args } = call;
  const known = missingImport(cx.scope, name) ?? foreignMethod(cx, call, target);
  if (known) return known;
  const inner = cx.wanted(target.type) ?? target.type;
  const fields =
    fieldsOfType(cx.scope, inner)
      ?.filter(({ type }) => type.kind === "function")
      .map((field) => field.name) ?? [];
  if (cx.head(target.type).kind === "optional" && fields.includes(name.text)) return maybeNone(cx, target);
  if (cx.lookUp(name.text)) return say.localAsMethod(name);
  const methods = methodsOf(cx, target);
  const similar = similarNames(name.text, [...fields, ...methods, "to_string"]);
  const meant = slipsAmong(name, similar).find((each) => fields.includes(each) || accepts(cx, each, args, target));
  return say.unknownMethod(name, cx.show(target.type), methods, meant, similar[0]);
}

export function unknownFieldOf(cx: Context, target: Expr, node: Ast.Expr & { kind: "member" }): Finding {
  const { name } = node;
  const type = cx.head(target.type);
  if (type.kind === "caught")
    return say.fieldOfCaught(
      name,
      type.errors.map((id) => cx.spell(id)),
    );
  const fields =
    type.kind === "tuple"
      ? type.items.map((_, index) => String(index))
      : (fieldsOfType(cx.scope, cx.wanted(type) ?? type) ?? []).map((field) => field.name);
  const args = [{ value: node.target, checked: target }];
  const [similar] = similarNames(name.text, fields);
  const snake = name.text.replace(/\p{Lu}/gu, (capital) => `_${capital.toLowerCase()}`);
  const method = [
    snake,
    ...(foreign.FOREIGN_METHODS.get(name.text) ?? []),
    ...(name.text === "count" ? ["len"] : []),
  ].find((each) => accepts(cx, each, args, target));
  if (method && (method === name.text || !similar)) return foreign.propertyForMethod(name, method);
  const position = type.kind === "tuple" ? ["first", "second", "third"].indexOf(name.text) : -1;
  const meant = type.kind === "optional" ? undefined : (similar ?? fields[position]);
  return say.unknownField(name, cx.show(type), fields, meant);
}

/** When no function of a name takes the first argument: the error, or the function to check the call against. */
export function noOverload(
  cx: Context,
  candidates: FunctionSymbol[],
  call: Call,
  first: Expr,
): Finding | FunctionSymbol {
  const type = cx.head(first.type);
  const taking = (other: Type) => {
    const fitting = candidates.filter((symbol) => takesFirst(cx, symbol, standIn(other, first.span)));
    return fitting.find((symbol) => acceptsShape(signatureOf(symbol).params, call.args)) ?? fitting[0];
  };
  const ofValue = type.kind === "optional" ? taking(type.inner) : undefined;
  const known = ofValue ?? missingImport(cx.scope, call.name) ?? foreignMethod(cx, call, first);
  if (known) return known;
  const items =
    type.kind === "set"
      ? type.item
      : type.kind === "map"
        ? { kind: "tuple" as const, items: [type.key, type.value] }
        : type.kind === "string"
          ? STRING
          : undefined;
  const asList = items && taking(listOf(items));
  const [only, other] = candidates;
  const single = (type.kind === "int" ? taking({ kind: "float" }) : undefined) ?? (other || asList ? undefined : only);
  if (single && signatureOf(single).params.length > 0) return single;
  const convertible =
    asList && acceptsShape(signatureOf(asList).params, call.args) && !asList.declaration.attributes.length
      ? type.kind
      : undefined;
  return noSuchOverload(
    first.span,
    cx.source(first.span),
    call.name.text,
    cx.show(type),
    candidates.map(signatureText),
    convertible,
  );
}
