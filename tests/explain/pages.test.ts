import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { isError } from "../../src/diagnostics/diagnostic.ts";
import { PAGES } from "../../src/generated/texts.ts";
import { invoke } from "../../src/toolkit/invoke.ts";
import { PACKAGE_ROOT } from "../../src/workspace/installation.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { analyze } from "../../tools/analyze.ts";
import { build } from "../../tools/build.ts";
import { run } from "../../tools/run.ts";
import { typecheck } from "../../tools/typecheck.ts";
import { folderWith } from "../support/binary.ts";

const CODE =
  /(?<=["`])(?:syntax|type|effect|module|cost|seal|run|lint|input|build|analyze|fill|verify)\/[a-z][a-z-]*(?=["`])/g;
/** Low, so that a page about a limit reaches it soon. */
const LIMITS = { "run/steps": { max_steps: 100_000 }, "run/timeout": { timeout_ms: 300 } };

const blocks = (page, kind) =>
  [...page.matchAll(new RegExp(`^\`\`\`mortise ${kind}\\n(.*?)^\`\`\`$`, "gms"))].map(([, text]) => text);

/** A block of several files starts each with a line `// file: PATH`. */
function filesOf(block) {
  const [lone, ...named] = block.split(/^\/\/ file: (\S+)\n/m);
  const files = { "mortise.toml": "", ...(lone.trim() && { "src/main.mort": lone }) };
  for (let at = 0; at < named.length; at += 2) files[named[at]] = named[at + 1];
  return files;
}

async function codesOf(code, block, limits = {}) {
  const workspace = new Workspace(folderWith(filesOf(block)), { confined: true });
  onTestFinished(() => workspace.close());
  const context = { workspace, caller: "agent", signal: new AbortController().signal, progress() {} };
  const tools = { run: [run, limits], build: [build, { keep_checks: true }], analyze: [analyze, {}] };
  const [tool, input] = tools[code.split("/")[0]] ?? [typecheck, {}];
  const answer = await invoke(tool, input, context);
  expect(answer).toMatchObject({ kind: "served" });
  const relevant = (answer.output.diagnostics ?? []).filter((found) => isError(found) || found.code === code);
  return [...new Set(relevant.map((found) => found.code))];
}

test("every code in the source has a page", () => {
  const files = ["src", "tools"].flatMap((folder) =>
    readdirSync(join(PACKAGE_ROOT, folder), { recursive: true })
      .filter((file) => /^(?!generated).*\.ts$/.test(file))
      .map((file) => join(PACKAGE_ROOT, folder, file)),
  );
  const codes = new Set(files.flatMap((file) => readFileSync(file, "utf8").match(CODE) ?? []));
  expect(codes.size).toBeGreaterThan(20);
  expect([...codes].filter((code) => !PAGES.has(code))).toEqual([]);
});

test.for([...PAGES].map(([code, page]) => ({ code, page })))(
  "$code shows a wrong and a right program",
  async ({ code, page }) => {
    const [wrong, right] = [blocks(page, "wrong"), blocks(page, "right")];
    expect(page).toMatch(/^[^`\s]|^`[^`]/);
    expect(right.length > 0).toBe(wrong.length > 0);
    if (/^(syntax|type|effect|module|lint|analyze)\//.test(code)) expect(wrong).not.toEqual([]);
    for (const block of wrong) expect(await codesOf(code, block, LIMITS[code])).toEqual([code]);
    for (const block of right) expect(await codesOf(code, block)).toEqual([]);
  },
);
