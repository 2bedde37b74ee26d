import { readFileSync } from "node:fs";
import fc from "fast-check";
import { countTokens } from "gpt-tokenizer";
import { countTokens as countOlderTokens } from "gpt-tokenizer/encoding/cl100k_base";
import { expect, test } from "vitest";
import { estimateTokens } from "../../src/toolkit/tokens.ts";

const sample = (arbitrary, count = 3000) => fc.sample(fc.noBias(arbitrary), { seed: 1, numRuns: count });
const between = (min, max) =>
  sample(fc.integer({ min, max }))
    .map((point) => String.fromCodePoint(point))
    .join("");
const from = (letters) => sample(fc.constantFrom(...letters)).join("");
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

const TEXTS = {
  prose: read("docs/language.md"),
  "Mortise source": read("src/library/list.mort"),
  "dense JSON": sample(fc.jsonValue({ maxDepth: 3 }), 500),
  "small numbers": sample(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 3 })),
  floats: sample(fc.double({ noNaN: true })),
  digits: from("0123456789"),
  hexadecimal: from("0123456789abcdef"),
  base64: Buffer.from(sample(fc.nat(255))).toString("base64"),
  "small letters": between(97, 122),
  capitals: between(65, 90),
  "rare letters": from("qxzjv"),
  "rare capitals": from("QXZJV"),
  punctuation: between(33, 47),
  "quotes and escapes": from('"\\,:{}n\n\t'),
  "white space": from("   \n\t"),
  "all of ASCII": between(0, 127),
  Cyrillic: "Съешь же ещё этих мягких французских булок. ".repeat(50),
  Chinese: between(0x4e00, 0x9fff),
  Ethiopic: between(0x1200, 0x1357),
  "combining marks": between(0x300, 0x36f),
  emoji: between(0x1f300, 0x1f64f),
  "rare planes": between(0x20000, 0x2a6df),
};

test.for(Object.entries(TEXTS))("the estimate is not too low for %s", ([, value]) => {
  const text = JSON.stringify(value);
  expect(estimateTokens(text)).toBeGreaterThanOrEqual(Math.max(countTokens(text), countOlderTokens(text)));
});

test("the estimate wastes little of a page on prose", () => {
  const text = JSON.stringify(TEXTS.prose);
  expect(estimateTokens(text)).toBeLessThan(1.5 * countTokens(text));
});
