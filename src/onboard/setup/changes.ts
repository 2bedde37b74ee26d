// The files that `init` means to change. All are read and worked out first, so that an error leaves nothing half-done.
import { chmodSync, existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inputDiagnostic } from "../../diagnostics/wording/input.ts";
import { encode, encodingOf, storedText } from "../../workspace/files/decode.ts";
import { followLinks } from "../../workspace/files/paths.ts";
import { reasonOf } from "../../workspace/files/problem.ts";
import { readTextFile } from "../../workspace/files/read.ts";
import { Refusal } from "../../workspace/refusal.ts";

export interface Change {
  /** Relative to the project. */
  file: string;
  action: "created" | "updated" | "unchanged";
  bytes: Buffer;
}

export const leftAlone = (file: string, why: string): Refusal =>
  new Refusal(`Can't update ${file}: ${why}. Nothing was changed. Mend that and run \`mortise init\` again.`);

/** `edit` gets the text with its own line ends and no byte-order mark, or "" for a new file. The encoding is kept. */
export function planChange(root: string, file: string, edit: (text: string, lineEnd: string) => string): Change {
  const read = readTextFile(join(root, file));
  if (read.problem?.kind === "not-found") return { file, action: "created", bytes: Buffer.from(edit("", "\n")) };
  if (read.problem) throw leftAlone(file, inputDiagnostic(file, read.problem).message.replace(/\.$/, ""));
  const stored = storedText(read.bytes);
  const text = stored.replace(/^\ufeff+/, "");
  const mark = stored.slice(0, stored.length - text.length);
  const bytes = encode(mark + edit(text, /\r\n|\r|\n/.exec(text)?.[0] ?? "\n"), encodingOf(read.bytes));
  return { file, action: bytes.equals(read.bytes) ? "unchanged" : "updated", bytes };
}

/** Writes each file beside its place, and renames them only when all are written. Links and modes survive. */
export function applyChanges(root: string, changes: Change[]): void {
  const staged: { temporary: string; path: string }[] = [];
  const madeFolders: string[] = [];
  for (const { file, action, bytes } of changes) {
    if (action === "unchanged") continue;
    try {
      const path = followLinks(join(root, file));
      const made = mkdirSync(dirname(path), { recursive: true });
      if (made) madeFolders.push(made);
      const temporary = `${path}.${process.pid}.tmp`;
      writeFileSync(temporary, bytes);
      staged.push({ temporary, path });
      if (existsSync(path)) chmodSync(temporary, statSync(path).mode);
    } catch (error) {
      for (const made of [...staged.map(({ temporary }) => temporary), ...madeFolders]) {
        rmSync(made, { recursive: true, force: true });
      }
      throw leftAlone(file, `it can't be written (${reasonOf(error)})`);
    }
  }
  for (const { temporary, path } of staged) renameSync(temporary, path);
}
