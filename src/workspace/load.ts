// The driver: find the files, parse them, follow their imports, check each module after those that it imports.
import { checkModule, libraryDefinitions } from "../check/check.ts";
import type { CheckedModule } from "../check/module.ts";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.ts";
import { LineIndex, sortDiagnostics, toDiagnostic } from "../diagnostics/positions.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import type { Definition, Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { BoundedCache } from "./caches/bounded.ts";
import { SyntaxCache } from "./caches/syntax.ts";
import type { DiskView } from "./disk-view.ts";
import { buildGraph, importedName, type Unit } from "./module-graph.ts";
import type { ParsedTarget, Snapshot, SourceFile, SourceModule, Target } from "./snapshot.ts";
import { keyOf, type Source } from "./source.ts";
import { findTargets, type Targets } from "./targets.ts";

/** In characters of source. */
const CAPACITY = 6_000_000;

/** A checked module with all that it was made from. */
interface Checked {
  syntax: ParsedFile;
  imports: ReadonlyMap<string, CheckedModule | undefined>;
  module: CheckedModule;
}

/** What a snapshot that differs only in memory is made from. */
interface Basis {
  view: DiskView;
  targets: Targets;
  replaced: ReadonlyMap<string, string>;
  /** Absent at first, when the loader's own memory serves. */
  previous?: ReadonlyMap<string, Checked>;
}

export class Loader {
  private readonly syntax = new SyntaxCache();
  private readonly checked = new BoundedCache<Checked>(CAPACITY);

  load(view: DiskView, target: Target): Snapshot {
    return this.snapshot({ view, targets: findTargets(view, target), replaced: new Map() });
  }

  parse(view: DiskView, target: Target): ParsedTarget {
    const targets = findTargets(view, target);
    const files = targets.sources.map((source) => fileOf(source, this.syntax.parse(source)));
    const findings = files.flatMap((file) =>
      diagnosticsOf(
        file,
        file.syntax.chunks.flatMap(({ offset, chunk }) => chunk.findings.map((finding) => ({ offset, finding }))),
      ),
    );
    return { files, diagnostics: sortDiagnostics([...inputDiagnostics(view, targets.diagnostics), ...findings]) };
  }

  flush(): void {
    this.syntax.flush();
  }

  private snapshot(basis: Basis): Snapshot {
    const { view, targets, replaced } = basis;
    const graph = buildGraph(view, targets.sources, (original) => {
      const text = replaced.get(keyOf(original));
      const source = text === undefined || text === original.text ? original : { ...original, text, bytes: undefined };
      return { source, syntax: this.syntax.parse(source) };
    });
    const checked = new Map<string, Checked>();
    const modules = new Map<string, SourceModule>();
    for (const unit of graph.ordered) {
      const { module } = this.check(unit, checked, basis.previous);
      const findings = [...unit.findings, ...module.findings];
      modules.set(unit.name, { ...module, ...fileOf(unit.source, unit.syntax), findings });
    }
    const diagnostics = [
      ...inputDiagnostics(view, [...targets.diagnostics, ...graph.diagnostics]),
      ...[...modules.values()].flatMap((module) => diagnosticsOf(module, module.findings)),
    ];
    const withText: Snapshot["withText"] = (module, text) =>
      this.snapshot({ ...basis, replaced: new Map(replaced).set(keyOf(module), text), previous: checked });
    return assemble(
      graph.targets.flatMap(({ name }) => modules.get(name) ?? []),
      modules,
      diagnostics,
      withText,
    );
  }

  private check(unit: Unit, done: Map<string, Checked>, previous?: ReadonlyMap<string, Checked>): Checked {
    const { name, source, syntax } = unit;
    const imports = new Map(
      unit.imports.map(({ declaration, unit }) => [
        importedName(declaration),
        unit && done.get(keyOf(unit.source))?.module,
      ]),
    );
    const known = (previous ?? this.checked).get(keyOf(source));
    const last = known?.module.name === name ? known : undefined;
    const isCurrent =
      last?.syntax === syntax && [...imports].every(([name, module]) => last.imports.get(name) === module);
    const checked =
      last && isCurrent ? last : { syntax, imports, module: checkModule(name, syntax, imports, last?.module) };
    // What is only tried in memory must not push out what the next call will need.
    if (!previous) this.checked.set(keyOf(source), checked, source.text.length + keyOf(source).length);
    done.set(keyOf(source), checked);
    return checked;
  }
}

const fileOf = ({ file, absolutePath, text, bytes }: Source, syntax: ParsedFile): SourceFile => ({
  file,
  absolutePath,
  text,
  bytes,
  syntax,
});

/** A file is reported once, and a broken manifest isn't blamed again for the source folder that it failed to name. */
function inputDiagnostics(view: DiskView, ofFiles: Diagnostic[]): Diagnostic[] {
  const ofManifests = view.manifestDiagnostics();
  const kept = ofManifests.some(isError) ? ofFiles.filter(({ code }) => code !== "input/no-source") : ofFiles;
  return [...ofManifests, ...new Map(kept.map((diagnostic) => [diagnostic.file, diagnostic])).values()];
}

const lineIndexes = new WeakMap<ParsedFile, LineIndex>();

export function linesOf({ syntax, text }: SourceFile): LineIndex {
  const lines = lineIndexes.get(syntax) ?? new LineIndex(text);
  lineIndexes.set(syntax, lines);
  return lines;
}

const diagnosticsOf = (file: SourceFile, findings: CheckedModule["findings"]): Diagnostic[] =>
  findings.map(({ offset, finding }) => toDiagnostic(finding, file.file, linesOf(file), offset));

function assemble(
  targets: SourceModule[],
  modules: ReadonlyMap<string, SourceModule>,
  diagnostics: Diagnostic[],
  withText: Snapshot["withText"],
): Snapshot {
  let places: Map<Id, { module: SourceModule; offset: number; definition: Definition }> | undefined;
  let program: Program | undefined;
  const placed = () =>
    (places ??= new Map(
      [...modules.values()].flatMap((module) =>
        module.definitions.map((entry) => [entry.definition.id, { module, ...entry }]),
      ),
    ));
  return {
    targets,
    modules,
    diagnostics: sortDiagnostics(diagnostics),
    withText,
    get program() {
      program ??= new Map([
        ...libraryDefinitions(),
        ...[...placed()].map(([id, { definition }]) => [id, definition] as const),
      ]);
      return program;
    },
    locate({ definition, span }) {
      const place = placed().get(definition);
      return place && { file: place.module.file, ...linesOf(place.module).range(span, place.offset) };
    },
    diagnose(definition, finding) {
      const place = placed().get(definition);
      if (!place) throw new Error(`no module of the snapshot defines ${definition}`);
      return toDiagnostic(finding, place.module.file, linesOf(place.module), place.offset);
    },
  };
}
