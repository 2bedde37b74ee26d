import type { Span } from "../diagnostics/diagnostic.ts";

export interface Token extends Span {
  /**
   * A terminal of mortise.ohm, or something that the grammar never accepts: `<foreign>` (another language's literal
   * or comment), `<unclosed>` (a string or comment without an end), `<stray>`, `<end>`, or a foreign operator.
   */
  kind: string;
  text: string;
  /** What lies before it. A `break` is a line end that ends a statement, a field or an arm. */
  gap: "none" | "space" | "line" | "break";
  /** For a bracket, the index of the other one; otherwise -1. */
  partner: number;
  doc: string | undefined;
}

export const makeToken = (kind: string, text: string, start: number, end: number, gap: Token["gap"]): Token => ({
  kind,
  text,
  start,
  end,
  gap,
  partner: -1,
  doc: undefined,
});

const NOTHING = Object.freeze(makeToken("<end>", "", 0, 0, "line"));

/** Looking past either end is harmless. */
export const tokenAt = (tokens: readonly Token[], index: number): Token => tokens[index] ?? NOTHING;

export const words = (list: string): ReadonlySet<string> => new Set(list.split(" "));

export { RESERVED } from "./names.ts";
/** Other languages' `none`. Here they are ordinary names. */
export const NULLS = words("null nil undefined");
export const CLAUSE_WORDS = words("requires ensures example invariant decreases cost");
export const BINARY_OPERATORS = words("+ - * / % == != < <= > >= && || ==> |> ?? .. ..=");
export const ASSIGNMENTS = words("= += -= *= /= %=");
export const OPENERS = words("( [ { ${ (params {fields");
export const CLOSERS = words(") ] }");
/** The kinds that are a whole operand by themselves. */
export const ATOMS = words("<name> <Name> <int> <float> <text> <hole> <foreign> true false none self");

export const MAX_NESTING = 200;

export const isName = (token: Token): boolean => token.kind === "<name>" || token.kind === "<Name>";
export const startsLine = (token: Token): boolean => token.gap === "line" || token.gap === "break";
export const isCapitalised = (name: string): boolean => /^[\p{Lu}\p{Lt}]/u.test(name);
export const between = (first: Span, last: Span): Span => ({ start: first.start, end: last.end });

export const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** What a sticky pattern matches at `offset`. */
export function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : undefined;
}

/** The white space that opens the line on which `offset` lies. */
export const indentationAt = (text: string, offset: number): string =>
  matchAt(/[ \t]*/y, text, lineStart(text, offset)) ?? "";
