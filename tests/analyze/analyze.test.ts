import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { applyEdits } from "../../src/diagnostics/positions.ts";
import { analyze } from "../../tools/analyze.ts";
import { run } from "../../tools/run.ts";
import { typecheck } from "../../tools/typecheck.ts";
import { sharedWorkspace } from "../support/tools.ts";

const { call, send, write, root } = sharedWorkspace();
const analysed = (source) => call(analyze, { source }, { caller: "person" });
const withEdits = (source, diagnostics) =>
  applyEdits(
    source,
    diagnostics.flatMap(({ edits = [] }) => edits),
  );

describe("bugs in code without contracts", () => {
  const source = readFileSync(new URL("bugs.mort", import.meta.url), "utf8");
  let report: Awaited<ReturnType<typeof analysed>>;
  beforeAll(async () => {
    report = await analysed(source);
  }, 180_000);

  test("each gets the clause that a person would write", () => {
    expect(report.ok).toBe(false);
    const rows = report.diagnostics.map(
      ({ code, counterexample, requires }) => `${counterexample.call.split("(")[0]} ${code}: ${requires}`,
    );
    expect(rows).toEqual([
      "ratio analyze/division: b != 0",
      "mean analyze/division: xs.len() > 0",
      "at analyze/index: 0 <= i < xs.len()",
      "final_item analyze/index: xs.len() > 0",
      "price analyze/missing-key: prices.contains(name)",
      "largest analyze/unwrap: xs.len() > 0",
      "discount analyze/unwrap: order.coupon != none",
      "each_item analyze/division: order.items.len() > 0",
      "prefix analyze/requires: 0 <= n <= text.len()",
      "slope analyze/division: x1 != x2",
      "guarded analyze/division: exact ==> b != 0",
      "rare analyze/division: code * 3 == 37035 ==> n != 0",
      "dot analyze/index: a.len() <= b.len()",
      "sum_first analyze/index: n <= xs.len()",
      "basket analyze/missing-key: forall name in names: prices.contains(name)",
      "positive_mean analyze/division: exists x in xs: x > 0",
      "with_item analyze/index: 0 <= i < xs.len()",
      "by_first analyze/division: xs.len() > 0 && xs[0] != 0",
      "by_first analyze/index: xs.len() > 0",
      "aspect analyze/division: match shape { Bar(w, h) => h != 0, _ => true }",
      "taken analyze/contract: n <= stock.count",
      "number analyze/unwrap: text.to_int() != none",
      "share analyze/division: people != 0",
      "walk analyze/index: n <= xs.len()",
      "cell analyze/index: 0 <= r < grid.len()",
      "cell analyze/index: 0 <= r < grid.len() && 0 <= c < grid[r].len()",
      "handle { logged analyze/division: b != 1",
      "steps analyze/index: undefined",
    ]);
  });

  test("each call faults in `run`, and is refused once its edit alone is applied", async () => {
    for (const found of report.diagnostics) {
      const input = { expression: found.counterexample.call, backend: "interpreter" };
      const [before] = (await call(run, { ...input, source })).diagnostics;
      expect(before).toMatchObject({ line: found.line, column: found.column });
      if (!found.edits) continue;
      const [after] = (await call(run, { ...input, source: withEdits(source, [found]) })).diagnostics;
      expect(after).toMatchObject({ code: "run/requires", file: "<expression>" });
    }
  });

  test("with all of the edits, only the bug that has none is left", async () => {
    const edited = withEdits(source, report.diagnostics);
    expect(edited).toContain("fn mean(xs: List[Int]) -> Int\n  requires xs.len() > 0\n{\n");
    expect(edited).toContain("  requires total >= 0 // cents\n  requires people != 0\n  ensures");
    expect((await analysed(edited)).diagnostics).toMatchObject([{ counterexample: { call: "steps([0])" } }]);
  });
});

test("a bug that only the solver finds is found behind one that chance does", async () => {
  const { diagnostics } = await analysed("fn f(a: Int, b: Int) -> Int { 1 / a + 1 / (b * 3 - 37035) }");
  expect(diagnostics.map(({ requires }) => requires)).toEqual(["a != 0", "b * 3 != 37035"]);
});

test.each([
  ["fn f(n: Int) -> Int { if n >= 50 { 1 } else if n >= 90 { 2 } else { 3 } }", "`n >= 90` is always false"],
  [
    "fn f(n: Int) -> Int requires n > 0 { if n > 0 { 1 } else { if n < 0 { 2 } else { 3 } } }",
    "`n > 0` is always true",
  ],
  ["fn f(n: Int) -> Int { match n.abs() { 0 => 1, m if m < 0 => 2, _ => 3 } }", "This arm never runs"],
  ["fn f(xs: List[Int]) { while xs.len() < 0 { } }", "This loop never runs"],
  ["fn f(n: Int) -> Int ensures result >= 0 { n.abs() }", "always gives `0`"],
  ["fn f(n: Int) -> Int ensures result > 17 { ?body }", "always gives `18`"],
  [
    "fn f(xs: List[Int]) -> List[Int] ensures forall i in 1..result.len(): result[i - 1] <= result[i] { ?b }",
    "gives `[]`",
  ],
  ["fn f(xs: List[Int]) -> Int? ensures result != none ==> xs.contains(result!) { xs.first() }", "gives `none`"],
  ["fn f(n: Int) -> Int requires n > 0 && n < 0 { if n > 1 { 1 } else { 2 } }", "No input meets"],
])("warns once of %s", async (source, message) => {
  const report = await analysed(source);
  expect(report).toMatchObject({
    ok: true,
    diagnostics: [{ severity: "warning", message: expect.stringContaining(message) }],
  });
});

