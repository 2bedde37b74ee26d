// What disk caches are signed with. They hold verdicts and syntax trees, so whoever can make an entry can have anything
// called proved. The secret is this user's own, and lies outside every project.
import { randomBytes } from "node:crypto";
import { linkSync, lstatSync, mkdirSync, readFileSync, rmSync, type Stats, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";

const SECRET_BYTES = 32;

let known: Buffer | undefined;

/** Where none can be kept, it lasts as long as the process, and so do the entries. */
export function signingSecret(): Buffer {
  known ??= secretIn(cacheHome) ?? secretIn(temporaryHome) ?? randomBytes(SECRET_BYTES);
  return known;
}

function cacheHome(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const chosen = [XDG_CACHE_HOME, LOCALAPPDATA].find((folder) => folder && isAbsolute(folder));
  return join(chosen ?? join(homedir(), ".cache"), "mortise");
}

const temporaryHome = (): string => join(tmpdir(), `mortise-${process.getuid?.() ?? "user"}`);

/** Windows has no such modes; there the folders are the user's own already. */
const isPrivate = ({ uid, mode }: Stats): boolean => !process.getuid || (uid === process.getuid() && !(mode & 0o077));

function secretIn(home: () => string): Buffer | undefined {
  try {
    const file = join(home(), "cache-secret");
    if (!isAbsolute(file)) return undefined;
    if (!lstatSync(file, { throwIfNoEntry: false })) create(home(), file);
    const stats = lstatSync(file);
    return stats.isFile() && stats.size === SECRET_BYTES && isPrivate(stats) ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** By a link, so that of two processes that start together both end up with the same whole secret. */
function create(folder: string, file: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = `${file}.${randomBytes(8).toString("hex")}`;
  writeFileSync(draft, randomBytes(SECRET_BYTES), { flag: "wx", mode: 0o600 });
  try {
    linkSync(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  } finally {
    rmSync(draft);
  }
}
