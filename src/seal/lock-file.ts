// mortise.lock on disk. It is read on every call, and checked again only when its text has changed.
import { join } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { LineIndex, toDiagnostic } from "../diagnostics/positions.ts";
import { inputDiagnostic } from "../diagnostics/wording/input.ts";
import { badLock, type LockProblem } from "../diagnostics/wording/seal.ts";
import { DiskCache } from "../workspace/caches/disk.ts";
import { decode } from "../workspace/files/decode.ts";
import { displayPath, followLinks, isInside } from "../workspace/files/paths.ts";
import type { InputProblem } from "../workspace/files/problem.ts";
import { readBytes } from "../workspace/files/read.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Approved, readApproved } from "./approved.ts";
import { LOCK_NAME } from "./lock-name.ts";

/** One lock holds the specifications of many files. */
const MAX_LOCK_BYTES = 64 * 1024 * 1024;

export interface LockFile {
  /** As diagnostics name it. */
  file: string;
  lines: LineIndex;
  content: Approved | LockProblem;
}

const known = new Map<string, { bytes: Buffer; lines: LineIndex; content: LockFile["content"] }>();

export function readLockFile(workspace: Workspace, folder: string): LockFile {
  const path = join(folder, LOCK_NAME);
  const file = displayPath(workspace.root, path);
  const unreadable = (problem: InputProblem): LockFile => {
    const { message } = inputDiagnostic(file, problem);
    const content: LockProblem = problem.kind === "not-found" ? { kind: "missing" } : { kind: "unreadable", message };
    return { file, lines: new LineIndex(""), content };
  };
  if (!isInside(followLinks(folder), followLinks(path))) return unreadable({ kind: "outside-root" });
  const bytes = readBytes(path, MAX_LOCK_BYTES);
  if (!Buffer.isBuffer(bytes)) return unreadable(bytes);
  const last = known.get(path);
  if (last?.bytes.equals(bytes)) return { file, ...last };
  const decoded = decode(bytes);
  if (decoded.problem) return unreadable(decoded.problem);
  const read = {
    bytes,
    lines: new LineIndex(decoded.text),
    content: readApproved(decoded.text, new DiskCache(folder)),
  };
  known.set(path, read);
  return { file, ...read };
}

export function lockDiagnostic({ file, lines }: LockFile, problem: LockProblem): Diagnostic {
  const start = "line" in problem ? lines.offset(problem.line, 1) : 0;
  return toDiagnostic(badLock(problem, { start, end: start }), file, lines);
}
