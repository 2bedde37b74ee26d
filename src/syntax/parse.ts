// Text to syntax tree: split.ts cuts a file into chunks, scan.ts a chunk into tokens, pieces.ts those into
// declarations, and read.ts matches each against mortise.ohm.
import type { Finding } from "../diagnostics/diagnostic.ts";
import type { Chunk, Expr, ParsedFile } from "./ast.ts";
import { splitPieces } from "./pieces.ts";
import { readDeclaration, readStatements } from "./read.ts";
import { MAX_FINDINGS } from "./repair.ts";
import { scan } from "./scan.ts";
import { splitChunks } from "./split.ts";

export { splitChunks };

function chunkOf(text: string, needsBodies: boolean): Chunk {
  const chunk: Chunk = { text, declarations: [], findings: [] };
  for (const tokens of splitPieces(text, scan(text))) {
    // The library declares `File.exists`, though the word is reserved.
    if (!needsBodies && tokens[1]?.kind === "exists") tokens[1].kind = "<name>";
    // A mistake costs several matches, and nobody reads so many.
    if (chunk.findings.length >= MAX_FINDINGS) break;
    const { declaration, findings } = readDeclaration(text, tokens, needsBodies);
    chunk.declarations.push(declaration);
    chunk.findings.push(...findings);
  }
  return chunk;
}

export const parseChunk = (text: string): Chunk => chunkOf(text, true);

/** The library's functions may lack a body. */
export const parseLibraryChunk = (text: string): Chunk => chunkOf(text, false);

export function parseFile(text: string, lookup: (chunkText: string) => Chunk = parseChunk): ParsedFile {
  return { chunks: splitChunks(text).map((chunk) => ({ offset: chunk.offset, chunk: lookup(chunk.text) })) };
}

/** One expression, or statements as a block. With any finding, the expression is `invalid`. */
export function parseExpression(text: string): { expr: Expr; findings: Finding[] } {
  const { block, findings } = readStatements(text);
  if (!block) return { expr: { kind: "invalid", span: { start: 0, end: text.length } }, findings };
  const [first, second] = block.statements;
  return { expr: first?.kind === "expression" && !second ? first.value : block, findings };
}
