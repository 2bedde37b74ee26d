// Correct programs with one token changed: whatever comes out must be consistent.
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkExpression } from "../../src/check/check.ts";
import { parseExpression } from "../../src/syntax/parse.ts";
import { EXPRESSIONS, PRELUDE } from "./samples.ts";
import { applyEdits, compileClean } from "./support.ts";
import { expectWellTyped } from "./well-typed.ts";

const TOKEN = /"[^"]*"|\d+\.\d+|\[\]|\{\}|\w+/g;
const STRANGERS = [
  "none",
  "[]",
  "{}",
  "1",
  "2.5",
  '"a"',
  "?h",
  "true",
  "(x => x)",
  "maybe(1)",
  "risky(1)",
  "Leaf",
  "nope",
  "len",
  "unreachable()",
  "()",
];

test("a changed program is either refused with a reason or exactly typed, and an edit removes its error", () => {
  const { module, program } = compileClean(PRELUDE);
  const check = (text: string) => checkExpression(text, parseExpression(text), module, new Map([["main", module]]));
  const errorsOf = (text: string) => check(text).findings.filter(({ severity }) => severity === "error");
  const failures: string[] = [];
  const choices = fc.sample(fc.tuple(...Array(3).fill(fc.noBias(fc.nat()))), { seed: 11, numRuns: 1500 });
  for (const [sample, position, replacement] of choices) {
    const { text: original } = EXPRESSIONS[sample % EXPRESSIONS.length];
    const tokens = [...original.matchAll(TOKEN)];
    const { 0: old, index } = tokens[position % tokens.length];
    const pool = [...STRANGERS, ...tokens.map(([token]) => token)];
    const text = original.slice(0, index) + pool[replacement % pool.length] + original.slice(index + old.length);
    if (parseExpression(text).findings.length > 0) continue;
    try {
      const { definition, findings } = check(text);
      const errors = findings.filter(({ severity }) => severity === "error");
      expect(definition.broken, "broken").toBe(errors.length > 0);
      if (errors.length === 0) expectWellTyped(program, definition);
      for (const { edits, message } of errors.filter((error) => error.edits)) {
        const count = (found: { message: string }[]) => found.filter((each) => each.message === message).length;
        const repaired = applyEdits(text, edits);
        expect(parseExpression(repaired).findings.length, repaired).toBe(0);
        expect(count(errorsOf(repaired)), repaired).toBeLessThan(count(errors));
      }
    } catch (error) {
      failures.push(`${text}: ${error.message} ${JSON.stringify(error.actual)}`);
    }
  }
  expect(failures, failures.join("\n")).toEqual([]);
});
