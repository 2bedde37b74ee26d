import { expect, test } from "vitest";
import { holesOf } from "../../src/holes/find.ts";
import { place } from "../../src/holes/place.ts";
import { parseExpression, parseFile } from "../../src/syntax/parse.ts";
import { compile } from "../support/compile.ts";

const around = (body) => `fn before() {}\n\nfn f(a: Int, b: Int) -> Int ${body}\n\nfn after() {}\n`;

test.each([
  ["{ 2 * ?h }", "a + b", "{ 2 * (a + b) }"],
  ["{ 2 + ?h }", "a * b", "{ 2 + a * b }"],
  ["{ ?h - 1 }", "a - b", "{ a - b - 1 }"],
  ["{ 1 - ?h }", "a - b", "{ 1 - (a - b) }"],
  ["{ abs(?h) }", "a - b", "{ abs(a - b) }"],
  ["{ ?h.abs() }", "-a", "{ (-a).abs() }"],
  ["{ if true == ?h { 1 } else { 0 } }", "a < b", "{ if true == (a < b) { 1 } else { 0 } }"],
  [
    "{ if ?h && true { 1 } else { 0 } }",
    "exists i in 0..a: i > b",
    "{ if (exists i in 0..a: i > b) && true { 1 } else { 0 } }",
  ],
  ["{ ?h }", "let c = a; c", "{ let c = a; c }"],
  ["{ 1 + ?h }", "let c = a; c", "{ 1 + { let c = a; c } }"],
  ["{ ?h; a }", "let a = 1; assert a > 0", "{ { let a = 1; assert a > 0 }; a }"],
  ["{ var n = a; ?h; n }", "n += 1", "{ var n = a; n += 1; n }"],
  ["{\n  ?h\n}", "a // why", "{\n  a // why\n}"],
  ["{ ?h + 1 }", "a // why", "{ (\n  a // why\n) + 1 }"],
  ["{ ?h }", "let c = a\nc + 1", "{\n  let c = a\n  c + 1\n}"],
  [
    "{\n  let c = ?h\n  c\n}",
    "if a > 0 {\n        a\n      } else {\n        b\n      }",
    "{\n  let c = if a > 0 {\n    a\n  } else {\n    b\n  }\n  c\n}",
  ],
  ["{\n\t?h\n}", "let c = a\n\nc", "{\n\tlet c = a\n\n\tc\n}"],
  ["{\n  ?h\n    .abs()\n}", "a + b", "{\n  (a + b)\n    .abs()\n}"],
  ["{\n  let c = a +\n    ?h\n  c\n}", "b - 1", "{\n  let c = a +\n    (b - 1)\n  c\n}"],
  ['{ "${?h}".len() }', "a + b", '{ "${a + b}".len() }'],
  ["{ ?h }", '"$& $1".len()', '{ "$& $1".len() }'],
])("in %j, %j", (body, candidate, filled) => {
  const text = around(body);
  const [hole] = holesOf([{ ...compile(text).module, text, syntax: parseFile(text) }]);
  expect(place(hole, candidate, parseExpression(candidate).expr)?.text).toBe(around(filled));
});
