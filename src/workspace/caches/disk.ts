// A project's `.mortise/cache/`: JSON values by key, one file each.
//
// Nothing depends on it. An entry opens with a signature over the compiler's build, the key and the value, made with a
// secret that is kept outside the project. So one that is damaged, misplaced, from another build, written by hand or
// brought along by a clone is a miss. A write that fails is dropped.
import { createHmac } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD } from "../../generated/version.ts";
import { statOf } from "../files/paths.ts";
import { readBytes } from "../files/read.ts";
import { writeAtomically } from "../files/write.ts";
import { MANIFEST_NAME } from "../manifest.ts";
import { signingSecret } from "./secret.ts";

const HOUR_MS = 3_600_000;
const DIGEST_LENGTH = 64;
/** Pruning deletes nothing but entries and the temporary files of interrupted writes. */
const OWN_FILE = /^([0-9a-f]{64}|\.[0-9a-f-]{36}\.tmp)$/;

const DEFAULT_LIMITS = { bytes: 128 * 1024 * 1024, entries: 20_000, ageMs: 30 * 24 * HOUR_MS };

const digest = (key: string, content: Buffer | string = "") =>
  createHmac("sha256", signingSecret())
    .update(JSON.stringify([BUILD, key]))
    .update(content)
    .digest("hex");

export class DiskCache {
  readonly projectRoot: string | undefined;
  private readonly limits: typeof DEFAULT_LIMITS;

  /** Without a project, it stores nothing. */
  constructor(projectRoot: string | undefined, limits = DEFAULT_LIMITS) {
    this.projectRoot = projectRoot;
    this.limits = limits;
  }

  /** What `set` stored under this key with this build. Start a key with its kind, such as `verdict:`. */
  get<Value>(key: string): Value | undefined {
    try {
      const folder = this.folder(false);
      const bytes = folder && readBytes(join(folder, digest(key)), this.limits.bytes);
      if (!Buffer.isBuffer(bytes)) return undefined;
      const json = bytes.subarray(DIGEST_LENGTH);
      return bytes.toString("latin1", 0, DIGEST_LENGTH) === digest(key, json) ? JSON.parse(json.toString()) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The value must be plain JSON. */
  set(key: string, value: unknown): void {
    try {
      const folder = this.folder(true);
      if (!folder) return;
      const json = JSON.stringify(value);
      writeAtomically(join(folder, digest(key)), digest(key, json) + json);
      const stamp = join(folder, "pruned");
      if (Date.now() - (statOf(stamp)?.mtimeMs ?? 0) < HOUR_MS) return;
      writeAtomically(stamp, "");
      this.prune(folder);
    } catch {
      // A full or read-only disk only makes the next call slower.
    }
  }

  /** Undefined also where it is a link, which could lead writes and deletions out of the project. */
  private folder(create: boolean): string | undefined {
    if (!this.projectRoot || (create && !existsSync(join(this.projectRoot, MANIFEST_NAME)))) return undefined;
    const home = join(this.projectRoot, ".mortise");
    const cache = join(home, "cache");
    for (const folder of [home, cache]) {
      if (create && !existsSync(folder)) mkdirSync(folder, { recursive: true });
      if (!lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    }
    const ignore = join(home, ".gitignore");
    if (create && !existsSync(ignore)) writeFileSync(ignore, "*\n", { flag: "wx" });
    return cache;
  }

  /** Keeps the newest entries that fit. */
  private prune(folder: string): void {
    const entries = readdirSync(folder)
      .filter((name) => OWN_FILE.test(name))
      .flatMap((name) => {
        const stats = statOf(join(folder, name));
        return stats?.isFile() ? [{ name, size: stats.size, age: Date.now() - stats.mtimeMs }] : [];
      })
      .sort((a, b) => a.age - b.age);
    let bytes = 0;
    for (const [index, { name, size, age }] of entries.entries()) {
      bytes += size;
      const fits = index < this.limits.entries && bytes <= this.limits.bytes && age <= this.limits.ageMs;
      if (!fits) rmSync(join(folder, name), { force: true });
    }
  }
}
