// `mortise seal`: the person approves the specifications as they stand. It is no tool, so that no agent can call it.
import { dirname, join, resolve } from "node:path";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.ts";
import { holeInContract } from "../diagnostics/wording/seal.ts";
import { nodesOf } from "../tree/walk.ts";
import { DiskCache } from "../workspace/caches/disk.ts";
import { displayPath, followLinks, isInside, statOf } from "../workspace/files/paths.ts";
import { reasonOf } from "../workspace/files/problem.ts";
import { writeAtomically } from "../workspace/files/write.ts";
import { findProjectRoot } from "../workspace/manifest.ts";
import { Refusal } from "../workspace/refusal.ts";
import type { Snapshot } from "../workspace/snapshot.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { againstLock } from "./against-lock.ts";
import { readApproved } from "./approved.ts";
import { hasLock } from "./check.ts";
import { formatLock } from "./lock.ts";
import { lockDiagnostic, readLockFile } from "./lock-file.ts";
import { LOCK_NAME } from "./lock-name.ts";
import { pinnedIn, sealedSource, unmarkedIn } from "./record.ts";
import { clausesOf, hasHole, isSealable } from "./specification.ts";

export interface SealResult {
  ok: boolean;
  lock: string;
  written: boolean;
  /** How many specifications the lock holds. */
  sealed: number;
  /** The definitions that it doesn't hold: with `--check` those that still aren't, otherwise those just added. */
  added: string[];
  /** What was weaker than the old lock, and is now approved. */
  approved: Diagnostic[];
  /** Functions that contracts call and that have holes, so that what fills those isn't held to anything but their contract. */
  unfinished: string[];
  diagnostics: Diagnostic[];
}

/** The project's folder, or for a lone file the folder that it is in. */
export function lockFolderOf(path: string): string {
  const real = followLinks(resolve(path));
  const folder = statOf(real)?.isDirectory() ? real : dirname(real);
  return findProjectRoot(folder) ?? folder;
}

const subjectsOf = (snapshot: Snapshot) =>
  [...snapshot.modules.values()]
    .flatMap(({ definitions }) => definitions.map((one) => one.definition))
    .filter(isSealable);

/** The workspace's root is the lock's folder. With `check`, nothing is written. */
export async function seal(workspace: Workspace, { check }: { check: boolean }): Promise<SealResult> {
  const folder = workspace.root;
  const snapshot = workspace.load({});
  const lock = readLockFile(workspace, folder);
  const before = "kind" in lock.content ? [] : [...lock.content.program.values()].filter(isSealable);
  const known = new Set(before.map(({ id }) => id));
  const subjects = subjectsOf(snapshot);
  const added = subjects.map(({ id }) => id).filter((id) => !known.has(id));
  const result = { lock: lock.file, written: false, sealed: before.length, added, approved: [], unfinished: [] };
  const errors = snapshot.diagnostics.filter(isError);
  const shortfalls =
    check || hasLock(folder) ? await againstLock({ workspace, snapshot, folder, isComplete: true }) : [];
  if (check) return { ...result, ok: errors.length + shortfalls.length === 0, diagnostics: [...errors, ...shortfalls] };

  for (const subject of subjects) {
    const hole = clausesOf(subject)
      .flatMap(nodesOf)
      .find(({ kind }) => kind === "hole");
    if (hole) errors.push(snapshot.diagnose(subject.id, holeInContract(subject, hole.span)));
  }
  // Writing over it would lose what this release can't see.
  if ("kind" in lock.content && lock.content.kind === "newer") errors.push(lockDiagnostic(lock, lock.content));
  if (errors.length > 0) return { ...result, ok: false, added: [], diagnostics: errors };

  const modules = [...snapshot.modules.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  const pinned = pinnedIn(snapshot.program, modules);
  const unmarked = unmarkedIn(snapshot.program);
  const text = formatLock(
    modules.map((module) => ({
      name: module.name,
      file: displayPath(folder, module.absolutePath ?? ""),
      source: sealedSource(module, pinned, unmarked),
    })),
  );
  const written = text !== lock.lines.text;
  if (written) write(folder, text);
  const unfinished = [...pinned].filter((id) => {
    const helper = snapshot.program.get(id);
    return helper?.kind === "function" && helper.body && hasHole(helper.body);
  });
  return { ...result, ok: true, written, sealed: subjects.length, approved: shortfalls, unfinished, diagnostics: [] };
}

function write(folder: string, text: string): void {
  const readBack = readApproved(text, new DiskCache(folder));
  if ("kind" in readBack) throw new Error(`the new lock can't be read back: ${JSON.stringify(readBack)}`);
  const path = join(folder, LOCK_NAME);
  const place = isInside(folder, followLinks(path)) ? followLinks(path) : path;
  try {
    writeAtomically(place, text, statOf(place));
  } catch (error) {
    throw new Refusal(`${LOCK_NAME} can't be written (${reasonOf(error)}), so nothing was sealed.`);
  }
}
