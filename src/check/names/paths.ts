// Dotted names: `invoice.total`, `types.Status.Paid`, `Log.write`.
import type { Finding } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/module-names.ts";
import { unknownMember, unknownName } from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import { shortName } from "../../tree/types.ts";
import { isPrivate, lookUp, memberOf, variantsIn } from "./scope.ts";
import { similarNames } from "./similar.ts";
import { type AliasSymbol, BROKEN, type NameSymbol, type Scope } from "./symbols.ts";

export interface Reader {
  scope: Scope;
  report(finding: Finding): void;
}

/** Whether a dot after it selects a member, rather than a field or a method of a value. */
export const hasMembers = (symbol: NameSymbol): boolean =>
  ["module", "enum", "effect", "broken"].includes(behindAliases(symbol).kind);

/** What the name that an alias is declared as means, if it is declared as a name. */
function aliased({ declaration: { type }, home, typeParams }: AliasSymbol): NameSymbol | undefined {
  const [first = "", second, more] = type.kind === "named" ? type.path.names.map(({ text }) => text) : [];
  const head = more || typeParams.includes(first) ? undefined : lookUp(home, first);
  if (!second) return head;
  return head?.kind === "module" ? head.scope.declared.get(second) : undefined;
}

/** The enum that an alias stands for; anything else as it is. */
function behindAliases(symbol: NameSymbol): NameSymbol {
  const seen = new Set<NameSymbol>();
  let found: NameSymbol | undefined = symbol;
  for (; found?.kind === "alias" && !seen.has(found); found = aliased(found)) seen.add(found);
  return found?.kind === "enum" ? found : symbol;
}

function membersOf(owner: NameSymbol): ReadonlyMap<string, NameSymbol> {
  if (owner.kind === "module") return owner.scope.declared;
  if (owner.kind === "enum") return variantsIn(owner);
  return owner.kind === "effect" ? owner.operations : new Map();
}

export function selectMember(reader: Reader, owner: NameSymbol, name: Ast.Name): NameSymbol {
  if (owner.kind === "broken") return owner;
  if (owner.kind === "alias" && hasMembers(owner)) {
    const variant = selectMember(reader, behindAliases(owner), name);
    return variant.kind === "variant" ? { ...variant, alias: owner } : variant;
  }
  const found = owner.kind === "module" ? memberOf(owner.scope, name.text) : membersOf(owner).get(name.text);
  const ownerName = owner.kind === "module" ? owner.scope.name.replace("@", "") : owner.name;
  if (!found) {
    const offered = [...membersOf(owner)].filter(([, member]) => !isPrivate(member) || owner.kind !== "module");
    const names = offered.map(([each]) => each);
    reader.report(unknownMember(name, ownerName, names, similarNames(name.text, names)[0]));
  } else if (owner.kind === "module" && isPrivate(found) && !reader.scope.loaded) {
    reader.report(say.privateName(name, ownerName));
  }
  return found ?? BROKEN;
}

/** In an expression from outside, the module that `names` starts with and that has the name after it. */
export function loadedPrefix(scope: Scope, names: Ast.Name[]): { symbol: NameSymbol; length: number } | undefined {
  for (let length = names.length - 1; scope.loaded && length > 0; length--) {
    const name = names
      .slice(0, length)
      .map(({ text }) => text)
      .join(".");
    const module = scope.loaded.get(name) ?? scope.library.files.get(name);
    if (module && memberOf(module, names[length]?.text ?? ""))
      return { symbol: { kind: "module", scope: module }, length };
  }
  return undefined;
}

/** Undefined, with nothing reported, where a single name isn't known: the caller can say what it looked for. */
export function resolvePath(reader: Reader, { names }: Ast.Path): NameSymbol | undefined {
  const [first] = names;
  if (!first) return BROKEN;
  const full = loadedPrefix(reader.scope, names);
  const head = full?.symbol ?? lookUp(reader.scope, first.text);
  if (names.length === 1) return head;
  if (head) return names.slice(full?.length ?? 1).reduce((owner, name) => selectMember(reader, owner, name), head);
  reader.report(unknownOwner(reader.scope, names));
  return BROKEN;
}

/** For a path whose first name isn't known. */
export function unknownOwner(scope: Scope, names: Ast.Name[]): Finding {
  const first = names[0] ?? { text: "", span: { start: 0, end: 0 } };
  for (let length = names.length - 1; length > 1; length--) {
    const prefix = names.slice(0, length);
    const written = prefix.map(({ text }) => text).join(".");
    for (const [name, symbol] of scope.imported) {
      if (symbol.kind !== "module" || symbol.scope.name !== written) continue;
      return say.fullModuleName({ start: first.span.start, end: prefix.at(-1)?.span.end ?? 0 }, written, name);
    }
  }
  const owners = visibleNames(scope, (symbol) => hasMembers(symbol));
  return missingImport(scope, first) ?? unknownName(first, "module or type", similarNames(first.text, owners)[0]);
}

export function visibleNames(scope: Scope, wanted: (symbol: NameSymbol) => boolean): string[] {
  const all = [...scope.declared, ...scope.imported, ...scope.library.names];
  return all.filter(([, symbol]) => wanted(symbol)).map(([name]) => name);
}

/** Where a module that is already loaded has the name, the error that says how to get at it. */
export function missingImport(scope: Scope, name: Ast.Name): Finding | undefined {
  let hidden: Finding | undefined;
  for (const module of scope.reachable.values()) {
    const symbol = memberOf(module, name.text);
    if (symbol && isPrivate(symbol)) hidden ??= say.privateName(name, module.name);
    else if (symbol)
      return say.notImported(name, module.name, symbol.kind === "variant" ? symbol.owner.name : name.text);
    else if (shortName(module.name) === name.text) return say.notImported(name, module.name);
  }
  return hidden;
}
