// The disk as one call sees it: each file and manifest is read once, so that a snapshot agrees with itself.
import { join, resolve } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { inputDiagnostic } from "../diagnostics/wording/input.ts";
import type { BoundedCache } from "./caches/bounded.ts";
import { displayPath, followLinks, isInside } from "./files/paths.ts";
import { type ReadResult, readTextFile, type TextFile } from "./files/read.ts";
import { type Walk, walkSources } from "./files/walk.ts";
import { defaultManifest, findProjectRoot, MANIFEST_NAME } from "./manifest.ts";
import { type CheckedManifest, checkManifest } from "./manifest-check.ts";

export interface Project extends CheckedManifest {
  root: string;
  sourceFolder: string;
}

function remember<Value>(known: Map<string, Value>, key: string, compute: () => Value): Value {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

export class DiskView {
  /** Has no links in it. */
  readonly root: string;
  private readonly boundary: string | undefined;
  private readonly earlier: BoundedCache<TextFile>;
  private readonly files = new Map<string, ReadResult>();
  private readonly projectRoots = new Map<string, { root?: string }>();
  private readonly projects = new Map<string, Project>();
  private readonly walks = new Map<string, Walk>();
  /** Paths known to stay inside the boundary. */
  private readonly cleared = new Set<string>();

  /** `earlier` holds what other calls read, which spares decoding the bytes that are still the same. */
  constructor(root: string, confined: boolean, earlier: BoundedCache<TextFile>) {
    this.root = root;
    this.boundary = confined ? root : undefined;
    this.earlier = earlier;
  }

  display(path: string): string {
    return displayPath(this.root, path);
  }

  allows(path: string): boolean {
    return !this.boundary || this.cleared.has(path) || isInside(this.boundary, followLinks(path));
  }

  read(path: string): ReadResult {
    return remember(this.files, path, (): ReadResult => {
      if (!this.allows(path)) return { problem: { kind: "outside-root" } };
      const file = readTextFile(path, this.earlier.get(path));
      if (!file.problem) this.earlier.set(path, file, file.bytes.length + path.length);
      return file;
    });
  }

  exists(path: string): boolean {
    return this.read(path).problem?.kind !== "not-found";
  }

  walk(folder: string): Walk {
    const walk = this.walkUpTo(folder);
    for (const file of walk.files) this.cleared.add(file);
    return walk;
  }

  /** Some of the source files under a folder, found quickly, for a did-you-mean. */
  sample(folder: string): string[] {
    return remember(this.walks, folder, () => this.walkUpTo(folder, 5000)).files;
  }

  /** The project that a folder belongs to. */
  projectOf(folder: string): Project | undefined {
    const { root } = remember(this.projectRoots, folder, () => ({ root: findProjectRoot(folder, this.boundary) }));
    return root === undefined ? undefined : remember(this.projects, root, () => this.readProject(root));
  }

  /** Of every manifest that was read. */
  manifestDiagnostics(): Diagnostic[] {
    return [...this.projects.values()].flatMap((project) => project.diagnostics);
  }

  private walkUpTo(folder: string, limit?: number): Walk {
    if (this.allows(folder)) return walkSources(folder, { boundary: this.boundary, limit });
    return { files: [], problems: [{ path: folder, problem: { kind: "outside-root" } }] };
  }

  private readProject(root: string): Project {
    const path = join(root, MANIFEST_NAME);
    const file = this.read(path);
    const checked = file.problem
      ? { manifest: defaultManifest(), diagnostics: [inputDiagnostic(this.display(path), file.problem)] }
      : checkManifest(this.display(path), file.text);
    return { ...checked, root, sourceFolder: resolve(root, checked.manifest.package.source) };
  }
}
