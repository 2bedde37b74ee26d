// The driver: find the files, parse them, follow their imports, check each module after those that it imports.
import { libraryDefinitions } from "../check/check.ts";
import type { CheckedModule } from "../check/module.ts";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.ts";
import { LineIndex, sortDiagnostics, toDiagnostic } from "../diagnostics/positions.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import type { Definition, Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { CheckCache, type CheckedGraph } from "./caches/checked.ts";
import { SyntaxCache } from "./caches/syntax.ts";
import { DeferredWrites } from "./caches/writes.ts";
import type { DiskView } from "./disk-view.ts";
import { buildGraph, type Unit } from "./module-graph.ts";
import type { ParsedTarget, Snapshot, SourceFile, SourceModule, Target } from "./snapshot.ts";
import { keyOf, type Source } from "./source.ts";
import { findTargets, type Targets } from "./targets.ts";

/** What a snapshot that differs only in memory is made from. */
interface Basis {
  view: DiskView;
  targets: Targets;
  replaced: ReadonlyMap<string, string>;
  previous?: CheckedGraph;
}

export class Loader {
  private readonly writes = new DeferredWrites();
  private readonly syntax = new SyntaxCache(this.writes);
  private readonly checks = new CheckCache(this.writes);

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
    this.writes.flush();
  }

  private snapshot(basis: Basis): Snapshot {
    const { view, targets, replaced } = basis;
    const graph = buildGraph(view, targets.sources, (original) => {
      const text = replaced.get(keyOf(original));
      const source = text === undefined || text === original.text ? original : { ...original, text, bytes: undefined };
      return { source, syntax: this.syntax.parse(source) };
    });
    const checked = this.checks.check(graph, basis.previous);
    const modules = new Map(graph.ordered.map((unit, index) => [unit.name, moduleOf(unit, checked, index)]));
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
}

function moduleOf(unit: Unit, graph: CheckedGraph, index: number): SourceModule {
  const checked = (): CheckedModule => {
    const result = graph.results().get(keyOf(unit.source));
    if (!result) throw new Error(`the module ${unit.name} wasn't checked`);
    return result.module;
  };
  return {
    ...fileOf(unit.source, unit.syntax),
    name: unit.name,
    findings: [...unit.findings, ...(graph.findings[index] ?? [])],
    spell: (id, variant) => checked().spell(id, variant),
    get definitions() {
      return checked().definitions;
    },
    get memory() {
      return checked().memory;
    },
  };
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
