// Pieces that the checker's messages and edits are made of.
import type { Finding, Span, SpanEdit } from "../diagnostic.ts";

type Extras = Pick<Finding, "labels" | "notes" | "suggestion" | "edits">;

export function error(code: string, span: Span, message: string, extras: Extras = {}): Finding {
  const given = Object.entries(extras).filter(([, value]) => value !== undefined && value.length > 0);
  return { severity: "error", code, message, span, ...Object.fromEntries(given) };
}

export const warning = (...parts: Parameters<typeof error>): Finding => ({ ...error(...parts), severity: "warning" });

export const replace = (span: Span, text: string): SpanEdit[] => [{ span, text }];
export const insert = (at: number, text: string): SpanEdit[] => replace({ start: at, end: at }, text);
export const label = (span: Span | undefined, message: string) => (span ? [{ span, message }] : []);

const MOST_CHARACTERS = 48;
const MOST_ITEMS = 12;

/** Source text inside a sentence. */
export function quote(source: string): string {
  const characters = [...source.replace(/\s+/g, " ")];
  return `\`${characters.slice(0, MOST_CHARACTERS).join("")}${characters.length > MOST_CHARACTERS ? "..." : ""}\``;
}

export function listed(items: readonly string[], conjunction = "and", most = MOST_ITEMS): string {
  const shown = items.slice(0, most).map((item) => `\`${item}\``);
  if (items.length > most) shown.push(`${items.length - most} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}` : shown.join("");
}

export const counted = (count: number, noun: string): string =>
  `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;

export const withArticle = (noun: string): string => `${/^[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;

/** Source text that a `.`, a `!` or an operator can follow. */
export function tight(source: string): string {
  let outline = source.replace(/"(?:[^"\\]|\\.)*"/g, "s");
  for (let previous = ""; previous !== outline; ) {
    previous = outline;
    outline = outline.replace(/\([^()[\]]*\)|\[[^()[\]]*\]/g, "_");
  }
  return /^\??[\p{L}\p{N}_](?:[\p{L}\p{N}_!?]|\s*\.(?!\.))*$/u.test(outline) ? source : `(${source})`;
}

export function indentationAt(text: string, offset: number): string {
  return text.slice(text.lastIndexOf("\n", offset - 1) + 1).match(/^[ \t]*/)?.[0] ?? "";
}

/** Adds arms after the last one of a `match` or a `handle`, laid out as those are. */
export function addArms(
  text: string,
  whole: { span: Span; arms: { span: Span }[] },
  added: { pattern: string; hole: string }[],
): SpanEdit[] {
  const arms = added.map(({ pattern, hole }) => `${pattern} => ?${hole}`);
  const last = whole.arms.at(-1)?.span;
  const close = whole.span.end - 1;
  if (!last) return insert(close, ` ${arms.join(", ")} `);
  const lineEnd = text.lastIndexOf("\n", close);
  if (lineEnd < last.end || text.slice(lineEnd, close).trim() !== "")
    return insert(last.end, arms.map((arm) => `, ${arm}`).join(""));
  return insert(lineEnd, arms.map((arm) => `\n${indentationAt(text, last.start)}${arm}`).join(""));
}

export const addImport = (module: string, name?: string): SpanEdit[] => [
  { span: { start: 0, end: 0 }, text: `import ${module}${name ? `.{${name}}` : ""}\n`, inFile: true },
];
