import { librarySyntax } from "../../generated/library.ts";
import type { ParsedFile } from "../../syntax/ast.ts";
import { declareScope } from "./scope.ts";
import { isCapitalised, type Library, type Scope } from "./symbols.ts";

interface LoadedLibrary {
  library: Library;
  sources: { scope: Scope; syntax: ParsedFile }[];
}

let loaded: LoadedLibrary | undefined;

/** Only the names are gathered: a signature is resolved when it is first called. */
export function loadLibrary(): LoadedLibrary {
  if (loaded) return loaded;
  const library: Library = { functions: new Map(), names: new Map(), files: new Map() };
  const sources = librarySyntax().map(({ name, syntax }) => {
    const scope = declareScope(`@${name}`, syntax, new Map(), library);
    library.files.set(name, scope);
    const isNamespace = isCapitalised(name);
    if (isNamespace) library.names.set(name, { kind: "module", scope });
    for (const [member, symbol] of scope.declared) {
      if (symbol.kind !== "function") library.names.set(member, symbol);
      else if (!isNamespace || name === "Console") {
        library.functions.set(member, [...(library.functions.get(member) ?? []), symbol]);
      }
    }
    return { scope, syntax };
  });
  loaded = { library, sources };
  return loaded;
}
