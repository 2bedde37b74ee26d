import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connect, folderWith, mortise } from "../support/binary.ts";

const LIMIT = `fn limit(x: Int, lo: Int, hi: Int) -> Int
  requires lo <= hi
  ensures lo <= result <= hi
  ensures lo <= x <= hi ==> result == x
  example limit(99, 0, 10) == 10
{
  if x < lo { lo } else { ?h }
}
`;

async function judging() {
  const server = await connect();
  const fill = (source, ...candidates) => server.call("fill", { source, hole: "h", candidates });
  return { server, fill, one: async (source, candidate) => (await fill(source, candidate)).attempts[0] };
}

test("contracts and examples decide, and a counterexample replays", async () => {
  const { server, fill } = await judging();
  const result = await fill(LIMIT, "x", "if x > hi { lo } else { x }", "min(x, ?top)", "min(x, hi)");
  expect(result.attempts.map(({ status }) => status)).toEqual(["rejected", "rejected", "tested", "proved"]);
  expect(result).toMatchObject({ ok: true, chosen: "min(x, hi)", written: false });
  const [wrong, failsExample, leaning] = result.attempts;
  expect(wrong.diagnostics).toMatchObject([{ code: "run/ensures", line: 3 }]);
  const replay = await server.call("run", { source: LIMIT.replace("?h", "x"), expression: wrong.counterexample.call });
  expect(replay.diagnostics[0].code).toBe("run/ensures");
  expect(failsExample.counterexample).toEqual({ call: "limit(99, 0, 10) == 10", observed: "0 == 10 is false" });
  expect(leaning.reason).toContain("`top`");
  expect(await fill(LIMIT, "x")).toMatchObject({ ok: false, remaining: ["h"] });
});

test("a candidate's errors point into it, and come with the repair", async () => {
  const { one } = await judging();
  const typo = await one(LIMIT, "let top = hi\nmin(x, topp)");
  expect(typo.diagnostics).toMatchObject([{ file: "<candidate>", line: 2, column: 8, excerpt: "min(x, topp)" }]);
  expect(await one(LIMIT, typo.repaired)).toMatchObject({ status: "proved" });
  const loud = await one(LIMIT, '{ println("x"); min(x, hi) }');
  expect(loud.diagnostics).toMatchObject([{ code: "effect/undeclared", file: "<candidate>" }]);
  expect(loud.repaired).toBeUndefined();
  for (const text of [
    "",
    "// nothing",
    "x } } fn extra() -> Int { if true { 1",
    "x /*",
    "x\nfn g() {}",
    "x) + (x",
    "break",
  ]) {
    expect(await one(LIMIT, text), text).toMatchObject({ status: "rejected", diagnostics: [{ file: "<candidate>" }] });
  }
});

test("without a proof it is tested, and the answer says why", async () => {
  const { one } = await judging();
  for (const [source, candidate, reason] of [
    ["fn f(n: Int) -> Int { ?h }", "n", "no contract"],
    ["fn f(n: Int) -> Int requires n < n ensures result > 0 { ?h }", "n", "No input meets"],
    ["fn g() -> Int { ?other }\nfn f() -> Int ensures result > 0 { ?h }", "g()", "`other`"],
    ['fn f(n: Int) -> Int ensures result == n { let s: Int = "x"; ?h }', "n", "errors of its own"],
    ["fn f(n: Int) -> Int ensures result > 0 { if n <= 0 { n } else { ?h } }", "n", "never reaches this hole"],
    ["fn f(x: Float) -> Float ensures !(result > 1.0) { ?h }", "sin(x)", "generated inputs"],
  ]) {
    expect(await one(source, candidate), source).toMatchObject({
      status: "tested",
      reason: expect.stringContaining(reason),
    });
  }
});

test("any fault of its own rejects it", async () => {
  const { one } = await judging();
  for (const [source, candidate, call] of [
    ["fn f(xs: List[Int]) -> Int { ?h }", "xs[0]", "f([])"],
    ["fn f(n: Int) -> Int ensures result == 1 { ?h }", "f(n)", "f(0)"],
    ["fn f(n: Int) -> Int { ?h }", "while true {}\nn", "f(0)"],
    ["fn f(s: String) -> String ensures result.len() == s.len() { ?h }", "s.to_upper()", 'f("ß")'],
    ["fn f(n: Int) -> Int ensures result > 0 { if n <= 0 { n } else { ?h } }", "n - 1", "f(1)"],
    ["fn f(n: Int) -> Int { ?h }\nfn g(n: Int) -> Int example g(2) == 5 { f(n) + 1 }", "n", "g(2) == 5"],
  ]) {
    expect(await one(source, candidate), source).toMatchObject({ status: "rejected", counterexample: { call } });
  }
});

