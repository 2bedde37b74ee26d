import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { sealErrors } from "../../src/seal/check.ts";
import { formatLock, parseLock } from "../../src/seal/lock.ts";
import { seal } from "../../src/seal/seal.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { connect, folderWith, mortise } from "../support/binary.ts";

const RULES = "pub fn valid(n: Int) -> Bool { n > 0 }\n";
const MAIN = `import shop.rules

/// Not part of the lock.
fn price() -> Int
  ensures rules.valid(result)
{
  ?amount
}

test "nor is this" { assert true }
`;

async function sealed() {
  const cwd = folderWith({ "mortise.toml": "", "src/main.mort": MAIN, "src/shop/rules.mort": RULES });
  const workspace = new Workspace(cwd);
  onTestFinished(() => workspace.close());
  const errors = () => sealErrors(workspace, workspace.load({}), {});
  const sealAgain = (check = false) => seal(workspace, { check });
  const run = (...args) => mortise(args, { cwd });
  const read = (file) => readFileSync(join(cwd, file), "utf8");
  const write = (file, content) => writeFileSync(join(cwd, file), content);
  expect(await sealAgain()).toMatchObject({ ok: true, written: true, sealed: 2 });
  return { cwd, run, read, write, errors, sealAgain };
}

const codes = ({ diagnostics = [] }) =>
  diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code);

test("the lock reads as source, and sealing again changes nothing", async () => {
  const { run, read } = await sealed();
  expect(read("mortise.lock")).toMatchSnapshot();
  expect(run("seal").json).toMatchObject({ ok: true, written: false });
  expect(run("seal", "--check", "--text")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Nothing is weaker"),
  });
});

test("any source survives the lock's text", () => {
  const piece = fc.oneof(
    fc.constantFrom("'''", '"""', "'", "\\", "\n", "\t", "\0", "\x7f"),
    fc.string({ unit: "grapheme" }),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const module = { name: "größe", file: 'a "b".mort', source: `${pieces.join("")}\n` };
      expect(parseLock(formatLock([module]))).toMatchObject([module]);
    }),
    { seed: 1 },
  );
});

test("every tool and hook reports a weakening in another module, until the person approves it", async () => {
  const { cwd, run, read, write } = await sealed();
  const { call, client } = await connect(cwd);
  expect((await call("typecheck")).ok).toBe(true);
  write("src/shop/rules.mort", RULES.replace("n > 0", "n >= 0"));
  const results = [
    await call("typecheck"),
    await call("typecheck", { path: "src/main.mort" }),
    await call("verify", { function: "valid" }),
    await call("fill", { hole: "amount", candidates: ["0"], write: true }),
    run("seal", "--check").json,
  ];
  expect(results.map((result) => [result.ok, codes(result)])).toEqual(results.map(() => [false, ["seal/weakened"]]));
  expect(read("src/main.mort")).toBe(MAIN);
  for (const hook_event_name of ["PostToolUse", "Stop"]) {
    const event = { hook_event_name, cwd, tool_name: "Edit", tool_input: { file_path: "src/shop/rules.mort" } };
    expect(mortise(["hook"], { input: JSON.stringify(event) }).stdout).toContain("seal/weakened");
  }
  expect((await client.listTools()).tools.map(({ name }) => name)).not.toContain("seal");

  expect(run("seal", "--text").stdout).toContain("Approved: `price` promises less");
  expect((await call("typecheck")).ok).toBe(true);
});

test("unsaved text is held to the lock as the file that it stands in for, and only then", async () => {
  const { call } = await connect((await sealed()).cwd);
  expect(codes(await call("typecheck", { path: "src/main.mort", source: "fn other() {}" }))).toEqual(["seal/weakened"]);
  expect((await call("typecheck", { source: "fn other() {}" })).ok).toBe(true);
});

test.each([
  ["removed", ({ cwd }) => rmSync(join(cwd, "src/main.mort"))],
  ["left out of the source folder", ({ write }) => write("mortise.toml", '[package]\nsource = "src/shop"\n')],
  ["put in a project of its own", ({ write }) => write("src/shop/mortise.toml", '[package]\nsource = "."\n')],
])("a sealed module that is %s is reported", async (_, change) => {
  const project = await sealed();
  change(project);
  expect(codes({ diagnostics: await project.errors() })).toContain("seal/weakened");
});

test.each([
  ["empty", () => "", "lacks"],
  ["not TOML", (lock) => lock.slice(0, -9), "valid TOML"],
  ["cut at a module", (lock) => lock.slice(0, lock.lastIndexOf("[[module]]")), "lacks"],
  ["edited", (lock) => lock.replace("n > 0", "true"), "edited"],
  ["in conflict", (lock) => `<<<<<<< ours\n${lock}`, "merge conflict"],
  ["not text", () => Buffer.from([0xff, 0x80]), "UTF-8"],
  ["not Mortise", () => formatLock([{ name: "main", file: "src/main.mort", source: "fn (\n" }]), "doesn't check"],
  ["newer", (lock) => lock.replace("format = 1", "format = 2"), "newer release"],
])("a lock that is %s is an error", async (what, damage, cause) => {
  const { read, write, errors, sealAgain } = await sealed();
  write("mortise.lock", damage(read("mortise.lock")));
  const diagnostics = [{ code: "seal/unreadable", message: expect.stringContaining(cause) }];
  expect(await errors()).toMatchObject(diagnostics);
  expect(await sealAgain(true)).toMatchObject({ ok: false, diagnostics });
  expect((await sealAgain()).written).toBe(what !== "newer");
});

test("a lock that was checked out with CRLF and a byte-order mark is the same lock", async () => {
  const { run, read, write } = await sealed();
  write("mortise.lock", `\ufeff${read("mortise.lock").replaceAll("\n", "\r\n")}`);
  expect(run("seal", "--check").status).toBe(0);
});

test.each([
  ["fn f() -> Int { true }", "type/mismatch"],
  ["fn f(n: Int) requires n > ?least {}", "seal/unfinished"],
])("%s isn't sealed", (source, code) => {
  const cwd = folderWith({ "mortise.toml": "", "src/main.mort": source });
  expect(codes(mortise(["seal"], { cwd }).json)).toEqual([code]);
  expect(existsSync(join(cwd, "mortise.lock"))).toBe(false);
});

test("--check fails without a lock, and files without a manifest can be sealed", () => {
  const cwd = folderWith({ "rules.mort": RULES });
  expect(mortise(["seal", "--check"], { cwd }).status).toBe(1);
  expect(mortise(["seal", "rules.mort"], { cwd }).status).toBe(0);
  writeFileSync(join(cwd, "rules.mort"), RULES.replace("pub ", ""));
  expect(codes(mortise(["check", "rules.mort"], { cwd }).json)).toEqual(["seal/weakened"]);
});
