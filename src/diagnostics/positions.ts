// Between the compiler's UTF-16 offsets and the public positions, which count lines and code points from 1.
import type { Diagnostic, Edit, Finding, Range, Span } from "./diagnostic.ts";

const EXCERPT_WIDTH = 160;
/** How much of a long line an excerpt keeps before the column. */
const EXCERPT_LEAD = 60;
const ELLIPSIS = "…";

/** How many of the ascending `numbers` are below `limit`. */
function countBelow(numbers: number[], limit: number): number {
  let low = 0;
  for (let high = numbers.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A text with LF line ends, indexed so that a position costs a few binary searches however long its line is. */
export class LineIndex {
  readonly text: string;
  private readonly lineStarts = [0];
  /** Where each character that takes two UTF-16 units starts. */
  private readonly pairs: number[];

  constructor(text: string) {
    this.text = text;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
    this.pairs = Array.from(text.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g), (match) => match.index);
  }

  position(offset: number): { line: number; column: number } {
    const at = Math.max(0, Math.min(offset, this.text.length));
    const line = countBelow(this.lineStarts, at + 1);
    const start = this.lineStart(line);
    return { line, column: at - start - (countBelow(this.pairs, at) - countBelow(this.pairs, start)) + 1 };
  }

  /** `base` is the offset that the span counts from. */
  range(span: Span, base = 0): Range {
    const end = this.position(base + span.end);
    return { ...this.position(base + span.start), end_line: end.line, end_column: end.column };
  }

  /** A column past the end of its line means that end. */
  offset(line: number, column: number): number {
    const start = this.lineStart(line);
    let at = start + column - 1;
    for (let pair = countBelow(this.pairs, start); (this.pairs[pair] ?? at) < at; pair++) at++;
    return Math.min(at, this.lineStart(line + 1, this.text.length + 1) - 1);
  }

  /** The line, cut around the column when it is long. */
  excerpt(line: number, column: number): string {
    const start = this.lineStart(line);
    const end = this.offset(line, this.text.length + 1);
    if (this.offset(line, EXCERPT_WIDTH + 1) === end) return this.text.slice(start, end);
    const first = Math.max(1, column - EXCERPT_LEAD);
    const from = this.offset(line, first);
    const to = this.offset(line, first + EXCERPT_WIDTH);
    return `${from > start ? ELLIPSIS : ""}${this.text.slice(from, to)}${to < end ? ELLIPSIS : ""}`;
  }

  private lineStart(line: number, pastTheEnd = this.text.length): number {
    return this.lineStarts[line - 1] ?? pastTheEnd;
  }
}

/** Where a diagnostic's column falls in its excerpt, which may have been cut. */
export function columnInExcerpt({ excerpt, column }: Pick<Diagnostic, "excerpt" | "column">): number {
  return excerpt?.startsWith(ELLIPSIS) ? Math.min(column, EXCERPT_LEAD + 2) : column;
}

/** `base` is the offset in the file that the finding's spans count from. */
export function toDiagnostic(finding: Finding, file: string, lines: LineIndex, base = 0): Diagnostic {
  const { severity, code, message, labels, notes, suggestion, edits } = finding;
  const range = lines.range(finding.span, base);
  const diagnostic: Diagnostic = { severity, code, message, file, ...range };
  const excerpt = lines.excerpt(range.line, range.column);
  if (excerpt.trim()) diagnostic.excerpt = excerpt;
  if (labels?.length) diagnostic.labels = labels.map(({ span, message }) => ({ ...lines.range(span, base), message }));
  if (notes?.length) diagnostic.notes = notes;
  if (suggestion) diagnostic.suggestion = suggestion;
  if (edits?.length) {
    diagnostic.edits = edits.map(({ span, text, inFile }) => ({ ...lines.range(span, inFile ? 0 : base), text }));
  }
  return diagnostic;
}

/** Every range refers to `text` as it is given. Insertions at one place keep their order. Edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lines = new LineIndex(text);
  const changes = edits
    .map((edit) => ({
      start: lines.offset(edit.line, edit.column),
      end: lines.offset(edit.end_line, edit.end_column),
      text: edit.text,
    }))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  let result = "";
  let copied = 0;
  for (const change of changes) {
    if (change.start < copied) throw new Error(`two edits overlap on line ${lines.position(change.start).line}`);
    result += text.slice(copied, change.start) + change.text;
    copied = change.end;
  }
  return result + text.slice(copied);
}

/** Errors come before warnings, so that paging never hides one; each kind is in source order. */
export function sortDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const compare = (a: string, b: string) => Number(a > b) - Number(a < b);
  return diagnostics.toSorted(
    (a, b) => compare(a.severity, b.severity) || compare(a.file, b.file) || a.line - b.line || a.column - b.column,
  );
}
