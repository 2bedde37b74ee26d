// A module with a candidate in its hole, and the way back from its positions to those that the caller knows: the
// candidate's own text, and the file as it still is.
import { type Diagnostic, type Edit, isError, type Range } from "../diagnostics/diagnostic.ts";
import { applyEdits, LineIndex } from "../diagnostics/positions.ts";
import { CANDIDATE_FILE, editOutside, labelOutside } from "../diagnostics/wording/fill.ts";
import { parseExpression } from "../syntax/parse.ts";
import type { Snapshot } from "../workspace/snapshot.ts";
import type { Hole } from "./find.ts";
import type { Placement } from "./place.ts";

export class TrialFile {
  readonly snapshot: Snapshot;
  private readonly file: string;
  private readonly texts: Record<"old" | "filled" | "candidate", LineIndex>;

  constructor(
    private readonly before: Snapshot,
    hole: Hole,
    candidate: string,
    private readonly placement: Placement,
  ) {
    this.snapshot = before.withText(hole.module, placement.text);
    this.file = hole.module.file;
    this.texts = {
      old: new LineIndex(hole.module.text),
      filled: new LineIndex(placement.text),
      candidate: new LineIndex(candidate),
    };
  }

  /** The errors that the candidate adds. */
  newErrors(): Diagnostic[] {
    const keyOf = ({ file, code, line, column }: Diagnostic) => `${file} ${code} ${line} ${column}`;
    const old = new Set(this.before.diagnostics.filter(isError).map(keyOf));
    return this.snapshot.diagnostics
      .filter(isError)
      .map((error) => this.translate(error))
      .filter((error) => !old.has(keyOf(error)));
  }

  /** The warnings about the candidate's own text. */
  warnings(): Diagnostic[] {
    const warnings = this.snapshot.diagnostics.filter((it) => !isError(it)).map((warning) => this.translate(warning));
    return warnings.filter(({ file }) => file === CANDIDATE_FILE);
  }

  /** A diagnostic of the filled module, as one of the candidate or of the unfilled file. */
  translate(diagnostic: Diagnostic): Diagnostic {
    if (diagnostic.file !== this.file) return diagnostic;
    const isInside = this.isInside(diagnostic);
    const move = <T extends Range>(range: T): T => ({
      ...range,
      ...(this.isInside(range) ? this.inCandidate(range) : this.inOldFile(range)),
    });
    const isBeside = (range: Range) => this.isInside(range) === isInside;
    const { labels = [], edits = [], notes = [] } = diagnostic;
    const fileOf = (range: Range) => (this.isInside(range) ? CANDIDATE_FILE : this.file);
    const keepsEdits = edits.every((edit) => isBeside(edit) && (isInside || !this.overlaps(edit)));
    const moved = move(diagnostic);
    return {
      ...moved,
      file: fileOf(diagnostic),
      excerpt: this.texts[isInside ? "candidate" : "old"].excerpt(moved.line, moved.column),
      labels: labels.filter(isBeside).map(move),
      edits: keepsEdits ? edits.map(move) : [],
      notes: [
        ...notes,
        ...labels.filter((label) => !isBeside(label)).map((label) => labelOutside(fileOf(label), move(label))),
        ...(keepsEdits
          ? []
          : edits.filter((edit) => !isBeside(edit)).map((edit) => editOutside(fileOf(edit), move(edit)))),
      ],
    };
  }

  private offsets({ line, column, end_line, end_column }: Range): [number, number] {
    return [this.texts.filled.offset(line, column), this.texts.filled.offset(end_line, end_column)];
  }

  private isInside(range: Range): boolean {
    const [start, end] = this.offsets(range);
    return this.placement.inserted.start <= start && end <= this.placement.inserted.end;
  }

  private overlaps(range: Range): boolean {
    const [start, end] = this.offsets(range);
    return start < this.placement.inserted.end && this.placement.inserted.start < end;
  }

  private inCandidate(range: Range): Range {
    const [start = 0, end = 0] = this.offsets(range).map((offset) => {
      const line = this.placement.lines.findLast(({ to }) => to <= offset);
      return line ? line.from + Math.min(offset - line.to, line.length) : 0;
    });
    return this.texts.candidate.range({ start, end });
  }

  private inOldFile(range: Range): Range {
    const { inserted, replaced } = this.placement;
    const [start, end] = this.offsets(range);
    const back = (offset: number, within: number) =>
      offset <= inserted.start ? offset : offset < inserted.end ? within : offset - inserted.end + replaced.end;
    return this.texts.old.range({ start: back(start, replaced.start), end: back(end, replaced.end) });
  }
}

/** The candidate with its errors' edits applied, if each of them has edits that lie in it and the result parses. */
export function repairOf(candidate: string, errors: Diagnostic[]): string | undefined {
  if (!errors.every(({ file, edits }) => file === CANDIDATE_FILE && edits?.length)) return undefined;
  const edits = errors.flatMap((error) => error.edits ?? []).sort((a, b) => a.line - b.line || a.column - b.column);
  const startsWithin = (edit: Edit, earlier: Edit | undefined) =>
    earlier && (edit.line < earlier.end_line || (edit.line === earlier.end_line && edit.column < earlier.end_column));
  if (edits.some((edit, at) => startsWithin(edit, edits[at - 1]))) return undefined;
  const repaired = applyEdits(candidate, edits);
  return parseExpression(repaired).findings.length === 0 ? repaired : undefined;
}
