// Keeps a text as it is repaired, and tells each finding in terms of the text as it was written.
//
// Findings arrive with spans in the repaired text. Each edit becomes a patch of the original. An edit that touches an
// earlier patch is fused with it, and so are their findings: the edits of two reported findings never meet, and each
// finding's can be applied with or without the others'. Findings on one line are fused too.
import type { Finding, Span, SpanEdit } from "../diagnostics/diagnostic.ts";
import { lineStart } from "./tokens.ts";

interface Entry {
  finding: Finding;
  /** The earliest entry that this one is fused with. */
  group: number;
}

interface Patch extends SpanEdit {
  entry: Entry;
}

const growthOf = ({ span, text }: Patch) => text.length - (span.end - span.start);

export class Ledger {
  private readonly entries: Entry[] = [];
  /** In the order of the text. */
  private patches: Patch[] = [];
  /** The repaired text. */
  text: string;

  constructor(private readonly original: string) {
    this.text = original;
  }

  /** The findings' spans all refer to `text` as it is now. */
  add(findings: Finding[]): void {
    const edits = findings.flatMap((finding) => {
      const entry = this.enter(finding);
      return (finding.edits ?? []).map((edit) => ({ ...edit, entry }));
    });
    let limit = this.text.length;
    for (const edit of edits.sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end).reverse()) {
      if (edit.span.end > limit) continue;
      this.apply(edit);
      limit = edit.span.start;
    }
  }

  private enter(finding: Finding): Entry {
    const span = this.originalSpan(finding.span);
    const labels = finding.labels?.map((label) => ({ ...label, span: this.originalSpan(label.span) }));
    const entry = { finding: { ...finding, span, ...(labels && { labels }) }, group: this.entries.length };
    const line = lineStart(this.original, span.start);
    const neighbour = this.entries.find((other) => lineStart(this.original, other.finding.span.start) === line);
    if (neighbour) entry.group = neighbour.group;
    this.entries.push(entry);
    return entry;
  }

  private originalSpan(span: Span): Span {
    const map = (offset: number, side: keyof Span) => {
      let growth = 0;
      for (const patch of this.patches) {
        const start = patch.span.start + growth;
        if (offset < start || (offset === start && side === "end")) break;
        if (offset < start + patch.text.length) return patch.span[side];
        growth += growthOf(patch);
      }
      return offset - growth;
    };
    const start = map(span.start, "start");
    return { start, end: Math.max(start, map(span.end, "end")) };
  }

  private apply({ span, text, entry }: Patch): void {
    const [before, after]: [Patch[], Patch[]] = [[], []];
    const union = { ...span };
    let [growthBefore, growth] = [0, 0];
    for (const patch of this.patches) {
      const start = patch.span.start + growth;
      const end = start + patch.text.length;
      if (start > span.end) {
        after.push(patch);
        continue;
      }
      growth += growthOf(patch);
      if (end < span.start) {
        before.push(patch);
        growthBefore = growth;
      } else {
        union.start = Math.min(union.start, start);
        union.end = Math.max(union.end, end);
        this.fuse(patch.entry.group, entry.group);
      }
    }
    const fused = this.text.slice(union.start, span.start) + text + this.text.slice(span.end, union.end);
    const patch = { span: { start: union.start - growthBefore, end: union.end - growth }, text: fused, entry };
    this.patches = [...before, patch, ...after];
    this.text = this.text.slice(0, span.start) + text + this.text.slice(span.end);
  }

  private fuse(a: number, b: number): void {
    for (const entry of this.entries) if (entry.group === Math.max(a, b)) entry.group = Math.min(a, b);
  }

  /** Whether something is already reported on the line of this span of `text`. */
  hasFindingOnLineOf(span: Span): boolean {
    const line = lineStart(this.original, this.originalSpan(span).start);
    return this.entries.some(({ finding }) => lineStart(this.original, finding.span.start) === line);
  }

  /** One finding for each group: the first, with the others as its notes. */
  findings(): Finding[] {
    const leaders = this.entries.filter(({ group }, index) => group === index);
    return leaders
      .map(({ finding: { edits: _, ...finding }, group }) => {
        const others = this.entries.filter(
          (entry) => entry.group === group && entry.finding.message !== finding.message,
        );
        const notes = [...new Set(others.map(({ finding }) => `${finding.message} ${finding.suggestion}`))];
        const edits = this.patches
          .filter(({ entry }) => entry.group === group)
          .map(({ span, text }) => ({ span, text }));
        return { ...finding, ...(notes.length > 0 && { notes }), ...(edits.length > 0 && { edits }) };
      })
      .sort((a, b) => a.span.start - b.span.start);
  }
}
