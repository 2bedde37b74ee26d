// Cuts a chunk's tokens into one piece per declaration. Most chunks hold one; there are more when declarations share
// a line or are indented. While the brackets balance they decide. Otherwise indentation does.
import {
  CLAUSE_WORDS,
  CLOSERS,
  indentationAt,
  isName,
  OPENERS,
  startsLine,
  type Token,
  tokenAt,
  words,
} from "./tokens.ts";

const KEYWORDS = words("pub struct enum import @");
/** These start a declaration only when a name follows. */
export const NAMING_WORDS = words(
  "fn type error effect const agent def function func fun class interface trait impl record let var val",
);
export const MODIFIERS = words("pub export public private internal static async default data final open suspend");
const LINE_WORDS = words("use from package module mod");
const CONTINUATIONS = words("else catch with uses where throws");

function startsDeclaration(tokens: Token[], index: number): boolean {
  const token = tokenAt(tokens, index);
  const next = tokenAt(tokens, index + 1);
  // Go's `type Point struct` is one declaration.
  if (KEYWORDS.has(token.kind)) return tokenAt(tokens, index - 2).text !== "type" || startsLine(token);
  if (startsLine(next)) return false;
  if (token.text === "test") return next.kind === "<text>";
  if (MODIFIERS.has(token.text) || LINE_WORDS.has(token.text)) {
    return startsLine(token) && (isName(next) || NAMING_WORDS.has(next.text) || KEYWORDS.has(next.kind));
  }
  if (!NAMING_WORDS.has(token.text) || !/^[\p{L}_]/u.test(next.text)) return false;
  const previous = tokenAt(tokens, index - 1).kind;
  if (token.kind === "fn" || previous === "}" || previous === ";") return true;
  // In `requires n > error ensures ...` it is a name.
  return !CLAUSE_WORDS.has(next.text) && (startsLine(token) || next.kind === "<Name>");
}

const depthChange = ({ kind }: Token) => (OPENERS.has(kind) ? 1 : CLOSERS.has(kind) ? -1 : 0);

/** The index of the first token that is no attribute or modifier. */
export function keywordIndex(tokens: Token[], start = 0): number {
  let index = start;
  for (;;) {
    const token = tokenAt(tokens, index);
    if (token.kind === "@") index += 2;
    else if (MODIFIERS.has(token.text)) index++;
    else return index;
  }
}

export function splitPieces(text: string, tokens: Token[]): Token[][] {
  const balanced = tokens.reduce((depth, token) => depth + depthChange(token), 0) === 0;
  const pieces: Token[][] = [];
  let start = 0;
  let keyword = keywordIndex(tokens);
  let margin = indentationAt(text, tokenAt(tokens, 0).start).length;
  let depth = 0;

  const isOutdented = (token: Token) => startsLine(token) && indentationAt(text, token.start).length <= margin;

  function startsPiece(token: Token, index: number): boolean {
    if (depth > 0) {
      if (balanced || !isOutdented(token) || token.kind === "let" || token.kind === "var") return false;
      return startsDeclaration(tokens, index);
    }
    const previous = tokenAt(tokens, index - 1);
    if (token.text.startsWith("#") && token.kind === "<foreign>") return isOutdented(token);
    if (startsDeclaration(tokens, index)) {
      // Python's `from a import b`, and the locals of a body that has lost a brace, start nothing.
      if (token.kind === "import" && tokenAt(tokens, start).text === "from") return startsLine(token);
      return !/^(?:let|var|val)$/.test(token.text) || isOutdented(token);
    }
    // A stray statement is kept apart from the declaration above it.
    const isWord = /^[\p{L}_]/u.test(token.text) && !CLAUSE_WORDS.has(token.text) && !CONTINUATIONS.has(token.text);
    return balanced && previous.kind === "}" && isWord && isOutdented(token) && startsDeclaration(tokens, start);
  }

  tokens.forEach((token, index) => {
    if (index > keyword && startsPiece(token, index)) {
      pieces.push(tokens.slice(start, index));
      start = index;
      keyword = keywordIndex(tokens, index);
      if (startsLine(token)) margin = indentationAt(text, token.start).length;
      depth = 0;
    }
    depth = Math.max(0, depth + depthChange(token));
  });
  if (tokens.length > 0) pieces.push(start === 0 ? tokens : tokens.slice(start));
  return pieces;
}
