// Finds the struct or the variant that a name in an expression or a pattern means.
import { opaqueType } from "../../diagnostics/wording/library.ts";
import { ambiguousVariant, unknownType, wrongKind } from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import { bindTypes, substitute, type Type } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { missingImport, resolvePath, visibleNames } from "../names/paths.ts";
import { dotted, symbolOf, variantsIn } from "../names/scope.ts";
import { similarNames } from "../names/similar.ts";
import {
  type AliasSymbol,
  BROKEN,
  type DeclaredSymbol,
  isOpaque,
  type NameSymbol,
  type StructSymbol,
  type VariantSymbol,
} from "../names/symbols.ts";
import { aliasedType } from "../names/written-types.ts";

export type NamedType = Type & { kind: "named" };

export function instantiate(cx: Context, { id, typeParams }: DeclaredSymbol, node: object): NamedType {
  return { kind: "named", id, args: typeParams.map((name) => cx.variable(node, `${id} ${name}`)) };
}

const throughAlias = (cx: Context, alias: AliasSymbol, node: object): Type =>
  substitute(aliasedType(alias), bindTypes(alias.typeParams, instantiate(cx, alias, node).args));

/** Where a variant is named through an alias, the enum with the type arguments that the alias gives it. */
export function aliasedEnum(cx: Context, { alias }: VariantSymbol, node: object): NamedType | undefined {
  const type = alias && throughAlias(cx, alias, node);
  return type?.kind === "named" ? type : undefined;
}

export function variantsOfType(cx: Context, type: Type | undefined): ReadonlyMap<string, VariantSymbol> | undefined {
  const symbol = type?.kind === "named" ? symbolOf(cx.scope, type.id) : undefined;
  return symbol?.kind === "enum" ? variantsIn(symbol) : undefined;
}

/** The expected type settles which enum a bare variant belongs to, even one that isn't imported. */
export function resolveVariant(cx: Context, name: Ast.Name, hint: Type | undefined): NameSymbol | undefined {
  const wanted = cx.wanted(hint);
  const result = wanted?.kind === "function" ? cx.wanted(wanted.result) : wanted;
  const expected = variantsOfType(cx, result)?.get(name.text);
  if (expected && (expected.owner.isPublic || expected.owner.home.name === cx.scope.name)) return expected;
  const all = cx.scope.variants.get(name.text) ?? [];
  const own = all.filter(({ owner }) => owner.home.name === cx.scope.name);
  const candidates = own.length > 0 ? own : all;
  if (candidates.length < 2) return candidates[0];
  if (!wanted || !cx.isFaulty(wanted))
    cx.report(
      ambiguousVariant(
        name,
        candidates.map(({ owner }) => cx.spell(owner.id)),
      ),
    );
  return BROKEN;
}

/** Undefined after an error, which is reported. */
export function structNamed(
  cx: Context,
  path: Ast.Path,
  node: object,
  hint?: Type,
): { symbol: StructSymbol; type: NamedType } | undefined {
  const name = { text: dotted(path), span: path.span };
  const symbol = resolvePath(cx, path);
  if (symbol?.kind === "broken") return undefined;
  const open = (struct: StructSymbol, type: NamedType) => {
    if (isOpaque(struct)) cx.report(opaqueType(path.span, struct.name, false));
    return isOpaque(struct) ? undefined : { symbol: struct, type };
  };
  if (symbol?.kind === "struct") return open(symbol, instantiate(cx, symbol, node));
  if (symbol?.kind === "alias") {
    const type = throughAlias(cx, symbol, node);
    const aliased = type.kind === "named" ? symbolOf(cx.scope, type.id) : undefined;
    if (type.kind === "named" && aliased?.kind === "struct") return open(aliased, type);
    if (type.kind === "unknown") return undefined;
  }
  const other = symbol ?? resolveVariant(cx, name, hint);
  const [similar] = similarNames(
    name.text,
    visibleNames(cx.scope, ({ kind }) => kind === "struct"),
  );
  if (other?.kind === "broken") return undefined;
  cx.report(
    other
      ? wrongKind(name.span, name.text, other.kind, "struct")
      : (missingImport(cx.scope, name) ?? unknownType(name, similar)),
  );
  return undefined;
}

/** The variant that is written with braces, as a struct would be. */
export function variantWithBraces(cx: Context, path: Ast.Path, hint?: Type): VariantSymbol | undefined {
  const [name, more] = path.names;
  const symbol = resolvePath(cx, path) ?? (name && !more ? resolveVariant(cx, name, hint) : undefined);
  return symbol?.kind === "variant" ? symbol : undefined;
}
