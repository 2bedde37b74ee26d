// What `build` writes, refuses, and leaves out.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mortise } from "../support/binary.ts";
import { built, node, project, thrownBy } from "./support.ts";

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.\w+$/.test(file))
    .sort();
const textOf = ({ root }, file) => readFileSync(join(root, "out", file), "utf8");

const SHOP = {
  "mortise.toml": "",
  "src/shop/stock.mort": `pub error SoldOut { item: String }
pub struct Shelf { counts: List[Int] }

pub fn count(shelf: Shelf, at: Int) -> Int ! [SoldOut] {
  if shelf.counts.is_empty() { throw SoldOut { item: "😀" } }
  shelf.counts[at]
}`,
  "src/main.mort": `import shop.stock.{Shelf, SoldOut, count}

pub fn twice(shelf: Shelf, at: Int) -> Int ! [SoldOut] {
  let once = count(shelf, at)?
  once * "😀😀".len()
}`,
};

test("each module has its own files, and they share their errors", async () => {
  const made = project(SHOP);
  await made.build();
  const [main, stock] = [made.load(), made.load("shop/stock")];
  expect(filesIn(join(made.root, "out")).filter((file) => !file.includes("runtime"))).toEqual([
    ...["main.g.d.ts", "main.g.js", "main.g.js.map", "package.json"],
    ...["shop/stock.g.d.ts", "shop/stock.g.js", "shop/stock.g.js.map"],
  ]);
  expect(main.twice({ counts: [4] }, 0)).toBe(8);
  expect(thrownBy(() => main.twice({ counts: [] }, 0))).toBeInstanceOf(stock.SoldOut);
  expect(main.SoldOut).toBe(stock.SoldOut);
  expect(
    [textOf(made, "main.g.js"), textOf(made, "shop/stock.g.js")].map((text) => /function count\(/.test(text)),
  ).toEqual([false, true]);
});

test("a field or a text that looks like a name, a string or a comment isn't taken for one", async () => {
  const made = project({
    "base.mort": `pub struct Sum { total: Int }
fn one() -> Int { 1 }
fn two() -> Int { 2 }
pub fn made() -> (Sum, String) { (Sum { total: 1 }, "total // \${one()} /* \\" \${two()}") }`,
    "main.mort": "import base.{Sum}\npub fn total(sum: Sum) -> Int { sum.total }",
  });
  await made.build();
  expect(made.load("base").made()).toEqual([{ total: 1 }, 'total // 1 /* " 2']);
  expect(textOf(made, "base.g.js")).not.toContain("main.g.js");
});

test("a fault's stack has the Mortise lines", async () => {
  const made = project({ ...SHOP, "use.mjs": 'import { twice } from "./out/main.g.js"; twice({ counts: [1] }, 3);' });
  await made.build();
  const { stderr } = node(made.root, "--enable-source-maps", "use.mjs");
  expect(stderr).toMatch(/src\/shop\/stock\.mort:6:3\)\n.*src\/main\.mort:4:3\)/);
});

const IN_A_BARE_CONTEXT = `import { readFileSync } from "node:fs";
import vm from "node:vm";
const context = vm.createContext({});
const load = (file) => new vm.SourceTextModule(readFileSync("out/" + file, "utf8"), { context });
const main = load("main.g.js");
await main.link(load);
await main.evaluate();
console.log(JSON.stringify([...main.namespace.counts("b a b", new Set(["a"]))]));`;

test("pure code needs nothing but the language, and gets only the runtime that it uses", async () => {
  const made = project({
    "main.mort": `pub fn counts(text: String, skip: Set[String]) -> Map[String, Int] {
  text.words().filter(word => !skip.contains(word)).frequencies()
}
pub fn read() -> String ! [IoError] uses [FileRead] { File.read("a")? }`,
    "use.mjs": IN_A_BARE_CONTEXT,
  });
  await made.build({ path: "main.mort" });
  expect(node(made.root, "--experimental-vm-modules", "use.mjs").stdout).toBe('[["b",2]]\n');
  const small = await built("pub fn next(n: Int) -> Int { n + 1 }", { path: "main.mort" });
  expect(textOf(small.$project, "main.runtime.g.js")).not.toMatch(/sortedKeys|Regex|process|class Wait/);
});

const PROVED = `pub fn at(xs: List[Int], i: Int) -> Int
  requires 0 <= i && i < xs.len()
  ensures xs.contains(result)
{ xs[i] }

pub fn careless(xs: List[Int]) -> Int { at(xs, 3) }

pub fn wrong(n: Int) -> Int
  ensures result > 0
{ n }

pub fn leaning(xs: List[Int], n: Int) -> Int
  requires xs.len() > 0
{ xs[min(wrong(n), 1) - 1] }`;

