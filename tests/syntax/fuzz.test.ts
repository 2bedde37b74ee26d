import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFile } from "../../src/syntax/parse.ts";
import { applied, findingsOf } from "./support.ts";

const PROGRAM = readFileSync(new URL("tour.mort", import.meta.url), "utf8");
const FRAGMENTS = [
  ...'( ) [ ] { } " """ ${ /* */ // \' ` # ? : :: ; , . .. ... = => -> < > | & * ** ++ ! @ \\ \n 😀 \ud800'.split(" "),
  ..."fn if else for in match let const not and case switch lambda class import as new null try catch def requires"
    .split(" ")
    .map((word) => ` ${word} `),
];
const mutation = fc.tuple(fc.nat(PROGRAM.length), fc.nat(6), fc.constantFrom("", ...FRAGMENTS));
const mutate = (text, [at, length, fragment]) => text.slice(0, at) + fragment + text.slice(at + length);

function checkResult(source) {
  const { chunks } = parseFile(source);
  expect(chunks.map(({ chunk }) => chunk.text).join("")).toBe(source);
  for (const { chunk } of chunks) {
    const isDamaged = /"kind":"(?:invalid|broken)"/.test(JSON.stringify(chunk.declarations));
    expect(isDamaged).toBe(chunk.findings.length > 0);
    const edits = chunk.findings.flatMap((finding) => finding.edits ?? []).sort((a, b) => a.span.start - b.span.start);
    for (const { span } of [...chunk.findings, ...edits]) {
      expect(0 <= span.start && span.start <= span.end && span.end <= chunk.text.length).toBe(true);
    }
    expect(edits.every(({ span }, at) => at === 0 || edits[at - 1].span.end < span.start)).toBe(true);
  }
}

test("the tour of the language parses", () => expect(findingsOf(PROGRAM)).toEqual([]));

test("any mutation gives a sound result", () => {
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 4 }), (mutations) =>
    checkResult(mutations.reduce(mutate, PROGRAM)),
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("any jumble of tokens gives a sound result", () => {
  const jumble = fc
    .array(fc.constantFrom(...FRAGMENTS, "x", "X", "1", " "), { maxLength: 12 })
    .map((parts) => parts.join(""));
  const place = fc.constantFrom(
    "§",
    "fn f() { § }",
    "fn f() { g(§) }",
    "fn f(a: §) {}",
    "fn f() { match x { § } }",
    "struct S { § }",
  );
  fc.assert(
    fc.property(place, jumble, (around, inside) => checkResult(around.split("§").join(inside))),
    { seed: 2, numRuns: 3000 },
  );
});

test("a lost closing bracket gives one error, and its edit gives a program", () => {
  for (const { index } of PROGRAM.matchAll(/[)\]}]$/gm)) {
    const source = PROGRAM.slice(0, index) + PROGRAM.slice(index + 1);
    const findings = findingsOf(source);
    expect(findings, source.slice(index - 60, index)).toHaveLength(1);
    expect(findingsOf(applied(source, findings)), source.slice(index - 60, index)).toEqual([]);
  }
});
