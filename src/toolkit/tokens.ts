// Estimates from above how many tokens a model needs for a text, without carrying a tokenizer. The text is cut where
// tokenizers cut it. A word known to be one token costs one, and everything else costs about what random data of its
// kind does: a token for each mark, and for each byte outside ASCII.
import { ONE_TOKEN_WORDS } from "../generated/vocabulary.ts";

const PIECE =
  /(?<one>":"|","|":|,"|\{"|"\}|\\"|\\n| ?[!-/:-@[\]-`{-~])| ?(?<word>[A-Z]?[a-z]+|[A-Z]+)|(?<digits>\d+)|(?<spaces> +)|./gsu;

let cheapWords: Set<string> | undefined;

export function estimateTokens(text: string): number {
  cheapWords ??= new Set(ONE_TOKEN_WORDS.split(" "));
  let tokens = 0;
  for (const match of text.matchAll(PIECE)) {
    const { one, word, digits, spaces } = match.groups ?? {};
    if (one) tokens += 1;
    else if (word) tokens += cheapWords.has(word) ? 1 : Math.ceil(word.length * 0.8);
    else if (digits) tokens += Math.ceil(digits.length / 3);
    else if (spaces) tokens += spaces.length === 1 ? 1 : 1 + Math.ceil(spaces.length / 16);
    else tokens += Buffer.byteLength(match[0]);
  }
  return tokens;
}

/** Clients that have no tokenizer divide the length by three or four, so a result must fit by that measure too. */
const MAX_CHARACTERS_PER_TOKEN = 3.3;

export function fitsIn(tokens: number, value: unknown): boolean {
  const text = JSON.stringify(value);
  if (text.length > tokens * MAX_CHARACTERS_PER_TOKEN) return false;
  return Buffer.byteLength(text) <= tokens || estimateTokens(text) <= tokens;
}
