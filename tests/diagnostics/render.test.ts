import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { ANSI } from "../../src/diagnostics/paint.ts";
import { LineIndex, toDiagnostic } from "../../src/diagnostics/positions.ts";
import { renderDiagnostics } from "../../src/diagnostics/render.ts";

/** `describe` gets a function that finds the span of a piece of the source. */
function diagnose(source, describe) {
  const at = (text) => ({ start: source.indexOf(text), end: source.indexOf(text) + text.length });
  const finding = { severity: "error", code: "type/mismatch", message: "This is wrong.", ...describe(at) };
  return toDiagnostic(finding, "src/a.mort", new LineIndex(source));
}

const shown = (source, describe) =>
  `\n${renderDiagnostics([diagnose(source, describe)], { sourceOf: () => source })}\n`;

const TOTAL = 'fn total(xs: List[Int]) -> Int {\n  let n = 1\n  "${xs.length}"\n}\n';
const everything = (at) => ({
  span: at('"${xs.length}"'),
  labels: [{ span: { start: at("Int {").start, end: at("Int {").start + 3 }, message: "expected because of this" }],
  notes: ["A note\nof two lines."],
  suggestion: "Give the number itself.",
  edits: [{ span: at('"${xs.length}"'), text: "xs.len()" }],
});

test("labels, notes, the suggestion and the edit", () => {
  expect(shown(TOTAL, everything)).toMatchInlineSnapshot(`
    "
    error[type/mismatch]: This is wrong.
      --> src/a.mort:3:3
       |
     1 | fn total(xs: List[Int]) -> Int {
       |                            --- expected because of this
       :
     3 |   "\${xs.length}"
       |   ^^^^^^^^^^^^^^
       = note: A note
               of two lines.
       = help: Give the number itself.
       = fix:
     3 -   "\${xs.length}"
     3 +   xs.len()
    "
  `);
});

test("without the file, or when it has changed, the excerpt stands in", () => {
  const diagnostics = [diagnose(TOTAL, everything)];
  expect(`\n${renderDiagnostics(diagnostics)}\n`).toMatchInlineSnapshot(`
    "
    error[type/mismatch]: This is wrong.
      --> src/a.mort:3:3
       |
     3 |   "\${xs.length}"
       |   ^^^^^^^^^^^^^^
       = line 1: expected because of this
       = note: A note
               of two lines.
       = help: Give the number itself.
       = fix:
     3 -   "\${xs.length}"
     3 +   xs.len()
    "
  `);
  expect(renderDiagnostics(diagnostics, { sourceOf: () => "other\ntext\nnow" })).toBe(renderDiagnostics(diagnostics));
});

test("carets line up under tabs, wide characters, emoji and accents", () => {
  expect(shown('\tlet 名前\t= "👨‍👩‍👧e\u0301" + 値段', (at) => ({ span: at("値段") }))).toMatchInlineSnapshot(`
    "
    error[type/mismatch]: This is wrong.
      --> src/a.mort:1:23
       |
     1 |     let 名前    = "👨‍👩‍👧é" + 値段
       |                           ^^^^
    "
  `);
});

test("a range over many lines, and an edit that adds lines", () => {
  const source = "match x {\n  A => 1\n  B => 2\n  C => 3\n  D => 4\n}";
  const describe = (at) => ({ span: at(source), edits: [{ span: at("}"), text: "  E => ?e\n}" }] });
  expect(shown(source, describe)).toMatchInlineSnapshot(`
    "
    error[type/mismatch]: This is wrong.
      --> src/a.mort:1:1
       |
     1 | match x {
       | ^^^^^^^^^
     2 |   A => 1
       |   ^^^^^^
     3 |   B => 2
       |   ^^^^^^
       :
     6 | }
       | ^
       = fix:
     6 +   E => ?e
    "
  `);
});

test("a long line is cut around the place, and its edit is put in words", () => {
  const describe = (at) => ({ span: at("null"), edits: [{ span: at("null"), text: "none" }] });
  expect(shown(`[${"1, ".repeat(100)}null${", 2".repeat(100)}]`, describe)).toMatchInlineSnapshot(`
    "
    error[type/mismatch]: This is wrong.
      --> src/a.mort:1:302
       |
     1 | …1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, null, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2…
       |                                                              ^^^^
       = fix: replace 1:302 to 1:306 with "none"
    "
  `);
});

test("an empty range at the end of a line, control characters and a trace", () => {
  const diagnostic = diagnose('f("\x1b[2J"', () => ({ severity: "warning", span: { start: 8, end: 8 } }));
  const trace = [
    { function: "f", file: "src/a.mort", line: 1 },
    { function: "main", file: "src/main.mort", line: 9 },
  ];
  expect(`\n${renderDiagnostics([{ ...diagnostic, trace }])}\n`).toMatchInlineSnapshot(`
    "
    warning[type/mismatch]: This is wrong.
      --> src/a.mort:1:9
       |
     1 | f("�[2J"
       |         ^
       = trace: f (src/a.mort:1)
                main (src/main.mort:9)
    "
  `);
});

test("colour changes nothing but the colour", () => {
  const diagnostics = [diagnose(TOTAL, everything)];
  const coloured = renderDiagnostics(diagnostics, { paint: ANSI });
  expect(coloured).toContain("\x1b[1;31m");
  expect(stripVTControlCharacters(coloured)).toBe(renderDiagnostics(diagnostics));
});
