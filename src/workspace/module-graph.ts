// Follows imports from the targets, names the modules, and puts each after those that it imports.
//
// Modules that import each other form one strongly connected component, which gets one error. The imports within it
// are then cut, so that all the rest is still checked, and the same whichever module was asked about.
import type { Diagnostic, Finding } from "../diagnostics/diagnostic.ts";
import { LineIndex } from "../diagnostics/positions.ts";
import { effectLikeModule, importCycle, moduleOutsideRoot } from "../diagnostics/wording/imports.ts";
import { inputDiagnostic } from "../diagnostics/wording/input.ts";
import type { ImportDeclaration, ParsedFile } from "../syntax/ast.ts";
import { isCapitalised } from "../syntax/tokens.ts";
import { componentsOf } from "../tree/dependencies.ts";
import type { DiskView } from "./disk-view.ts";
import { missingImport, removalOf } from "./import-repair.ts";
import { importPaths, keyOf, moduleNameOf, type Source, sourceAt } from "./source.ts";

export interface Import {
  declaration: ImportDeclaration;
  offset: number;
  /** Absent where it is missing, unreadable or part of a cycle, each of which is reported. */
  unit?: Unit;
}

export interface Unit {
  name: string;
  source: Source;
  syntax: ParsedFile;
  imports: Import[];
  findings: { offset: number; finding: Finding }[];
}

export interface ModuleGraph {
  targets: Unit[];
  /** Each after all that it imports. */
  ordered: Unit[];
  /** Of imported files that can't be read. */
  diagnostics: Diagnostic[];
}

export const importedName = ({ module }: ImportDeclaration): string => module.names.map(({ text }) => text).join(".");

/** `parse` may put another text in a source's place. */
export function buildGraph(
  view: DiskView,
  sources: Source[],
  parse: (source: Source) => { source: Source; syntax: ParsedFile },
): ModuleGraph {
  const units = new Map<string, Unit>();
  const names = new Set<string>();
  const unreadable = new Map<string, Diagnostic>();

  const add = (original: Source): Unit => {
    const { source, syntax } = parse(original);
    const wanted = moduleNameOf(source);
    let name = wanted;
    for (let twin = 2; names.has(name); twin++) name = `${wanted}_${twin}`;
    names.add(name);
    const unit = { name, source, syntax, imports: importsOf(syntax), findings: [] };
    units.set(keyOf(source), unit);
    return unit;
  };

  const follow = ({ source, findings }: Unit, { declaration, offset }: Import): Unit | undefined => {
    const path = importPaths(source, declaration).find((path) => units.has(path) || view.exists(path));
    if (!path) {
      findings.push({ offset, finding: missingImport(view, source, declaration, offset) });
      return undefined;
    }
    const known = units.get(path);
    if (known) return known;
    const file = view.read(path);
    if (!file.problem) return add(sourceAt(view, path, source.top, file));
    if (file.problem.kind === "outside-root") {
      const finding = moduleOutsideRoot(declaration.module.span, importedName(declaration), view.display(path));
      findings.push({ offset, finding });
    } else unreadable.set(path, inputDiagnostic(view.display(path), file.problem));
    return undefined;
  };

  const targets = sources.map(add);
  // The loop also reaches the units that it adds.
  for (const unit of units.values()) for (const item of unit.imports) item.unit = follow(unit, item);
  separateFromEffects([...units.values()]);
  const components = componentsOf(units.values(), (unit) => unit.imports.flatMap((item) => item.unit ?? []));
  for (const component of components) cutCycle(component);
  return { targets, ordered: components.flat(), diagnostics: [...unreadable.values()] };
}

function importsOf(syntax: ParsedFile): Import[] {
  const imports: Import[] = [];
  for (const { offset, chunk } of syntax.chunks) {
    for (const declaration of chunk.declarations)
      if (declaration.kind === "import") imports.push({ declaration, offset });
  }
  return imports;
}

/** `a.Log.write` can't be both an operation of `a`'s effect `Log` and a function of the module `a.Log`. */
function separateFromEffects(units: Unit[]): void {
  const named = new Map(units.map((unit) => [unit.name, unit]));
  for (const twin of units) {
    const dot = twin.name.lastIndexOf(".");
    const [home, name] = [dot < 0 ? undefined : named.get(twin.name.slice(0, dot)), twin.name.slice(dot + 1)];
    if (!home || !isCapitalised(name)) continue;
    for (const { offset, chunk } of home.syntax.chunks) {
      const effect = chunk.declarations.find((each) => each.kind === "effect" && each.name.text === name);
      if (effect?.kind !== "effect") continue;
      home.findings.push({ offset, finding: effectLikeModule(effect.name, twin.name, twin.source.file) });
      // The rest is still checked and verified, so their ids must differ meanwhile.
      twin.name += "'";
      break;
    }
  }
}

function cutCycle(component: Unit[]): void {
  const members = new Set(component);
  const first = component.reduce((a, b) => (b.source.file < a.source.file ? b : a));
  const cycle = shortestCycle(first, members);
  const [start] = cycle;
  if (!start) return;
  const steps = cycle.map(({ unit, item }) => ({
    module: unit.name,
    file: unit.source.file,
    line: new LineIndex(unit.source.text).position(item.offset + item.declaration.span.start).line,
  }));
  const { declaration, offset } = start.item;
  const removal = removalOf(first.source.text, declaration, offset);
  first.findings.push({ offset, finding: importCycle(declaration.module.span, steps, removal) });
  for (const item of component.flatMap(({ imports }) => imports)) {
    if (item.unit && members.has(item.unit)) item.unit = undefined;
  }
}

interface Step {
  unit: Unit;
  item: Import;
}

/** Breadth first, from `first` back to itself. Empty where there is no way back. */
function shortestCycle(first: Unit, members: Set<Unit>): Step[] {
  const reachedBy = new Map<Unit, Step | undefined>([[first, undefined]]);
  for (const unit of reachedBy.keys()) {
    for (const item of unit.imports) {
      if (item.unit === first) {
        const steps = [{ unit, item }];
        for (let step = reachedBy.get(unit); step; step = reachedBy.get(step.unit)) steps.push(step);
        return steps.reverse();
      }
      if (item.unit && members.has(item.unit) && !reachedBy.has(item.unit)) reachedBy.set(item.unit, { unit, item });
    }
  }
  return [];
}
