// mortise.toml: what it holds and where it is. Hooks import this file, so it loads neither zod nor the compiler;
// the full validation, with diagnostics, is in manifest-check.ts.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parse } from "smol-toml";
import { readTextFile } from "./files/read.ts";

export const MANIFEST_NAME = "mortise.toml";
export const DEFAULT_SOURCE_FOLDER = "src";

/** The keys are those of the file. */
export interface Manifest {
  /** `source` is the source folder, relative to the project. */
  package: { name?: string; version?: string; source: string };
  /** What a `run` over MCP may be allowed. Folders are relative to the project. */
  grants: { effects: string[]; folders: string[]; hosts: string[] };
  /** The owner's limits for `run`, in place of the built-in ones. */
  limits: {
    timeout_ms?: number;
    max_steps?: number;
    memory_mb?: number;
    max_depth?: number;
    max_output_bytes?: number;
  };
  /** For the PreToolUse hook: globs, relative to the project, that widen and narrow the source folder. */
  enforce: { enabled: boolean; include: string[]; exclude: string[] };
}

/** What holds where there is no manifest, or none that can be read. It grants nothing. */
export const defaultManifest = (): Manifest => ({
  package: { source: DEFAULT_SOURCE_FOLDER },
  grants: { effects: [], folders: [], hosts: [] },
  limits: {},
  enforce: { enabled: true, include: [], exclude: [] },
});

/** The nearest folder with a manifest, from `folder` upwards, and no higher than `ceiling`. */
export function findProjectRoot(folder: string, ceiling?: string): string | undefined {
  for (let current = resolve(folder); ; current = dirname(current)) {
    if (existsSync(join(current, MANIFEST_NAME))) return current;
    if (current === ceiling || current === dirname(current)) return undefined;
  }
}

export type HookSettings = Manifest["enforce"] & { source: string };

/**
 * What a hook needs, read without validation: a value of the wrong type counts as absent.
 * Undefined where the manifest is missing or isn't TOML, since nobody can tell then what its owner wants.
 */
export function readHookSettings(projectRoot: string): HookSettings | undefined {
  const file = readTextFile(join(projectRoot, MANIFEST_NAME));
  if (file.problem) return undefined;
  let tables: Record<string, unknown>;
  try {
    tables = parse(file.text);
  } catch {
    return undefined;
  }
  const setting = (table: string, key: string): unknown => Object(tables[table])[key];
  const texts = (value: unknown) => (Array.isArray(value) ? value.filter((item) => typeof item === "string") : []);
  const source = setting("package", "source");
  return {
    source: typeof source === "string" ? source : DEFAULT_SOURCE_FOLDER,
    enabled: setting("enforce", "enabled") !== false,
    include: texts(setting("enforce", "include")),
    exclude: texts(setting("enforce", "exclude")),
  };
}
