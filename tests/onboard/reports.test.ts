import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mortise } from "../support/binary.ts";

const WRONG = "fn a(count: Int) -> Int { cuont }\n";
const OPEN = "fn a() -> Int { ?answer }\n";
const project = (source) => folderWith({ "mortise.toml": "", "src/a.mort": source });
const hook = (event, env) => mortise(["hook"], { input: JSON.stringify(event), env });
const after = (cwd, tool_name, tool_input) => hook({ hook_event_name: "PostToolUse", cwd, tool_name, tool_input });
const context = (answer) => answer.json.hookSpecificOutput.additionalContext;
const stop = (cwd, more = {}, env = {}) => hook({ hook_event_name: "Stop", cwd, ...more }, env);

test("a write gets its file's diagnostics, however it was made", () => {
  const cwd = join(project(WRONG), "src");
  for (const answer of [
    after(cwd, "Edit", { file_path: "a.mort" }),
    after(cwd, "Bash", { command: "echo >> a.mort" }),
  ]) {
    expect(answer.status).toBe(0);
    expect(context(answer)).toMatch(/type\/unknown-name.*src\/a\.mort:1:27.*count/s);
  }
  expect(after(cwd, "Write", { file_path: "a.ts" }).stdout).toBe("");
});

test("a good write is told its holes, and a very bad one stays short", () => {
  expect(context(after(project(OPEN), "Write", { file_path: "src/a.mort" }))).toMatch(/well typed.*\?answer in a/s);
  const many = Array.from({ length: 200 }, (_, n) => WRONG.replace("fn a", `fn a${n}`)).join("");
  const report = context(after(project(many), "Write", { file_path: "src/a.mort" }));
  expect(report.length).toBeLessThan(10_000);
  expect(report).toMatch(/lists \d+ more/);
});

test("Stop reports errors and holes, once", () => {
  const root = project(WRONG + OPEN.replace("fn a", "fn b"));
  expect(stop(join(root, "src")).json).toEqual({
    decision: "block",
    reason: expect.stringMatching(/type\/unknown-name.*\?answer in b/s),
  });
  expect(stop(root, { stop_hook_active: true }).stdout).toBe("");
  expect(stop(project("fn a() {}\n")).stdout).toBe("");
});

test("Stop doesn't bring the same holes up on a later turn", () => {
  const root = project(OPEN);
  const transcript_path = join(root, "transcript.jsonl");
  writeFileSync(transcript_path, JSON.stringify({ content: stop(root, { transcript_path }).json.reason }));
  expect(stop(root, { transcript_path }).stdout).toBe("");
  writeFileSync(join(root, "src/a.mort"), OPEN.replace("answer", "other"));
  expect(stop(root, { transcript_path }).json.reason).toContain("?other");
});

test("Stop looks at the worktree that the agent is in, and else at the project", () => {
  const env = { CLAUDE_PROJECT_DIR: project(OPEN) };
  expect(stop(project(WRONG), {}, env).json.reason).toContain("type/unknown-name");
  expect(stop(folderWith(), {}, env).json.reason).toContain("?answer");
});
