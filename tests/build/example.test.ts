import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/installation.ts";
import { folderWith, mortise } from "../support/binary.ts";
import { node, tsc } from "./support.ts";

test("the example project is proved, compiles under tsc --strict, and passes its tests", () => {
  const cwd = folderWith();
  cpSync(join(PACKAGE_ROOT, "examples/typescript"), cwd, { recursive: true });
  symlinkSync(join(PACKAGE_ROOT, "node_modules"), join(cwd, "node_modules"));
  const { json } = mortise(["build", "--out", "generated", "--int", "number"], { cwd });
  expect([json.ok, json.proved, json.checked]).toEqual([true, 3, undefined]);
  expect(tsc(cwd)).toMatchObject({ stdout: "", status: 0 });
  const { stdout } = node(cwd, "--test", "--test-reporter=tap", "dist/test/checkout.test.js");
  expect(stdout).toContain("# pass 3\n# fail 0\n");
});
