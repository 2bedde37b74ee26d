// The one call by which tools and hooks hold a program to its lock file. Where there is none, it costs a few stats.
import { lstatSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { sortDiagnostics } from "../diagnostics/positions.ts";
import { isInside } from "../workspace/files/paths.ts";
import type { ProvingOptions } from "../workspace/proving/prover.ts";
import type { Snapshot, Target } from "../workspace/snapshot.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { LOCK_NAME } from "./lock-name.ts";

/** The snapshot's own diagnostics and its `sealErrors`, in order. */
export async function diagnosticsWithSeal(...given: Parameters<typeof sealErrors>): Promise<Diagnostic[]> {
  const [, { diagnostics }] = given;
  const errors = await sealErrors(...given);
  return errors.length > 0 ? sortDiagnostics([...diagnostics, ...errors]) : diagnostics;
}

/** An error for whatever falls short of what was approved. */
export async function sealErrors(
  workspace: Workspace,
  snapshot: Snapshot,
  target: Target,
  proving: ProvingOptions = {},
): Promise<Diagnostic[]> {
  const top = workspace.project()?.root ?? workspace.root;
  const isWhole = !target.path && target.source === undefined;
  const folders = new Set(isWhole ? [top] : []);
  // Every folder above counts, so that a manifest put in between doesn't hide the lock.
  for (const { absolutePath } of snapshot.modules.values()) {
    for (let folder = absolutePath && dirname(absolutePath); folder && !folders.has(folder); folder = dirname(folder)) {
      folders.add(folder);
      if (folder === top) break;
    }
  }
  const locked = [...folders].filter(hasLock);
  if (locked.length === 0) return [];
  const { againstLock } = await import("./against-lock.ts");
  const found: Diagnostic[] = [];
  for (const folder of locked) {
    const isComplete = isWhole && isInside(folder, top);
    found.push(...(await againstLock({ workspace, snapshot, folder, isComplete, proving })));
  }
  return found;
}

/** A link that leads nowhere counts, and is then reported as unreadable. */
export const hasLock = (folder: string): boolean =>
  lstatSync(join(folder, LOCK_NAME), { throwIfNoEntry: false }) !== undefined;
