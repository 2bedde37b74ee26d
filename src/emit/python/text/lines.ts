// Python statements, and how they are laid out.
import { type Code, docstring, not } from "./code.ts";
import { wrapLine } from "./wrap.ts";

/** A simple statement, one clause of a compound one, or a docstring. */
export type Line = string | { head: string; body: Line[] } | { doc: string };

export const clause = (head: string, body: Line[]): Line => ({ head, body });

const headOf = (line: Line | undefined): string => (typeof line === "object" && "head" in line ? line.head : "");
export const jumps = (line: Line | undefined): boolean =>
  typeof line === "string" && /^(return|raise|break|continue)( |$)/.test(line);

export const followedBy = (lines: Line[], last: Line): Line[] => (jumps(lines.at(-1)) ? lines : [...lines, last]);

/** Whether the end of these statements can't be reached. */
export function neverEnds(lines: Line[]): boolean {
  if (headOf(lines.at(-1)) !== "else") return jumps(lines.at(-1));
  const clauses = lines.slice(lines.findLastIndex((line) => headOf(line).startsWith("if ")));
  return clauses.every((line) => typeof line === "object" && "body" in line && neverEnds(line.body));
}

export function ifElse(condition: Code, body: Line[], otherwise: Line[]): Line[] {
  if (body.length === 0 && otherwise.length > 0) return ifElse(not(condition), otherwise, []);
  const first = clause(`if ${condition.text}`, body);
  if (otherwise.length === 0 || neverEnds(body)) return [first, ...otherwise];
  const [next, ...rest] = otherwise;
  const isOneIf = headOf(next).startsWith("if ") && rest.every((line) => /^el(if |se$)/.test(headOf(line)));
  if (!isOneIf || typeof next !== "object" || !("head" in next)) return [first, clause("else", otherwise)];
  return [first, clause(`el${next.head}`, next.body), ...rest];
}

const INDENT = "    ";

export function printLines(lines: Line[], indent = ""): string {
  const isDef = (position: number) => indent !== "" && headOf(lines[position]).startsWith("def ");
  const spaced = lines.flatMap((line, position) =>
    position > 0 && (isDef(position) || isDef(position - 1)) ? ["", line] : [line],
  );
  return spaced.map((line) => printLine(line, indent)).join("\n");
}

function printLine(line: Line, indent: string): string {
  if (typeof line === "string") return line === "" ? "" : wrapLine(line, indent);
  if ("doc" in line)
    return docstring(line.doc)
      .map((text) => text && indent + text)
      .join("\n");
  return `${wrapLine(`${line.head}:`, indent)}\n${printLines(line.body.length > 0 ? line.body : ["pass"], indent + INDENT)}`;
}

/** What CPython's compiler takes: indented levels, open loops and the like in one function, and `elif`s in a row. */
const LIMITS = { indents: 95, blocks: 19, branches: 900 };

export function isTooDeep(lines: Line[], indents = 0, blocks = 0, branches = 0): boolean {
  if (indents > LIMITS.indents || blocks > LIMITS.blocks || branches > LIMITS.branches) return true;
  let inRow = 0;
  return lines.some((line) => {
    if (typeof line === "string" || "doc" in line) return false;
    const [word] = line.head.split(" ");
    inRow = word === "elif" || word === "else" ? inRow + 1 : 0;
    const opens = word === "except" ? 2 : ["for", "while", "try", "with"].includes(word as string) ? 1 : 0;
    return isTooDeep(line.body, indents + 1, word === "def" ? 0 : blocks + opens, branches + inRow);
  });
}
