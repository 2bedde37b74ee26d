// Chooses among the functions of one name. A module's own wins where its first parameter fits. Among the library's,
// one that takes the arguments as they are beats one for which a literal must become a Float.
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { bindTypes, isLibraryId, substitute, type Type } from "../../tree/types.ts";
import { ungrouped } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { fit } from "../infer/fit.ts";
import { lookUp } from "../names/scope.ts";
import type { FunctionSymbol } from "../names/symbols.ts";
import { signatureOf } from "../names/written-types.ts";
import { acceptsShape, type Call, inferArgument, isFunctionLike, isIntLiteral, isPrint } from "./arguments.ts";

export function functionsNamed(cx: Context, name: string): FunctionSymbol[] {
  const own = lookUp(cx.scope, name);
  const library = cx.scope.library.functions.get(name) ?? [];
  return own?.kind === "function" ? [own, ...library] : library;
}

function freshParams(cx: Context, symbol: FunctionSymbol): Type[] {
  const bindings = bindTypes(
    symbol.typeParams,
    symbol.typeParams.map(() => cx.solver.fresh()),
  );
  return signatureOf(symbol).params.map(({ type }) => substitute(type, bindings));
}

/** Binds what it must, so it belongs in a probe unless that is wanted. */
function takeFirst(cx: Context, symbol: FunctionSymbol, first: Expr): Expr | undefined {
  const [param] = freshParams(cx, symbol);
  return param && (isPrint(symbol) ? first : fit(cx, first, param));
}

const UNCONVERTED = new Set<Type["kind"]>(["list", "set", "map", "string", "float", "duration", "datetime"]);

export function takesFirst(cx: Context, symbol: FunctionSymbol, first: Expr): boolean {
  const [given, wanted] = [cx.head(first.type).kind, signatureOf(symbol).params[0]?.type.kind];
  // Most overloads differ in the kind of collection that they take, which is quick to see.
  if (wanted && wanted !== given && UNCONVERTED.has(given) && UNCONVERTED.has(wanted) && !isPrint(symbol)) return false;
  return cx.solver.probe(() => !!takeFirst(cx, symbol, first));
}

/**
 * `{k: v}` is a record unless a map is expected. It is expected where the keys are values, the library has one of
 * the `functions` for maps, and the module's own, if it has one, couldn't take a record. With none, it is indexed.
 */
export function mapHint(cx: Context, written: Ast.Expr, functions?: FunctionSymbol[]): Type | undefined {
  const node = ungrouped(written);
  if (node.kind !== "record") return undefined;
  const isValue = (name: string) =>
    !!cx.lookUp(name) || lookUp(cx.scope, name)?.kind === "constant" || cx.scope.variants.has(name);
  const firstOf = (symbol: FunctionSymbol) => signatureOf(symbol).params[0]?.type.kind;
  const kinds = functions?.map(firstOf) ?? ["map"];
  const isMap = kinds.includes("map") && !kinds.includes("record") && !kinds.includes("parameter");
  if (!isMap || !node.fields.every(({ name }) => isValue(name.text))) return undefined;
  return { kind: "map", key: cx.variable(node, "hinted key"), value: cx.variable(node, "hinted value") };
}

export type Choice =
  | { kind: "chosen"; symbol: FunctionSymbol }
  /** The first argument's type isn't known well enough yet. */
  | { kind: "stalled"; type: Type; guess(): void }
  | { kind: "none"; first: Expr };

export function choose(cx: Context, candidates: FunctionSymbol[], preferred: FunctionSymbol, call: Call): Choice {
  const shaped = candidates.filter((symbol) => acceptsShape(signatureOf(symbol).params, call.args));
  const [argument] = call.args;
  const isObvious = candidates.length === 1 && call.form !== "method";
  if (isObvious || !argument || argument.name || isFunctionLike(cx, argument))
    return { kind: "chosen", symbol: shaped[0] ?? preferred };
  const isOwn = !isLibraryId(preferred.id) && shaped.includes(preferred);
  // These take their types from their place, and the module's own function has the first claim.
  const isShapeless = ["record", "hole", "name"].includes(argument.value.kind);
  const ownHint = () => (isOwn && isShapeless ? freshParams(cx, preferred)[0] : undefined);
  const first = inferArgument(cx, argument, mapHint(cx, argument.value, shaped) ?? ownHint());
  let fitting = shaped.filter((symbol) => takesFirst(cx, symbol, first));
  if (fitting.length > 1 && isLibraryId(fitting[0]?.id ?? "")) fitting = closest(cx, fitting, call);
  const [symbol, rival] = fitting;
  if (!symbol) {
    const near = candidates.find((each) => takesFirst(cx, each, first));
    return near ? { kind: "chosen", symbol: near } : { kind: "none", first };
  }
  const open = rival ? cx.solver.openVariables(first.type) : [];
  const wouldSettle = () => takeFirst(cx, symbol, first) && open.some((variable) => !cx.solver.isOpen(variable));
  if (open.length === 0 || !cx.solver.probe(wouldSettle)) return { kind: "chosen", symbol };
  const wanted = cx.wanted(call.hint);
  const likely = fitting.find((each) => signatureOf(each).result.kind === wanted?.kind) ?? usual(fitting) ?? symbol;
  return { kind: "stalled", type: first.type, guess: () => cx.solver.attempt(() => takeFirst(cx, likely, first)) };
}

/** Where nothing tells, a number is an Int and a collection a list. */
const usual = (symbols: FunctionSymbol[]): FunctionSymbol | undefined =>
  symbols.find(({ id }) => !isLibraryId(id) || id.startsWith("@int.") || id.startsWith("@list."));

function closest(cx: Context, fitting: FunctionSymbol[], call: Call): FunctionSymbol[] {
  const [first] = call.args;
  if (!first?.checked || (cx.solver.openVariables(first.checked.type).length > 0 && !isIntLiteral(first.checked)))
    return fitting;
  const values = call.args.map((argument) =>
    argument.name || isFunctionLike(cx, argument) ? undefined : inferArgument(cx, argument),
  );
  const passing = (test: (value: Expr, param: Type) => unknown) =>
    fitting.filter((symbol) =>
      cx.solver.probe(() =>
        freshParams(cx, symbol).every((param, index) => !values[index] || test(values[index], param)),
      ),
    );
  const exact = passing((value, param) => cx.solver.unify(value.type, param));
  const best = exact.length > 0 ? exact : passing((value, param) => fit(cx, value, param));
  return [usual(best) ?? best[0] ?? usual(fitting) ?? fitting[0]].filter((symbol) => symbol !== undefined);
}
