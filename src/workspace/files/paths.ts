import { readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";

export const EXTENSION = ".mort";

const MAX_LINKS = 40;

/** By the paths' text alone. Both are absolute, and a folder is inside itself. */
export const isInside = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** Where a path really leads, also when its last parts don't exist yet or it is a dangling link. */
export function followLinks(path: string, followed = 0): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
  }
  const folder = followLinks(dirname(path), followed);
  const entry = join(folder, basename(path));
  try {
    return followed < MAX_LINKS ? followLinks(resolve(folder, readlinkSync(entry)), followed + 1) : entry;
  } catch {
    return entry;
  }
}

/** Undefined for whatever can't be looked at. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** As diagnostics name a path: from the root, with forward slashes; what lies outside it keeps its full path. */
export const displayPath = (root: string, path: string): string =>
  isInside(root, path) ? relative(root, path).replaceAll(sep, "/") || "." : path;
