// Reads a lock file back into a checked program, whose ids are those of the program that was sealed.
import { checkModule } from "../check/check.ts";
import type { CheckedModule } from "../check/module.ts";
import { isError } from "../diagnostics/diagnostic.ts";
import type { LockProblem } from "../diagnostics/wording/seal.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import { parseFile } from "../syntax/parse.ts";
import { componentsOf } from "../tree/dependencies.ts";
import type { Definition, Program } from "../tree/program.ts";
import type { DiskCache } from "../workspace/caches/disk.ts";
import { parseLock, type SealedModule } from "./lock.ts";

export interface ApprovedModule extends SealedModule {
  definitions: Definition[];
}

export interface Approved {
  modules: ApprovedModule[];
  /** Without the library. */
  program: Program;
}

function syntaxOf(source: string, cache: DiskCache): ParsedFile {
  const key = `sealed:${source}`;
  const known = cache.get<ParsedFile>(key);
  if (known) return known;
  const syntax = parseFile(source);
  cache.set(key, syntax);
  return syntax;
}

const importsOf = (syntax: ParsedFile): string[] =>
  syntax.chunks
    .flatMap(({ chunk }) => chunk.declarations)
    .flatMap((declaration) =>
      declaration.kind === "import" ? declaration.module.names.map(({ text }) => text).join(".") : [],
    );

export function readApproved(lockText: string, cache: DiskCache): Approved | LockProblem {
  const sealed = parseLock(lockText);
  if (!Array.isArray(sealed)) return sealed;
  const parsed = sealed.map((module) => {
    const syntax = syntaxOf(module.source, cache);
    return { ...module, syntax, imports: importsOf(syntax) };
  });
  const named = new Map(parsed.map((module) => [module.name, module]));
  const checked = new Map<string, CheckedModule>();
  const modules: ApprovedModule[] = [];
  const order = componentsOf(parsed, ({ imports }) => imports.flatMap((name) => named.get(name) ?? []));
  for (const { name, file, source, syntax, imports } of order.flat()) {
    if (!imports.every((imported) => checked.has(imported))) return { kind: "incomplete" };
    const module = checkModule(name, syntax, new Map(imports.map((imported) => [imported, checked.get(imported)])));
    const error = module.findings.find(({ finding }) => isError(finding));
    if (error) return { kind: "not-mortise", module: name, message: error.finding.message };
    checked.set(name, module);
    modules.push({ name, file, source, definitions: module.definitions.map(({ definition }) => definition) });
  }
  const definitions = modules.flatMap((module) => module.definitions);
  return { modules, program: new Map(definitions.map((definition) => [definition.id, definition])) };
}
