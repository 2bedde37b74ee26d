// Structs, errors, enums and aliases.
import type { Span } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/type-declarations.ts";
import type { EnumDefinition, StructDefinition } from "../../tree/program.ts";
import { type Id, innerTypes, type Type } from "../../tree/types.ts";
import { allowClauses, checkClauses } from "../body/contracts.ts";
import type { Context } from "../infer/context.ts";
import { symbolOf } from "../names/scope.ts";
import { type AliasSymbol, type EnumSymbol, isOpaque, type Scope, type StructSymbol } from "../names/symbols.ts";
import { aliasesReached, heldTypes, readSlots, readType, signatureOf, withoutRepeats } from "../names/written-types.ts";
import { checkDefaults, declareSlots, identify } from "./functions.ts";

export function checkStruct(cx: Context, symbol: StructSymbol): StructDefinition {
  const { declaration, isError } = symbol;
  const written = withoutRepeats(cx, declaration.fields, "field");
  const slots = readSlots(cx, written);
  const [typeParam] = declaration.typeParams;
  if (isError && typeParam) cx.report(say.genericError(typeParam.span));
  refuseSelfApplication(
    cx,
    symbol.id,
    symbol.name,
    slots.map(({ type }, index) => ({ type, span: (written[index]?.type ?? declaration).span })),
  );
  allowClauses(cx, declaration.clauses, ["invariant"], "a struct");
  const defaults = checkDefaults(cx, slots, written);
  const fields = declareSlots(cx, slots, written);
  const invariants = checkClauses(cx, declaration.clauses, "invariant");
  return { kind: "struct", ...identify(symbol), isError, fields, defaults, invariants, opaque: isOpaque(symbol) };
}

export function checkEnum(cx: Context, symbol: EnumSymbol): EnumDefinition {
  const variants = withoutRepeats(cx, symbol.declaration.variants, "variant").map(({ name, fields }) => {
    withoutRepeats(
      cx,
      fields.flatMap((field) => (field.name ? [{ name: field.name }] : [])),
      "field",
    );
    return {
      name: name.text,
      fields: fields.map((field) => ({
        name: field.name?.text,
        type: readType(cx, field.type),
        span: field.type.span,
      })),
    };
  });
  refuseSelfApplication(
    cx,
    symbol.id,
    symbol.name,
    variants.flatMap(({ fields }) => fields),
  );
  const plain = variants.map(({ name, fields }) => ({
    name,
    fields: fields.map(({ name, type }) => (name ? { name, type } : { type })),
  }));
  return { kind: "enum", ...identify(symbol), variants: plain };
}

export function checkAlias(cx: Context, symbol: AliasSymbol): void {
  readType(cx, symbol.declaration.type);
  const reached = aliasesReached(symbol);
  // A ring of aliases is reported at the one whose name comes first.
  const ring = [...reached].filter((alias) => [...aliasesReached(alias)].some(({ id }) => id === symbol.id));
  if (ring.length > 0 && ring.every(({ id }) => id >= symbol.id))
    cx.report(say.circular(symbol.declaration.name.span, symbol.name, "alias"));
}

/** Whether a value of `type` can hold, or stand for, something that mentions `id`. */
export function mentions(scope: Scope, type: Type, id: Id, seen = new Set<Id>()): boolean {
  const ids = type.kind === "named" ? [type.id] : type.kind === "function" ? [...type.errors, ...type.effects] : [];
  const through = (other: Id) => {
    if (other === id || seen.has(other)) return other === id;
    seen.add(other);
    const symbol = other.includes(".") ? symbolOf(scope, other) : undefined;
    const signatures = symbol?.kind === "effect" ? [...symbol.operations.values()].map(signatureOf) : [];
    const held = [
      ...heldTypes(symbol),
      ...signatures.flatMap(({ params, result }) => [result, ...params.map((param) => param.type)]),
    ];
    return held.some((inner) => mentions(scope, inner, id, seen));
  };
  return ids.some(through) || innerTypes(type).some((inner) => mentions(scope, inner, id, seen));
}

/** The parts of `type` that end up among a function's parameters. */
function inputsOf(scope: Scope, type: Type, open: readonly Id[] = []): Type[] {
  const inner = innerTypes(type).flatMap((each) => inputsOf(scope, each, open));
  if (type.kind === "function") return [...type.params, ...inner];
  if (type.kind !== "named" || type.args.length === 0 || open.includes(type.id)) return inner;
  const symbol = symbolOf(scope, type.id);
  const inputs = heldTypes(symbol).flatMap((held) => inputsOf(scope, held, [...open, type.id]));
  const has = (each: Type, name: string): boolean =>
    each.kind === "parameter" ? each.name === name : innerTypes(each).some((part) => has(part, name));
  return [
    ...type.args.filter((_, index) => inputs.some((input) => has(input, symbol?.typeParams[index] ?? ""))),
    ...inner,
  ];
}

/** Such a type lets a function be applied to itself, and so loop without any recursion that a proof could see. */
function refuseSelfApplication(cx: Context, id: Id, name: string, fields: { type: Type; span: Span }[]): void {
  const field = fields.find(({ type }) => inputsOf(cx.scope, type).some((input) => mentions(cx.scope, input, id)));
  if (field) cx.report(say.selfApplication(field.span, name));
}
