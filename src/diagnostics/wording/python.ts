// What the Python back end can't express.
import type { Finding, Span } from "../diagnostic.ts";

export const nestedTooDeeply = ({ name, nameSpan }: { name: string; nameSpan: Span }): Finding => ({
  severity: "error",
  code: "build/python-too-deep",
  message: `\`${name}\` nests more deeply than Python allows: 19 loops, \`try\`s and \`handle\`s inside each other, 95 blocks of any kind, or 900 branches in a row.`,
  span: nameSpan,
  suggestion: "Move its inner part into a function of its own.",
});
