import { rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isError } from "../../src/diagnostics/diagnostic.ts";
import { applyEdits } from "../../src/diagnostics/positions.ts";
import { folderWith } from "../support/binary.ts";
import { codesOf, projectWith, workspaceAt, workspaceWith } from "./support.ts";

const INVOICE = "pub fn total() -> Int { 1 }\n";
const using = (module, call = `${module.split(".").at(-1)}.total()`) =>
  `import ${module}\npub fn total() -> Int { ${call} }\n`;
const namesOf = ({ modules }) => [...modules.keys()];

test("imports resolve in the source folder, for given text and for files outside it too", () => {
  const main = using("billing.invoice");
  const files = {
    "mortise.toml": '[package]\nsource = "lib"',
    "lib/billing/invoice.mort": INVOICE,
    "scripts/a.mort": main,
  };
  const workspace = workspaceWith(files);
  expect(namesOf(workspace.load({}))).toEqual(["billing.invoice"]);
  for (const target of [{ source: main }, { path: "scripts/a.mort" }, { path: "lib/unsaved.mort", source: main }]) {
    const snapshot = workspace.load(target);
    expect(snapshot.diagnostics).toEqual([]);
    expect(snapshot.program.has("billing.invoice.total")).toBe(true);
  }
});

test("a lone file's imports resolve beside it, and theirs too", () => {
  const workspace = workspaceWith({
    "x/a.mort": using("util.b"),
    "x/util/b.mort": using("util.c"),
    "x/util/c.mort": INVOICE,
  });
  expect(workspace.load({ path: "x/a.mort" }).diagnostics).toEqual([]);
  expect(workspace.load({}).diagnostics).toEqual([]);
});

test("a file anywhere is checked in its own project", () => {
  const other = folderWith({ "mortise.toml": "", "src/deep/a.mort": using("b"), "src/b.mort": INVOICE });
  const snapshot = projectWith({}).load({ path: join(other, "src/deep/a.mort") });
  expect([namesOf(snapshot), snapshot.diagnostics]).toEqual([["b", "deep.a"], []]);
});

test("a nested project has its own modules, and names stay unique and writable", () => {
  const snapshot = projectWith({
    "src/b.mort": INVOICE,
    "src/@list.mort": INVOICE,
    "src/1.x y.mort": INVOICE,
    "vendor/mortise.toml": "",
    "vendor/src/a.mort": "import b\npub fn text() -> String { b.total() }\n",
    "vendor/src/b.mort": 'pub fn total() -> String { "" }\n',
  }).load({ path: "." });
  expect(snapshot.diagnostics).toEqual([]);
  expect(namesOf(snapshot).sort()).toEqual(["_1_x_y", "_list", "a", "b", "b_2"]);
});

test("given text can import the project's own main", () => {
  const snapshot = projectWith({ "src/main.mort": INVOICE }).load({ source: using("main") });
  expect([snapshot.targets[0].name, snapshot.modules.size, snapshot.diagnostics]).toEqual(["main", 2, []]);
});

test.each([
  using("biling.invoice"),
  using("billing.invoce", "invoice.total()"),
  using("billing.invoce"),
  using("invoice"),
  using("src.billing.invoice"),
  "import billing.invoice.total\npub fn f() -> Int { total() }\n",
  "import billing.invoice.total as sum\npub fn f() -> Int { sum() }\n",
  "import std.math\npub fn f() -> Int { abs(1) }\n",
  "import Random\npub fn f() -> Int uses [Random] { Random.int(1, 6) }\n",
])("the edit repairs %j", (source) => {
  const workspace = projectWith({ "src/billing/invoice.mort": INVOICE });
  const [first, ...others] = workspace.load({ source }).diagnostics;
  expect(first).toMatchObject({ code: "module/not-found", line: 1, column: 8 });
  expect(others.filter(({ code, line }) => code !== "type/unknown-name" || line !== 2).filter(isError)).toEqual([]);
  expect(workspace.load({ source: applyEdits(source, first.edits) }).diagnostics).toEqual([]);
});

