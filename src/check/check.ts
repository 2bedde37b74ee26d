// The checker's entry points.
//
// A module's names are gathered first, and then each chunk is checked against them alone. So when an edit leaves every
// signature as it was, the names are kept, and with them the result of every chunk that the edit didn't touch.
import { type Finding, isError } from "../diagnostics/diagnostic.ts";
import type * as Ast from "../syntax/ast.ts";
import { type Definition, ENTRY, type FunctionDefinition, type Program } from "../tree/program.ts";
import { type Id, shortName } from "../tree/types.ts";
import { type CheckedDefinition, checkChunk, define, namesOf } from "./module/chunks.ts";
import { comparisonFindings } from "./module/comparable.ts";
import { checkFreeStanding } from "./module/functions.ts";
import { asBroken, checkTogether } from "./module/whole.ts";
import type { CheckedModule, Memory } from "./module.ts";
import { loadLibrary } from "./names/library.ts";
import { declareScope, dotted } from "./names/scope.ts";
import { spell } from "./names/spell.ts";
import { once, type Scope } from "./names/symbols.ts";

type Imports = ReadonlyMap<string, Memory | undefined>;

/** All of a chunk that other chunks can depend on. */
const interfaceOf = once(({ declarations, text }: Ast.Chunk): string =>
  JSON.stringify(
    declarations.map((declaration) => {
      if (declaration.kind === "broken") return declaration.names.map((name) => name.text);
      if (declaration.kind === "test") return [declaration.kind, declaration.title];
      if (declaration.kind === "function") return text.slice(declaration.span.start, declaration.signature.end);
      const isTyped = declaration.kind === "constant" && declaration.type;
      return text.slice(declaration.span.start, (isTyped || declaration).span.end);
    }),
  ),
);

const sameImports = (a: Imports, b: Imports, same: (a?: Memory, b?: Memory) => boolean): boolean =>
  a.size === b.size && [...a].every(([name, module]) => b.has(name) && same(module, b.get(name)));

function keepsNames(memory: Memory, syntax: Ast.ParsedFile, imports: Imports): boolean {
  const isKept = ({ chunk }: { chunk: Ast.Chunk }, index: number) => {
    const old = memory.chunks[index]?.chunk;
    return old === chunk || (!!old && interfaceOf(old) === interfaceOf(chunk));
  };
  return (
    memory.chunks.length === syntax.chunks.length &&
    syntax.chunks.every(isKept) &&
    sameImports(memory.imports, imports, (a, b) => a?.scope === b?.scope)
  );
}

/** For each chunk, which of its names are taken already. Importing one thing twice does no harm. */
function takenNames(syntax: Ast.ParsedFile): number[][] {
  const declared = new Set<string>();
  const imported = new Map<string, string>();
  const own = new Set(
    syntax.chunks
      .flatMap(({ chunk }) => chunk.declarations.filter(({ kind }) => kind !== "import").flatMap(namesOf))
      .map(({ text }) => text),
  );
  return syntax.chunks.map(({ chunk }) => {
    const names = chunk.declarations.flatMap((declaration) =>
      namesOf(declaration).map((name) => ({ name, declaration })),
    );
    return names.flatMap(({ name, declaration }, position) => {
      if (declaration.kind !== "import") return declared.size === declared.add(name.text).size ? [position] : [];
      const member = declaration.names?.find((each) => (each.alias ?? each.name) === name)?.name.text;
      const source = `${dotted(declaration.module)} ${member}`;
      if (!imported.has(name.text)) imported.set(name.text, source);
      return own.has(name.text) || imported.get(name.text) !== source ? [position] : [];
    });
  });
}

function checkAfresh(scope: Scope, syntax: Ast.ParsedFile) {
  const taken = takenNames(syntax);
  return syntax.chunks.map(({ chunk }, index) => checkChunk(scope, chunk, taken[index] ?? []));
}

const comparisonsKey = once(({ comparisons }: Memory) =>
  JSON.stringify([...comparisons].map(([id, set]) => [id, [...set].sort()]).sort()),
);

