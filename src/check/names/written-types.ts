// From types as they are written to types, and the signatures and fields that are made of them.
import type { Span } from "../../diagnostics/diagnostic.ts";
import * as declarations from "../../diagnostics/wording/type-declarations.ts";
import { FOREIGN_EFFECTS, FOREIGN_TYPES, foreignName, foreignType } from "../../diagnostics/wording/type-foreign.ts";
import * as say from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import {
  bindTypes,
  type FieldType,
  type Id,
  listOf,
  optionalOf,
  substitute,
  type Type,
  UNIT,
  UNKNOWN,
} from "../../tree/types.ts";
import { missingImport, type Reader, resolvePath, visibleNames } from "./paths.ts";
import { dotted, lookUp, symbolOf } from "./scope.ts";
import { similarNames } from "./similar.ts";
import {
  type AliasSymbol,
  BUILT_IN_EFFECTS,
  type DeclaredSymbol,
  type EnumSymbol,
  type FunctionSymbol,
  isOpaque,
  isTypeArgument,
  once,
  type Scope,
  type Signature,
  type Slot,
  type StructSymbol,
} from "./symbols.ts";

export interface TypeReader extends Reader {
  text: string;
  typeParams: readonly string[];
  /** Told of each type that is used as a key. */
  requireComparable?(type: Type, span: Span): void;
}

/** Stands in a list of errors or effects for one that couldn't be resolved, and so excuses any other. */
export const UNRESOLVED: Id = "_";

const BUILT_IN_TYPES = new Map<string, { arity: number; make(args: Type[]): Type }>([
  ["Int", { arity: 0, make: () => ({ kind: "int" }) }],
  ["Float", { arity: 0, make: () => ({ kind: "float" }) }],
  ["Bool", { arity: 0, make: () => ({ kind: "bool" }) }],
  ["Unit", { arity: 0, make: () => UNIT }],
  ["String", { arity: 0, make: () => ({ kind: "string" }) }],
  ["Duration", { arity: 0, make: () => ({ kind: "duration" }) }],
  ["DateTime", { arity: 0, make: () => ({ kind: "datetime" }) }],
  ["List", { arity: 1, make: ([item = UNKNOWN]) => listOf(item) }],
  ["Set", { arity: 1, make: ([item = UNKNOWN]) => ({ kind: "set", item }) }],
  ["Map", { arity: 2, make: ([key = UNKNOWN, value = UNKNOWN]) => ({ kind: "map", key, value }) }],
]);

export const isBuiltInType = (name: string): boolean => BUILT_IN_TYPES.has(name);

export const sortedIds = (ids: Iterable<Id>): Id[] => [...new Set(ids)].sort();

export const byName = (a: { name: string }, b: { name: string }): number => (a.name < b.name ? -1 : 1);

export function readType(reader: TypeReader, node: Ast.TypeNode): Type {
  switch (node.kind) {
    case "named":
      return readNamed(reader, node);
    case "optional":
      return optionalOf(readType(reader, node.inner));
    case "tuple": {
      const items = node.items.map((item) => readType(reader, item));
      return items.length > 1 ? { kind: "tuple", items } : (items[0] ?? UNIT);
    }
    case "record": {
      const fields = withoutRepeats(reader, node.fields, "field");
      return {
        kind: "record",
        fields: fields.map(({ name, type }) => ({ name: name.text, type: readType(reader, type) })).sort(byName),
      };
    }
    case "function":
      return {
        kind: "function",
        params: node.params.map((param) => readType(reader, param)),
        result: node.result ? readType(reader, node.result) : UNIT,
        errors: sortedIds(readErrors(reader, node.errors)),
        effects: sortedIds(readEffects(reader, node.effects)),
      };
  }
}

/** Reports each item that has an earlier one's name, and leaves it out. */
export function withoutRepeats<T extends { name: Ast.Name }>(reader: Reader, items: readonly T[], what: string): T[] {
  const seen = new Map<string, Span>();
  return items.filter(({ name }) => {
    const earlier = seen.get(name.text);
    if (earlier) reader.report(declarations.duplicate(name, what, earlier));
    else seen.set(name.text, name.span);
    return !earlier;
  });
}

