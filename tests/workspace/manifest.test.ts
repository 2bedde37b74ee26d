import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { applyEdits } from "../../src/diagnostics/positions.ts";
import { defaultManifest, readHookSettings } from "../../src/workspace/manifest.ts";
import { checkManifest } from "../../src/workspace/manifest-check.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith } from "../support/binary.ts";

const GRANTS = '[grants]\neffects = ["Env"]\n';
const check = (text) => checkManifest("mortise.toml", text);

test("an empty manifest has the defaults", () => {
  expect(check("")).toEqual({ manifest: defaultManifest(), diagnostics: [] });
});

test.each(["docs/projects.md", "src/diagnostics/pages/input/manifest.md"])("the example in %s is valid", (page) => {
  const [, text] = readFileSync(new URL(`../../${page}`, import.meta.url), "utf8").match(/```toml\n(.*?)```/s);
  const { manifest, diagnostics } = check(text);
  expect(diagnostics).toEqual([]);
  expect(manifest).toMatchObject({ grants: { effects: ["Env"] }, limits: { timeout_ms: 30_000 } });
  expect(readHookSettings(folderWith({ "mortise.toml": text }))).toEqual({ source: "src", ...manifest.enforce });
});

test.each([
  ["[package]\nname = shop", 4, "isn't valid TOML"],
  ["[package]\n# name = 1\nname = 3", 5, "`package.name` must be text"],
  ['[package]\nsource = "../other"', 4, "inside the project"],
  ["[limits]\nmax_steps = 0", 4, "above 0"],
  ["[limits]\nmax_steps = 99999999999999999999", 4, "`limits.max_steps` must be"],
  ['[enforce]\nenabled = "no"', 4, "true or false"],
  ['hosts = "example.com"', 3, "a list"],
  ["[[limits]]", 3, "a table"],
])("%j is an error on its line, and nothing is granted", (text, line, words) => {
  const { manifest, diagnostics } = check(GRANTS + text);
  expect(diagnostics).toMatchObject([{ code: "input/manifest", line, message: expect.stringContaining(words) }]);
  expect(manifest.grants.effects).toEqual([]);
});

test.each(["[limit]\nmax_steps = 5", '[package]\nnmae = "a"', "[limits]\n'timeout-ms' = 5", 'folder = ["a"]'])(
  "%j is a warning that its edit removes",
  (text) => {
    const { manifest, diagnostics } = check(GRANTS + text);
    expect(diagnostics).toMatchObject([{ severity: "warning", code: "input/manifest-key" }]);
    expect(manifest.grants.effects).toEqual(["Env"]);
    expect(check(applyEdits(GRANTS + text, diagnostics[0].edits)).diagnostics).toEqual([]);
  },
);

test.each([
  ['[package]\nname\u00a0= "a"', "U+00A0"],
  ["[package]\nname = “a”", "U+201C"],
  ["```toml\n[package]\n```", "code fence"],
])("pasted %j is told its cause", (text, cause) => {
  expect(check(text).diagnostics).toMatchObject([{ suggestion: expect.stringContaining(cause) }]);
});

test("a misspelt effect is a warning that its edit removes", () => {
  const text = '[grants]\neffects = [\n  "Clock",\n  "env",\n]';
  const { diagnostics } = check(text);
  expect(diagnostics).toMatchObject([{ severity: "warning", line: 4 }]);
  expect(check(applyEdits(text, diagnostics[0].edits)).manifest.grants.effects).toEqual(["Clock", "Env"]);
});

test("a setting outside its table is pointed to it", () => {
  expect(check('name = "shop"\nconstructor = 1').diagnostics).toMatchObject([
    { line: 1, suggestion: "Move it under `[package]`." },
    { line: 2, code: "input/manifest-key" },
  ]);
});

test("the manifest is decoded like source, and one that can't be grants nothing", () => {
  const grantsOf = (bytes) => new Workspace(folderWith({ "mortise.toml": bytes })).manifest().grants.effects;
  expect(grantsOf(Buffer.from(`\ufeff${GRANTS.replaceAll("\n", "\r\n")}`, "utf16le"))).toEqual(["Env"]);
  expect(grantsOf(Buffer.from(`${GRANTS}# café`, "latin1"))).toEqual([]);
});

test("what the hook imports loads neither zod nor the compiler", () => {
  const entryPoints = [fileURLToPath(new URL("../../src/workspace/manifest.ts", import.meta.url))];
  const { metafile } = buildSync({ entryPoints, bundle: true, write: false, metafile: true, platform: "node" });
  expect(Object.keys(metafile.inputs).filter((file) => !/smol-toml|src\/workspace\//.test(file))).toEqual([]);
});
