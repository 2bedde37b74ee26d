// The one place where source files and manifests are read.
import { closeSync, constants, fstatSync, openSync, readFileSync, type Stats } from "node:fs";
import { decode, MAX_FILE_BYTES } from "./decode.ts";
import { type InputProblem, reasonOf } from "./problem.ts";

export interface TextFile {
  bytes: Buffer;
  /** Decoded, without a byte-order mark, with LF line ends. */
  text: string;
  problem?: undefined;
}

export type ReadResult = TextFile | { problem: InputProblem };

/** Gives `previous` itself if the file still has its bytes. The bytes are always read: a timestamp can lie. */
export function readTextFile(path: string, previous?: TextFile): ReadResult {
  const bytes = readBytes(path, MAX_FILE_BYTES);
  if (!Buffer.isBuffer(bytes)) return { problem: bytes };
  if (previous?.bytes.equals(bytes)) return previous;
  const decoded = decode(bytes);
  return decoded.problem ? decoded : { bytes, text: decoded.text };
}

export function readBytes(path: string, limit: number): Buffer | InputProblem {
  let descriptor: number | undefined;
  try {
    // Opening a pipe would otherwise wait for a writer.
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return notAFile(stats);
    return stats.size > limit ? { kind: "too-large", bytes: stats.size } : readFileSync(descriptor);
  } catch (error) {
    return problemOf(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function notAFile(stats: Stats): InputProblem {
  if (stats.isDirectory()) return { kind: "not-a-file", what: "folder" };
  if (stats.isFIFO()) return { kind: "not-a-file", what: "pipe" };
  return { kind: "not-a-file", what: stats.isSocket() ? "socket" : "device" };
}

export function problemOf(error: unknown): InputProblem {
  const reason = reasonOf(error);
  return reason === "ENOENT" || reason === "ENOTDIR" ? { kind: "not-found" } : { kind: "unreadable", reason };
}
