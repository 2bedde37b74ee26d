// Which files a run over MCP may touch. A path is followed to where it really leads, that place is judged, and that
// place is what the system is given, so neither `..` nor a symbolic link can make the two differ.
import { basename, dirname, join, relative, resolve } from "node:path";
import { fileDenials } from "../../diagnostics/wording/run.ts";
import { WorldFault } from "../../interpret/world.ts";
import type { PathGuard } from "../../runtime/world/File.ts";
import { LOCK_NAME } from "../../seal/lock-name.ts";
import { displayPath, followLinks, isInside, statOf } from "../files/paths.ts";
import { MANIFEST_NAME } from "../manifest.ts";

export interface FileGrants {
  /** Where relative paths start. */
  root: string;
  /** Absolute, or from the root. */
  folders: string[];
}

/** What decides the grants, the seal and the cached verdicts, and what runs commands on the owner's behalf. */
const OWNED = [MANIFEST_NAME, LOCK_NAME, ".mortise", ".mcp.json", ".claude", ".git"];

/** Some file systems ignore case, invisible characters, trailing dots and spaces, and all after a colon. */
const plainName = (name: string): string =>
  name
    .normalize("NFKC")
    .toUpperCase()
    .toLowerCase()
    .replace(/\p{Cf}|:.*/gsu, "")
    .replace(/[. ]+$/, "");

export function guardOf({ root, folders }: FileGrants): PathGuard {
  const granted = folders.map((folder) => followLinks(resolve(root, folder)));
  // Any of them may be a link to a file with another name.
  const ownedPlaces = OWNED.map((name) => followLinks(join(root, name)));
  const isOwned = (path: string) =>
    relative(root, path)
      .split(/[\\/]/)
      .some((name) => OWNED.includes(plainName(name))) || ownedPlaces.some((place) => isInside(place, path));

  return (path, action) => {
    const refuse = (reason: string): never => {
      throw new WorldFault("denied", `File.${action} of ${JSON.stringify(path)} ${reason}`);
    };
    const written = resolve(root, path);
    // Removing a link leaves what it leads to.
    const followed = followLinks(action === "remove" ? dirname(written) : written);
    const real = action === "remove" ? join(followed, basename(written)) : followed;
    // A chain of links may be longer than is followed at once.
    if (followLinks(followed) !== followed || !granted.some((folder) => isInside(folder, real)))
      refuse(fileDenials.outside(folders.map((folder) => displayPath(root, resolve(root, folder)))));
    if ((action === "write" || action === "remove") && (isOwned(written) || isOwned(real))) refuse(fileDenials.owned);
    const stats = action === "read" || action === "write" ? statOf(real) : undefined;
    if (stats && !stats.isFile() && !stats.isDirectory()) refuse(fileDenials.special);
    if (action === "write" && stats?.isFile() && stats.nlink > 1) refuse(fileDenials.linked);
    return real;
  };
}
