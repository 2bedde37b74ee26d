import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { parseFile, parseLibraryChunk } from "../../src/syntax/parse.ts";

const folder = new URL("../../src/library/", import.meta.url);

function parse(file: string) {
  const text = readFileSync(new URL(file, folder), "utf8").replaceAll("\r\n", "\n");
  const syntax = parseFile(text, parseLibraryChunk);
  for (const { offset, chunk } of syntax.chunks) {
    for (const { span, message } of chunk.findings) {
      throw new Error(`src/library/${file}:${text.slice(0, offset + span.start).split("\n").length}: ${message}`);
    }
  }
  return { name: basename(file, ".mort"), syntax };
}

export function generate(): string {
  const files = readdirSync(folder).filter((file) => file.endsWith(".mort"));
  return `import type { ParsedFile } from "../syntax/ast.ts";

let parsed: { name: string; syntax: ParsedFile }[] | undefined;

/** The files of src/library/, named without their extension. */
export function librarySyntax(): { name: string; syntax: ParsedFile }[] {
  parsed ??= JSON.parse(${JSON.stringify(JSON.stringify(files.sort().map(parse)))}) as NonNullable<typeof parsed>;
  return parsed;
}
`;
}
