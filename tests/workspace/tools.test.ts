import { encode } from "gpt-tokenizer";
import { expect, test } from "vitest";
import { generateProject } from "../../bench/project/generate.ts";
import { connect, folderWith, mortise } from "../support/binary.ts";

const FINE = "pub fn f() -> Int { 1 }";
const WRONG = "pub fn f() -> Int { true }";

test("typecheck counts holes, and lists functions when verbose", async () => {
  const server = await connect();
  const source = `pub fn greet(
  name: String, // who
  home: String = "http://a",
) uses [Console]
  cost <= O(n log n)
{ println(?greeting) }
pub fn pick() -> Int cost <= 5 { ?left + ?right }`;
  expect(await server.call("typecheck", { source })).toEqual({ ok: true, files: 1, errors: 0, warnings: 0, holes: 3 });
  expect((await server.call("typecheck", { source, verbose: true })).functions).toMatchObject([
    {
      name: "greet",
      signature: 'pub fn greet(name: String, home: String = "http://a") uses [Console]',
      effects: ["Console"],
      cost: "2",
      declared_cost: "O(n log n)",
    },
    { name: "pick", line: 7, cost: "1", declared_cost: "5" },
  ]);
});

test("a warning fails only deny_warnings, and many never hide an error", async () => {
  const unknownKeys = Array.from({ length: 300 }, (_, index) => `key${index} = 1\n`).join("");
  const server = await connect(folderWith({ "mortise.toml": unknownKeys, "src/a.mort": FINE }));
  expect((await server.call("typecheck")).ok).toBe(true);
  expect((await server.call("typecheck", { deny_warnings: true })).ok).toBe(false);
  const result = await server.call("typecheck", { path: "src/a.mort", source: WRONG });
  expect(result).toMatchObject({ ok: false, errors: 1, warnings: 300, omitted: 301 - result.diagnostics.length });
  expect(result.diagnostics[0].code).toBe("type/mismatch");
});

test("check exits 0, 1 and 2 for fine, wrong and unreadable", () => {
  const cwd = folderWith({ "fine.mort": FINE, "wrong.mort": WRONG });
  expect(["fine", "wrong", "gone"].map((file) => mortise(["check", `${file}.mort`], { cwd }).status)).toEqual([
    0, 1, 2,
  ]);
  expect(mortise(["check", "--text"], { cwd }).stdout).toContain("Checked 2 files: 1 error.");
});

test("parse gives lines and columns, and only syntax errors", async () => {
  const server = await connect();
  const { ok, ast } = await server.call("parse", { source: 'import nowhere\n\nfn f() -> Int { "😀" + x }' });
  expect(ok).toBe(true);
  expect(ast).toMatchObject([{ kind: "import" }, { kind: "function", name: { text: "f" }, is_public: false }]);
  expect(ast[1].body.statements[0].value.right.span).toEqual({ line: 3, column: 23, end_line: 3, end_column: 24 });
  expect((await server.call("parse", { source: "fn f( {" })).ok).toBe(false);
});

test("parse pages by declaration, and shortens one that is too large for a page", async () => {
  const server = await connect();
  const small = Array.from({ length: 40 }, (_, index) => `fn f${index}() -> Int { ${index} }\n`).join("");
  const source = `${small}fn huge() {\n${"  print([1, 2, 3].map(x => x + 1))\n".repeat(500)}}\nfn last() {}`;
  const names = [];
  while (names.at(-1) !== "last") {
    const page = await server.call("parse", { source, offset: names.length });
    expect(encode(JSON.stringify(page)).length).toBeLessThan(8000);
    names.push(...page.ast.map(({ name }) => name.text));
  }
  expect(names.slice(38)).toEqual(["f38", "f39", "huge", "last"]);
});

test("the benchmark's program is clean, and as long in both languages", () => {
  const { mortise: files, typescript } = generateProject();
  const linesOf = (project) =>
    [...project].flatMap(([name, text]) => (name.startsWith("src/") ? text.match(/\n/g) : []));
  expect(linesOf(files).length).toBeGreaterThanOrEqual(10_000);
  expect(linesOf(typescript).length).toBe(linesOf(files).length);
  expect(mortise(["check"], { cwd: folderWith(Object.fromEntries(files)) }).json).toMatchObject({
    ok: true,
    warnings: 0,
  });
});
