// A program as ES modules: for each Mortise module its code, declarations and source map, and one runtime for all.
import { addMapping, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type { Site } from "../../diagnostics/diagnostic.ts";
import { isLibraryId } from "../../tree/types.ts";
import { GENERATED, type GeneratedFile, notice, RUNTIME_SUFFIX, serving } from "../generated.ts";
import { Boundary } from "./boundary.ts";
import { emitterFor, originalId } from "./compilation.ts";
import { COMMON_CLASSES, Declarations, RUNTIME_DECLARATIONS } from "./declarations.ts";
import { piecesFor, runtimeName } from "./runtime.ts";
import { braced, exportName, renamed, specifier, stemOf } from "./spelling.ts";
import { type Declaration, declarationsIn, shareOut } from "./split.ts";
import { crossingTypes, definitionsWithin, isError, type Surface, type TypeDefinition } from "./surface.ts";

export interface SourceOfModule {
  name: string;
  /** As a person knows it. */
  file: string;
  /** As a URL, from the folder that the module's own files go to. */
  url: string;
  text: string;
}

export interface ModuleBuild extends Surface {
  /** Names the runtime's file. */
  name: string;
  /** Each after those that it imports. */
  modules: SourceOfModule[];
  /** The line counts from 1, and the column from 0 in UTF-16 units. Undefined in the library. */
  positionOf(site: Site): { module: string; line: number; column: number } | undefined;
}

/** What a module's users can import. */
interface Face {
  source: SourceOfModule;
  /** The top-level name behind each. */
  values: Map<string, string>;
  declarations: string;
}

function faceOf(source: SourceOfModule, build: ModuleBuild, all: TypeDefinition[], boundary: Boundary): Face {
  const exports = build.exports.filter(({ module }) => module === source.name);
  const functions = exports.filter((each) => each.kind === "function");
  const own = all.filter(({ id, module }) => module === source.name && !isLibraryId(id));
  const roots = [...functions, ...own].flatMap((each) => crossingTypes(build.program, each));
  const mentioned = definitionsWithin(build.program, roots);
  const types = [...own, ...mentioned.filter(({ id }) => isLibraryId(id))];
  const taken = new Set(["Int", ...[...functions, ...own].map(({ name }) => exportName(name))]);

  const values = new Map(functions.map((each) => [exportName(each.name), boundary.exposed(each)]));
  const passedOn = new Map<string, string[]>();
  const passOn = (name: string, file: string) => passedOn.set(file, [...(passedOn.get(file) ?? []), name]);
  // The errors of other modules come along, so that one import is enough to call a function and catch what it throws.
  for (const { id, name, module } of [...new Set([...types, ...mentioned])].filter(isError)) {
    const isOwn = module === source.name && !isLibraryId(id);
    if (!isOwn && taken.has(exportName(name))) continue;
    taken.add(exportName(name));
    values.set(exportName(name), boundary.errorClass(id));
    if (!isOwn && !isLibraryId(id)) passOn(exportName(name), `${stemOf(module)}.js`);
  }
  const runtimeFile = build.name + RUNTIME_SUFFIX;
  for (const name of COMMON_CLASSES.filter((each) => !taken.has(each))) {
    values.set(name, boundary.commonClass(name));
    passOn(name, runtimeFile);
  }
  const declarations = new Declarations(build, boundary, source.name, types, functions).text(runtimeFile, passedOn);
  return { source, values, declarations };
}

/** The text of a module's file, with its source map. */
function moduleFiles(build: ModuleBuild, face: Face, imports: string[], body: Declaration[], exports: string[]) {
  const stem = stemOf(face.source.name);
  const file = `${stem.slice(stem.lastIndexOf("/") + 1)}.js`;
  const map = new GenMapping({ file });
  setSourceContent(map, face.source.url, face.source.text);
  const lines = [`// ${notice(face.source.file)}`, ...imports.flatMap((text) => text.split("\n"))];
  for (const declaration of body) {
    lines.push("");
    // Without a mark of its own, code that has no source would count as the end of the function above it.
    addMapping(map, { generated: { line: lines.length + 1, column: 0 } });
    for (const { line, column, site } of declaration.mappings) {
      const { module, ...original } = build.positionOf({ ...site, definition: originalId(site.definition) }) ?? {};
      const generated = { line: lines.length + line + 1, column };
      if (module === face.source.name && "line" in original)
        addMapping(map, { generated, source: face.source.url, original });
    }
    for (const text of declaration.lines) lines.push(text);
  }
  lines.push("", ...exports, `//# sourceMappingURL=${encodeURI(file)}.map`);
  return [
    { name: `${stem}.js`, text: `${lines.join("\n")}\n` },
    { name: `${stem}.d.ts`, text: `// ${notice(face.source.file)}\n${face.declarations}` },
    { name: `${stem}.js.map`, text: `${JSON.stringify({ x_generator: GENERATED, ...toEncodedMap(map) })}\n` },
  ];
}

/** The names that a file mentions and doesn't declare. */
function neededBy(body: Declaration[], exported: string[]): Set<string> {
  const names = new Set([...exported, ...body.flatMap(({ mentions }) => [...mentions])]);
  for (const { name } of body) names.delete(name);
  return names;
}

export function emitModules(build: ModuleBuild): GeneratedFile[] {
  const emitter = emitterFor(build);
  const boundary = new Boundary(build, emitter);
  const crossing = build.exports.flatMap((each) => crossingTypes(build.program, each));
  const types = definitionsWithin(build.program, crossing).sort((a, b) => a.id.localeCompare(b.id, "en"));
  const faces = build.modules.map((source) => faceOf(source, build, types, boundary));

  const emitted = emitter.finish();
  const moduleOf = ({ definition }: Site) =>
    isLibraryId(definition) ? undefined : build.program.get(originalId(definition))?.module;
  const code = [emitted.code, ...boundary.declarations].join("\n");
  const roots = new Map(faces.map(({ source, values }) => [source.name, [...values.values()]]));
  const bodies = shareOut(declarationsIn({ ...emitted, code }, moduleOf), roots);
  const needs = new Map([...bodies].map(([module, body]) => [module, neededBy(body, roots.get(module) ?? [])]));

  const runtimeFile = build.name + RUNTIME_SUFFIX;
  const fromRuntime = new Set<string>();
  const files = faces.flatMap((face) => {
    const module = face.source.name;
    const needed = needs.get(module) ?? new Set();
    const importing = (names: string[], file: string) =>
      names.length > 0 ? [`import ${braced(names)} from ${specifier(module, file)};`] : [];
    const used = [...emitted.imports, ...boundary.imports.values()].filter(({ as }) => needed.has(as));
    for (const each of used) fromRuntime.add(runtimeName(each));
    const imports = [
      ...importing(used.map((each) => renamed(runtimeName(each), each.as)).sort(), runtimeFile),
      ...[...bodies].flatMap(([other, body]) =>
        importing(
          body.filter(({ name }) => needed.has(name)).map(({ name }) => `$${name} as ${name}`),
          `${stemOf(other)}.js`,
        ),
      ),
    ];
    const body = bodies.get(module) ?? [];
    const shared = body.filter(({ name }) => [...needs.values()].some((names) => names.has(name)));
    const exports = [
      `export ${braced([...face.values].map(([name, value]) => renamed(value, name)))};`,
      ...(shared.length > 0
        ? [
            "// For the other modules of this build only.",
            `export ${braced(shared.map(({ name }) => `${name} as $${name}`))};`,
          ]
        : []),
    ];
    return moduleFiles(build, face, imports, body, exports);
  });

  const head = `// ${GENERATED}: the part of its runtime that these modules use.`;
  const declarations = { name: runtimeFile.replace(/\.js$/, ".d.ts"), text: `${head}\n\n${RUNTIME_DECLARATIONS}` };
  const names = [...fromRuntime].sort();
  const text = [
    `${head}\n${serving(files.map(({ name }) => name))}`,
    ...piecesFor(names).map((piece) => piece.code),
    `export ${braced(names)};\n`,
  ];
  return [...files, { name: runtimeFile, text: text.join("\n\n") }, declarations];
}
