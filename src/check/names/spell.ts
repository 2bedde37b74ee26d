// The way back from an id to the text that names it in a module.
import { type Id, isLibraryId, shortName } from "../../tree/types.ts";
import { isPrivate, lookUp, symbolOf } from "./scope.ts";
import { isCapitalised, type Scope } from "./symbols.ts";

export function spell(scope: Scope, id: Id, variant?: string): string {
  if (variant !== undefined) {
    const [only, other] = scope.variants.get(variant) ?? [];
    const rival = scope.declared.get(variant) ?? scope.imported.get(variant);
    const isClear = only?.owner.id === id && only.name === variant && !other && (!rival || rival === only);
    return isClear ? variant : `${spell(scope, id)}.${variant}`;
  }
  if (!id.includes(".")) return id;
  const name = shortName(id);
  const prefix = id.slice(0, -name.length - 1);
  const symbol = symbolOf(scope, id);
  if (!symbol) return symbolOf(scope, prefix)?.kind === "effect" ? `${spell(scope, prefix)}.${name}` : id;
  const bare = lookUp(scope, name);
  if (bare === symbol) return name;
  if (isLibraryId(id)) {
    const isBare = symbol.kind === "function" && (prefix === "@Console" ? !bare : !isCapitalised(prefix.slice(1)));
    return isBare ? name : id.slice(1);
  }
  const visible = [...scope.imported].filter(([each, imported]) => lookUp(scope, each) === imported);
  const renamed = visible.find(([, imported]) => imported === symbol);
  if (renamed) return renamed[0];
  const module = visible.find(([, imported]) => imported.kind === "module" && imported.scope.name === prefix);
  return module && !isPrivate(symbol) ? `${module[0]}.${name}` : id;
}
