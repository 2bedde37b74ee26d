// A fault as a diagnostic.
import type { Diagnostic, Frame, Location, Site } from "../../diagnostics/diagnostic.ts";
import { LineIndex, toDiagnostic } from "../../diagnostics/positions.ts";
import { type Circumstances, clauseLabel, clauseNote, faultWording } from "../../diagnostics/wording/run.ts";
import type { Fault } from "../../interpret/outcome.ts";
import { ENTRY, sourceOf } from "../../tree/program.ts";
import { isLibraryId } from "../../tree/types.ts";
import type { Snapshot } from "../snapshot.ts";
import type { Entry } from "./entry.ts";

/** Knows the places of a program, and of the expression that it was started with. */
export class Places {
  private readonly lines: LineIndex;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly entry: Pick<Entry, "text">,
  ) {
    this.lines = new LineIndex(entry.text);
  }

  /** A site in the entry may have no extent, and then means all of it. */
  private spanInEntry({ span }: Site) {
    return span.end > span.start && span.end <= this.entry.text.length
      ? span
      : { start: 0, end: this.entry.text.length };
  }

  /** Undefined in the library. */
  locate(site: Site): Location | undefined {
    return site.definition === ENTRY
      ? { file: ENTRY, ...this.lines.range(this.spanInEntry(site)) }
      : this.snapshot.locate(site);
  }

  private nameOf({ definition }: Site): string {
    return this.snapshot.program.get(definition)?.name ?? definition;
  }

  private textOf(site: Site): string {
    const definition = this.snapshot.program.get(site.definition);
    const text = definition ? sourceOf(definition, site.span) : this.entry.text.slice(site.span.start, site.span.end);
    return text.replace(/\s*\n\s*/g, " ");
  }

  /** The entry is a frame only where there is no other. */
  private traceOf(sites: Site[]): Frame[] {
    const frames = sites.flatMap((site) => {
      const location = this.locate(site);
      return location ? [{ function: this.nameOf(site), file: location.file, line: location.line }] : [];
    });
    const inProgram = frames.filter(({ file }) => file !== ENTRY);
    return inProgram.length > 0 ? inProgram : frames.slice(0, 1);
  }

  diagnose(fault: Fault, circumstances: Circumstances): Diagnostic {
    const sites = [fault.at, ...fault.trace];
    const at = sites.find((site) => !isLibraryId(site.definition)) ?? { definition: ENTRY, span: { start: 0, end: 0 } };
    const clause = fault.clause && { text: this.textOf(fault.clause), owner: this.nameOf(fault.clause) };
    const finding = {
      severity: "error" as const,
      code: `run/${fault.kind}`,
      ...faultWording(fault, clause, circumstances),
    };
    const diagnostic =
      at.definition === ENTRY
        ? toDiagnostic({ ...finding, span: this.spanInEntry(at) }, ENTRY, this.lines)
        : this.snapshot.diagnose(at.definition, { ...finding, span: at.span });
    const written = fault.clause && fault.clause !== at ? this.locate(fault.clause) : undefined;
    if (written?.file === diagnostic.file) {
      const { file: _, ...range } = written;
      diagnostic.labels = [{ ...range, message: clauseLabel }];
    } else if (written) diagnostic.notes = [clauseNote(written)];
    return { ...diagnostic, trace: this.traceOf(sites) };
  }
}
