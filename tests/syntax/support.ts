import { parseExpression, parseFile } from "../../src/syntax/parse.ts";

/** A file's findings, with offsets from its start and a line number. */
export function findingsOf(source) {
  return parseFile(source).chunks.flatMap(({ offset, chunk }) =>
    chunk.findings.map((finding) => ({
      ...finding,
      line: source.slice(0, offset + finding.span.start).split("\n").length,
      edits: finding.edits?.map(({ span, text }) => ({ start: offset + span.start, end: offset + span.end, text })),
    })),
  );
}

export const declarationsOf = (source) => parseFile(source).chunks.flatMap(({ chunk }) => chunk.declarations);

export function applied(source, findings) {
  const edits = findings.flatMap((finding) => finding.edits ?? []).sort((a, b) => b.start - a.start);
  return edits.reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), source);
}

export const inBody = (code) => `fn f() {\n  ${code}\n}\n`;

/** A tree in brief: `(kind part ...)`, without spans. */
export function sketch(node) {
  if (Array.isArray(node)) return `[${node.map(sketch).join(" ")}]`;
  if (typeof node !== "object") return String(node);
  if (node.names && !node.kind) return node.names.map((name) => name.text).join(".");
  if (node.kind === "name" || node.kind === "bind") return sketch(node.name);
  if (node.kind === "expression") return sketch(node.value);
  if (node.kind === "text")
    return `(text ${node.parts.map((part) => (part.kind ? sketch(part) : JSON.stringify(part))).join(" ")})`;
  if (node.kind === "named" && node.args.length === 0) return sketch(node.path);
  if (node.digits ?? node.text) return node.digits ?? node.text;
  const parts = Object.entries(node)
    .filter(
      ([key, value]) =>
        !/span$|^signature$/i.test(key) && value !== false && !(key === "kind" && /binary|unary/.test(value)),
    )
    .map(([key, value]) => (value === true ? key : sketch(value)));
  return parts.length === 1 ? parts[0] : `(${parts.join(" ")})`;
}

export function sketchOf(code) {
  const { expr, findings } = parseExpression(code);
  return findings[0]?.message ?? sketch(expr);
}
