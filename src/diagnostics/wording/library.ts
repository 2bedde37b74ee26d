// Mistakes with particular parts of the library: `as: T`, heaps and deques, patterns.
import type { Span } from "../diagnostic.ts";
import { error, insert, quote, replace } from "./phrases.ts";

export function missingAs(span: Span, source: string, callee: string, wanted?: string) {
  const before = source.slice(0, -1).trimEnd();
  const separator = before.endsWith("(") ? "" : before.endsWith(",") ? " " : ", ";
  return error("type/arity", span, `${quote(callee)} needs the type to read, as \`as: T\`.`, {
    suggestion: wanted
      ? `Add \`as: ${wanted}\`.`
      : "Add `as:` with a type of yours, or `as: JsonValue` for any document.",
    edits: wanted && source.endsWith(")") ? insert(span.start + before.length, `${separator}as: ${wanted}`) : undefined,
  });
}

export const notAType = (span: Span, source: string) =>
  error("type/mismatch", span, `\`as:\` takes a type, and ${quote(source)} isn't one.`, {
    suggestion: "Write a type, such as `as: Order`, `as: List[Int]` or `as: JsonValue`.",
  });

export const unreadableType = (span: Span, type: string) =>
  error("type/mismatch", span, `\`${type}\` has a function in it, so it can't be read from text.`, {
    suggestion: "Read a type that has only data in it, and build this one from that.",
  });

/** `isEmpty` where what is written can only mean the empty one. */
export function opaqueType(span: Span, name: string, isEmpty: boolean) {
  const convert = `to_${name.toLowerCase()}()`;
  return error("type/unknown-name", span, `A \`${name}\` is made from a list, and has no fields or members to name.`, {
    suggestion: `Write \`[].${convert}\` for an empty one, and \`xs.${convert}\` for one with items. \`to_list()\` gives its items.`,
    edits: isEmpty ? replace(span, `[].${convert}`) : undefined,
  });
}

export const badPattern = (span: Span, problem: string, advice: string) =>
  error("type/regex", span, `This isn't a valid pattern: ${problem}.`, { suggestion: advice });
