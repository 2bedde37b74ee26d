import type { Span } from "../diagnostic.ts";
import { insert, quote, replace, warning } from "./phrases.ts";

export const missingDollar = (span: Span, braced: string) =>
  warning("lint/missing-dollar", span, `\`${braced}\` stays in the string as it is written.`, {
    suggestion: `Write \`$${braced}\` to put its value in.`,
    edits: insert(span.start, "$"),
  });

export const repeatShown = (name: Span) =>
  warning("lint/repeated-text", name, "`repeat` makes a list, so this is shown with brackets and commas.", {
    suggestion: "To repeat text, write `times`. If the list is meant, write `repeat(text, n)`.",
    edits: replace(name, "times"),
  });

export const needlessMark = (mark: Span, operand: string, isChain: boolean) =>
  warning(
    "lint/needless-mark",
    mark,
    `${quote(operand)} can't fail${isChain ? " and is never none" : ""}, so this \`?\` does nothing.`,
    {
      suggestion: "Remove the `?`.",
      edits: replace(mark, ""),
    },
  );

export const unreachableArm = (span: Span) =>
  warning("lint/unreachable", span, "This arm never runs: the arms above it match all that it does.", {
    notes: ["A name that starts with a small letter matches anything. Variants start with a capital."],
    suggestion: "Remove it, or move it above the arm that covers it.",
  });

export const unreachableCode = (span: Span) =>
  warning("lint/unreachable", span, "This code never runs: the statement before it always leaves.", {
    suggestion: "Remove it, or put the statement before it under an `if`.",
  });

export function needlessCatch(span: Span, error: string | undefined, isShadowed: boolean) {
  const thrown = error
    ? `nothing in the \`try\` throws \`${error}\``
    : "nothing in the `try` throws an error that is left for it";
  return warning(
    "lint/unreachable",
    span,
    `This \`catch\` never runs: ${isShadowed ? "one above it takes its errors" : thrown}.`,
    {
      notes: ["A fault, such as an index out of range or a division by zero, is a bug and can't be caught."],
      suggestion: "Remove it.",
    },
  );
}

const IN_PLACE = new Map([
  ["@list.append", "push"],
  ["@set.with", "add"],
  ["@set.without", "remove"],
  ["@map.with", "insert"],
  ["@map.without", "remove"],
]);

/** `keyword` is the `let` that must become a `var` for the repair. */
export function discardedResult(
  span: Span,
  call: string,
  target: string,
  callee: string,
  isChangeable: boolean,
  keyword?: Span,
) {
  const method = `${target}.${callee.slice(callee.lastIndexOf(".") + 1)}(`;
  const inPlace = call.startsWith(method) ? IN_PLACE.get(callee) : undefined;
  const repaired = inPlace ? `${target}.${inPlace}(${call.slice(method.length)}` : `${target} = ${call}`;
  return warning(
    "lint/discarded",
    span,
    `This gives a new value and leaves ${quote(target)} as it is, and the new value isn't used.`,
    {
      suggestion: isChangeable ? `Write ${quote(repaired)}.` : `Keep the result: ${quote(`let changed = ${call}`)}.`,
      edits: isChangeable ? [...(keyword ? replace(keyword, "var") : []), ...replace(span, repaired)] : undefined,
    },
  );
}
