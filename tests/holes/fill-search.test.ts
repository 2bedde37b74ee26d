import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connect, folderWith } from "../support/binary.ts";

const NEVER = "fn never(a: Int) -> Int ensures result > a && result < a { ?h }";

test("a search learns from the verifier, says when it finds nothing, and can be cancelled", async () => {
  const server = await connect();
  const fill = (source, more = {}, options = {}) =>
    server.call("fill", { source, hole: "h", timeout_ms: 120_000, ...more }, options);
  // No generated input comes near the one value that matters.
  const rare = await fill(
    "fn f(n: Int) -> Int ensures 3 * n + 7 != 90010 ==> result == 0 ensures 3 * n + 7 == 90010 ==> result == 1 { ?h }",
  );
  expect(rare).toMatchObject({ ok: true, chosen: expect.stringContaining("90010"), attempts: [{ status: "proved" }] });
  expect(await fill("fn f(n: Int) -> Int ensures result >= 0 { ?h }")).toMatchObject({
    chosen: "0",
    caution: expect.stringContaining("contract"),
  });
  expect(await fill(NEVER, { timeout_ms: 50 })).toMatchObject({
    ok: false,
    reason: expect.stringContaining("nothing in 50 ms"),
  });

  const controller = new AbortController();
  let check: Promise<unknown> | undefined;
  const onprogress = ({ message }) => {
    if (message.includes("tried"))
      check ??= server.call("typecheck", { source: NEVER }).finally(() => controller.abort());
  };
  await expect(fill(NEVER, {}, { signal: controller.signal, onprogress })).rejects.toThrow();
  expect(await check).toMatchObject({ ok: true });

  const bounded = { source: "fn f(xs: List[Int]) -> Int cost <= 5 { ?h }", candidates: ["xs.sum()"] };
  expect((await server.call("fill", bounded)).attempts).toMatchObject([
    { status: "rejected", diagnostics: [{ code: "cost/exceeded" }] },
  ]);
});

test("with no hole it fills what it can, leaves first, and says what is left", async () => {
  const file = (quad, twice) => `fn quad(n: Int) -> Int example quad(3) == 12 && quad(10) == 40 { twice(${quad}) }
fn twice(n: Int) -> Int ensures result == n + n { ${twice} }
fn vague(xs: List[Int]) -> Int ensures result >= 0 { ?loose }
fn silent(n: Int) -> Int { ?anything }
`;
  const root = folderWith({ "a.mort": file("?h", "?h") });
  const server = await connect(root);
  const expected = {
    ok: false,
    filled: [
      { hole: "twice.h", expression: "n + n", status: "proved" },
      { hole: "quad.h", expression: "twice(n)", status: "tested" },
    ],
    left: [
      { hole: "loose", suggestion: "0" },
      { hole: "anything", reason: expect.stringContaining("no contract or example") },
    ],
    remaining: ["loose", "anything"],
  };
  const input = { path: "a.mort", timeout_ms: 120_000 };
  expect(await server.call("fill", input)).toMatchObject({ ...expected, written: false });
  expect(readFileSync(join(root, "a.mort"), "utf8")).toBe(file("?h", "?h"));
  expect(await server.call("fill", { ...input, write: true })).toMatchObject({ ...expected, written: true });
  expect(readFileSync(join(root, "a.mort"), "utf8")).toBe(file("twice(n)", "n + n"));
  expect(await server.refusal("fill", { path: "a.mort", candidates: ["1"] })).toContain("`loose` or `anything`");
});

test("a report has the inferred invariants that no hole can break, once the verifier has found them", async () => {
  const server = await connect();
  const facts = async (source) => {
    await server.call("verify", { source });
    return (await server.call("holes", { source, hole: "h" })).holes[0].facts;
  };
  const loop = (step, rest) =>
    `fn f(xs: List[Int]) -> Int { var i = 0; var s = 0; while i < xs.len() { s += xs[i]; ${step} }; ${rest} }`;
  const after = loop("i += 1", "?h");
  expect((await server.call("holes", { source: after })).holes[0].facts).toEqual(["i >= xs.len()"]);
  expect((await facts(after)).join()).toMatch(/0 <= i|i >= 0/);
  expect(await facts(loop("i = ?h", "s"))).toEqual(["i < xs.len()"]);
});
