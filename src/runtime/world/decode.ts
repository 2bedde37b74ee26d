// A file's bytes as text. An encoding is taken from a byte-order mark and never guessed.
import { isUtf8 } from "node:buffer";
import { isWellFormed, lineAt } from "../text.ts";

export class EncodingError extends Error {}

const ADVICE = "save it as UTF-8";

function fromUtf32(bytes: Buffer, isBigEndian: boolean): string | undefined {
  let text = "";
  for (let at = 4; at < bytes.length; at += 4) {
    const point = isBigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return undefined;
    text += String.fromCodePoint(point);
  }
  return text;
}

function fromWide(bytes: Buffer, width: number, isBigEndian: boolean): string {
  const read = () =>
    width === 4 ? fromUtf32(bytes, isBigEndian) : (isBigEndian ? bytes.swap16() : bytes).toString("utf16le", 2);
  const text = bytes.length % width === 0 ? read() : undefined;
  if (text !== undefined && isWellFormed(text)) return text;
  throw new EncodingError(`it is marked as UTF-${8 * width}, but is damaged or cut short; ${ADVICE}`);
}

function notUtf8(bytes: Buffer): EncodingError {
  const lines = bytes.toString("latin1").split(/(?<=[\r\n])/);
  const bad = lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
  const before = lines.slice(0, bad).join("");
  const { line } = lineAt(before, before.length);
  return new EncodingError(
    `line ${line} isn't UTF-8, so the file has an older encoding, such as Windows-1252, or isn't text; ${ADVICE}`,
  );
}

/** May change `bytes`. */
export function decodeText(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return fromWide(bytes, 4, start === "0000feff");
  if (/^(?:fffe|feff)/.test(start)) return fromWide(bytes, 2, start.startsWith("feff"));
  const sample = bytes.subarray(0, 4096);
  if (sample.length > 1 && 4 * sample.filter((byte) => byte === 0).length > sample.length)
    throw new EncodingError(
      `it is full of zero bytes, so it is UTF-16 or UTF-32 without a byte-order mark, or isn't text; ${ADVICE}`,
    );
  if (!isUtf8(bytes)) throw notUtf8(bytes);
  return bytes.toString("utf8", start.startsWith("efbbbf") ? 3 : 0);
}
