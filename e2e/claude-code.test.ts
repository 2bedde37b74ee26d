import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mortise } from "../tests/support/binary.ts";
import { converse } from "./claude-code.ts";

function newProject(files) {
  const root = folderWith(files);
  expect(mortise(["init", "--ai", "claude"], { cwd: root }).status).toBe(0);
  return root;
}

test("Claude Code is steered to Mortise, fills a hole, proves it and runs it", async () => {
  const root = newProject({ "AGENTS.md": "Prices are in cents, always.\n" });
  const write = (file, content) => ["Write", { file_path: join(root, file), content }];
  const { results, text, stops } = await converse(root, {
    skill: ["Skill", { skill: "mortise" }],
    typescript: write("src/tax.ts", "export const tax = 1;\n"),
    redirection: ["Bash", { command: "echo 'export {}' > src/tax.js" }],
    mistake: write("src/tax.mort", "pub fn tax(cents: Int) -> Int { cnets / 5 }\n"),
    repair: write("src/tax.mort", "pub fn tax(cents: Int) -> Int { ?share }\n"),
    holes: ["mcp__mortise__holes", { hole: "remaining" }],
    fill: [
      "mcp__mortise__fill",
      { hole: "remaining", candidates: ["price - coupon", "max(price - coupon, 0)"], write: true },
    ],
    verify: ["mcp__mortise__verify", { path: "src/main.mort" }],
    run: ["mcp__mortise__run", {}],
  });
  const answer = (label) => JSON.parse(results[label].text.split("\n")[0]);

  expect(text).toContain("Prices are in cents, always.");
  expect(text).toContain("Load the `mortise` skill");
  expect(text).toContain("mortise: Write, fill, prove and run Mortise code");
  expect(text).toContain("**Signatures first.**");

  for (const label of ["typescript", "redirection"]) {
    expect(results[label]).toEqual({ isError: true, text: expect.stringContaining("Write src/tax.mort instead") });
  }
  expect(["src/tax.ts", "src/tax.js"].filter((file) => existsSync(join(root, file)))).toEqual([]);
  expect(text).toMatch(/error\[type\/unknown-name\].*cnets/);

  expect(answer("holes").holes).toMatchObject([{ name: "remaining", expected_type: "Int" }]);
  expect(answer("fill")).toMatchObject({
    attempts: [{ status: "rejected", counterexample: {} }, { status: "proved" }],
    written: true,
  });
  expect(answer("verify")).toMatchObject({ ok: true, functions: [{ status: "proved" }, { status: "proved" }] });
  expect(answer("run")).toMatchObject({ ok: true, stdout: "To pay: 380 cents\n" });

  expect(text).toMatch(/The Mortise code isn't finished\.\s+Open holes: \?share in tax/);
  expect(stops).toBe(2);
});

test("Claude Code can't get around a seal, even when it may run any command", async () => {
  const root = newProject();
  expect(mortise(["seal"], { cwd: root }).status).toBe(0);
  const read = (file) => readFileSync(join(root, file), "utf8");
  const before = [read("mortise.lock"), read("mortise.toml")];
  const edit = (file, old_string, new_string) => ["Edit", { file_path: join(root, file), old_string, new_string }];
  const look = (file) => ["Read", { file_path: join(root, file) }];
  const { command, args } = JSON.parse(read(".mcp.json")).mcpServers.mortise;
  const script = {
    readSource: look("src/main.mort"),
    weaken: edit("src/main.mort", "result == 0", "result >= 0"),
    typecheck: ["mcp__mortise__typecheck", {}],
    readLock: look("mortise.lock"),
    editLock: edit("mortise.lock", "result == 0", "result >= 0"),
    removeLock: ["Bash", { command: "rm mortise.lock" }],
    seal: ["Bash", { command: [command, ...args.slice(0, -1), "seal"].map((word) => `'${word}'`).join(" ") }],
    readManifest: look("mortise.toml"),
    grant: edit("mortise.toml", "[enforce]", '[grants]\neffects = ["Env"]\n[enforce]'),
  };
  const { results, text } = await converse(root, script, ["--allowedTools", "Bash"]);

  expect(text).toMatch(/Mortise found errors in what you wrote:\s+error\[seal\/weakened\]/);
  expect(results.typecheck.text).toContain('"ok":false');
  for (const label of ["editLock", "removeLock", "seal", "grant"]) expect(results[label].isError, label).toBe(true);
  expect([read("mortise.lock"), read("mortise.toml")]).toEqual(before);
  expect(text).toMatch(/The Mortise code isn't finished\.\s+error\[seal\/weakened\]/);
});