test("only a proved function loses its checks, and its callers still check its requires", async () => {
  const m = await built(PROVED, { keep_checks: false });
  expect(m.$output).toMatchObject({
    proved: 1,
    checked: expect.arrayContaining([{ name: "main.wrong", status: "refuted" }]),
  });
  const codeOf = (made) => textOf(made.$project, "main.g.js").replace(/\/\*\*.*?\*\//gs, "");
  expect([codeOf(m).includes("contains"), codeOf(await built(PROVED)).includes("contains")]).toEqual([false, true]);
  const calls = [() => m.at([1], 1), () => m.careless([1]), () => m.wrong(0), () => m.leaning([1], 0)];
  expect(calls.map((call) => thrownBy(call).kind)).toEqual(["requires", "requires", "ensures", "ensures"]);
});

test("a proof isn't trusted where a callback could change its mind", async () => {
  const source =
    "pub fn pick(xs: List[Int], f: fn() -> Int) -> Int { if 0 <= f() && f() < xs.len() { xs[f()] } else { 0 } }";
  const m = await built(source, { keep_checks: false });
  const answers = [0, 0, 5];
  expect(thrownBy(() => m.pick([1], () => answers.shift())).kind).toBe("index");
});

test("errors, holes and a weakened seal are refused, and nothing is written", async () => {
  const sealed = project({ "mortise.toml": "", "src/main.mort": "pub fn f() -> Int ensures result > 0 { 1 }" });
  mortise(["seal"], { cwd: sealed.root });
  sealed.write({ "src/main.mort": "pub fn f() -> Int { 1 }" });
  const cases = [project('pub fn f() -> Int { "a" }'), project("fn f() -> Int { ?x }\npub fn g() {}"), sealed];
  const outputs = await Promise.all(cases.map((each) => each.build()));
  expect(
    outputs.map(({ ok, diagnostics }) => [ok, diagnostics.find(({ severity }) => severity === "error").code]),
  ).toEqual([
    [false, "type/mismatch"],
    [false, "build/hole"],
    [false, "seal/weakened"],
  ]);
  expect(cases.filter(({ root }) => existsSync(join(root, "out")))).toEqual([]);
});

test("a file that Mortise didn't generate is never replaced", async () => {
  const made = project({
    "main.mort": "pub fn f() {}",
    "out/main.g.d.ts": "mine",
    "out/main.py": "mine",
    "out/app": "mine",
  });
  for (const input of [{}, { target: "python", name: "main" }, { target: "binary", name: "app" }]) {
    expect((await made.build(input)).refused).toContain("Mortise didn't generate it");
  }
  expect(filesIn(join(made.root, "out"))).toEqual(["main.g.d.ts", "main.py"]);
});

test("an agent can't write outside the root, by a path or a link", async () => {
  const [made, outside] = [project(SHOP), folderWith()];
  mkdirSync(join(made.root, "out"));
  symlinkSync(outside, join(made.root, "out/shop"));
  for (const input of [{ path: "src" }, { out: "../../elsewhere" }]) {
    expect(await made.build(input)).toEqual({ refused: expect.stringContaining("outside the project root") });
  }
  expect((await made.build({ path: "src", target: "python", name: "../x" })).refused).toContain(
    "can't be a file's name",
  );
  expect([readdirSync(outside), readdirSync(join(made.root, "out"))]).toEqual([[], ["shop"]]);
});

test("the files of a module that is gone are removed, and no others", async () => {
  const made = project(SHOP);
  await made.build();
  made.write({ "src/main.mort": "pub fn f() {}", "out/notes.g.js": "mine" });
  rmSync(join(made.root, "src/shop"), { recursive: true });
  expect((await made.build()).removed.length).toBe(3);
  expect(["out/shop", "out/notes.g.js"].map((file) => existsSync(join(made.root, file)))).toEqual([false, true]);
});

test("builds share a folder, unless one would break another", async () => {
  const user = (name) => `import shared\npub fn ${name}() -> Int { shared.one() }`;
  const made = project({
    "a.mort": user("a"),
    "b.mort": user("b"),
    "c.mort": "pub fn c() -> Int { 3 }",
    "shared.mort": "pub fn one() -> Int { 1 }",
  });
  for (const path of ["a.mort", "c.mort"]) await made.build({ path });
  expect((await made.build({ path: "b.mort" })).refused).toContain("belongs to another build");
  expect([made.load("a").a(), made.load("c").c()]).toEqual([1, 3]);
  await made.build();
  expect(filesIn(join(made.root, "out")).filter((file) => file.endsWith(".runtime.g.js")).length).toBe(1);
});

test("a program's names and text stay names and text", async () => {
  const text = "*/ \\n const x = `\\${process.exit(1)}`; </script> \\u{2028}";
  const m = await built(`/// */ process.exit(1) /*
pub struct Map_ { Object: Int }
pub error Error { stack: Int, toString: Int }
pub fn process(expose: Int, int: Int = 2) -> String ! [Error] {
  if expose > int { throw Error { stack: 1, toString: 2 } }
  "${text}"
}`);
  expect(m.process(1)).toBe("*/ \n const x = `${process.exit(1)}`; </script> \u2028");
  const error = thrownBy(() => m.process(3));
  expect([String(error), error.data]).toEqual(["Error: stack: 1, toString: 2", { stack: 1, toString: 2 }]);
});

test("--emit python writes one module, which runs main", () => {
  const cwd = folderWith({ "app.mort": 'fn main() uses [Console] { println("hi ${7 / -2}") }' });
  expect(mortise(["build", "app.mort", "--emit", "python", "--keep-checks"], { cwd }).json.files).toEqual([
    "out/app.py",
  ]);
  expect(spawnSync("python3", ["out/app.py"], { cwd, encoding: "utf8" }).stdout).toBe("hi -3\n");
});
