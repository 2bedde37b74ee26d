import type { Expr, Name } from "../../syntax/ast.ts";
import type { Span } from "../diagnostic.ts";
import { addArms, counted, error, listed, replace } from "./phrases.ts";

export function notExhaustive(
  text: string,
  node: Expr & { kind: "match" },
  type: string,
  added: { pattern: string; hole: string }[],
  hasGuards: boolean,
) {
  const patterns = added.map(({ pattern }) => pattern);
  const missing =
    patterns.length === 1 && patterns[0] === "_"
      ? `doesn't cover every \`${type}\``
      : `has no arm for ${listed(patterns)}`;
  return error(
    "type/not-exhaustive",
    { start: node.span.start, end: node.subject.span.end },
    `This \`match\` ${missing}.`,
    {
      notes: hasGuards ? ["An arm with an `if` guard doesn't count as covering its pattern."] : [],
      suggestion: "Add the missing arms, or a last one that takes the rest: `_ => ...`.",
      edits: addArms(text, node, added),
    },
  );
}

export const refutable = (span: Span, missing: string) =>
  error(
    "type/not-exhaustive",
    span,
    `This pattern must always match, but it misses ${missing === "_" ? "other values" : `\`${missing}\``}.`,
    {
      suggestion: "Use `match` or `if let`, which can say what happens otherwise.",
    },
  );

export const patternMismatch = (span: Span, matches: string, type: string) =>
  error("type/mismatch", span, `This pattern matches ${matches}, but the value is \`${type}\`.`, {
    suggestion: matches.startsWith("a tuple")
      ? "Give one pattern for each item of a tuple. To loop with an index, go over `xs.enumerate()`."
      : `Write a pattern for \`${type}\`.`,
  });

export const optionNames = (span: Span, names: string[]) =>
  error("type/mismatch", span, `This side of \`|\` doesn't bind ${listed(names)}, as another does.`, {
    suggestion: "Bind the same names on every side, or give each side an arm of its own.",
  });

export const optionTypes = ({ text, span }: Name, first: string, second: string) =>
  error("type/mismatch", span, `\`${text}\` is \`${second}\` here, but \`${first}\` on the other side of \`|\`.`, {
    suggestion: "Give each side an arm of its own.",
  });

export const unknownVariant = ({ text, span }: Name, type: string, variants: string[], meant?: string) =>
  error("type/unknown-name", span, `\`${type}\` has no variant \`${text}\`.`, {
    suggestion: meant ? `Did you mean \`${meant}\`?` : `Its variants are ${listed(variants)}.`,
    edits: meant ? replace(span, meant) : undefined,
  });

export function variantArity(span: Span, name: string, wanted: number, given: string[]) {
  const repaired =
    wanted === 0 ? name : `${name}(${Array.from({ length: wanted }, (_, index) => given[index] ?? "_").join(", ")})`;
  return error(
    "type/arity",
    span,
    `\`${name}\` has ${counted(wanted, "field")}, but this pattern has ${given.length === 0 ? "none" : given.length}.`,
    {
      suggestion: `Write \`${repaired}\`.`,
      edits:
        given.length < wanted || given.slice(wanted).every((each) => each === "_")
          ? replace(span, repaired)
          : undefined,
    },
  );
}

export function structPattern(span: Span, name: string, fields: string[], given: string[]) {
  const repaired = `${name} { ${given.map((pattern, index) => (pattern === fields[index] ? pattern : `${fields[index] ?? "field"}: ${pattern}`)).join(", ")} }`;
  return error("syntax/foreign", span, `\`${name}\` is a struct, so its pattern names the fields, in braces.`, {
    suggestion: `Write \`${repaired}\`.`,
    edits: given.length <= fields.length ? replace(span, repaired) : undefined,
  });
}
