import { accessSync, constants, statSync } from "node:fs";
import { Refusal } from "../refusal.ts";
import { decodeGiven, encode, encodingOf, MAX_FILE_BYTES, storedText } from "./decode.ts";
import { withLineEndsOf } from "./line-ends.ts";
import { reasonOf } from "./problem.ts";
import { readBytes } from "./read.ts";
import { writeAtomically } from "./write.ts";

/**
 * Replaces the text of a file that still holds `loaded`, in the file's own encoding and line ends. `realPath` has no
 * links in it, so a link to the file stays one. `file` is its name in a refusal.
 */
export function saveText(file: string, realPath: string, loaded: Buffer, text: string): void {
  const refusal = (why: string) => new Refusal(`Nothing was written to ${file}: ${why}`);
  const edited = decodeGiven(text);
  if (edited.problem?.kind === "lone-surrogate") throw refusal("the new text has half of a surrogate pair in it.");
  const [, mark = "", stored = ""] = storedText(loaded).match(/^(\ufeff*)(.*)$/s) ?? [];
  const bytes = edited.problem ? undefined : encode(mark + withLineEndsOf(stored, edited.text), encodingOf(loaded));
  if (!bytes || bytes.length > MAX_FILE_BYTES) throw refusal("it would grow past 2 MB. Split it into modules first.");

  const current = readBytes(realPath, MAX_FILE_BYTES);
  if (!Buffer.isBuffer(current) || !current.equals(loaded)) {
    throw refusal("it changed after it was checked. Call again, to work on what it holds now.");
  }
  if (bytes.equals(loaded)) return;
  try {
    // A rename would replace a read-only file without complaint.
    accessSync(realPath, constants.W_OK);
    writeAtomically(realPath, bytes, statSync(realPath));
  } catch (error) {
    throw refusal(`the system refused (${reasonOf(error)}). Make the file and its folder writable.`);
  }
}
