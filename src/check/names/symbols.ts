// What a name can stand for.
import type * as Ast from "../../syntax/ast.ts";
import type { Behaviour } from "../../tree/expr.ts";
import type { Id, Type } from "../../tree/types.ts";

export type DeclarationOf<Kind extends Ast.Declaration["kind"]> = Ast.Declaration & { kind: Kind };

interface Declared<Syntax> {
  id: Id;
  name: string;
  isPublic: boolean;
  typeParams: string[];
  declaration: Syntax;
  /** The source that the declaration's spans point into. */
  text: string;
  home: Scope;
}

export interface FunctionSymbol extends Declared<Ast.FunctionDeclaration> {
  kind: "function";
  /** Of an operation of a declared effect. */
  effect?: Id;
}
export interface ConstantSymbol extends Declared<DeclarationOf<"constant">> {
  kind: "constant";
}
export interface StructSymbol extends Declared<DeclarationOf<"struct" | "error">> {
  kind: "struct";
  isError: boolean;
}
export interface EnumSymbol extends Declared<DeclarationOf<"enum">> {
  kind: "enum";
}
export interface AliasSymbol extends Declared<DeclarationOf<"alias">> {
  kind: "alias";
}
export interface EffectSymbol extends Declared<DeclarationOf<"effect">> {
  kind: "effect";
  operations: Map<string, FunctionSymbol>;
}
export interface VariantSymbol {
  kind: "variant";
  name: string;
  owner: EnumSymbol;
  /** Where it is written as `Alias.Variant`. */
  alias?: AliasSymbol;
}

export type DeclaredSymbol = FunctionSymbol | ConstantSymbol | StructSymbol | EnumSymbol | AliasSymbol | EffectSymbol;

export type NameSymbol =
  | DeclaredSymbol
  | VariantSymbol
  | { kind: "module"; scope: Scope }
  /** Its error is already reported, so its uses give no more. */
  | { kind: "broken" };

export const BROKEN: NameSymbol = { kind: "broken" };

/** A parameter or a field. A variant's fields may lack names. */
export interface Slot {
  name: string;
  type: Type;
  default?: Ast.Expr;
}

export interface Signature extends Behaviour {
  params: Slot[];
  result: Type;
}

export interface Library {
  /** Those that are called bare or as methods, with their overloads. */
  functions: Map<string, FunctionSymbol[]>;
  /** Its types and namespaces. */
  names: Map<string, NameSymbol>;
  files: Map<string, Scope>;
}

/** A module's names. It stays the same object for as long as no signature in it or in its imports changes. */
export interface Scope {
  /** `billing.invoice`, or `@list`. */
  name: string;
  declared: Map<string, NameSymbol>;
  imported: Map<string, NameSymbol>;
  /** The variants that need no enum in front. */
  variants: Map<string, VariantSymbol[]>;
  /** Every module that it imports, directly or not. */
  reachable: Map<string, Scope>;
  library: Library;
  /** For an expression given from outside: every loaded module, named in full, with nothing private. */
  loaded?: ReadonlyMap<string, Scope>;
}

export const BUILT_IN_EFFECTS: readonly Id[] = [
  ...["Console", "FileRead", "FileWrite", "NetRead", "NetWrite", "Db", "Env", "Clock"],
  ...["Random", "Spawn", "Agents", "Ai", "Human", "Email", "Memory", "Tool"],
];

export const isCapitalised = (name: string): boolean => /^[\p{Lu}\p{Lt}]/u.test(name);

export const isMutating = (symbol: FunctionSymbol): boolean =>
  symbol.id.startsWith("@") && symbol.declaration.attributes.some(({ text }) => text === "mutates");

/** Computes something about a symbol once. */
export function once<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      known.set(key, value);
    }
    return value;
  };
}

/** One of the library's structs, whose fields a program can't name. */
export const isOpaque = (symbol: NameSymbol | undefined): boolean =>
  symbol?.kind === "struct" &&
  symbol.id.startsWith("@") &&
  symbol.declaration.attributes.some(({ text }) => text === "opaque");

/** In the library, `as: T` stands for the type `T` itself, and is no parameter. */
export const isTypeArgument = (scope: Scope, { name }: Ast.Parameter): boolean =>
  name.text === "as" && scope.name.startsWith("@");
