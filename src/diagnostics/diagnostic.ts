/**
 * UTF-16 offsets, end exclusive, from the start of the enclosing top-level declaration's text. Being relative
 * lets a parsed or checked declaration be reused when an edit above it moves it.
 */
export interface Span {
  start: number;
  end: number;
}

/** A span together with the definition that it is relative to. */
export interface Site {
  definition: string;
  span: Span;
}

export type Severity = "error" | "warning";

export interface SpanEdit {
  span: Span;
  text: string;
  /** The span counts from the start of the file: for adding an import. */
  inFile?: boolean;
}

/** What a phase reports. The workspace turns it into a `Diagnostic`. */
export interface Finding {
  severity: Severity;
  /** `phase/slug`; each has an `explain` page. */
  code: string;
  message: string;
  span: Span;
  labels?: { span: Span; message: string }[];
  notes?: string[];
  suggestion?: string;
  /** Applied together, they remove the error. */
  edits?: SpanEdit[];
}

/** From 1, in code points, end exclusive. */
export interface Range {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

export interface Location extends Range {
  file: string;
}

export interface Edit extends Range {
  text: string;
}

/** One call of a run's trace. */
export interface Frame {
  function: string;
  file: string;
  line: number;
}

/** What tools return. The field names are public. */
export interface Diagnostic extends Location {
  severity: Severity;
  code: string;
  message: string;
  /** The source line, cut around the column when it is long. */
  excerpt?: string;
  labels?: (Range & { message: string })[];
  notes?: string[];
  suggestion?: string;
  edits?: Edit[];
  /** Innermost call first. */
  trace?: Frame[];
}

export const isError = (report: { severity: Severity }): boolean => report.severity === "error";
