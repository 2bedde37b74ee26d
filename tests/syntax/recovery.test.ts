import { describe, expect, test } from "vitest";
import { parseChunk, parseExpression, parseFile, splitChunks } from "../../src/syntax/parse.ts";
import { applied, declarationsOf, findingsOf, inBody } from "./support.ts";

const LATER = '\n/* a comment */\nfn later() -> String {\n  """\n  text\n  """\n}\n';

/** `«` marks the line of the error; the last column is the text after the edits, where there are any. */
const MISTAKES = [
  [inBody("«let x = = 1"), "unexpected", inBody("let x = 1")],
  [inBody("«let x =\n  let y = 1"), "unexpected"],
  [inBody("«let x = 1 +"), "unexpected"],
  [inBody("«let x: Int\n  x"), "unexpected"],
  [inBody("«let = 1"), "unexpected"],
  [inBody("«a b"), "unexpected"],
  [inBody("«a $ b"), "unexpected"],
  [inBody("«retrun 1"), "unexpected", inBody("return 1")],
  [inBody("«requires x > 0"), "unexpected"],
  [inBody("a\n  «+ b"), "unexpected", inBody("a +\n  b")],
  [inBody("«if a { b } c"), "unexpected", inBody("if a { b }; c")],
  [inBody("«f(a\n    b)"), "unexpected", inBody("f(a,\n    b)")],
  [inBody("«f(a]"), "unexpected", inBody("f(a)")],
  [inBody("«f(a))"), "unexpected", inBody("f(a)")],
  [inBody("«try { a }\n  b"), "unexpected"],
  [inBody("«for x xs { }"), "unexpected"],
  [inBody("«xs[1, 2]"), "unexpected"],
  [inBody("«x."), "unexpected"],
  [inBody("«match x { 1 => }"), "unexpected"],
  [inBody("«while a requires b { }"), "unexpected"],
  [inBody("«if a\n    b\n  }"), "unexpected"],
  [inBody("if a {\n    b\n  }\n  «}\n  c"), "unexpected", inBody("if a {\n    b\n  }\n  \n  c")],
  [inBody("«let x = f(1, 2\n  x"), "unterminated", inBody("let x = f(1, 2)\n  x")],
  [inBody("«if a {\n    b\n  c"), "unterminated", inBody("if a {\n    b\n  }\n  c")],
  [inBody("«if (a {\n    b\n  }"), "unterminated", inBody("if (a) {\n    b\n  }")],
  [inBody('«f("abc)'), "unterminated", inBody('f("abc")')],
  [inBody('«"a ${b"'), "unterminated"],
  [inBody('«"""abc'), "unterminated"],
  [inBody("«/* abc"), "unterminated"],
  [inBody('«"\\d+\\.\\d"'), "bad-escape", inBody('"\\\\d+\\\\.\\\\d"')],
  ["«fn f() {\n  a\n", "unterminated", "fn f() {\n  a\n}\n"],
  ['«fn f() { "abc }', "unterminated", 'fn f() { "abc" }'],
  ["«fn f(a: Int -> Int { a }", "unterminated", "fn f(a: Int) -> Int { a }"],
  ["«struct A {\n  a: Int\n", "unterminated", "struct A {\n  a: Int\n}\n"],
  ["fn f() {\n  a\n}\n«}", "unexpected", "fn f() {\n  a\n}\n"],
  ["«fn f() -> Int\n  1\n}", "unexpected"],
  ["«fn f() -> Int\n  requires true", "missing-body", "fn f() -> Int\n  requires true { ?body }"],
  ["fn f(n: Int)\n  «require n > 0\n{ }", "unexpected", "fn f(n: Int)\n  requires n > 0\n{ }"],
  [inBody("«if a { b } else c }\n  d"), "unexpected"],
  ["struct A {\n  «a:\n  b: Int\n}", "unexpected"],
  ["«fn f(n: Int) ->\n  requires n > 0\n{ }", "unexpected"],
  ["«fn f(n) { }", "unexpected"],
  ["«fn f(n: ) { }", "unexpected"],
  ["«fn f { }", "unexpected"],
  ["«fn f(a: Int b: Int) { }", "unexpected", "fn f(a: Int, b: Int) { }"],
  ["«fn f() cost <= n { }", "unexpected"],
  ["«strcut A { a: Int }", "unexpected", "struct A { a: Int }"],
  ["«struct line_item { a: Int }", "unexpected", "struct LineItem { a: Int }"],
  ["«pub import a", "unexpected", "import a"],
  ["«effect E { fn a() { 1 } }", "unexpected"],
  ['fn f() {}\n«println("a")\nprintln("b")', "unexpected"],
  ["«agent A {\n  @tools [Ai]\n  state { n: Int = 0 }\n  fn g() { }\n  on h() { }\n}", "unexpected"],
];

