// Diagnostics as text for a person: what is wrong, the source with the place marked, what to do, and the repair.
import { cellsBefore, displayed, printable } from "./cells.ts";
import { type Diagnostic, type Edit, isError, type Range } from "./diagnostic.ts";
import { type Paint, PLAIN } from "./paint.ts";
import { applyEdits, columnInExcerpt, LineIndex } from "./positions.ts";

export interface RenderOptions {
  paint?: Paint;
  /** A file's text. Without it, only a diagnostic's own line is shown, from its `excerpt`. */
  sourceOf?(file: string): string | undefined;
}

/** A line of source, perhaps cut around a column; the first `skipped` columns then aren't in `text`. */
type LineAt = (line: number, column: number) => { text: string; skipped: number } | undefined;

interface Mark extends Range {
  message?: string;
  stroke: string;
  colour(text: string): string;
}

/** The left margin: a line number or none, and a sign. */
type Row = (line: number | undefined, sign: string, text?: string) => string;

/** A longer range shows its first lines and its last. */
const MAX_MARKED_LINES = 4;

export function renderDiagnostics(diagnostics: readonly Diagnostic[], options: RenderOptions = {}): string {
  const indexes = new Map<string, LineIndex | undefined>();
  for (const file of new Set(diagnostics.map((diagnostic) => diagnostic.file))) {
    const text = options.sourceOf?.(file);
    indexes.set(file, text === undefined ? undefined : new LineIndex(text));
  }
  const paint = options.paint ?? PLAIN;
  return diagnostics.map((found) => render(found, linesOf(found, indexes.get(found.file)), paint)).join("\n\n");
}

function linesOf(diagnostic: Diagnostic, index: LineIndex | undefined): LineAt {
  const { line: ownLine, column: ownColumn, excerpt: ownExcerpt } = diagnostic;
  // The file may have changed since, and a candidate's diagnostics are about text that was never in it.
  const isCurrent = index?.excerpt(ownLine, ownColumn).trim() === (ownExcerpt ?? "").trim();
  return (line, wanted) => {
    const column = line === ownLine ? ownColumn : wanted;
    const excerpt = isCurrent ? index?.excerpt(line, column) : line === ownLine ? ownExcerpt : undefined;
    return excerpt === undefined
      ? undefined
      : { text: excerpt, skipped: column - columnInExcerpt({ excerpt, column }) };
  };
}

function render(diagnostic: Diagnostic, lineAt: LineAt, paint: Paint): string {
  const { severity, code, message, file, line, column, labels = [], notes = [], edits = [], trace = [] } = diagnostic;
  const colour = isError(diagnostic) ? paint.bad : paint.warn;
  const width = Math.max(...[diagnostic, ...labels, ...edits].map(({ end_line }) => String(end_line).length));
  const row: Row = (number, sign, text = "") =>
    `${paint.dim(`${String(number ?? "").padStart(width + 1)} ${sign}`)} ${text}`.trimEnd();
  const remark = (kind: string, text: string) => {
    const continued = printable(text).replaceAll("\n", `\n${" ".repeat(width + kind.length + 6)}`);
    return row(undefined, "=", `${paint.bold(`${kind}:`)} ${continued}`.trimEnd());
  };

  const isShown = (range: Range) => lineAt(range.line, range.column) !== undefined;
  const marks: Mark[] = [
    { ...diagnostic, message: undefined, stroke: "^", colour },
    ...labels.map((label) => ({ ...label, stroke: "-", colour: paint.bold })),
  ].filter(isShown);
  return [
    `${colour(`${severity}[${code}]`)}: ${paint.bold(printable(message))}`,
    `${" ".repeat(width + 1)}${paint.dim("-->")} ${printable(file)}:${line}:${column}`,
    ...(marks.length > 0 ? [row(undefined, "|"), ...markedSource(marks, lineAt, row)] : []),
    ...labels.filter((label) => !isShown(label)).map((label) => remark(`line ${label.line}`, label.message)),
    ...notes.map((note) => remark("note", note)),
    ...(diagnostic.suggestion ? [remark("help", diagnostic.suggestion)] : []),
    ...groupsOf(edits).flatMap((group) => {
      const diff = diffOf(group, lineAt, row, paint);
      return diff ? [remark("fix", ""), ...diff] : group.map((edit) => remark("fix", inWords(edit)));
    }),
    ...(trace.length > 0
      ? [remark("trace", trace.map((at) => `${at.function} (${at.file}:${at.line})`).join("\n"))]
      : []),
  ].join("\n");
}