function readNamed(reader: TypeReader, node: Ast.TypeNode & { kind: "named" }): Type {
  const name = dotted(node.path);
  const args = node.args.map((arg) => readType(reader, arg));
  const hasArity = (arity: number) => {
    if (args.length !== arity) reader.report(say.typeArity(node.span, name, arity, args.length));
    return args.length === arity;
  };
  if (reader.typeParams.includes(name)) return hasArity(0) ? { kind: "parameter", name } : UNKNOWN;
  const symbol = resolvePath(reader, node.path);
  if (symbol?.kind === "broken") return UNKNOWN;
  if (symbol?.kind === "struct" || symbol?.kind === "enum" || symbol?.kind === "alias") {
    if (!hasArity(symbol.typeParams.length)) return UNKNOWN;
    if (symbol.kind !== "alias") return { kind: "named", id: symbol.id, args };
    return substitute(aliasedType(symbol), bindTypes(symbol.typeParams, args));
  }
  const builtIn = BUILT_IN_TYPES.get(name);
  if (!builtIn)
    reader.report(symbol ? say.wrongKind(node.path.span, name, symbol.kind, "type") : unknownType(reader, node));
  if (!builtIn || !hasArity(builtIn.arity)) return UNKNOWN;
  if (name !== "List" && args[0]) reader.requireComparable?.(args[0], node.args[0]?.span ?? node.span);
  return builtIn.make(args);
}

function unknownType(reader: TypeReader, node: Ast.TypeNode & { kind: "named" }) {
  const name = { text: dotted(node.path), span: node.path.span };
  const imported = missingImport(reader.scope, name);
  if (imported) return imported;
  const args = node.args.map(({ span }) => reader.text.slice(span.start, span.end));
  const native = FOREIGN_TYPES.get(name.text);
  if (native !== undefined) return foreignType(node.span, name.text, native, args, BUILT_IN_TYPES.get(native)?.arity);
  const [variant] = reader.scope.variants.get(name.text) ?? [];
  if (variant) return say.variantAsType(name, variant.owner.name);
  const declared = visibleNames(reader.scope, ({ kind }) => kind === "struct" || kind === "enum" || kind === "alias");
  const known = [...reader.typeParams, ...declared, ...BUILT_IN_TYPES.keys()];
  return say.unknownType(name, similarNames(name.text, known)[0]);
}

export function readError(reader: Reader, path: Ast.Path): Id {
  const name = { text: dotted(path), span: path.span };
  let symbol = resolvePath(reader, path);
  if (symbol?.kind === "alias") {
    const type = aliasedType(symbol);
    symbol = (type.kind === "named" && symbolOf(symbol.home, type.id)) || symbol;
  }
  if (symbol?.kind === "struct" && symbol.isError) return symbol.id;
  if (!symbol) {
    const [similar] = similarNames(
      name.text,
      visibleNames(reader.scope, (each) => each.kind === "struct" && each.isError),
    );
    reader.report(missingImport(reader.scope, name) ?? say.unknownError(name, similar));
  } else if (symbol.kind !== "broken") reader.report(say.notAnError(path.span, name.text));
  return UNRESOLVED;
}

function readEffect(reader: Reader, path: Ast.Path): Id {
  const name = { text: dotted(path), span: path.span };
  const symbol = resolvePath(reader, path);
  if (symbol?.kind === "effect") return symbol.id;
  if (symbol?.kind === "broken") return UNRESOLVED;
  if (BUILT_IN_EFFECTS.includes(name.text)) return name.text;
  const known = [...visibleNames(reader.scope, ({ kind }) => kind === "effect"), ...BUILT_IN_EFFECTS];
  const native = FOREIGN_EFFECTS.get(name.text);
  reader.report(
    missingImport(reader.scope, name) ??
      (native ? foreignName(name, native) : say.unknownEffect(name, known, similarNames(name.text, known)[0])),
  );
  return UNRESOLVED;
}

const readErrors = (reader: Reader, list?: Ast.PathList): Id[] => [
  ...new Set(list?.items.map((path) => readError(reader, path))),
];

const readEffects = (reader: Reader, list?: Ast.PathList): Id[] => [
  ...new Set(list?.items.map((path) => readEffect(reader, path))),
];

