import { spawnSync } from "node:child_process";
import { cpSync, lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { BINARY, folderWith, mortise } from "../support/binary.ts";

const SETTINGS = ".claude/settings.json";
const PACKAGE = dirname(dirname(BINARY));

const init = (cwd, flags = [], env = {}) => mortise(["init", "--ai", "claude", ...flags], { cwd, env });
const read = (root, file) => readFileSync(join(root, file), "utf8");
const json = (root, file) => JSON.parse(read(root, file));
const contents = (root) =>
  readdirSync(root, { recursive: true })
    .sort()
    .map((file) => [file, lstatSync(join(root, file)).isFile() && readFileSync(join(root, file), "latin1")]);

/** Runs the PreToolUse command as Claude Code does, from a subfolder, on a file that must be refused. */
function hookStatus(root, env = {}) {
  const { command } = json(root, SETTINGS).hooks.PreToolUse.at(-1).hooks[0];
  const cwd = join(root, "src");
  const event = { hook_event_name: "PreToolUse", cwd, tool_name: "Write", tool_input: { file_path: "a.ts" } };
  const options = { cwd, input: JSON.stringify(event), env: { ...process.env, CLAUDE_PROJECT_DIR: root, ...env } };
  const { status, stderr } = spawnSync("sh", ["-c", command], options);
  return status === 2 && stderr.includes("src/a.mort") ? "refused" : `${status}: ${stderr}`;
}

test("an empty folder gets a project with a hole, and a second run changes nothing", () => {
  const root = folderWith();
  expect(init(root).json.files.map(({ file }) => file)).toEqual([
    "mortise.toml",
    "src/main.mort",
    ".mcp.json",
    SETTINGS,
    ".claude/skills/mortise/SKILL.md",
    "CLAUDE.md",
  ]);
  expect(json(root, SETTINGS)).toMatchObject({
    enabledMcpjsonServers: ["mortise"],
    permissions: { allow: ["mcp__mortise"], ask: ["Bash(mortise seal:*)"] },
  });
  const before = contents(root);
  expect(new Set(init(root).json.files.map(({ action }) => action))).toEqual(new Set(["unchanged"]));
  expect(contents(root)).toEqual(before);
  expect(mortise(["check"], { cwd: root }).json).toMatchObject({ ok: true, holes: 1, warnings: 0 });
});

test.each([".mcp.json", "CLAUDE.md"])("it warns of a %s that Claude Code can't read", (file) => {
  const root = folderWith({ [file]: Buffer.from("\ufeff{}", "utf16le") });
  expect(init(root).json.notes[0]).toBe(`${file} is UTF-16, which Claude Code can't read. Save it as UTF-8.`);
});

test("without --ai, only the project is made", () => {
  const root = folderWith();
  mortise(["init", "shop"], { cwd: root });
  expect(readdirSync(join(root, "shop")).sort()).toEqual(["mortise.toml", "src"]);
  expect(mortise(["init", "--ai", "other"], { cwd: root }).status).toBe(2);
});

test("it makes no project inside another's sources, but does beside them", () => {
  const root = folderWith({ "mortise.toml": "", "src/shop/a.mort": "", "tools/notes.txt": "" });
  const before = contents(root);
  expect(init(join(root, "src/shop"))).toMatchObject({ status: 2, stderr: expect.stringContaining(`at ${root},`) });
  expect(contents(root)).toEqual(before);
  expect(init(join(root, "tools")).status).toBe(0);
});

describe("the person's own", () => {
  const theirs = {
    permissions: { allow: ["Bash(npm test)"], deny: ["Read(.env)"] },
    hooks: { PreToolUse: [{ matcher: "Bash", hooks: [{ type: "command", command: "lint && mortise hook" }] }] },
    model: "é",
  };

  test("hooks, servers, permissions, prose, manifest and source survive", () => {
    const files = {
      [SETTINGS]: JSON.stringify(theirs),
      ".mcp.json": '{"mcpServers":{"db":{"command":"db"},"mortise":{"args":["mcp","--allow","Env"],"env":{"A":"1"}}}}',
      "CLAUDE.md": "# Ours\n\nNo line end",
      "mortise.toml": '[package]\nsource = "lib"\n',
      "lib/own.mort": "fn own() {}\n",
    };
    const root = folderWith(files);
    expect(init(root).status).toBe(0);
    const { permissions, hooks } = json(root, SETTINGS);
    expect(permissions).toMatchObject({ allow: ["Bash(npm test)", "mcp__mortise"], deny: ["Read(.env)"] });
    expect(hooks.PreToolUse).toEqual([theirs.hooks.PreToolUse[0], expect.anything()]);
    expect(json(root, ".mcp.json").mcpServers).toEqual({
      db: { command: "db" },
      mortise: { command: "node", args: [BINARY, "mcp", "--allow", "Env"], env: { A: "1" } },
    });
    expect(read(root, "CLAUDE.md")).toMatch(/^# Ours\n\nNo line end\n\n<!-- mortise:begin -->.*`lib\/`/s);
    expect(read(root, "mortise.toml")).toBe(files["mortise.toml"]);
    expect(readdirSync(join(root, "lib"))).toEqual(["own.mort"]);
  });

  test.each([
    ["tabs", "\t", "\n", "", "utf8"],
    ["CRLF and a byte-order mark", "    ", "\r\n", "\ufeff", "utf8"],
    ["UTF-16", "  ", "\r\n", "\ufeff", "utf16le"],
  ])("layout survives: %s", (_, indent, lineEnd, mark, encoding) => {
    const stored = (value) => mark + `${JSON.stringify(value, null, indent)}\n`.replaceAll("\n", lineEnd);
    const root = folderWith({
      [SETTINGS]: Buffer.from(stored(theirs), encoding),
      "CLAUDE.md": Buffer.from(`${mark}é${lineEnd}`, encoding),
    });
    init(root);
    const text = readFileSync(join(root, SETTINGS), encoding);
    const settings = JSON.parse(text.slice(mark.length));
    expect(Object.keys(settings.hooks)).toEqual(["PreToolUse", "PostToolUse", "Stop"]);
    expect(text).toBe(stored(settings));
    const notes = readFileSync(join(root, "CLAUDE.md"), encoding);
    expect(notes.startsWith(`${mark}é${lineEnd}${lineEnd}<!--`)).toBe(true);
    expect(new Set(notes.match(/\r?\n/g))).toEqual(new Set([lineEnd]));
  });

  test("prose around the marked section survives its being rewritten", () => {
    const root = folderWith({ "CLAUDE.md": "a\n<!-- mortise:begin -->\nstale\n<!-- mortise:end -->\nb\n" });
    init(root);
    expect(read(root, "CLAUDE.md")).toMatch(/^a\n<!-- mortise:begin -->\n## Mortise.*<!-- mortise:end -->\nb\n$/s);
    expect(read(root, "CLAUDE.md")).not.toContain("stale");
  });

  test("hook in a group with an old one of ours stays, and ours isn't doubled", () => {
    const hooks = [{ command: "theirs" }, { command: "node '/old/dist/mortise.js' hook" }];
    const root = folderWith({ [SETTINGS]: JSON.stringify({ hooks: { PreToolUse: [{ matcher: "Write", hooks }] } }) });
    init(root);
    const groups = json(root, SETTINGS).hooks.PreToolUse;
    expect(groups).toEqual([{ matcher: "Write", hooks: [{ command: "theirs" }] }, expect.anything()]);
    expect(hookStatus(root)).toBe("refused");
  });

  test("AGENTS.md is imported by a new CLAUDE.md, and a link to it stays a link", () => {
    const root = folderWith({ "AGENTS.md": "ours\n" });
    init(root);
    expect(read(root, "CLAUDE.md")).toMatch(/^@AGENTS\.md\n\n<!--/);
    const linked = folderWith({ "AGENTS.md": "ours\n" });
    symlinkSync("AGENTS.md", join(linked, "CLAUDE.md"));
    init(linked);
    expect(lstatSync(join(linked, "CLAUDE.md")).isSymbolicLink()).toBe(true);
    expect(read(linked, "AGENTS.md")).toMatch(/^ours\n\n<!--/);
  });
});

test.each([
  [SETTINGS, '{\n  "a": 1,\n}', "isn't valid JSON, line 2 (JSON doesn't allow a comma after the last item)"],
  [SETTINGS, '{\n  "a": "//",\n  "b": [\n// mine\n]}', "line 4 (JSON doesn't allow a comment)"],
  [SETTINGS, '{\n  "a": -1e3,\n  "b": NaN\n}', "isn't valid JSON, line 3"],
  [SETTINGS, '{"hooks": []}', '"hooks" isn\'t an object'],
  [SETTINGS, Buffer.from('{"a": "\xe9"}', "latin1"), "isn't valid UTF-8"],
  [".mcp.json", "[]", "doesn't hold a JSON object"],
  ["mortise.toml", "[package", "isn't valid TOML"],
  ["CLAUDE.md", "<!-- mortise:begin -->\nmine\n", "mortise:end"],
  [".claude", "a file", "can't be written"],
])("%s that can't be updated is named, and nothing changes (%#)", (file, content, cause) => {
  const root = folderWith({ [file]: content });
  const before = contents(root);
  const { status, stderr } = init(root);
  expect(status).toBe(2);
  expect(stderr).toContain(file);
  expect(stderr).toContain(cause);
  expect(contents(root)).toEqual(before);
});

test.each([
  [undefined, /^enabled = false$/m],
  ["# mine\n[package]\n", /^# mine\n\[package\]\n\n\[enforce\]\nenabled = false\n$/],
  ["[enforce] # mine\r\nexclude = []\r\n", /^\[enforce\] # mine\r\nenabled = false\r\nexclude = \[\]\r\n$/],
  ["[enforce]\n# enabled = true\nenabled = true # mine\n", /\n# enabled = true\nenabled = false # mine\n$/],
])("--no-enforce switches the rule off, for good (%#)", (manifest, expected) => {
  const root = folderWith(manifest ? { "mortise.toml": manifest } : {});
  init(root, ["--no-enforce"]);
  init(root);
  expect(read(root, "mortise.toml")).toMatch(expected);
  expect(read(root, "CLAUDE.md")).not.toContain("refuses");
  expect(hookStatus(root)).toBe("0: ");
});

describe("the commands that it writes work", () => {
  test.each([".", "packages/app"])("as a dev dependency of %s, after the folder has moved", (project) => {
    const top = folderWith();
    const first = join(top, "first");
    mkdirSync(join(first, "node_modules"), { recursive: true });
    mkdirSync(join(first, project), { recursive: true });
    symlinkSync(PACKAGE, join(first, "node_modules", "mortise-lang"));
    init(join(first, project));
    const moved = join(top, `it's a "$clone"`);
    renameSync(first, moved);
    const root = join(moved, project);
    expect(read(root, SETTINGS) + read(root, ".mcp.json")).not.toMatch(new RegExp(`npx|${top}|${PACKAGE}`));
    expect(hookStatus(root)).toBe("refused");
    const { command, args } = json(root, ".mcp.json").mcpServers.mortise;
    const ping = '{"jsonrpc":"2.0","id":1,"method":"ping"}\n';
    expect(spawnSync(command, args, { cwd: root, input: ping, encoding: "utf8" }).stdout).toContain('"result"');
  });

  test("when it is installed globally", () => {
    const [root, bin] = [folderWith(), folderWith()];
    symlinkSync(BINARY, join(bin, "mortise"));
    const env = { PATH: bin + delimiter + process.env.PATH };
    init(root, [], env);
    expect(json(root, ".mcp.json").mcpServers.mortise).toEqual({ command: "mortise", args: ["mcp"] });
    expect(hookStatus(root, env)).toBe("refused");
  });

  test("from a checkout whose path has quotes in it", () => {
    const [root, checkout] = [folderWith(), join(folderWith(), `it's "$here"`)];
    for (const part of ["dist", "skills", "package.json"]) {
      cpSync(join(PACKAGE, part), join(checkout, part), { recursive: true });
    }
    const run = () => spawnSync("node", [join(checkout, "dist/mortise.js"), "init", "--ai", "claude"], { cwd: root });
    expect(String(run().stdout)).toContain("full path");
    run();
    expect(json(root, SETTINGS).hooks.PreToolUse).toHaveLength(1);
    expect(hookStatus(root)).toBe("refused");
  });
});
