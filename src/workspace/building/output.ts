// Writes what was built. Nothing is written unless all of it may be, and no file is replaced or removed unless it says
// itself that Mortise generated it.
import { lstatSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { buildRefusals } from "../../diagnostics/wording/build.ts";
import { GENERATED, type GeneratedFile, RUNTIME_SUFFIX, servedBy } from "../../emit/generated.ts";
import { displayPath, isInside, statOf } from "../files/paths.ts";
import { reasonOf } from "../files/problem.ts";
import { writeAtomically } from "../files/write.ts";
import { Refusal } from "../refusal.ts";
import type { Workspace } from "../workspace.ts";

/** A text file says it at its start, and an executable wherever its script lies. */
const HEAD_BYTES = 200;

function generatedContent(path: string): Buffer | undefined {
  if (!statOf(path)?.isFile() || lstatSync(path).isSymbolicLink()) return undefined;
  const content = readFileSync(path);
  const head = content.subarray(0, HEAD_BYTES);
  return (head.includes(0) ? content : head).includes(GENERATED) ? content : undefined;
}

export class OutputFolder {
  readonly path: string;

  /** Throws a `Refusal` unless it is a folder that may be written to, or can become one. */
  constructor(
    private readonly workspace: Workspace,
    given: string,
  ) {
    if (given.includes("\0")) throw new Refusal(buildRefusals.noName);
    this.path = resolve(workspace.root, given);
    this.admit(this.path);
    if (statOf(this.path)?.isDirectory() === false) throw new Refusal(buildRefusals.notAFolder(given));
  }

  display(path: string): string {
    return displayPath(this.workspace.root, path);
  }

  /** Where a file may be put. Throws a `Refusal` if something else has that place. */
  placeFor(name: string): string {
    const path = join(this.path, name);
    this.admit(path);
    return this.attempt(() => {
      const isTaken = lstatSync(path, { throwIfNoEntry: false }) && !generatedContent(path);
      if (isTaken) throw new Refusal(buildRefusals.notOurs(this.display(path)));
      return path;
    });
  }

  /** Gives the files that it wrote, and those of earlier builds that it removed. */
  write(files: GeneratedFile[]): { files: string[]; removed: string[] } {
    const places = files.map(({ name, text }) => ({ path: this.placeFor(name), text }));
    return this.attempt(() => {
      const stale = this.staleAfter(files.map(({ name }) => name));
      for (const { path, text } of places) {
        mkdirSync(dirname(path), { recursive: true });
        // A file that is rewritten unchanged would wake whatever watches it.
        if (generatedContent(path)?.toString() !== text) writeAtomically(path, text);
      }
      for (const path of stale) this.remove(path);
      return { files: places.map(({ path }) => this.display(path)), removed: stale.map((path) => this.display(path)) };
    });
  }

  /**
   * Node takes a `.js` file for an ES module by the nearest package.json. One of ours would change that for every file
   * in the folder, so it is added only to a folder that is new, or has one already.
   */
  wantsPackageFile(): boolean {
    if (generatedContent(join(this.path, "package.json"))) return true;
    if (statOf(this.path) && this.attempt(() => readdirSync(this.path)).length > 0) return false;
    let folder = this.path;
    while (!statOf(join(folder, "package.json"))?.isFile() && dirname(folder) !== folder) folder = dirname(folder);
    const nearest = join(folder, "package.json");
    if (!statOf(nearest) || !this.workspace.allows(nearest)) return true;
    return !/"type"\s*:\s*"module"/.test(this.attempt(() => readFileSync(nearest, "utf8")));
  }

  attempt<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Throws a system's refusal as ours, and any other error as it is. */
  fail(error: unknown): never {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new Refusal(buildRefusals.unwritable(this.display(this.path), reasonOf(error)));
  }

  private admit(path: string): void {
    if (!this.workspace.allows(path)) throw new Refusal(buildRefusals.outsideRoot(path, this.workspace.root));
  }

  /**
   * Each build's runtime lists that build's files. An earlier build of the same name is replaced. One of another name
   * can stay if the two share no file, and can go if all of its modules are built again; else it would be left broken.
   */
  private staleAfter(names: string[]): string[] {
    const isRuntime = (name: string) => name.endsWith(RUNTIME_SUFFIX);
    if (!names.some(isRuntime) || !statOf(this.path)) return [];
    const earlier = readdirSync(this.path)
      .filter(isRuntime)
      .flatMap((runtime) => {
        const listed = servedBy(generatedContent(join(this.path, runtime))?.toString() ?? "");
        const left = listed.filter((name) => !names.includes(name));
        if (names.includes(runtime)) return left;
        if (left.length === listed.length) return [];
        if (left.length === 0) return [runtime, runtime.replace(/\.js$/, ".d.ts")];
        const shared = listed.find((name) => names.includes(name)) ?? "";
        throw new Refusal(buildRefusals.overlaps(this.display(join(this.path, shared)), runtime));
      });
    return earlier
      .map((name) => resolve(this.path, name))
      .filter((path) => isInside(this.path, path) && this.workspace.allows(path) && generatedContent(path));
  }

  private remove(path: string): void {
    rmSync(path);
    for (
      let folder = dirname(path);
      folder !== this.path && readdirSync(folder).length === 0;
      folder = dirname(folder)
    ) {
      rmdirSync(folder);
    }
  }
}
