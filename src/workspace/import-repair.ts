// What an import of a module that doesn't exist was probably meant to be.
import type { Finding, Span } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/nearest.ts";
import { type ImportRepair, moduleNotFound } from "../diagnostics/wording/imports.ts";
import type { ImportDeclaration } from "../syntax/ast.ts";
import type { DiskView } from "./disk-view.ts";
import { importFolders, importPaths, isName, namesFrom, type Source } from "./source.ts";

/** What other languages make people import, and the library's namespaces. */
const BUILT_IN =
  /^(std|core|prelude|math|io|collections|lists?|strings?|maps?|sets?|console|random|env|time|clock|json|csv|regex|file|http)$/i;

export function missingImport(view: DiskView, source: Source, declaration: ImportDeclaration, offset: number): Finding {
  const names = declaration.module.names.map(({ text }) => text);
  const available = importFolders(source).flatMap((folder) =>
    view
      .sample(folder)
      .filter((path) => path !== source.absolutePath)
      .map((path) => namesFrom(folder, path))
      .filter((parts) => parts.every(isName))
      .map((parts) => parts.join(".")),
  );
  const file = view.display(importPaths(source, declaration)[0] ?? view.root);
  const repair = repairOf(source.text, declaration, offset, [...new Set(available)]);
  return moduleNotFound(declaration.module.span, names.join("."), file, repair);
}

function repairOf(text: string, declaration: ImportDeclaration, offset: number, available: string[]): ImportRepair {
  const { module, alias, names: chosen } = declaration;
  const parts = module.names.map((name) => name.text);
  const [name, last, parent] = [parts.join("."), parts.at(-1) ?? "", parts.slice(0, -1).join(".")];
  const rewrite = (written: string, span: Span = module.span): ImportRepair => ({
    kind: "similar",
    written,
    edits: [{ span, text: written }],
  });

  const lastOf = (candidate: string) => candidate.slice(candidate.lastIndexOf(".") + 1);
  const moved = available.filter((candidate) => lastOf(candidate) === last);
  const similar = nearest(name, available) ?? moved.find((candidate) => name.endsWith(`.${candidate}`)) ?? moved[0];
  if (similar) {
    // Where the code says the wrong name too, the import must go on giving that name.
    const keepsName = lastOf(similar) !== last && !alias && !chosen && usesModuleName(text, declaration, offset);
    return rewrite(keepsName ? `${similar} as ${last}` : similar);
  }
  if (available.includes(parent) && !chosen) {
    const item = alias ? `${last} as ${alias.text}` : last;
    return rewrite(`${parent}.{${item}}`, { start: module.span.start, end: declaration.span.end });
  }
  if (!BUILT_IN.test(parts[0] ?? "")) return { kind: "none", available };
  const removal = removalOf(text, declaration, offset);
  return { kind: "built-in", edits: removal && [{ span: removal, text: "" }] };
}

function usesModuleName(text: string, { module, alias, span }: ImportDeclaration, offset: number): boolean {
  const name = alias ?? module.names.at(-1);
  const rest = text.slice(0, offset + span.start) + text.slice(offset + span.end);
  return new RegExp(`(?<![\\p{L}\\p{N}_.])${name?.text}\\.`, "u").test(rest.replace(/^\s*import\s.*$/gm, ""));
}

/** What to delete to be rid of an import, unless code may lean on the names that it gives. */
export function removalOf(text: string, declaration: ImportDeclaration, offset: number): Span | undefined {
  const { span, module, alias, names } = declaration;
  const isNamespace = !alias && /^\p{Lu}/u.test(module.names.at(-1)?.text ?? "");
  if (names?.some((name) => name.alias) || (!isNamespace && usesModuleName(text, declaration, offset)))
    return undefined;
  const rest = text.slice(offset + span.end).match(/^;?[ \t]*\n?/)?.[0] ?? "";
  return { start: span.start, end: span.end + rest.length };
}
