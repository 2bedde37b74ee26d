import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { countTokens } from "gpt-tokenizer";

const sources = fileURLToPath(new URL("../../src", import.meta.url));

/** The words of the compiler's own messages and field names that are one token each, for the size estimate. */
export function generate(): string {
  const files = readdirSync(sources, { recursive: true, encoding: "utf8" });
  const texts = files.filter((file) => /^(?!generated).*\.(ts|md|mort)$/.test(file));
  const words = new Set(
    texts.flatMap((file) => readFileSync(join(sources, file), "utf8").match(/[A-Z]?[a-z]+/g) ?? []),
  );
  const cheap = [...words].filter((word) => countTokens(word) === 1 && countTokens(` ${word}`) === 1);
  return `export const ONE_TOKEN_WORDS: string = ${JSON.stringify(cheap.sort().join(" "))};\n`;
}