/** For reading another declaration, whose mistakes are reported where it is checked. */
export function quietReader({ home, text, typeParams }: DeclaredSymbol): TypeReader {
  return { scope: home, text, typeParams, report() {} };
}

function aliasesIn(scope: Scope, node: Ast.TypeNode, typeParams: string[]): AliasSymbol[] {
  const within = (nodes: Ast.TypeNode[]) => nodes.flatMap((inner) => aliasesIn(scope, inner, typeParams));
  switch (node.kind) {
    case "named": {
      const name = dotted(node.path);
      const symbol = typeParams.includes(name) ? undefined : lookUp(scope, name);
      return [...(symbol?.kind === "alias" ? [symbol] : []), ...within(node.args)];
    }
    case "optional":
      return within([node.inner]);
    case "tuple":
      return within(node.items);
    case "record":
      return within(node.fields.map(({ type }) => type));
    case "function":
      return within(node.result ? [...node.params, node.result] : node.params);
  }
}

/** The aliases that expanding this one runs into. */
export const aliasesReached = once((symbol: AliasSymbol): ReadonlySet<AliasSymbol> => {
  const next = (alias: AliasSymbol) => aliasesIn(alias.home, alias.declaration.type, alias.typeParams);
  const reached = new Set(next(symbol));
  for (const alias of reached) for (const further of next(alias)) reached.add(further);
  return reached;
});

export const aliasedType: (symbol: AliasSymbol) => Type = once((symbol: AliasSymbol) =>
  aliasesReached(symbol).has(symbol) ? UNKNOWN : readType(quietReader(symbol), symbol.declaration.type),
);

export const readSlots = (reader: TypeReader, params: Ast.Parameter[]): Slot[] =>
  params.map((param) => ({ name: param.name.text, type: readType(reader, param.type), default: param.default }));

export function readSignature(reader: TypeReader, declaration: Ast.FunctionDeclaration, effect?: Id): Signature {
  const effects = readEffects(reader, declaration.effects);
  return {
    params: readSlots(
      reader,
      declaration.params.filter((param) => !isTypeArgument(reader.scope, param)),
    ),
    result: declaration.result ? readType(reader, declaration.result) : UNIT,
    errors: readErrors(reader, declaration.errors),
    effects: effect && !effects.includes(effect) ? [effect, ...effects] : effects,
  };
}

export const signatureOf = once((symbol: FunctionSymbol) =>
  readSignature(quietReader(symbol), symbol.declaration, symbol.effect),
);

export const structFields = once((symbol: StructSymbol) => {
  const reader = quietReader(symbol);
  return readSlots(reader, withoutRepeats(reader, symbol.declaration.fields, "field"));
});

export const variantFields = once((symbol: EnumSymbol): ReadonlyMap<string, Slot[]> => {
  const reader = quietReader(symbol);
  const variants = withoutRepeats(reader, symbol.declaration.variants, "variant");
  const read = ({ name, type }: Ast.Variant["fields"][number]) => ({
    name: name?.text ?? "",
    type: readType(reader, type),
  });
  return new Map(variants.map(({ name, fields }) => [name.text, fields.map(read)]));
});

/** The fields of a record, struct or error, with its type arguments put in. */
export function fieldsOfType(scope: Scope, type: Type): FieldType[] | undefined {
  if (type.kind === "record") return type.fields;
  const symbol = type.kind === "named" ? symbolOf(scope, type.id) : undefined;
  if (type.kind !== "named" || symbol?.kind !== "struct" || isOpaque(symbol)) return undefined;
  if (type.args.length === 0) return structFields(symbol);
  const bindings = bindTypes(symbol.typeParams, type.args);
  return structFields(symbol).map((field) => ({ name: field.name, type: substitute(field.type, bindings) }));
}

/** The types that a struct or an enum holds directly, in terms of its own type parameters. */
export function heldTypes(symbol: DeclaredSymbol | undefined): Type[] {
  if (symbol?.kind === "struct") return structFields(symbol).map(({ type }) => type);
  return symbol?.kind === "enum" ? [...variantFields(symbol).values()].flat().map(({ type }) => type) : [];
}
