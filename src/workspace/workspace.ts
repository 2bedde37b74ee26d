import { resolve } from "node:path";
import { BoundedCache } from "./caches/bounded.ts";
import { DiskCache } from "./caches/disk.ts";
import { DiskView, type Project } from "./disk-view.ts";
import { followLinks } from "./files/paths.ts";
import type { TextFile } from "./files/read.ts";
import { saveText } from "./files/save.ts";
import { workerScript } from "./installation.ts";
import { Loader } from "./load.ts";
import { defaultManifest, findProjectRoot, type Manifest } from "./manifest.ts";
import { Refusal } from "./refusal.ts";
import type { ParsedTarget, Snapshot, SourceFile, Target } from "./snapshot.ts";
import { type PoolOptions, WorkerPool } from "./workers/pool.ts";

export interface WorkspaceOptions {
  /** For a server: no path, import or manifest may lie outside the root, by a symbolic link either. */
  confined?: boolean;
  /** What the owner grants on the server's command line, on top of the manifest's grants. */
  effects?: string[];
  /** The same for folders, which are absolute. */
  folders?: string[];
  /** The owner's limits from there, in place of the manifest's. */
  limits?: Manifest["limits"];
}

const REMEMBERED_FILE_BYTES = 32 * 1024 * 1024;

/** A folder that paths are relative to, with its caches and workers. One lives as long as a server or a command does. */
export class Workspace {
  readonly root: string;
  private readonly confined: boolean;
  private readonly owner: Pick<WorkspaceOptions, "effects" | "folders" | "limits">;
  private readonly files = new BoundedCache<TextFile>(REMEMBERED_FILE_BYTES);
  private readonly loader = new Loader();
  private readonly pools = new Map<string, WorkerPool<unknown, unknown, unknown>>();

  constructor(root: string, { confined = false, ...owner }: WorkspaceOptions = {}) {
    this.root = followLinks(resolve(root));
    this.confined = confined;
    this.owner = owner;
  }

  /** Reads the files as they are now. Throws a `Refusal` for a path outside a confined root. */
  load(target: Target): Snapshot {
    return this.loader.load(this.view(), target);
  }

  /** Like `load`, but stops at the syntax. */
  parse(target: Target): ParsedTarget {
    return this.loader.parse(this.view(), target);
  }

  /** The project that the root belongs to, with its manifest as it is now. */
  project(): Project | undefined {
    return this.view().projectOf(this.root);
  }

  /** The owner's settings as they are now: the root's, never a nested project's. */
  manifest(): Manifest {
    const manifest = this.project()?.manifest ?? defaultManifest();
    const effects = [...manifest.grants.effects, ...(this.owner.effects ?? [])];
    const folders = [...manifest.grants.folders, ...(this.owner.folders ?? [])];
    return {
      ...manifest,
      grants: { ...manifest.grants, effects, folders },
      limits: { ...manifest.limits, ...this.owner.limits },
    };
  }

  /** Whether a path may be read or written. */
  allows(path: string): boolean {
    return this.view().allows(path);
  }

  /** Stores nothing where the root is in no project. */
  get cache(): DiskCache {
    return new DiskCache(findProjectRoot(this.root, this.confined ? this.root : undefined));
  }

  /**
   * Replaces a file's text atomically, keeping its encoding, mode and line ends. Throws a `Refusal` unless the file
   * is still what was loaded.
   */
  save({ file, absolutePath, bytes }: SourceFile, text: string): void {
    if (!absolutePath) throw new Refusal("There is no file to write to. Send `path`, without `source`.");
    if (!bytes) {
      throw new Refusal(
        `Nothing was written: ${file} doesn't hold that \`source\`. Save it, then send \`path\` alone.`,
      );
    }
    if (!this.view().allows(absolutePath))
      throw new Refusal(`Nothing was written: ${file} leads out of the project root.`);
    saveText(file, followLinks(absolutePath), bytes, text);
  }

  /** The workers that run `NAME.worker.ts`. The same name and options give the same pool. */
  pool<Job, Result, Note = never>(name: string, options: PoolOptions = {}): WorkerPool<Job, Result, Note> {
    const key = JSON.stringify([name, options]);
    const pool = this.pools.get(key) ?? new WorkerPool(workerScript(name), options);
    this.pools.set(key, pool);
    return pool as WorkerPool<Job, Result, Note>;
  }

  /** Writes the disk cache and stops the workers. */
  async close(): Promise<void> {
    this.loader.flush();
    await Promise.all([...this.pools.values()].map((pool) => pool.close()));
  }

  private view(): DiskView {
    return new DiskView(this.root, this.confined, this.files);
  }
}