/** `imports` holds undefined for a module that the caller has already reported as missing or cyclic. */
export function checkModule(
  name: string,
  syntax: Ast.ParsedFile,
  imports: ReadonlyMap<string, CheckedModule | undefined>,
  previous?: CheckedModule,
): CheckedModule {
  const memories: Imports = new Map([...imports].map(([each, module]) => [each, module?.memory]));
  const kept = previous?.name === name && keepsNames(previous.memory, syntax, memories) ? previous.memory : undefined;
  const sameComparisons = (a?: Memory, b?: Memory) =>
    a === b || (!!a && !!b && comparisonsKey(a) === comparisonsKey(b));
  if (previous && kept?.syntax === syntax && sameImports(kept.imports, memories, sameComparisons)) return previous;
  const scope =
    kept?.scope ??
    declareScope(
      name,
      syntax,
      new Map([...memories].map(([each, memory]) => [each, memory?.scope])),
      loadLibrary().library,
    );
  const chunks = !kept
    ? checkAfresh(scope, syntax)
    : syntax.chunks.map(({ chunk }, index) => {
        const old = kept.chunks[index];
        return old?.chunk === chunk ? old : checkChunk(scope, chunk, old?.taken ?? []);
      });
  const comparisons = new Map([...memories.values()].flatMap((memory) => [...(memory?.comparisons ?? [])]));
  const all: CheckedDefinition[] = [];
  for (const { definitions } of chunks) for (const checked of definitions) all.push(checked);
  const broken = checkTogether(scope, all, comparisons);
  const definitions: CheckedModule["definitions"] = [];
  const findings: CheckedModule["findings"] = [];
  for (const [index, checked] of chunks.entries()) {
    const offset = syntax.chunks[index]?.offset ?? 0;
    let found = checked.findings;
    for (const { definition } of checked.definitions) {
      const more = broken.get(definition);
      definitions.push({ offset, definition: more ? asBroken(definition) : definition });
      if (more) found = [...found, ...more];
    }
    if (found.length > 0) for (const finding of inOrder(found)) findings.push({ offset, finding });
  }
  const memory = { syntax, scope, imports: memories, chunks, comparisons };
  return { name, definitions, findings, spell: (id, variant) => spell(scope, id, variant), memory };
}

const inOrder = (findings: Finding[]): Finding[] => findings.toSorted((a, b) => a.span.start - b.span.start);

/** An expression from outside sees all of a module, and everything in `all` by its full id. It needs no `?`. */
export function checkExpression(
  text: string,
  parsed: { expr: Ast.Expr; findings: Finding[] },
  module: CheckedModule,
  all: ReadonlyMap<string, CheckedModule>,
): { definition: FunctionDefinition; findings: Finding[] } {
  const modules = [...all.values(), module];
  const scope = { ...module.memory.scope, loaded: new Map(modules.map(({ name, memory }) => [name, memory.scope])) };
  const findings = [...parsed.findings];
  const span = { start: 0, end: text.length };
  const checked = define({ scope, text, span, typeParams: [] }, findings, (cx) =>
    checkFreeStanding(cx, "function", ENTRY, ENTRY, parsed.expr, span),
  );
  if (checked?.definition.kind !== "function") throw new Error("an expression was not checked as a function");
  findings.push(
    ...comparisonFindings(scope, new Map(modules.flatMap(({ memory }) => [...memory.comparisons])), checked),
  );
  checked.definition.broken ||= findings.some(isError);
  return { definition: checked.definition, findings: inOrder(findings) };
}

let library: { program: Program; findings: Finding[] } | undefined;

/** The library's contracts are checked on first use, as checking a program needs only its signatures. */
export function checkLibrary(): { program: Program; findings: Finding[] } {
  if (library) return library;
  const chunks = loadLibrary().sources.flatMap(({ scope, syntax }) => checkAfresh(scope, syntax));
  const program = new Map<Id, Definition>(
    chunks.flatMap(({ definitions }) => definitions.map(({ definition }) => [definition.id, definition] as const)),
  );
  library = { program, findings: chunks.flatMap(({ findings }) => findings) };
  return library;
}

const checkedAlone = new Map<Id, Definition | undefined>();

/** One of the library's definitions, without paying for the check of all the others. */
export function libraryDefinition(id: Id): Definition | undefined {
  if (library) return library.program.get(id);
  if (!checkedAlone.has(id)) {
    const source = loadLibrary().sources.find(({ scope }) => id.startsWith(`${scope.name}.`));
    const declares = ({ chunk }: { chunk: Ast.Chunk }) =>
      chunk.declarations.flatMap(namesOf).some(({ text }) => text === shortName(id));
    const chunk = source?.syntax.chunks.find(declares)?.chunk;
    const checked = source && chunk ? checkChunk(source.scope, chunk, []).definitions : [];
    checkedAlone.set(id, checked.find(({ definition }) => definition.id === id)?.definition);
  }
  return checkedAlone.get(id);
}

export const libraryDefinitions = (): Program => checkLibrary().program;
