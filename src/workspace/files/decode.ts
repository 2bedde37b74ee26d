// Bytes to text and back. The compiler sees only Unicode scalar values, LF line ends and no byte-order mark.
import { isAscii, isUtf8 } from "node:buffer";
import type { InputProblem } from "./problem.ts";

export const MAX_FILE_BYTES = 2 * 1024 * 1024;

export type Encoding = "utf8" | "utf16le" | "utf16be";

export type Decoded = { text: string; problem?: undefined } | { problem: InputProblem };

const startsWith = (bytes: Buffer, ...mark: number[]) => mark.every((byte, at) => bytes[at] === byte);

export function encodingOf(bytes: Buffer): Encoding {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf16le";
  return startsWith(bytes, 0xfe, 0xff) ? "utf16be" : "utf8";
}

/** The text as it is stored, with its byte-order mark and its own line ends. */
export function storedText(bytes: Buffer): string {
  // Several times quicker than decoding UTF-8.
  if (isAscii(bytes)) return bytes.toString("latin1");
  const encoding = encodingOf(bytes);
  return encoding === "utf16be" ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString(encoding);
}

export function encode(stored: string, encoding: Encoding): Buffer {
  return encoding === "utf16be" ? Buffer.from(stored, "utf16le").swap16() : Buffer.from(stored, encoding);
}

export function decode(bytes: Buffer): Decoded {
  const problem = encodingProblem(bytes);
  return problem ? { problem } : normalise(storedText(bytes));
}

/** Text that was given instead of a file is held to the same rules. */
export function decodeGiven(text: string): Decoded {
  const bytes = Buffer.byteLength(text);
  return bytes > MAX_FILE_BYTES ? { problem: { kind: "too-large", bytes } } : normalise(text);
}

function cleaned(stored: string): string {
  const text = stored.replace(/^\ufeff+/, "");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function normalise(stored: string): Decoded {
  const text = cleaned(stored);
  const at = text.search(/\p{Surrogate}/u);
  if (at < 0) return { text };
  return { problem: { kind: "lone-surrogate", unit: text.charCodeAt(at), before: text.slice(0, at) } };
}

function encodingProblem(bytes: Buffer): InputProblem | undefined {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    return { kind: "wide", encoding: "UTF-32" };
  }
  if (encodingOf(bytes) !== "utf8") return bytes.length % 2 === 0 ? undefined : { kind: "cut-short" };
  if (bytes.includes(0)) return problemWithZeros(bytes);
  return isUtf8(bytes) ? undefined : firstInvalidByte(bytes);
}

/** Source is mostly ASCII, which in UTF-16 has a zero in every other byte and in UTF-32 in three of four. */
function problemWithZeros(bytes: Buffer): InputProblem {
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [fewer, more] = [Math.min(zerosAt(0), zerosAt(1)), Math.max(zerosAt(0), zerosAt(1))];
  if (more >= sample.length / 8 && fewer <= more / 8) return { kind: "wide", encoding: "UTF-16" };
  const zeros = (fewer + more) / sample.length;
  if (zeros > 0.7 && zeros <= 0.75) return { kind: "wide", encoding: "UTF-32" };
  if (fewer + more > 2) return { kind: "binary" };
  return invalidByteAt(bytes, bytes.indexOf(0));
}

/** Decoding replaces what is invalid, so the first fault is in the first character that doesn't encode back. */
function firstInvalidByte(bytes: Buffer): InputProblem {
  const repaired = Buffer.from(bytes.toString("utf8"));
  let at = 0;
  while (at < bytes.length && bytes[at] === repaired[at]) at++;
  while (((repaired[at] ?? 0) & 0xc0) === 0x80) at--;
  return invalidByteAt(bytes, at);
}

function invalidByteAt(bytes: Buffer, at: number): InputProblem {
  return { kind: "invalid-byte", byte: bytes[at] ?? 0, before: cleaned(bytes.toString("utf8", 0, at)) };
}
