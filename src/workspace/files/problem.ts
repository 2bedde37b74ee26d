/** Why some input can't be read. src/diagnostics/wording/input.ts puts it into words. */
export type InputProblem =
  | { kind: "not-found"; similar?: string }
  | { kind: "not-a-file"; what: "folder" | "pipe" | "socket" | "device" }
  | { kind: "not-mortise"; similar?: string }
  | { kind: "no-source"; isSourceFolder: boolean }
  | { kind: "too-large"; bytes: number }
  /** `reason` is the system's code, such as `EACCES`. */
  | { kind: "unreadable"; reason: string }
  | { kind: "too-many"; entries: number }
  | { kind: "outside-root" }
  | { kind: "wide"; encoding: "UTF-16" | "UTF-32" }
  | { kind: "binary" }
  | { kind: "cut-short" }
  /** `before` is the decoded text up to the fault, which gives its position. */
  | { kind: "invalid-byte"; byte: number; before: string }
  | { kind: "lone-surrogate"; unit: number; before: string };

/** The code of a failed system call. */
export const reasonOf = (error: unknown): string =>
  error instanceof Error && "code" in error ? String(error.code) : String(error);
