// Cuts a file into chunks, each of which is parsed and cached alone. A chunk starts at each line that opens with a
// declaration's keyword, together with the comments and attributes just above it. Brackets are not counted, so one
// left open can't swallow what follows. Only block comments and triple-quoted strings can hide such a line, so the
// scanner runs just on the lines where one of those may open.
import { Scanner } from "./scan.ts";
import { lineStart } from "./tokens.ts";

const DECLARATION = /\n(?:pub |struct |enum |import |fn [^(\s]|test "|(?:type|error|effect|const|agent) +[A-Z])/g;
/** What follows a string's closing quotes, and hardly ever its opening ones. */
const AFTER_STRING = /^\s*(?:[}).,;+]|$)/;

/** A search for the next occurrence that, for rising offsets, reads the text once in all. */
function finder(text: string, search: (from: number) => number): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found < from) found = search(from);
    if (found < 0) found = text.length;
    return found;
  };
}

function declarationFinder(text: string): (from: number) => number {
  return finder(text, (from) => {
    DECLARATION.lastIndex = from;
    return DECLARATION.exec(text)?.index ?? -1;
  });
}

/** Moves a line's start up over the comment and attribute lines above it, but not above `floor`. */
function withPreamble(text: string, line: number, floor: number): number {
  let start = line;
  while (start > floor) {
    const above = lineStart(text, start - 1);
    const isAttribute = text[above] === "@" && /^(?:@\w+\s*)+(?:\/\/.*\n)?$/.test(text.slice(above, start));
    if (above < floor || !(isAttribute || text.startsWith("//", above))) break;
    start = above;
  }
  return start;
}

/** Whether the `fn` line is an operation, written without indentation, of the effect declared at `owner`. */
function isOperation(text: string, owner: number, line: number): boolean {
  if (!text.startsWith("effect ", owner) && !text.startsWith("pub effect ", owner)) return false;
  if (!text.startsWith("fn ", line) || text.slice(owner, line).includes("}")) return false;
  return /^[^{}]*\}/.test(text.slice(line, line + 10_000));
}

/** `unclosedAt` is a string known to lack its end, though later quotes would pass for one. */
function chunkStarts(text: string, unclosedAt?: number): number[] {
  const nextDeclaration = declarationFinder(text);
  const nextQuotes = finder(text, (from) => text.indexOf('"""', from));
  const nextComment = finder(text, (from) => text.indexOf("/*", from));
  const starts = [0];
  let owner = 0;
  let floor = 0;
  let suspect: number | undefined;
  for (let position = 0; position < text.length; ) {
    const declaration = nextDeclaration(position);
    const opening = Math.min(nextQuotes(position), nextComment(position));
    if (declaration < opening) {
      const line = declaration + 1;
      if (!isOperation(text, owner, line)) {
        const start = withPreamble(text, line, floor);
        if (start > 0) starts.push(start);
        owner = line;
      }
      position = floor = line;
    } else if (opening < text.length) {
      const from = position + lineStart(text.slice(position, opening), opening - position);
      const scanner = new Scanner(text, from);
      while (scanner.position <= opening) scanner.step();
      const last = scanner.tokens.at(-1);
      const unclosed = last?.kind === "<unclosed>" && last.end === text.length;
      if (unclosed && suspect !== undefined && unclosedAt === undefined && text[opening] === '"') {
        return chunkStarts(text, suspect);
      }
      position = unclosed || opening === unclosedAt ? declaration : scanner.position;
      // Nothing opens in a line comment, so it still belongs to the declaration below it.
      if (!text.startsWith("//", from)) floor = position;
      const hidesDeclaration = position > declaration && text[opening] === '"';
      if (hidesDeclaration && !AFTER_STRING.test(text.slice(position, position + 200))) suspect ??= opening;
    } else break;
  }
  return starts;
}

/** The chunks follow each other without a gap. */
export function splitChunks(text: string): { offset: number; text: string }[] {
  if (text === "") return [];
  return chunkStarts(text).map((offset, index, starts) => ({ offset, text: text.slice(offset, starts[index + 1]) }));
}
