import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { verify } from "../../tools/verify.ts";
import { projectWith } from "../workspace/support.ts";

const program = (bound, comment = "") => `
fn at_least(x: Int) -> Int ensures result >= ${bound} { ${comment} max(x, 5) }
fn caller(x: Int) -> Int ensures result > 1 { at_least(x) }
fn apart(x: Int) -> Int ensures result >= 0 { abs(x) }
`;

const call = (workspace, input = {}) =>
  verify.call(input, { workspace, caller: "agent", signal: new AbortController().signal, progress() {} });

test("an edit verifies again only what it can change, and no verdict is stale", async () => {
  const workspace = projectWith({ "src/main.mort": program(2) });
  const after = (text) => {
    writeFileSync(join(workspace.root, "src/main.mort"), text);
    return call(workspace);
  };
  expect(await call(workspace)).toMatchObject({ ok: true, reverified: 3 });
  expect(await after(program(2, "/* why */"))).toMatchObject({ ok: true, reverified: 0 });
  const weakened = await after(program(0));
  expect(weakened).toMatchObject({ ok: false, proved: 2, reverified: 2 });
  expect(weakened.functions[0]).toMatchObject({ name: "caller", status: "unknown" });
});

test("a wait that runs out is unknown, and isn't remembered", async () => {
  const workspace = projectWith({ "src/main.mort": program(2) });
  const hurried = await call(workspace, { timeout_ms: 1 });
  expect(hurried).toMatchObject({ ok: false, proved: 0 });
  expect(hurried.functions[0].reason).toMatch(/time limit of 1 ms/);
  expect(await call(workspace)).toMatchObject({ ok: true, proved: 3 });
});
