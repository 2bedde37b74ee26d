import { countTokens } from "gpt-tokenizer";
import older from "gpt-tokenizer/encoding/cl100k_base";

/** Those after these mark the parts of a conversation. */
const ORDINARY_TOKENS = 100_256;

/** The words that are one token in both of two tokenizers, with a space before them or without, for the size estimate. */
export function generate(): string {
  const words = Array.from({ length: ORDINARY_TOKENS }, (_, token) => older.decode([token])).filter(
    (word) =>
      /^[A-Z]?[a-z]+$/.test(word) &&
      [older.countTokens, countTokens].every((count) => count(word) === 1 && count(` ${word}`) === 1),
  );
  return `export const ONE_TOKEN_WORDS: string = ${JSON.stringify(words.join(" "))};\n`;
}
