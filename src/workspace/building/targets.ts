// What each target builds from, and writes.
import { mkdirSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Diagnostic, Site } from "../../diagnostics/diagnostic.ts";
import { buildRefusals, mainNotStarted } from "../../diagnostics/wording/build.ts";
import { canMakeExecutables, writeExecutable } from "../../emit/binary/executable.ts";
import { emitScript, starterOf } from "../../emit/binary/script.ts";
import { GENERATED, notice } from "../../emit/generated.ts";
import { emitModules, type ModuleBuild, type SourceOfModule } from "../../emit/module/index.ts";
import { type IntForm, stemOf } from "../../emit/module/spelling.ts";
import { emitPython } from "../../emit/python/index.ts";
import { componentsOf } from "../../tree/dependencies.ts";
import type { Definition, Program } from "../../tree/program.ts";
import { type Id, shortName } from "../../tree/types.ts";
import { EXTENSION, isInside } from "../files/paths.ts";
import { Refusal } from "../refusal.ts";
import { takesWords } from "../running/command.ts";
import { functionEntry, functionsOf } from "../running/entry.ts";
import type { Snapshot, SourceModule, Target } from "../snapshot.ts";
import type { Workspace } from "../workspace.ts";
import { exportsOf } from "./exports.ts";
import type { OutputFolder } from "./output.ts";

export interface BuildRequest extends Target {
  target?: "js" | "python" | "binary";
  out?: string;
  name?: string;
  function?: string;
  int?: IntForm;
  async?: string[];
  keep_checks?: boolean;
}

interface Setting {
  request: BuildRequest;
  snapshot: Snapshot;
  folder: OutputFolder;
  workspace: Workspace;
}

interface Job {
  roots: Definition[];
  write(
    proofs: { program: Program; proved: ReadonlySet<Id> },
    signal: AbortSignal,
  ): Promise<{ files: string[]; removed?: string[]; notes?: string[] } | { errors: Diagnostic[] }>;
}

const isOneFile = ({ path, source }: Target): boolean => source !== undefined || path?.endsWith(EXTENSION) === true;

/** A file's own name; for a whole project its package's or its folder's, unless `forProject` is given. */
function nameOf({ request, snapshot, workspace }: Setting, forProject?: string): string {
  const { name, path = "." } = request;
  if (name !== undefined && !/^(?!\.\.?$)[^/\\\p{Cc}]+$/u.test(name)) throw new Refusal(buildRefusals.badName(name));
  if (name !== undefined) return name;
  const project = workspace.project();
  const folder = resolve(workspace.root, path);
  const isWhole = request.path === undefined || isInside(folder, project?.sourceFolder ?? workspace.root);
  const given = isOneFile(request)
    ? (snapshot.targets[0] as SourceModule).name
    : isWhole
      ? (forProject ?? project?.manifest.package.name ?? basename(project?.root ?? workspace.root))
      : basename(folder);
  return given.replace(/[^\p{L}\p{M}\p{N}_]/gu, "_") || "main";
}

