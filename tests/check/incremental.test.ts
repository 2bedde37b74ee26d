import fc from "fast-check";
import { expect, test } from "vitest";
import { checkModule } from "../../src/check/check.ts";
import { parseChunk, parseFile } from "../../src/syntax/parse.ts";

const chunks = new Map();
const parse = (text: string) =>
  parseFile(text, (chunk) => {
    if (!chunks.has(chunk)) chunks.set(chunk, parseChunk(chunk));
    return chunks.get(chunk);
  });

/** The versions that each declaration of two modules can have. */
const BASE = [
  [
    "pub fn same[T](a: T) -> Bool { true }",
    "pub fn same[T](a: T) -> Bool { a == a }",
    "fn same[T](a: T) -> Bool { true }",
  ],
  ["pub struct P { x: Int = 1 }", "pub struct P { x: Int = 2 }", "pub struct P { x: Float = 1 }", "pub struct P {"],
];
const MAIN = [
  ["import base.{same, P}"],
  [
    "fn a() -> Int { 1 }",
    "fn a() -> Int { K }",
    "fn a() -> Int { true }",
    "/// Doc.\nfn a() -> Int { = }",
    "fn a(n: Int = 2) -> Int { n }",
    "fn a(n: Int = a()) -> Int { n }",
    "fn a(n: Int = a()) -> Int { n + 1 }",
    "",
  ],
  ["const K: Int = 1", "const K: Int = a()", "const K = a()", "const K = 1.5"],
  ["fn via[T](t: T) -> Bool { same(t) }", "fn via[T](t: T) -> Bool { false }"],
  ["fn b() -> Int { a() + P {}.x }", "fn b() -> Int { if via(b) { K } else { 0 } }", "fn a() -> Int { 1 }"],
];

function check(choice: number[], previous = {}) {
  const text = (versions: string[][], from: number) =>
    `${versions.map((each, index) => each[choice[from + index] % each.length]).join("\n")}\n`;
  const base = checkModule("base", parse(text(BASE, 0)), new Map(), previous.base);
  return { base, main: checkModule("main", parse(text(MAIN, BASE.length)), new Map([["base", base]]), previous.main) };
}

test("checking again gives what a fresh check does", () => {
  const edit = fc.tuple(fc.nat(BASE.length + MAIN.length - 1), fc.nat(23));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 8, maxLength: 12 }), (edits) => {
      const choice = Array(BASE.length + MAIN.length).fill(0);
      let warm = check(choice);
      for (const [position, version] of edits) {
        choice[position] = version;
        warm = check(choice, warm);
        const fresh = check(choice);
        for (const name of ["base", "main"]) {
          expect(warm[name].findings).toEqual(fresh[name].findings);
          expect(warm[name].definitions).toEqual(fresh[name].definitions);
        }
      }
    }),
    { seed: 7, numRuns: 60 },
  );
});

test("an edit to a body keeps every other definition, in its importers too", () => {
  const before = check([0, 0, 0, 0, 0, 0, 0]);
  const after = check([1, 0, 0, 1, 0, 0, 0], before);
  const kept = (name: string) =>
    after[name].definitions.map(({ definition }, index) => definition === before[name].definitions[index].definition);
  expect([kept("base"), kept("main")]).toEqual([
    [false, true],
    [false, true, true, true],
  ]);
});
