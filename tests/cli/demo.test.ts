import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/installation.ts";

test("the demo gives what it says at every step", () => {
  const demo = spawnSync(process.execPath, ["--import", "tsx", "scripts/demo.ts"], {
    cwd: PACKAGE_ROOT,
    encoding: "utf8",
  });
  expect(demo).toMatchObject({ status: 0, stdout: expect.stringContaining("Every step gave what it should.") });
});