test("holes outside a body", async () => {
  const { fill } = await judging();
  for (const [source, wrong, right, status] of [
    ["fn f(n: Int) -> Int requires ?h ensures result >= 0 { 9 / n }", "n >= 0", "n > 0", "proved"],
    ["fn f(n: Int) -> Int ensures ?h { abs(n) }", "result > 0", "result >= 0", "proved"],
    ["fn f(n: Int) { var i = 0; while i < n invariant ?h { i += 1 } }", "i < 3", "i >= 0", "proved"],
    ["fn f(n: Int) -> Int ensures result == n example f(2) == ?h { n }", "3", "2", "tested"],
    ["const SIZE: Int = ?h\nfn f(n: Int) -> Int { n / SIZE }", "0", "4", "tested"],
    ['test "adds" { assert 1 + 1 == ?h }', "3", "2", "tested"],
    ["struct S { n: Int, invariant ?h }\nfn f() -> S { S { n: 0 } }", "n > 0", "n >= 0", "tested"],
  ]) {
    expect((await fill(source, wrong, right)).attempts, source).toMatchObject([{ status: "rejected" }, { status }]);
  }
});

test("errors elsewhere are reported and don't reject it", async () => {
  const { fill } = await judging();
  const result = await fill(`${LIMIT}fn broken() -> Int { "text" }`, "let top = hi\nmin(x, top)");
  expect(result).toMatchObject({ ok: false, attempts: [{ status: "proved" }], diagnostics: [{ line: 9 }] });
});

test("with no candidates it chooses only what something backs", async () => {
  const { fill } = await judging();
  expect((await fill("fn f(a: Int, b: Int) -> Int ensures result == a - b { ?h }")).chosen).toBe("a - b");
  expect((await fill("fn f(a: Int, b: Int) -> Int example f(1, 2) == 1 { ?h }")).chosen).toBe("a");
  for (const source of [
    "fn f(a: Int) -> Int { ?h }",
    "fn f(a: Int) -> Int ensures ?h { a }",
    "fn f(a: Int) { assert ?h }",
    "fn f(a: Int) -> Int ensures result > a && result < a { ?h }",
    "fn f(a: Int) -> Int example f(0) == 0 { if a == 0 { 0 } else { ?h } }",
  ]) {
    const result = await fill(source);
    expect(result, source).toMatchObject({ ok: false, reason: expect.any(String) });
    expect(result.chosen).toBeUndefined();
  }
});

test("write changes only the hole, in the file's encoding, and only when asked", async () => {
  const encoded = (text) =>
    Buffer.from(`\ufeff// é😀\n${text}fn g() -> Int { ?next }`.replaceAll("\n", "\r\n"), "utf16le");
  const root = folderWith({ "a.mort": encoded(LIMIT) });
  const server = await connect(root);
  const fill = (input) => server.call("fill", { path: "a.mort", hole: "h", ...input });
  expect(await fill({ candidates: ["min(x, hi)"] })).toMatchObject({ ok: true, written: false });
  expect(await fill({ candidates: ["x"], write: true })).toMatchObject({ ok: false, written: false });
  expect(await server.refusal("fill", { path: "a.mort", source: LIMIT, hole: "h", write: true })).toContain(
    "`write` needs a file",
  );
  expect(readFileSync(join(root, "a.mort"))).toEqual(encoded(LIMIT));
  expect(await fill({ candidates: ["x", "min(x, hi)"], write: true })).toMatchObject({
    ok: true,
    written: true,
    remaining: ["next"],
  });
  expect(readFileSync(join(root, "a.mort"))).toEqual(encoded(LIMIT.replace("?h", "min(x, hi)")));
});

test("fills of one file at once lose nothing", async () => {
  const file = (body) => [1, 2, 3, 4].map((n) => `fn f${n}() -> Int ensures result == ${n} { ${body(n)} }\n`).join("");
  const root = folderWith({ "a.mort": file(() => "?h") });
  const server = await connect(root);
  expect(await server.refusal("fill", { path: "a.mort", hole: "h" })).toContain("`f1.h`, `f2.h`");
  const fills = [1, 2, 3, 4].map((n) =>
    server.call("fill", { path: "a.mort", hole: `f${n}.h`, candidates: [`${n}`], write: true }),
  );
  for (const result of await Promise.all(fills)) expect(result.written).toBe(true);
  expect(readFileSync(join(root, "a.mort"), "utf8")).toBe(file(String));
});

test("it reports progress, and a cancelled fill writes nothing", async () => {
  const root = folderWith({ "a.mort": LIMIT });
  const server = await connect(root);
  const controller = new AbortController();
  const input = {
    path: "a.mort",
    hole: "h",
    candidates: ["min(x, hi)", ...Array(8).fill("limit(x, lo, hi)")],
    write: true,
  };
  await expect(
    server.call("fill", input, { signal: controller.signal, onprogress: () => controller.abort() }),
  ).rejects.toThrow();
  expect((await server.call("fill", { ...input, write: false })).chosen).toBe("min(x, hi)");
  expect(readFileSync(join(root, "a.mort"), "utf8")).toBe(LIMIT);
});

test("on the command line", () => {
  const cwd = folderWith({ "a.mort": LIMIT });
  expect(mortise(["holes", "a.mort", "--text"], { cwd }).stdout).toMatch(/\?h: Int a\.mort:7:27[\s\S]*known +lo <= hi/);
  const filled = mortise(["fill", "a.mort", "h", "x", "min(x, hi)", "--write", "--text"], { cwd });
  expect(filled.stdout).toMatch(/rejected x[\s\S]*proved +min\(x, hi\)\nWrote min\(x, hi\)/);
  expect(filled.status).toBe(0);
});
