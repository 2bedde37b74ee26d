import type { Finding, Span } from "../../diagnostics/diagnostic.ts";
import * as wording from "../../diagnostics/wording/syntax.ts";
import type { Expr, Name, Path } from "../ast.ts";
import type { Node } from "../match.ts";
import { between, type Token } from "../tokens.ts";

/** Builders add to it what the grammar lets through but the language doesn't. */
export type Findings = Finding[];

export const nameOf = (node: Node): Name => ({ text: node.token.text, span: node.span });

export const pathOf = (node: Node): Path => ({ names: [node.child(0), ...node.all(2)].map(nameOf), span: node.span });

export function decimalDigits(written: string): string {
  const digits = written.includes("_") ? written.replaceAll("_", "") : written;
  if (digits[0] !== "0") return digits;
  return /^0[xXbo]/.test(digits) ? BigInt(digits).toString() : digits.replace(/^0+(?=\d)/, "");
}

export function numberOf(token: Token): Expr {
  return {
    kind: token.kind === "<int>" ? "int" : "float",
    digits: decimalDigits(token.text),
    span: between(token, token),
  };
}

const ESCAPES = new Map(Object.entries({ n: "\n", t: "\t", r: "\r", 0: "\0", "\\": "\\", '"': '"', "'": "'", $: "$" }));
const ESCAPE =
  /\\(?:u\{[\da-fA-F]+\}|u[dD][89abAB][\da-fA-F]{2}\\u[\da-fA-F]{4}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[\s\S]|$)/gu;
const MAX_REPORTED_ESCAPES = 20;

/** The character that an escape stands for, if it is one of Mortise's. */
function resolve(written: string): string | undefined {
  if (!written.startsWith("\\u{")) return ESCAPES.get(written.slice(1));
  const code = Number.parseInt(written.slice(3), 16);
  return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? undefined : String.fromCodePoint(code);
}

function checkEscapes({ text, start }: Token, findings: Findings): void {
  const bad: { written: string; span: Span }[] = [];
  for (const { 0: written, index } of text.matchAll(ESCAPE)) {
    if (resolve(written) !== undefined) continue;
    if (
      bad.push({ written, span: { start: start + index, end: start + index + written.length } }) > MAX_REPORTED_ESCAPES
    )
      break;
  }
  const [first, ...others] = bad.map(({ written, span }) => wording.badEscape(written, span));
  // A pattern such as "\d+\.\d+" is one mistake.
  if (first?.edits) first.edits.push(...others.flatMap((other) => other.edits ?? []));
  if (first) findings.push(first);
}

/** Stands for an interpolation while indentation is removed. Text can't hold it: it is a lone surrogate. */
const GAP = "\udfff\udfff";

/** Drops a blank first and last line, and the indentation that the other lines share. */
function dedent(stretches: string[]): string[] {
  const [first = "", ...lines] = stretches.join(GAP).split("\n");
  if (lines.length === 0) return stretches;
  if (lines.at(-1)?.trim() === "") lines.pop();
  let margin = Number.POSITIVE_INFINITY;
  for (const line of lines) {
    const indentation = line.search(/[^ \t]/);
    if (indentation >= 0) margin = Math.min(margin, indentation);
  }
  const kept = lines.map((line) => line.slice(margin));
  return (first.trim() === "" ? kept : [first, ...kept]).join("\n").split(/(?<![\ud800-\udbff])\udfff\udfff/);
}

/** `interpolate` builds the expression in one `${ }`. */
export function textOf(node: Node, findings: Findings, interpolate: (interpolation: Node) => Expr): Expr {
  const tokens = [node.token, ...node.all(2).map((stretch) => stretch.token)];
  const raw = node.token.text.startsWith("r");
  const quotes = node.token.text.startsWith('"""', raw ? 1 : 0) ? 3 : 1;
  const written = tokens.map(({ text }, index) =>
    text.slice(index === 0 ? quotes + (raw ? 1 : 0) : 0, index === tokens.length - 1 ? -quotes : undefined),
  );
  const interpolations = node.all(1);
  const parts: (string | Expr)[] = [];
  (quotes === 3 ? dedent(written) : written).forEach((stretch, index) => {
    const token = tokens[index];
    if (token && !raw && stretch.includes("\\")) {
      checkEscapes(token, findings);
      parts.push(stretch.replace(ESCAPE, (sequence) => resolve(sequence) ?? ""));
    } else if (stretch !== "") parts.push(stretch);
    const interpolation = interpolations[index];
    if (interpolation) parts.push(interpolate(interpolation));
  });
  return { kind: "text", parts, raw, span: node.span };
}
