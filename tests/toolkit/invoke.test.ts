import { expect, test } from "vitest";
import { z } from "zod";
import { targetFields } from "../../src/toolkit/fields.ts";
import { invoke } from "../../src/toolkit/invoke.ts";
import { Refusal } from "../../src/workspace/refusal.ts";

const input = z.object({
  ...targetFields,
  hole: z.string().describe("The hole's name."),
  candidates: z.array(z.string()).max(2).optional(),
  args: z.string().optional(),
  write: z.boolean().optional(),
  timeout_ms: z.int().min(1).optional(),
  backend: z.enum(["js", "interpreter"]).optional(),
});
const ask = (given, call = async () => ({ ok: true }), caller = "agent") =>
  invoke({ name: "fill", input, paged: ["items"], call }, given, { caller, signal: new AbortController().signal });

test.for([
  [{ pth: "a" }, 'There is no input "pth". Send `path` instead.\nfill takes `path`, `source`, `offset`, `hole`,'],
  [{ file_path: "a" }, "Send `path` instead."],
  [{ code: "a" }, "Send `source` instead."],
  [{ expression: "a" }, "Send `candidates` instead."],
  [{ timeoutMs: 5 }, "Send `timeout_ms` instead."],
  [{ constructor: 5 }, 'There is no input "constructor". Leave it out.'],
  [{ hole: undefined }, "`hole` is missing. Send a string. The hole's name."],
  [{ source: null }, "`source` can't be null. Send a string, or leave it out."],
  [{ args: [1, 2] }, '`args` must be a string, not [1,2]. Send "[1,2]".'],
  [{ candidates: "x + 1" }, '`candidates` must be an array, each item a string, not "x + 1". Send ["x + 1"].'],
  [{ candidates: '["a"]' }, 'Send ["a"].'],
  [{ candidates: ["a", 0] }, 'Send ["a","0"].'],
  [{ candidates: ["a", "b", "c"] }, "`candidates` must have at most 2 items."],
  [{ write: "true" }, '`write` must be true or false, not "true". Send true.'],
  [{ timeout_ms: "50" }, "Send 50."],
  [{ timeout_ms: 1.5 }, "`timeout_ms` must be a whole number, not 1.5."],
  [{ offset: -1 }, "`offset` must be at least 0."],
  [{ backend: "interpeter" }, 'must be one of "js", "interpreter", not "interpeter". Send "interpreter".'],
])("%j is refused with what to send instead", async ([given, advice]) => {
  expect(await ask({ hole: "h", ...given })).toEqual({ kind: "refused", message: expect.stringContaining(advice) });
});

test("every fault is named at once", async () => {
  const { message } = await ask({ wrte: true, offset: "a" });
  expect(message).toMatch(/wrte.*`offset` must.*`hole` is missing/s);
});

test("a person reads flags and gets everything; an agent gets a page", async () => {
  expect((await ask({ hole: "h", timeout_ms: 0 }, undefined, "person")).message).toBe(
    "--timeout-ms must be at least 1.",
  );
  const flood = async () => ({ ok: true, items: Array(20_000).fill("item") });
  expect((await ask({ hole: "h" }, flood, "person")).result.items).toHaveLength(20_000);
  const { items, omitted } = (await ask({ hole: "h" }, flood)).result;
  expect(omitted).toBeGreaterThan(0);
  expect(items.length + omitted).toBe(20_000);
});

test("a long refusal keeps its advice, and a bug is called one", async () => {
  const refused = await ask({ hole: "h" }, () => Promise.reject(new Refusal(`${"x".repeat(1e6)} Send less.`)));
  expect(refused.message).toMatch(/^x{1,2000} … x{1,2000} Send less\.$/);
  const failed = await ask({ hole: "h" }, () => Promise.reject(new TypeError("oops")));
  expect(failed).toMatchObject({ kind: "failed", message: expect.stringContaining("Internal error in fill: oops") });
});