test("a cycle is one error, the same from wherever it is entered", () => {
  const workspace = projectWith({ "src/a.mort": using("b"), "src/b.mort": using("c"), "src/c.mort": using("a") });
  for (const path of [undefined, "src/b.mort", "src/c.mort"]) {
    expect(workspace.load({ path }).diagnostics).toMatchObject([
      { code: "module/cycle", file: "src/a.mort", message: expect.stringContaining("a -> b -> c -> a") },
    ]);
  }
});

test("a module that imports itself is told to drop the import", () => {
  const source = `import a\n${INVOICE}`;
  const [error] = projectWith({}).load({ path: "src/a.mort", source }).diagnostics;
  expect([error.code, applyEdits(source, error.edits)]).toEqual(["module/cycle", INVOICE]);
});

test("a broken manifest is the one error, not its missing source folder too", () => {
  const workspace = workspaceWith({ "mortise.toml": "[package]\nsource = lib", "lib/a.mort": INVOICE });
  expect(codesOf(workspace.load({}))).toEqual(["mortise.toml input/manifest"]);
});

test("an edit is seen though size and time stay the same, by importers too", () => {
  const workspace = projectWith({ "src/a.mort": using("b"), "src/b.mort": "pub fn total() -> Int  { 1000 }\n" });
  const path = join(workspace.root, "src/b.mort");
  utimesSync(path, 1, 1);
  expect(workspace.load({}).diagnostics).toEqual([]);
  writeFileSync(path, "pub fn total() -> Bool { true }\n");
  utimesSync(path, 1, 1);
  expect(codesOf(workspace.load({}))).toEqual(["src/a.mort type/mismatch"]);
  rmSync(path);
  expect(codesOf(workspace.load({}))).toEqual(["src/a.mort module/not-found"]);
});

test("an edit checks only what changed, and moves the rest", () => {
  const wrong = "pub fn wrong() -> Int { true }\n";
  const workspace = workspaceWith({});
  const before = workspace.load({ source: INVOICE + wrong });
  const after = workspace.load({ source: INVOICE.replace("1", "\n2\n") + wrong });
  expect(after.program.get("main.wrong")).toBe(before.program.get("main.wrong"));
  expect([before, after].map(({ diagnostics }) => diagnostics[0].line)).toEqual([2, 4]);
  const { nameSpan } = after.program.get("main.wrong");
  expect(after.locate({ definition: "main.wrong", span: nameSpan })).toMatchObject({ line: 4, column: 8 });
});

test("withText changes one module in memory, and reads nothing again", () => {
  const root = folderWith({ "a.mort": using("b"), "b.mort": INVOICE });
  const snapshot = workspaceAt(root).load({ path: "a.mort" });
  rmSync(join(root, "b.mort"));
  expect(snapshot.withText(snapshot.targets[0], using("b", "b.total() + 1")).diagnostics).toEqual([]);
  const changed = snapshot.withText(snapshot.modules.get("b"), "pub fn total() -> Bool { true }");
  expect(codesOf(changed)).toEqual(["a.mort type/mismatch"]);
  expect(changed.withText(changed.targets[0], using("b", "if b.total() { 1 } else { 0 }")).diagnostics).toEqual([]);
  expect(snapshot.diagnostics).toEqual([]);
});

test("a module can't have the full name of an effect", () => {
  const snapshot = projectWith({
    "src/a.mort": "pub effect Log { fn write() -> Int }",
    "src/a/Log.mort": "pub fn write() -> Int { 1 }",
    "src/main.mort": "import a\nimport a.Log\nfn f() -> Int uses [a.Log] { a.Log.write() + Log.write() }",
  }).load({});
  expect(codesOf(snapshot)).toEqual(["src/a.mort type/duplicate"]);
  expect(snapshot.program.get("a.Log.write").role).toBe("operation");
});
