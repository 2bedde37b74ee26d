// Pairs brackets, and when they don't pair, finds the one to blame. Counting alone would blame the outermost, far from
// the mistake, so indentation is asked first: a closing brace that starts a line stands under its opener's line.
import type { Finding } from "../diagnostics/diagnostic.ts";
import * as wording from "../diagnostics/wording/syntax.ts";
import { between, CLOSERS, indentationAt, MAX_NESTING, OPENERS, startsLine, type Token, tokenAt } from "./tokens.ts";

const closerOf = ({ kind }: Token) => (kind.startsWith("(") ? ")" : kind === "[" ? "]" : "}");

/**
 * Sets each bracket's `partner`, and reports the first fault of structure. `enclosing` brackets lie around the tokens.
 * The outermost bracket, a body's, doesn't count as nesting.
 */
export function pairBrackets(text: string, tokens: Token[], enclosing: number): Finding | undefined {
  const open: number[] = [];
  let fault: Finding | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokenAt(tokens, index);
    const { kind } = token;
    if (kind === "<unclosed>") return unclosedText(token);
    if (kind === "<too deep>" || enclosing + open.length > MAX_NESTING + 1)
      return wording.tooDeep("nesting", tokenAt(tokens, index - 1));
    if (OPENERS.has(kind)) open.push(index);
    else if (CLOSERS.has(kind)) {
      const opener = tokens[open.at(-1) ?? -1];
      if (opener && closerOf(opener) === kind) {
        opener.partner = index;
        token.partner = open.pop() ?? -1;
      } else fault ??= unpaired(text, tokens, open, index);
    }
  }
  return fault ?? (open.length > 0 ? unpaired(text, tokens, open, tokens.length) : undefined);
}

function unclosedText(token: Token): Finding {
  const opening = /^(?:\/\*|r?"""|r?")/.exec(token.text)?.[0] ?? '"';
  const span = { start: token.start, end: token.start + opening.length };
  if (opening.length > 2 || opening === "/*") return wording.unclosedText(opening, span);
  if (/\$\{[^}]*$/.test(token.text.slice(-1000))) return wording.unclosedText("${", span);
  // The brackets at the end of the line that the string didn't open are likely code.
  let end = token.text.length;
  const surplus = (closer: string, opener: string) => {
    const inside = token.text.slice(0, end);
    return inside.endsWith(closer) && inside.split(closer).length > inside.split(opener).length;
  };
  const trim = () => token.text.slice(0, end).trimEnd().replace(/[,;]$/, "").length;
  for (end = trim(); end > token.text.length - 20 && (surplus(")", "(") || surplus("]", "[") || surplus("}", "{")); ) {
    end--;
    end = trim();
  }
  const at = token.start + end;
  const edits = token.text[end - 1] === "\\" ? undefined : [{ span: { start: at, end: at }, text: '"' }];
  return wording.unclosedText(opening, span, edits);
}

/** `index` is the closer that fits nothing, or the end. `open` holds the brackets still open there. */
function unpaired(text: string, tokens: Token[], open: number[], index: number): Finding {
  const closer = tokens[index];
  const openerIndex = open.at(-1) ?? -1;
  const opener = tokens[openerIndex];
  const excess = (opening: string, closing: string) =>
    tokens.reduce((sum, { kind }) => sum + (kind.endsWith(opening) ? 1 : kind === closing ? -1 : 0), 0);
  const lacksCloser = opener && excess(opener.text.slice(-1), closerOf(opener)) > 0;
  if (closer && (!opener || !lacksCloser)) {
    const early = closer.kind === "}" ? misaligned(text, tokens, index, "deeper") : undefined;
    return wording.strayCloser(tokenAt(tokens, early?.partner ?? index));
  }
  if (closer && opener && excess("([{".charAt(")]}".indexOf(closer.kind)), closer.kind) < 0) {
    return wording.wrongCloser(closer, opener, closerOf(opener));
  }
  const robbed = opener?.kind === "{" ? misaligned(text, tokens, index, "shallower") : undefined;
  return unclosedBracket(text, tokens, robbed ? tokens.indexOf(robbed) : openerIndex, robbed?.partner ?? index);
}

/** The first `{` whose `}` is indented otherwise than its own line. */
function misaligned(
  text: string,
  tokens: Token[],
  before: number,
  closerIs: "deeper" | "shallower",
): Token | undefined {
  const margins: number[] = [];
  let margin = 0;
  for (const token of tokens.slice(0, before)) {
    if (startsLine(token)) margin = indentationAt(text, token.start).length;
    margins.push(margin);
    const opener = tokens[token.partner];
    const openerMargin = margins[token.partner];
    if (token.kind !== "}" || !opener || openerMargin === undefined) continue;
    const shallower = startsLine(token) && margin < openerMargin;
    if (closerIs === "shallower" ? shallower : startsLine(token) && margin > openerMargin) return opener;
  }
  return undefined;
}

/** The closer belongs before the first line that isn't indented under the opener's, and before `limit`. */
function unclosedBracket(text: string, tokens: Token[], openerIndex: number, limit: number): Finding {
  const opener = tokenAt(tokens, openerIndex);
  const margin = indentationAt(text, opener.start);
  const isBrace = opener.kind === "{";
  let next = openerIndex + 1;
  for (; next < limit; next++) {
    const token = tokenAt(tokens, next);
    if (startsLine(token) && indentationAt(text, token.start).length <= margin.length) break;
    const opensBody =
      token.kind === "{" &&
      tokenAt(tokens, next - 1).kind !== "<Name>" &&
      !/[(,[:>=]$/.test(tokenAt(tokens, next - 1).text);
    if (
      !isBrace &&
      (token.kind === "->" || token.kind === ";" || opensBody || (token.kind === "." && next === openerIndex + 1))
    )
      break;
    next = Math.max(next, token.partner);
  }
  const last = tokenAt(tokens, Math.min(next, limit) - 1);
  const onOwnLine = isBrace && text.slice(opener.start, last.end).includes("\n");
  const closing = onOwnLine ? `\n${margin}}` : isBrace ? " }" : closerOf(opener);
  const edit = { span: { start: last.end, end: last.end }, text: closing };
  return wording.unclosedBracket(opener.text, closerOf(opener), between(opener, opener), edit);
}
