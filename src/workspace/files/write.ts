import { randomUUID } from "node:crypto";
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

/**
 * A reader sees the old content or the new, never a part. Given the file's `original` stats, the new file takes its
 * mode and owner, and is on the disk before it takes the name.
 */
export function writeAtomically(path: string, content: Buffer | string, original?: Stats): void {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  const descriptor = openSync(temporary, "wx", original?.mode);
  try {
    try {
      writeFileSync(descriptor, content);
      if (original) takeOver(descriptor, original);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function takeOver(descriptor: number, original: Stats): void {
  try {
    fchownSync(descriptor, original.uid, original.gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(descriptor, original.mode);
  fsyncSync(descriptor);
}
