import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { invoke } from "../../src/toolkit/invoke.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { build } from "../../tools/build.ts";

const require = createRequire(import.meta.url);

/** One workspace for the whole test file, so that the solver starts once. */
const home = realpathSync(mkdtempSync(join(tmpdir(), "mortise build ")));
const workspace = new Workspace(home, { confined: true });
afterAll(async () => {
  await workspace.close();
  rmSync(home, { recursive: true, force: true });
});

/** A folder of its own with these files. A lone text is `main.mort`. */
export function project(files) {
  const root = mkdtempSync(join(home, "p"));
  const write = (more) => {
    for (const [name, text] of Object.entries(more)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), text);
    }
  };
  write(typeof files === "string" ? { "main.mort": files } : files);
  const context = { workspace, caller: "agent", signal: new AbortController().signal, progress() {} };
  return {
    root,
    write,
    /** The tool's output, or its refusal as `{ refused }`. It proves nothing unless asked to. */
    async build({ path = ".", out = "out", ...input } = {}) {
      const given = { keep_checks: true, ...input, path: join(root, path), out: join(root, out) };
      const answer = await invoke(build, given, context);
      if (answer.kind === "failed") throw answer.error;
      return answer.kind === "served" ? answer.output : { refused: answer.message };
    },
    /** Loaded by Node itself, and not by the test runner. */
    load: (module = "main") => require(join(root, "out", `${module}.g.js`)),
  };
}

/** The built module of a program, with its project as `$project`. */
export async function built(files, input = {}) {
  const made = project(files);
  const output = await made.build(input);
  if (!output.ok) throw new Error(JSON.stringify(output));
  return { ...made.load(), $project: made, $output: output };
}

export function thrownBy(act) {
  try {
    act();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

export function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  return { status, stdout, stderr };
}

export const tsc = (cwd, ...args) => node(cwd, require.resolve("typescript/bin/tsc"), ...args);
