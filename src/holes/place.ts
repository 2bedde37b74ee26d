// Puts a candidate's text in a hole so that it means there what it means alone.
//
// It tries layouts from the plainest up: as it is, in parentheses, in braces, on lines of its own. It takes the first
// for which the file parses to the old tree with the candidate's tree in the hole. That one test covers precedence,
// comments, strings that span lines, and lines that would join.
import type { Span } from "../diagnostics/diagnostic.ts";
import { indentationAt } from "../diagnostics/wording/phrases.ts";
import type { Chunk, Expr } from "../syntax/ast.ts";
import { parseChunk, parseFile } from "../syntax/parse.ts";
import type { Hole } from "./find.ts";

export interface Placement {
  /** The module's new text. */
  text: string;
  /** What was replaced, in the old text. */
  replaced: Span;
  /** What took its place, in the new text. */
  inserted: Span;
  /** Where each line of the candidate went. `from` counts in the candidate, `to` in the new text. */
  lines: { from: number; to: number; length: number }[];
}

const INDENT = "  ";
const BRACKETS = [
  ["", ""],
  ["(", ")"],
  ["{ ", " }"],
  ["({ ", " })"],
] as const;

/** `parsed` is the candidate's own tree. Undefined where no layout can stand, as for many lines inside a string. */
export function place(hole: Hole, candidate: string, parsed: Expr): Placement | undefined {
  const { chunks } = hole.module.syntax;
  const known = new Map(chunks.map(({ chunk }) => [chunk.text, chunk]));
  const position = chunks.findIndex(({ offset }) => offset === hole.offset);
  const filled = shapeOf(chunks[position]?.chunk.declarations, { start: hole.node.span.start, shape: shapeOf(parsed) });
  const wanted = JSON.stringify(filled);
  const isRight = (chunk: Chunk, at: number) =>
    at === position
      ? chunk.findings.length <= (chunks[at]?.chunk.findings.length ?? 0) &&
        JSON.stringify(shapeOf(chunk.declarations)) === wanted
      : chunk.text === chunks[at]?.chunk.text;
  for (const placement of layouts(hole, candidate)) {
    const after = parseFile(placement.text, (text) => known.get(text) ?? parseChunk(text)).chunks;
    if (after.length === chunks.length && after.every(({ chunk }, at) => isRight(chunk, at))) return placement;
  }
  return undefined;
}

function* layouts({ module: { text }, offset, node }: Hole, candidate: string): Generator<Placement> {
  const span = { start: offset + node.span.start, end: offset + node.span.end };
  const lineBefore = text.slice(text.lastIndexOf("\n", span.start) + 1, span.start);
  const margin = indentationAt(text, span.start);
  const deeper = margin + (margin.includes("\t") ? "\t" : INDENT);
  const isLong = candidate.includes("\n");
  const [gapBefore, gapAfter] = [lineBefore.match(/\{( *)$/)?.[1], text.slice(span.end).match(/^( *)\}/)?.[1]];
  // Indenting is tried first and left out second, since it changes a string that spans lines.
  for (const indents of isLong ? [true, false] : [true]) {
    const lay = (at: Span, open: string, indent: string, close: string) =>
      laidOut(text, at, candidate, open, indents ? indent : undefined, close);
    if (isLong && gapBefore !== undefined && gapAfter !== undefined) {
      yield lay(
        { start: span.start - gapBefore.length, end: span.end + gapAfter.length },
        `\n${deeper}`,
        deeper,
        `\n${margin}`,
      );
    }
    for (const [open, close] of BRACKETS) if (!isLong || !open.includes("{")) yield lay(span, open, margin, close);
    for (const [open, close] of BRACKETS.slice(1))
      yield lay(span, `${open.trim()}\n${deeper}`, deeper, `\n${margin}${close.trim()}`);
  }
}

/** With `indent`, the candidate's later lines start there instead of at their own margin. */
function laidOut(
  text: string,
  replaced: Span,
  candidate: string,
  open: string,
  indent: string | undefined,
  close: string,
): Placement {
  const margin = indent === undefined ? 0 : marginOf(candidate);
  const lines: Placement["lines"] = [];
  let written = text.slice(0, replaced.start) + open;
  let from = 0;
  for (const [at, line] of candidate.split("\n").entries()) {
    const cut = at === 0 ? 0 : Math.min(margin, line.length);
    if (at > 0) written += line.length > cut ? `\n${indent ?? ""}` : "\n";
    lines.push({ from: from + cut, to: written.length, length: line.length - cut });
    written += line.slice(cut);
    from += line.length + 1;
  }
  written += close;
  return {
    text: written + text.slice(replaced.end),
    replaced,
    inserted: { start: replaced.start, end: written.length },
    lines,
  };
}

/** How far the lines after the first are indented. A line that carries on the one before it keeps one step. */
function marginOf(candidate: string): number {
  const later = candidate
    .split("\n")
    .slice(1)
    .filter((line) => line.trim());
  return later.reduce((least, line) => {
    const width = line.length - line.trimStart().length;
    return Math.min(least, /^\s*(\.|\|>|&&|\|\||==>|\?\?)/.test(line) ? Math.max(0, width - INDENT.length) : width);
  }, candidate.length);
}

type Shape = Record<string, unknown>;

const isShape = (data: unknown): data is Shape => typeof data === "object" && data !== null && !Array.isArray(data);
const isSpan = (data: unknown): data is Span => isShape(data) && typeof data.start === "number";
const statementsOf = (data: unknown): Shape[] =>
  isShape(data) && data.kind === "block" && Array.isArray(data.statements) ? data.statements : [];

/** A syntax tree without what doesn't bear on its meaning: positions, parentheses, and braces that end no scope. */
function shapeOf(data: unknown, filling?: { start: number; shape: unknown }): unknown {
  if (Array.isArray(data)) return data.map((item) => shapeOf(item, filling));
  if (!isShape(data)) return data;
  if (data.kind === "hole" && isSpan(data.span) && data.span.start === filling?.start) return filling.shape;
  if (data.kind === "group") return shapeOf(data.inner, filling);
  const fields = Object.entries(data).filter(([, value]) => !isSpan(value));
  const shape: Shape = Object.fromEntries(fields.map(([key, value]) => [key, shapeOf(value, filling)]));
  if (shape.kind !== "block") return shape;
  const statements = statementsOf(shape).flatMap((statement, at, all) => {
    const inner = statement.kind === "expression" ? statementsOf(statement.value) : [];
    return inner.length > 0 && (at === all.length - 1 || inner.every(({ kind }) => kind !== "let"))
      ? inner
      : [statement];
  });
  const [only] = statements;
  return statements.length === 1 && only?.kind === "expression" ? only.value : { kind: "block", statements };
}