/** The lines that a mark is drawn under. A range that ends where a line starts doesn't reach into it. */
function markedLines({ line, end_line, end_column }: Range): number[] {
  const last = end_line > line && end_column === 1 ? end_line - 1 : end_line;
  const count = Math.min(last - line + 1, MAX_MARKED_LINES);
  return Array.from({ length: count }, (_, index) => (index === count - 1 ? last : line + index));
}

function markedSource(marks: Mark[], lineAt: LineAt, row: Row): string[] {
  const rows: string[] = [];
  let previous: number | undefined;
  for (const number of [...new Set(marks.flatMap(markedLines))].sort((a, b) => a - b)) {
    const here = marks.filter((mark) => markedLines(mark).includes(number));
    const source = lineAt(number, here.find((mark) => mark.line === number)?.column ?? 1);
    if (!source) continue;
    if (previous !== undefined && number > previous + 1) rows.push(row(undefined, ":"));
    previous = number;
    const { text, skipped } = source;
    rows.push(row(number, "|", displayed(text)));
    for (const mark of here) {
      const from = cellsBefore(text, mark.line === number ? mark.column - skipped : text.search(/\S/) + 1);
      const to = cellsBefore(text, mark.end_line === number ? mark.end_column - skipped : Infinity);
      const message = number === markedLines(mark).at(-1) && mark.message ? ` ${printable(mark.message)}` : "";
      if (to <= from && mark.line !== number && !message) continue;
      rows.push(
        row(undefined, "|", " ".repeat(from) + mark.colour(mark.stroke.repeat(Math.max(1, to - from)) + message)),
      );
    }
  }
  return rows;
}

/** Edits that share a line are shown as one change. */
function groupsOf(edits: Edit[]): Edit[][] {
  const groups: Edit[][] = [];
  for (const edit of edits.toSorted((a, b) => a.line - b.line)) {
    const last = groups.at(-1);
    if (last?.some(({ end_line }) => end_line >= edit.line)) last.push(edit);
    else groups.push([edit]);
  }
  return groups;
}

/** The lines that go and those that come; undefined where the source isn't at hand in full. */
function diffOf(edits: Edit[], lineAt: LineAt, row: Row, paint: Paint): string[] | undefined {
  let first = Math.min(...edits.map((edit) => edit.line));
  const last = Math.max(...edits.map((edit) => edit.end_line));
  const before: string[] = [];
  for (let line = first; line <= last; line++) {
    const source = lineAt(line, 1);
    if (!source || source.skipped > 0 || source.text.endsWith("…")) return undefined;
    before.push(source.text);
  }
  const moved = edits.map((edit) => ({ ...edit, line: edit.line - first + 1, end_line: edit.end_line - first + 1 }));
  const after = applyEdits(before.join("\n"), moved).split("\n");
  for (; before.length > 0 && before[0] === after[0]; first++) for (const side of [before, after]) side.shift();
  while (before.length > 0 && before.at(-1) === after.at(-1)) for (const side of [before, after]) side.pop();
  return [
    ...before.map((text, index) => row(first + index, "-", paint.bad(displayed(text)))),
    ...after.map((text, index) => row(first + index, "+", paint.good(displayed(text)))),
  ];
}

function inWords({ line, column, end_line, end_column, text }: Edit): string {
  const range = `${line}:${column} to ${end_line}:${end_column}`;
  if (text === "") return `delete ${range}`;
  const isInsertion = line === end_line && column === end_column;
  return isInsertion
    ? `insert ${JSON.stringify(text)} at ${line}:${column}`
    : `replace ${range} with ${JSON.stringify(text)}`;
}
