// Applies the edits that can't change what a program does.
//
// One edit can lead to another: a function that drops an error leaves its callers with a needless `?` and an unused error
// of their own. So it goes round in memory until nothing is left, and only then writes.
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { applyEdits } from "../../diagnostics/positions.ts";
import { functionsOf } from "../running/entry.ts";
import type { Snapshot, SourceModule } from "../snapshot.ts";
import type { Workspace } from "../workspace.ts";
import { unusedIn } from "./unused.ts";

export interface Fixed {
  code: string;
  file: string;
  line: number;
  message: string;
}

const MOST_ROUNDS = 64;

function safeFindings(snapshot: Snapshot): Diagnostic[] {
  const marks = snapshot.diagnostics.filter(({ code }) => code === "lint/needless-mark");
  return [...marks, ...functionsOf(snapshot.targets).flatMap((definition) => unusedIn(snapshot, definition))];
}

/** `original` has no errors, and neither has the result. */
export function fixedVersion(original: Snapshot): { snapshot: Snapshot; fixed: Fixed[] } {
  let snapshot = original;
  const fixed: Fixed[] = [];
  for (let round = 0, known = -1; round < MOST_ROUNDS && fixed.length > known; round++) {
    known = fixed.length;
    const findings = safeFindings(snapshot);
    for (const module of snapshot.targets) {
      const own = findings.filter(({ file }) => file === module.file);
      if (own.length === 0) continue;
      const next = snapshot.withText(
        module,
        applyEdits(
          module.text,
          own.flatMap(({ edits = [] }) => edits),
        ),
      );
      if (next.diagnostics.some(isError)) continue;
      snapshot = next;
      fixed.push(...own.map(({ code, file, line, message }) => ({ code, file, line, message })));
    }
  }
  return { snapshot, fixed };
}

/** All of the files are written, or none: if one is refused, those before it get their text back. */
export function saveAll(workspace: Workspace, original: Snapshot, fixed: Snapshot): void {
  const saved: SourceModule[] = [];
  try {
    for (const module of original.targets) {
      const { text } = fixed.modules.get(module.name) ?? module;
      if (text === module.text) continue;
      workspace.save(module, text);
      saved.push(module);
    }
  } catch (error) {
    for (const { absolutePath, name, text } of saved) {
      const [now] = workspace.parse({ path: absolutePath }).files;
      if (now && now.text === fixed.modules.get(name)?.text) workspace.save(now, text);
    }
    throw error;
  }
}