describe("one mistake", () => {
  test.each(MISTAKES.map(([marked, slug, mended]) => ({ marked, slug, mended })))(
    "gives one error, and spares what follows: $marked",
    ({ marked, slug, mended }) => {
      const source = marked.replace("«", "") + LATER;
      const findings = findingsOf(source);
      expect(findings).toMatchObject([{ code: `syntax/${slug}`, line: marked.split("«")[0].split("\n").length }]);
      expect(declarationsOf(source).at(-1)).toMatchObject({ name: { text: "later" }, body: { kind: "block" } });
      expect(applied(source, findings)).toBe(mended === undefined ? source : mended + LATER);
      if (mended) expect(findingsOf(mended)).toEqual([]);
    },
  );

  test("is told in plain words", async () => {
    const told = MISTAKES.map(([marked]) => {
      const [{ message, suggestion }] = findingsOf(marked.replace("«", ""));
      return `${marked.trim()}\n--> ${message}\n    ${suggestion}\n`;
    });
    await expect(told.join("\n")).toMatchFileSnapshot("messages.txt");
  });

  test.each(["let x = = 1", "a and b", '"open', "if a {", "f(", '"\\q"', "a }"])(
    "in a body spares the signature: %s",
    (body) => {
      const [declaration] = declarationsOf(`/// Doc.\nfn f(n: Int) -> Int\n  requires n > 0\n{\n  ${body}\n}`);
      expect(declaration).toMatchObject({
        doc: "Doc.",
        params: [{}],
        clauses: [{ kind: "requires" }],
        body: { kind: "invalid" },
      });
    },
  );

  test.each([
    ["fn f(n: ) { }", ["f"]],
    ["fn f(n: Int) requires n > ) { }", ["f"]],
    ["fn f(n: Int) requires a and b { }", ["f"]],
    ["export function f(xs: List<Int>) { }", ["f"]],
    ["pub enum E { A(Int, Text), B(, C }", ["E", "A", "B", "C"]],
    ["import a.b.{C, d as e,,}", ["C", "e"]],
    ["let limit = 5", ["limit"]],
    ["agent Till { }", ["Till"]],
  ])("elsewhere keeps the declared names: %s", (source, names) => {
    const [declaration] = declarationsOf(source);
    expect(declaration).toMatchObject({
      kind: "broken",
      names: expect.arrayContaining(names.map((text) => expect.objectContaining({ text }))),
    });
  });

  test("in an indented file spares the next declaration", () => {
    const source = "  fn a() {\n    if x {\n  }\n  fn b() { 1 }\n";
    expect(findingsOf(source)).toMatchObject([{ code: "syntax/unterminated", line: 2 }]);
    expect(declarationsOf(source).map(({ body }) => body.kind)).toEqual(["invalid", "block"]);
  });

  test.each(["", "// nothing", "a } {", "a } } fn extra() { if true { 1", "1 +"])(
    "makes an expression invalid: %j",
    (code) => {
      expect(parseExpression(code)).toMatchObject({ expr: { kind: "invalid" }, findings: [{ severity: "error" }] });
    },
  );
});

describe("chunks", () => {
  test("start at a declaration's comments and attributes", () => {
    const chunks = ["import a\n\n", "/// Doc.\n@unbounded\nfn f() {\n}\n\n", "// Why.\nconst A = 1\n", "error B"];
    expect(splitChunks(chunks.join("")).map(({ text }) => text)).toEqual(chunks);
  });

  test.each([
    'const A = """\nfn a() {}\n"""\n',
    "/*\nfn a() {}\n*/\n",
    'const A = "/*" // """\n',
    'const A = "${"""\nfn a() {}\n"""}"\n',
  ])("know what is inside a string or comment: %j", (first) => {
    const source = `${first}fn b() { "*/" }`;
    expect(splitChunks(source).map(({ text }) => text)).toEqual([first, 'fn b() { "*/" }']);
    expect(findingsOf(source)).toEqual([]);
  });

  test("are parsed through the caller's cache", () => {
    const cached = parseChunk("error B");
    const { chunks } = parseFile("error A\nerror B", (text) => (text === cached.text ? cached : parseChunk(text)));
    expect(chunks[1]).toEqual({ offset: 8, chunk: cached });
    expect(chunks[1].chunk).toBe(cached);
  });
});