function sourcesOf({ snapshot, folder }: Setting): SourceOfModule[] {
  const all = [...snapshot.modules.values()].sort((a, b) => a.name.localeCompare(b.name, "en"));
  const importsOf = ({ memory }: SourceModule) =>
    all.filter((other) => [...memory.imports.values()].includes(other.memory));
  const byFile = new Map<string, string>();
  return componentsOf(all, importsOf)
    .flat()
    .map(({ name, file, text, absolutePath }) => {
      // Some file systems don't tell capitals from small letters.
      const twin = byFile.get(name.toLowerCase());
      if (twin) throw new Refusal(buildRefusals.sameFile(twin, file));
      byFile.set(name.toLowerCase(), file);
      const path = absolutePath ? relative(dirname(join(folder.path, stemOf(name))), absolutePath) : name + EXTENSION;
      const url = path.split(sep).map((part) => part.replace(/[%#?]/g, encodeURIComponent));
      return { name, file: isInside(sep, file) ? basename(file) : file, text, url: url.join("/") };
    });
}

function positionsIn(snapshot: Snapshot): ModuleBuild["positionOf"] {
  const lines = new Map([...snapshot.modules].map(([name, { text }]) => [name, text.split("\n")]));
  return (site) => {
    const { line = 0, column = 0 } = snapshot.locate(site) ?? {};
    const module = snapshot.program.get(site.definition)?.module ?? "";
    const text = lines.get(module)?.[line - 1];
    if (text === undefined) return undefined;
    // A diagnostic counts code points, and a source map UTF-16 units.
    const before = /[\uD800-\uDFFF]/.test(text) ? [...text].slice(0, column - 1).join("").length : column - 1;
    return { module, line, column: before };
  };
}

export function placesIn(snapshot: Snapshot): (site: Site) => string | undefined {
  return (site) => {
    const location = snapshot.locate(site);
    return location && `${location.file}:${location.line}`;
  };
}

function effectsNamed({ modules }: Snapshot, names: string[]): Id[] {
  const used = [...new Set(functionsOf(modules.values()).flatMap(({ effects }) => effects))];
  return names.flatMap((name) => {
    const meant = used.filter((id) => id === name || shortName(id) === name);
    if (meant.length === 0) throw new Refusal(buildRefusals.noEffect(name, used.map(shortName)));
    return meant;
  });
}

function js(setting: Setting): Job {
  const { request, snapshot, folder } = setting;
  const [name, modules] = [nameOf(setting, "mortise"), sourcesOf(setting)];
  const exports = exportsOf(snapshot, snapshot.modules.values());
  const options = { ints: request.int ?? "auto", asynchronous: effectsNamed(snapshot, request.async ?? []) };
  return {
    roots: exports,
    async write(proofs) {
      const files = emitModules({ ...proofs, ...options, exports, name, modules, positionOf: positionsIn(snapshot) });
      const text = `${JSON.stringify({ description: `${GENERATED}.`, type: "module" }, undefined, 2)}\n`;
      return folder.write(folder.wantsPackageFile() ? [...files, { name: "package.json", text }] : files);
    },
  };
}

function python(setting: Setting): Job {
  const { request, snapshot, folder } = setting;
  const name = nameOf(setting).replace(/(\.py)?$/, ".py");
  const roots = exportsOf(snapshot, snapshot.targets);
  const mains = functionsOf(snapshot.targets).filter((each) => each.name === "main");
  const main = mains.length === 1 && mains[0]?.params.length === 0 ? mains[0].id : undefined;
  const notes = mains.length > 0 && !main ? [mainNotStarted] : [];
  const source = isOneFile(request) ? basename((snapshot.targets[0] as SourceModule).file) : nameOf(setting);
  return {
    roots,
    async write({ program, proved }) {
      const output = emitPython(program, { exports: roots.map(({ id }) => id), main, proved, source });
      if ("findings" in output) {
        return { errors: output.findings.map(({ definition, finding }) => snapshot.diagnose(definition, finding)) };
      }
      return { ...folder.write([{ name, text: output.text.replace(/^(#!.*\n)?/, `$1# ${notice(source)}\n`) }]), notes };
    },
  };
}

function binary(setting: Setting): Job {
  const { request, snapshot, folder } = setting;
  const name = nameOf(setting);
  const path = folder.placeFor(process.platform === "win32" ? name.replace(/(\.exe)?$/i, ".exe") : name);
  const own = functionsOf(snapshot.targets).filter(({ typeParams }) => typeParams.length === 0);
  const entry = request.function ?? own.find((each) => each.name === "main")?.name;
  const main = entry === undefined ? undefined : functionEntry(snapshot, entry, "[]").definition;
  // A word that is meant for `main` mustn't start a function that its author kept private.
  const named = own.filter((each) => !main || !takesWords(main) || each.isPublic || each === main);
  const commands = request.function ? [] : named;
  if (!main && commands.length === 0) throw new Refusal(buildRefusals.nothingToRun);
  return {
    roots: [...commands, ...(main ? [main] : [])],
    async write(proofs, signal) {
      if (!(await canMakeExecutables())) throw new Refusal(buildRefusals.noExecutables(process.execPath));
      const script = emitScript({ ...proofs, commands, main, driver: "launch", placeOf: placesIn(snapshot) });
      folder.attempt(() => mkdirSync(folder.path, { recursive: true }));
      await writeExecutable(path, starterOf(script), signal).catch((error) => folder.fail(error));
      return { files: [folder.display(path)] };
    },
  };
}

export const TARGETS = { js, python, binary };
