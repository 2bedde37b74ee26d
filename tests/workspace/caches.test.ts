import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { checkModule } from "../../src/check/check.ts";
import { parseChunk } from "../../src/syntax/parse.ts";
import { BoundedCache } from "../../src/workspace/caches/bounded.ts";
import { DiskCache } from "../../src/workspace/caches/disk.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith, mortise } from "../support/binary.ts";

vi.mock("../../src/syntax/parse.ts", { spy: true });
vi.mock("../../src/check/check.ts", { spy: true });

const TEXT = "pub fn one() -> Int { 1 }\npub fn two() -> Int { true }\n";
const project = (files) => folderWith({ "mortise.toml": "", "src/a.mort": TEXT, ...files });
const entriesOf = (root) =>
  readdirSync(join(root, ".mortise/cache"))
    .filter((name) => name !== "pruned")
    .map((name) => join(root, ".mortise/cache", name));

/** As a new process would. */
async function check(root) {
  parseChunk.mockClear();
  const workspace = new Workspace(root);
  const { diagnostics } = workspace.load({});
  await workspace.close();
  return { diagnostics, parsed: parseChunk.mock.calls.length };
}

test("a later process parses only what changed, and says the same", async () => {
  const root = project();
  const { diagnostics, parsed } = await check(root);
  expect([diagnostics.length, parsed]).toEqual([1, 2]);
  expect(await check(root)).toEqual({ diagnostics, parsed: 0 });
  writeFileSync(join(root, "src/a.mort"), TEXT.replace("true", "2"));
  expect(await check(root)).toEqual({ diagnostics: [], parsed: 1 });
  expect(readFileSync(join(root, ".mortise/.gitignore"), "utf8")).toBe("*\n");
});

test("a later process checks nothing until it needs a definition, or any module differs", async () => {
  const root = project({ "src/b.mort": "import a\npub fn f() -> Int { a.one() }\n" });
  const first = await check(root);
  checkModule.mockClear();
  const snapshot = new Workspace(root).load({});
  expect(snapshot.diagnostics).toEqual(first.diagnostics);
  expect(checkModule).not.toHaveBeenCalled();
  expect(snapshot.program.get("a.two").broken).toBe(true);
  writeFileSync(join(root, "src/a.mort"), "pub fn one() -> Bool { true }");
  expect((await check(root)).diagnostics).toMatchObject([{ file: "src/b.mort", code: "type/mismatch" }]);
});

test.each([
  ["cut short", (entry) => entry.slice(0, 100)],
  ["empty", () => ""],
  ["changed but still JSON", (entry) => entry.replace('"value":true', '"value":false').replace('"error"', '"warning"')],
])("an entry that is %s is a miss", async (_, damage) => {
  const root = project();
  const first = await check(root);
  for (const entry of entriesOf(root)) writeFileSync(entry, damage(readFileSync(entry, "utf8")));
  expect(await check(root)).toEqual(first);
  expect((await check(root)).parsed).toBe(0);
});

test("entries made by another user are not believed, and one's own are", () => {
  const root = project({ "src/a.mort": "pub fn half(n: Int) -> Int { n / 2 }\n" });
  const [theirs, ours] = [folderWith(), folderWith()];
  const entries = () => entriesOf(root).map((entry) => readFileSync(entry, "utf8"));
  const verifyAs = (home) => {
    expect(mortise(["verify"], { cwd: root, env: { XDG_CACHE_HOME: home } }).status).toBe(0);
    return entries();
  };
  const cloned = verifyAs(theirs);
  expect(verifyAs(theirs)).toEqual(cloned);
  // Each thing is worked out again, and stored under another name and signature.
  expect(verifyAs(ours)).toHaveLength(2 * cloned.length);
  expect(statSync(join(ours, "mortise/cache-secret")).size).toBe(32);
});

test("a cache that can't be written is harmless, and a link in its place isn't followed", async () => {
  const root = project({ ".mortise": "a file" });
  expect((await check(root)).diagnostics).toHaveLength(1);
  const elsewhere = folderWith();
  rmSync(join(root, ".mortise"));
  symlinkSync(elsewhere, join(root, ".mortise"));
  expect((await check(root)).diagnostics).toHaveLength(1);
  expect(readdirSync(elsewhere)).toEqual([]);
});

test("nothing is written outside a project", async () => {
  const root = folderWith({ "a.mort": TEXT });
  await check(root);
  new Workspace(root).cache.set("key", 1);
  expect(readdirSync(root)).toEqual(["a.mort"]);
});

test("pruning keeps the newest entries, and files that aren't the cache's", () => {
  const root = project();
  const cache = new DiskCache(root, { bytes: 1e6, entries: 2, ageMs: 1e15 });
  const folder = join(root, ".mortise/cache");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "notes.txt"), "");
  cache.set("old", 1);
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), 1, 1);
  cache.set("newer", 2);
  rmSync(join(folder, "pruned"));
  cache.set("newest", 3);
  expect(["old", "newer", "newest"].map((key) => cache.get(key))).toEqual([undefined, 2, 3]);
  expect(existsSync(join(folder, "notes.txt"))).toBe(true);
});

test("memory forgets what was used least recently", () => {
  const cache = new BoundedCache(100);
  for (const key of ["a", "b", "c"]) cache.set(key, key, 30);
  cache.get("a");
  cache.set("d", "d", 30);
  expect(["a", "b", "c", "d"].map((key) => cache.get(key))).toEqual(["a", undefined, undefined, "d"]);
});
