// The package does its job wherever it is installed. Everything here works on a copy, in paths with spaces.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { expect, test } from "vitest";
import { connectTo, folderWith } from "../tests/support/binary.ts";

// What npm tells a script about this checkout would mislead the npm that is run elsewhere.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const npm = (cwd, ...args) => run(cwd, "npm", ...args, "--no-audit", "--no-fund", "--prefer-offline");

function commitAll(folder) {
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", "--all");
  run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--quiet", "-m", "Start");
}

/** The working tree's files, without anything built or installed. */
function freshCheckout() {
  const checkout = folderWith();
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(name))) cpSync(file, join(checkout, file));
  commitAll(checkout);
  return checkout;
}

function packed() {
  const checkout = freshCheckout();
  return join(checkout, npm(checkout, "pack", "--silent").trim().split("\n").at(-1));
}

const PRINTED = "To pay: 380 cents\n";

/** Through nothing but the commands that `init` wrote. */
async function expectToWork(root, PATH = env.PATH) {
  const read = (file) => JSON.parse(readFileSync(join(root, file), "utf8"));
  const hook = (name, event) =>
    spawnSync("sh", ["-c", read(".claude/settings.json").hooks[name][0].hooks[0].command], {
      cwd: join(root, "src"),
      env: { PATH, CLAUDE_PROJECT_DIR: root },
      input: JSON.stringify({ hook_event_name: name, cwd: root, ...event }),
      encoding: "utf8",
    });
  expect(hook("PreToolUse", { tool_name: "Write", tool_input: { file_path: "src/a.ts" } }).status).toBe(2);
  expect(hook("Stop").stdout).toContain("?remaining");

  const server = { ...read(".mcp.json").mcpServers.mortise, cwd: root, env: { PATH }, stderr: "ignore" };
  const { call } = await connectTo(new StdioClientTransport(server));
  expect((await call("explain", { topic: "lang" })).text).toContain("Mortise");
  expect((await call("holes")).holes).toHaveLength(1);
  expect((await call("fill", { hole: "remaining" })).chosen).toBeDefined();
  const candidates = ["price - coupon", "max(price - coupon, 0)"];
  const { attempts } = await call("fill", { hole: "remaining", candidates, write: true });
  expect(attempts.map(({ status }) => status)).toEqual(["rejected", "proved"]);
  expect((await call("verify")).ok).toBe(true);
  expect((await call("run")).stdout).toBe(PRINTED);

  const built = async (target) => (await call("build", { target, out: `out/${target}`, name: "shop" })).files;
  expect(await built("js")).toContain("out/js/main.g.js");
  const caller = 'import("./out/js/main.g.js").then((shop) => console.log(shop.discounted(500, 120)))';
  expect(run(root, "node", "--eval", caller)).toBe("380\n");
  expect(run(root, "python3", ...(await built("python")))).toBe(PRINTED);
  expect(run(root, join(root, ...(await built("binary"))))).toBe(PRINTED);
}

test.each([
  ["npm pack", packed],
  ["a git URL", () => `git+${pathToFileURL(freshCheckout())}`],
])("installed from %s as a dev dependency, it works in a teammate's clone", async (_, source) => {
  const root = folderWith({ "package.json": '{ "name": "shop", "private": true }', ".gitignore": "node_modules\n" });
  npm(root, "install", "--save-dev", source());
  run(root, join(root, "node_modules", ".bin", "mortise"), "init", "--ai", "claude");
  commitAll(root);
  const clone = folderWith();
  run(clone, "git", "clone", "--quiet", root, ".");
  await expectToWork(root);
  rmSync(join(root, "node_modules"), { recursive: true });
  npm(clone, "ci");
  await expectToWork(clone);
});

test("installed globally, it works from the path", async () => {
  const [prefix, root] = [folderWith(), folderWith()];
  npm(prefix, "install", "--global", "--prefix", prefix, packed());
  const PATH = `${join(prefix, "bin")}:${env.PATH}`;
  execFileSync("mortise", ["init", "--ai", "claude"], { cwd: root, env: { PATH } });
  expect(readFileSync(join(root, ".mcp.json"), "utf8")).not.toContain(prefix);
  await expectToWork(root, PATH);
});