test.each([
  "fn f(n: Int) -> Int requires n > 0 { if n > 0 { 1 } else { unreachable() } }",
  "const DEBUG: Bool = false\nfn f(n: Int) -> Int { if DEBUG { 0 } else { n } }",
  "fn f(n: Int?) -> Int requires n != none { match n { some(m) => m, none => 0 } }",
  "fn f(n: Int) -> Int { var t = 0; for i in 0..n { if t == 100000 { return 1 }; t += 1 }; 0 }",
  "fn f(x: Float) -> Int { if x < 0.0 { 1 } else if x >= 0.0 { 2 } else { 3 } }",
  "fn f[T](a: T, b: T) -> Int { if a < b { 1 } else if a >= b { 2 } else { 3 } }",
  "fn f(xs: List[Int]) -> Int { xs.fold(0, (sum, x) => if sum > 10 { sum } else { sum + x }) }",
  "fn f(n: Int) -> Int uses [Console] { let m: Int = ?first; if m > 0 { 1 } else { 2 } }",
  "fn f(n: Int) -> Int ensures result >= 0 example f(1) == 1 example f(2) == 2 { n.abs() }",
  "fn f(n: Int) -> Int ensures n == 123456 * 7 ==> result == n ensures n != 123456 * 7 ==> result == 0 { ?b }",
  'error E\nfn g() ! [E] { throw E }\nfn f() ! [E] uses [Console] { try { g() } catch e { [1].each(x => println("a")); throw e } }',
])("has nothing to say of %s", async (source) => {
  expect((await analysed(source)).diagnostics).toEqual([]);
});

test.each([
  ["fn f() -> Int uses [Console] { 1 }", "fn f() -> Int { 1 }"],
  [
    'fn f() ! [A, B] uses [Env, Console, Random] { print("a"); throw B }',
    'fn f() ! [B] uses [Console] { print("a"); throw B }',
  ],
  ["fn f() ! [A] { try { throw A } catch _: A { } }", "fn f() { try { throw A } catch _: A { } }"],
  ["fn f(n: Int) uses [Console] { if n > 0 { f(n - 1) } }", "fn f(n: Int) { if n > 0 { f(n - 1) } }"],
])("the edits of %s remove what is unused", async (before, after) => {
  const source = `error A\nerror B\n${before}`;
  expect(withEdits(source, (await analysed(source)).diagnostics)).toBe(`error A\nerror B\n${after}`);
});

describe("fix", () => {
  const files = (folder) => ({
    [`${folder}/a.mort`]: "pub error E\r\npub fn one(n: Int) -> Int ! [E] uses [Console] { 1 / n }\r\n",
    [`${folder}/b.mort`]: "import a\nfn two() -> Int ! [a.E] uses [Console] { a.one(1)? + 1 }\n",
  });
  const read = (folder) => Object.keys(files(folder)).map((file) => readFileSync(join(root, file), "utf8"));

  test("follows a change up through the callers, and adds no `requires`", async () => {
    write(files("up"));
    const report = await call(analyze, { path: "up", fix: true });
    expect(read("up")).toEqual([
      "pub error E\r\npub fn one(n: Int) -> Int { 1 / n }\r\n",
      "import a\nfn two() -> Int { a.one(1) + 1 }\n",
    ]);
    expect(report).toMatchObject({
      diagnostics: [{ code: "analyze/division" }],
      functions: [{ name: "one", effects: [], cost: "1" }, {}],
    });
    expect(await call(typecheck, { path: "up", deny_warnings: true })).toMatchObject({ ok: true });
  });

  test("writes no file if one of them has changed meanwhile", async () => {
    write(files("race"));
    const progress = () => write({ "race/b.mort": "// changed\n" });
    expect((await send(analyze, { path: "race", fix: true }, { progress })).message).toContain("it changed after");
    expect(read("race")).toEqual([files("race")["race/a.mort"], "// changed\n"]);
  });

  test("leaves a program with errors alone", async () => {
    const broken = { ...files("broken"), "broken/b.mort": 'fn f() -> Int { "a" }' };
    write(broken);
    expect(await call(analyze, { path: "broken", fix: true })).toMatchObject({ ok: false, fixed: [] });
    expect(read("broken")).toEqual(Object.values(broken));
  });
});

test("an analysis that runs out of time is not ok", async () => {
  const source = Array.from(
    { length: 30 },
    (_, n) => `fn late${n}(x: Int) -> Int { if x > ${n} { x / x } else { 0 } }`,
  ).join("\n");
  const report = await call(analyze, { source, timeout_ms: 1 });
  expect(report).toMatchObject({ ok: false, errors: 0, notes: [expect.stringContaining("didn't finish in time")] });
});
