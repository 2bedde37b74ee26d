// Builds a module's table of names, and looks names and ids up in it.
import type * as Ast from "../../syntax/ast.ts";
import { type Id, isLibraryId, shortName } from "../../tree/types.ts";
import {
  BROKEN,
  type DeclaredSymbol,
  type EnumSymbol,
  type FunctionSymbol,
  type Library,
  type NameSymbol,
  once,
  type Scope,
  type VariantSymbol,
} from "./symbols.ts";

export type NamedDeclaration = Exclude<Ast.Declaration, { kind: "import" | "test" | "broken" }>;

export function declareScope(
  name: string,
  syntax: Ast.ParsedFile,
  imports: ReadonlyMap<string, Scope | undefined>,
  library: Library,
): Scope {
  const scope: Scope = {
    name,
    declared: new Map(),
    imported: new Map(),
    variants: new Map(),
    reachable: new Map(),
    library,
  };
  const damaged: Ast.Name[] = [];
  for (const { chunk } of syntax.chunks) {
    for (const declaration of chunk.declarations) {
      if (declaration.kind === "import") addImport(scope, declaration, imports.get(dotted(declaration.module)));
      else if (declaration.kind === "broken") damaged.push(...declaration.names);
      else if (declaration.kind !== "test" && !scope.declared.has(declaration.name.text)) {
        scope.declared.set(declaration.name.text, symbolFor(declaration, chunk.text, scope));
      }
    }
  }
  for (const { text } of damaged) if (!scope.declared.has(text)) scope.declared.set(text, BROKEN);
  for (const [visible, symbol] of [...scope.declared, ...scope.imported]) {
    if (symbol.kind === "variant") addVariant(scope, visible, symbol);
    if (symbol.kind === "enum") for (const [each, variant] of variantsIn(symbol)) addVariant(scope, each, variant);
  }
  return scope;
}

export const dotted = ({ names }: Ast.Path): string =>
  names.length === 1 && names[0] ? names[0].text : names.map(({ text }) => text).join(".");

/** The name by which an import without braces is used. */
export const importName = (declaration: Ast.ImportDeclaration): Ast.Name | undefined =>
  declaration.alias ?? (declaration.names ? undefined : declaration.module.names.at(-1));

function addImport(scope: Scope, declaration: Ast.ImportDeclaration, module: Scope | undefined): void {
  const add = (name: Ast.Name, symbol: NameSymbol) => {
    if (!scope.imported.has(name.text)) scope.imported.set(name.text, symbol);
  };
  if (module) {
    scope.reachable.set(module.name, module);
    for (const [name, indirect] of module.reachable) scope.reachable.set(name, indirect);
  }
  const own = importName(declaration);
  if (own) add(own, module ? { kind: "module", scope: module } : BROKEN);
  for (const { name, alias } of declaration.names ?? []) {
    add(alias ?? name, (module && memberOf(module, name.text)) ?? BROKEN);
  }
}

function addVariant(scope: Scope, name: string, variant: VariantSymbol): void {
  const known = scope.variants.get(name) ?? [];
  if (!known.includes(variant)) scope.variants.set(name, [...known, variant]);
}

export const variantsIn = once(
  (owner: EnumSymbol): ReadonlyMap<string, VariantSymbol> =>
    new Map(owner.declaration.variants.map(({ name }) => [name.text, { kind: "variant", name: name.text, owner }])),
);

export function symbolFor(declaration: NamedDeclaration, text: string, home: Scope): DeclaredSymbol {
  const name = declaration.name.text;
  const id = `${home.name}.${name}`;
  const typeParams = "typeParams" in declaration ? declaration.typeParams.map((param) => param.text) : [];
  const isPublic = declaration.isPublic || isLibraryId(id);
  const common = { id, name, isPublic, typeParams, text, home };
  switch (declaration.kind) {
    case "function":
      return { kind: "function", declaration, ...common };
    case "constant":
      return { kind: "constant", declaration, ...common };
    case "struct":
    case "error":
      return { kind: "struct", declaration, isError: declaration.kind === "error", ...common };
    case "enum":
      return { kind: "enum", declaration, ...common };
    case "alias":
      return { kind: "alias", declaration, ...common };
    case "effect": {
      const operations = new Map<string, FunctionSymbol>();
      for (const operation of declaration.operations) {
        if (operations.has(operation.name.text)) continue;
        operations.set(operation.name.text, {
          ...common,
          kind: "function",
          id: `${id}.${operation.name.text}`,
          name: `${name}.${operation.name.text}`,
          typeParams: operation.typeParams.map((param) => param.text),
          declaration: operation,
          effect: id,
        });
      }
      return { kind: "effect", declaration, operations, ...common };
    }
  }
}

/** What a bare name means, leaving aside locals, bare variants and the library's overloaded functions. */
export function lookUp(scope: Scope, name: string): NameSymbol | undefined {
  const own = isLibraryId(scope.name) ? undefined : scope.declared.get(name);
  return own ?? scope.imported.get(name) ?? scope.library.names.get(name);
}

/** What `module.name` means, private or not. */
export function memberOf(module: Scope, name: string): NameSymbol | undefined {
  return module.declared.get(name) ?? module.variants.get(name)?.find(({ owner }) => owner.home.name === module.name);
}

export function isPrivate(symbol: NameSymbol): boolean {
  return symbol.kind === "variant" ? !symbol.owner.isPublic : "isPublic" in symbol && !symbol.isPublic;
}

/** The declaration of a type, effect or function that this module has come across. */
export function symbolOf(scope: Scope, id: Id): DeclaredSymbol | undefined {
  const known = knownIds(scope);
  const symbol = known.get(id) ?? findSymbol(scope, id);
  if (symbol) known.set(id, symbol);
  return symbol;
}

const knownIds = once((_: Scope) => new Map<Id, DeclaredSymbol>());

function findSymbol(scope: Scope, id: Id): DeclaredSymbol | undefined {
  const name = id.slice(0, id.lastIndexOf("."));
  const module = isLibraryId(id)
    ? scope.library.files.get(name.slice(1))
    : name === scope.name
      ? scope
      : (scope.reachable.get(name) ?? scope.loaded?.get(name));
  const symbol = module?.declared.get(shortName(id));
  return symbol && "id" in symbol ? symbol : undefined;
}
