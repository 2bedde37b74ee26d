import { readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { beforeTool } from "../../src/onboard/hooks/before-tool.ts";
import { readEvent } from "../../src/onboard/hooks/event.ts";
import { BINARY, folderWith, mortise } from "../support/binary.ts";

const MANIFEST = '[package]\nname = "shop"\n\n[grants]\neffects = ["Env"]\n\n[limits]\nmax_steps = 5\n';
const project = (files = {}) =>
  folderWith({ "mortise.toml": MANIFEST, "mortise.lock": "", "src/old.ts": "", "notes.txt": "", ...files });
const event = (cwd, tool_name, tool_input) =>
  JSON.stringify({ hook_event_name: "PreToolUse", cwd, tool_name, tool_input });

function decide(cwd, tool, input) {
  const { refusal, output } = beforeTool(readEvent(event(cwd, tool, input)));
  return refusal ? "deny" : (output?.hookSpecificOutput.permissionDecision ?? "pass");
}
const write = (root, file, content = "") => decide(root, "Write", { file_path: join(root, file), content });
const table = (rows) => Object.entries(rows).flatMap(([decision, cases]) => cases.map((one) => [one, decision]));

test("a refusal is exit code 2, and names the file to write", () => {
  const root = project();
  const input = event(root, "Write", { file_path: join(root, "src/billing/sales-tax.ts") });
  const { status, stderr } = mortise(["hook"], { input });
  expect(status).toBe(2);
  expect(stderr).toContain("Write src/billing/sales_tax.mort instead");
});

test.each(
  table({
    deny: ["src/a.ts", "src/a/b.tsx", "src/a.mjs", "src/a.CJS", "src/a.test.js", "lib/../src/a.ts", "src/config.ts"],
    pass: [
      ...["src/old.ts", "src/a.mort", "src/a.json", "src/a.g.ts", "src/a.d.ts", "src/vite.config.ts"],
      ...["src/.eslintrc.cjs", "src/dist/a.js", "dist/a.js", "scripts/a.ts", "src2/a.ts", "a.ts", "../a.ts"],
    ],
  }),
)("writing %s: %s", (file, decision) => expect(write(project(), file)).toBe(decision));

test.each([
  ["src/2fa/match.ts", "src/_2fa/match_.mort"],
  ["src/हिन्दी.js", "src/हिन्दी.mort"],
])("the file named instead of %s can be imported", (file_path, module) => {
  expect(beforeTool(readEvent(event(project(), "Write", { file_path }))).refusal).toContain(`Write ${module} instead`);
});

test("the manifest widens, narrows and switches off the rule", () => {
  const root = project({
    "mortise.toml":
      '[package]\nsource = "app"\n[enforce]\ninclude = ["lib"]\nexclude = ["app/ui/**", "**/*.{test,spec}.ts"]\n',
  });
  const files = ["app/a.ts", "lib/x/a.ts", "src/a.ts", "app/ui/x/a.ts", "app/a.spec.ts"];
  expect(files.map((file) => write(root, file))).toEqual(["deny", "deny", "pass", "pass", "pass"]);
  expect(write(project({ "mortise.toml": "[enforce]\nenabled = false\n" }), "src/a.ts")).toBe("pass");
  expect(write(folderWith(), "src/a.ts")).toBe("pass");
});

test("the rule follows the file: into a worktree, from a subfolder and through a link", () => {
  const root = project({ ".claude/worktrees/w/mortise.toml": "" });
  symlinkSync("src", join(root, "alias"));
  expect(write(root, ".claude/worktrees/w/src/a.ts")).toBe("deny");
  expect(decide(join(root, "src"), "Write", { file_path: "a.ts" })).toBe("deny");
  expect(write(root, "alias/a.ts")).toBe("deny");
});

test.each(
  table({
    deny: [
      "echo x > src/a.ts",
      "echo x>>'src/a b.js'",
      "cat > src/a.ts <<'END'\nx\nEND",
      "cat <<END | tee -a src/a.ts\nx\nEND",
      "cat <<END\nit's\nEND\ntouch src/a.ts",
      "cd src && printf x > a.ts",
      "(cd lib); X=1 touch src/a.ts",
      'echo x > "$PWD/src/a.ts"',
      "bash -c 'echo x > src/a.ts'",
      "cp notes.txt src/a.ts",
      "mv /elsewhere/a.ts src",
      "rm mortise.lock",
      "rm -f *.lock",
      "git rm mortise.lock",
      "git -C src rm ../mortise.lock",
      "mv mortise.lock old",
      "sed -i s/a/b/ mortise.lock",
      ": > mortise.lock",
      "echo '[grants]' >> mortise.toml",
      "perl -pi -e s/5/6/ mortise.toml",
    ],
    ask: [
      "mortise seal",
      "npm test && npx mortise seal --json",
      "node node_modules/mortise-lang/dist/mortise.js seal",
      "sh -c './node_modules/.bin/mortise seal'",
      "mortise seal --check; mortise seal",
      "mortise init --no-enforce",
      "python3 -c \"open('mortise.lock', 'w')\"",
      `mortise run --expression 'File.write("mortise.lock", "")'`,
      "git checkout main -- mortise.lock",
    ],
    pass: [
      "echo x > src/old.ts",
      "echo 'x > src/a.ts'",
      "cat > notes.txt <<END\necho > src/a.ts\nEND",
      "ls # > src/a.ts",
      "grep x src/a.ts 2>&1 >/dev/null",
      "cd scripts && touch src/a.ts",
      "git mv src/old.ts src/new.ts",
      "sed -i s/a/b/ src/*.ts",
      "cat mortise.lock mortise.toml; sed -n 1p mortise.lock; cp mortise.lock /elsewhere/copy",
      "git add mortise.lock && git commit -m 'mortise seal'",
      "git -C . diff mortise.lock",
      "mortise run src/main.mort",
      "mortise seal --check",
      "mortise explain seal/weakened",
      "echo 'unclosed",
    ],
  }),
)("running %j: %s", (command, decision) => expect(decide(project(), "Bash", { command })).toBe(decision));

describe("what is the person's", () => {
  const edit = (old_string, new_string) => ({ file_path: "mortise.toml", old_string, new_string });

  test.each(["Write", "Edit", "MultiEdit"])("%s can't touch the lock", (tool) => {
    const root = project();
    symlinkSync("mortise.lock", join(root, "alias"));
    for (const file_path of ["mortise.lock", "alias"]) expect(decide(root, tool, { file_path })).toBe("deny");
  });

  test.each([
    [edit('"Env"', '"Env", "NetRead"'), "deny"],
    [edit("= 5", "= 500"), "deny"],
    [edit("[limits]", "[other]"), "deny"],
    [edit("“Env”", '"Db"'), "deny"],
    [edit("[package]", "[package"), "deny"],
    [edit("[grants]", "[enforce]\nenabled = false\n[grants]"), "ask"],
    [edit('"shop"', '"shop"\nsource = "lib"'), "ask"],
    [edit("shop", "store"), "pass"],
    [edit("[grants]", "# ours\n[grants]"), "pass"],
  ])("editing the manifest with %j: %s", (input, decision) => {
    expect(decide(project(), "Edit", input)).toBe(decision);
    const edits = [edit("name", "name "), input];
    expect(decide(project(), "MultiEdit", { file_path: "mortise.toml", edits })).toBe(decision);
  });

  test("a written manifest keeps the grants, and a new one has none", () => {
    expect(write(project(), "mortise.toml", MANIFEST.replace("shop", "store"))).toBe("pass");
    expect(write(project(), "mortise.toml", "")).toBe("deny");
    expect(write(folderWith(), "mortise.toml", MANIFEST)).toBe("deny");
    expect(write(project(), "src/mortise.toml", "")).toBe("ask");
  });
});

test.each([
  "",
  "not json",
  "null",
  "[]",
  '{"hook_event_name": "Other"}',
  '{"hook_event_name": "PreToolUse", "tool_name": "Write", "tool_input": 3, "cwd": 4}',
  '{"hook_event_name": "PreToolUse", "tool_name": "Write", "tool_input": {"file_path": "a\\u0000.ts"}}',
  '{"hook_event_name": "Stop", "cwd": "/no/such/folder"}',
])("bad input blocks nothing: %s", (input) => {
  expect(mortise(["hook"], { input })).toMatchObject({ status: 0, stdout: "" });
});

test("the hook's part of the bundle holds neither the compiler nor the libraries of the command line", () => {
  const dist = dirname(BINARY);
  const loaded = new Set(["mortise.js", /"\.\/(hook-\w+\.js)"/.exec(readFileSync(BINARY, "utf8"))[1]]);
  let code = "";
  for (const file of loaded) {
    const text = readFileSync(join(dist, file), "utf8");
    code += text;
    for (const [, chunk] of text.matchAll(/(?:from|import) "\.\/([^"]+)"/g)) loaded.add(chunk);
  }
  expect(code).toContain("src/onboard/hooks/before-tool.ts");
  expect(code).not.toMatch(/^\/\/ .*(node_modules\/(zod|ohm-js|commander)|src\/(check\/|syntax\/(?!names)))/m);
});
