// Finds the source files under a folder.
import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";
import { EXTENSION, followLinks, isInside, statOf } from "./paths.ts";
import type { InputProblem } from "./problem.ts";
import { problemOf } from "./read.ts";

export interface Walk {
  /** Sorted. */
  files: string[];
  /** What couldn't be looked into, so that nobody takes the list for complete. */
  problems: { path: string; problem: InputProblem }[];
}

export interface WalkOptions {
  /** Links that lead out of this folder aren't followed. */
  boundary?: string;
  /** The walk gives up after this many entries. */
  limit?: number;
}

/** Hidden entries and `node_modules` are left out. Links are followed last, and only to what wasn't found without them. */
export function walkSources(top: string, { boundary, limit = 200_000 }: WalkOptions = {}): Walk {
  const files: string[] = [];
  const problems: Walk["problems"] = [];
  const seen = new Set<string>();
  const links: string[] = [];
  let entries = 0;

  const visit = (path: string, realPath: string, isFolder: boolean): void => {
    if (seen.has(realPath) || entries > limit) return;
    seen.add(realPath);
    if (!isFolder) {
      files.push(path);
      return;
    }
    for (const entry of list(path)) {
      entries++;
      const { name } = entry;
      if (name.startsWith(".") || name === "node_modules") continue;
      if (entry.isSymbolicLink()) links.push(join(path, name));
      else if (entry.isDirectory() || name.endsWith(EXTENSION)) {
        visit(join(path, name), join(realPath, name), entry.isDirectory());
      }
    }
  };
  const list = (path: string): Dirent[] => {
    try {
      return readdirSync(path, { withFileTypes: true });
    } catch (error) {
      problems.push({ path, problem: problemOf(error) });
      return [];
    }
  };

  visit(top, followLinks(top), true);
  for (const path of links) {
    const isFolder = statOf(path)?.isDirectory() ?? false;
    if (!isFolder && !path.endsWith(EXTENSION)) continue;
    const realPath = followLinks(path);
    if (boundary && !isInside(boundary, realPath)) problems.push({ path, problem: { kind: "outside-root" } });
    else visit(path, realPath, isFolder);
  }
  if (entries > limit) problems.push({ path: top, problem: { kind: "too-many", entries: limit } });
  return { files: files.sort(), problems };
}
