// From what a tool is asked about to the texts that it means.
import { basename, dirname, extname, resolve } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/nearest.ts";
import { inputDiagnostic } from "../diagnostics/wording/input.ts";
import type { DiskView } from "./disk-view.ts";
import { decodeGiven } from "./files/decode.ts";
import { EXTENSION, followLinks, isInside, statOf } from "./files/paths.ts";
import type { InputProblem } from "./files/problem.ts";
import { Refusal } from "./refusal.ts";
import type { Target } from "./snapshot.ts";
import { GIVEN_FILE, type Source, sourceAt } from "./source.ts";

/** There is a source or an error: never neither. */
export interface Targets {
  sources: Source[];
  diagnostics: Diagnostic[];
}

const MAX_PATH_LENGTH = 4096;

const found = (source: Source): Targets => ({ sources: [source], diagnostics: [] });
const failed = (file: string, problem: InputProblem): Targets => ({
  sources: [],
  diagnostics: [inputDiagnostic(file, problem)],
});

export function findTargets(view: DiskView, { path, source }: Target): Targets {
  if (!path) return source === undefined ? wholeProject(view) : givenText(view, source);
  const absolute = admit(view, path);
  const stats = statOf(absolute);
  const file = view.display(absolute);
  if (stats?.isDirectory()) {
    return source === undefined ? wholeFolder(view, absolute) : failed(file, { kind: "not-a-file", what: "folder" });
  }
  if (!absolute.endsWith(EXTENSION) && (stats ? stats.isFile() : source !== undefined)) {
    const renamed = absolute.slice(0, absolute.length - extname(absolute).length) + EXTENSION;
    return failed(file, {
      kind: "not-mortise",
      similar: statOf(renamed) || !stats ? view.display(renamed) : undefined,
    });
  }
  return source === undefined ? oneFile(view, absolute) : standIn(view, absolute, source);
}

function admit(view: DiskView, path: string): string {
  if (path.includes("\0") || path.length > MAX_PATH_LENGTH) {
    throw new Refusal(
      "`path` can't be a file's name. Send a .mort file or a folder there, and program text as `source`.",
    );
  }
  const absolute = resolve(view.root, path);
  if (!view.allows(absolute)) {
    const how = isInside(view.root, absolute) ? "leads through a symbolic link to somewhere outside" : "is outside";
    throw new Refusal(
      `\`${path}\` ${how} the project root, ${view.root}. Send a path inside it, or the text as \`source\`.`,
    );
  }
  if (isInside(view.root, absolute)) return absolute;
  // The root may have been named through a link, as /tmp is on macOS.
  const real = followLinks(absolute);
  return isInside(view.root, real) ? real : absolute;
}

function givenText(view: DiskView, source: string): Targets {
  const given = decodeGiven(source);
  if (given.problem) return failed(GIVEN_FILE, given.problem);
  return found({ file: GIVEN_FILE, text: given.text, project: view.projectOf(view.root), top: view.root });
}

function standIn(view: DiskView, path: string, source: string): Targets {
  const given = decodeGiven(source);
  if (given.problem) return failed(view.display(path), given.problem);
  const stored = view.read(path);
  return found(sourceAt(view, path, dirname(path), !stored.problem && stored.text === given.text ? stored : given));
}

function oneFile(view: DiskView, path: string): Targets {
  const file = view.read(path);
  if (!file.problem) return found(sourceAt(view, path, dirname(path), file));
  const isMissing = file.problem.kind === "not-found";
  return failed(view.display(path), isMissing ? { kind: "not-found", similar: similarPath(view, path) } : file.problem);
}

function wholeProject(view: DiskView): Targets {
  const project = view.projectOf(view.root);
  if (!project) return wholeFolder(view, view.root);
  const isEmpty = view.allows(project.sourceFolder) && !statOf(project.sourceFolder)?.isDirectory();
  const noSource = failed(view.display(project.sourceFolder), { kind: "no-source", isSourceFolder: true });
  return isEmpty ? noSource : wholeFolder(view, project.sourceFolder, noSource);
}

function wholeFolder(view: DiskView, folder: string, noSource?: Targets): Targets {
  const { files, problems } = view.walk(folder);
  if (files.length + problems.length === 0) {
    return noSource ?? failed(view.display(folder), { kind: "no-source", isSourceFolder: false });
  }
  const sources: Source[] = [];
  const diagnostics = problems.map(({ path, problem }) => inputDiagnostic(view.display(path), problem));
  for (const path of problems.some(({ problem }) => problem.kind === "too-many") ? [] : files) {
    const file = view.read(path);
    if (file.problem) diagnostics.push(inputDiagnostic(view.display(path), file.problem));
    else sources.push(sourceAt(view, path, folder, file));
  }
  return { sources, diagnostics };
}

/** A slip anywhere in the path, or the right name in the wrong folder. */
function similarPath(view: DiskView, path: string): string | undefined {
  let existing = dirname(path);
  while (!statOf(existing)?.isDirectory() && existing !== dirname(existing)) existing = dirname(existing);
  const project = view.projectOf(existing);
  // A mistyped absolute path is no reason to search the whole disk.
  if (!project && !isInside(view.root, existing) && existing !== dirname(path)) return undefined;
  const files = [...view.sample(existing), ...(project ? view.sample(project.sourceFolder) : [])];
  const byName = new Map<string, string>();
  const byPath = new Map<string, string>();
  const stem = (name: string) => name.replaceAll("\\", "/").replace(/\.\w*$/, "");
  for (const candidate of [...files, ...files.map((file) => dirname(file))].map((file) => view.display(file))) {
    if (!byPath.has(stem(candidate))) byPath.set(stem(candidate), candidate);
    if (!byName.has(basename(stem(candidate)))) byName.set(basename(stem(candidate)), candidate);
  }
  const wanted = stem(view.display(path));
  const name = byName.has(basename(wanted)) ? basename(wanted) : nearest(basename(wanted), byName.keys());
  return byPath.get(wanted) ?? (name && byName.get(name));
}
