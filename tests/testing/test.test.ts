import { describe, expect, test } from "vitest";
import { run } from "../../tools/run.ts";
import { test as tool } from "../../tools/test.ts";
import { sharedWorkspace } from "../support/tools.ts";

const { call, send } = sharedWorkspace();
const tested = (source, input = {}) => call(tool, { source, ...input }, { caller: "person" });

const DOUBLE = "fn double(n: Int) -> Int ensures result == 2 * n { if n > 7 { n } else { n + n } }";

describe("a failure", () => {
  test.each([
    [DOUBLE, { call: "double(8)", code: "run/ensures", comparison: "result == 2 * n", left: "8", right: "16" }],
    [
      "fn back(xs: List[Int]) -> List[Int] ensures forall i in 0..xs.len(): result[i] == xs[xs.len() - 1 - i] { xs }",
      { kind: "property", comparison: "result[i] == xs[xs.len() - 1 - i]" },
    ],
    ["fn at[T](xs: List[T], i: Int) -> T requires i >= 0 { xs[i] }", { call: "at([], 0)", code: "run/index" }],
    [
      "fn rare(a: Int, b: Int) -> Int requires a * 7 + b * 13 == 100003 && a % 17 == 3 && b > 1000 && a > 1000 ensures result < 0 { a }",
      { code: "run/ensures", right: "0" },
    ],
    [
      "fn roll() -> Int uses [Random] ensures 1 <= result <= 5 { Random.int(1, 6) }",
      { call: "roll()", comparison: "result <= 5", left: "6", seed: expect.any(Number) },
    ],
    [
      'test "sums" { println("hi"); let xs = [1, 2]; assert xs.len() == 2 && xs.map(x => x + 1) == [2, 4] }',
      { kind: "test", name: "sums", code: "run/assert", left: "[2, 3]", right: "[2, 4]", stdout: "hi\n" },
    ],
    [
      `effect Count { fn next() -> Int }
       test "once" { var n = 0; handle { assert Count.next() == 5 } with { Count.next() => { n += 1; n } } }`,
      { left: "1", right: "5" },
    ],
    [
      `effect Log { fn write(line: String)\n fn size() -> Int }
       fn f(n: Int) -> Int uses [Log] ensures result > 0 { Log.write("a"); n }`,
      { call: expect.stringMatching(/^handle \{ f\(0\) \} with/) },
    ],
  ])("has a call that fails again in `run`: %s", async (source, expected) => {
    const report = await tested(source);
    expect(report).toMatchObject({ ok: false, passed: 0, failed: 1, failures: [expected] });
    const [{ call: expression, seed, code }] = report.failures;
    expect((await call(run, { source, expression, seed })).diagnostics).toMatchObject([{ code }]);
  });

  test("of an example shows both sides, and the other examples still count", async () => {
    const report = await tested(
      'fn loud(s: String) -> String\n example loud("a") == "A"\n example loud("b") == "b"\n{ s.to_upper() }',
    );
    expect(report).toMatchObject({ passed: 1, failures: [{ kind: "example", line: 3, left: '"B"', right: '"b"' }] });
  });

  test("shows no sides of a comparison that didn't decide", async () => {
    const { failures } = await tested('test "t" { assert !(1 == 2) && [1].all(x => x > 1) }');
    expect(failures).toMatchObject([{ code: "run/assert", comparison: undefined }]);
  });

  test("can be an uncaught error, a call that runs away, or a test out of time", async () => {
    const source = `error Bad { n: Int }
      fn spin(n: Int) -> Int requires n >= 0 { var i = n; while i != 0 { i -= 2 }; i }
      test "throws" { throw Bad { n: 1 } }`;
    expect((await tested(source)).failures).toMatchObject([
      { call: "spin(1)", code: "run/steps" },
      { code: "thrown", observed: "it throws Bad { n: 1 }" },
    ]);
    const hung = await tested('test "hangs" { while true {} }', { timeout_ms: 50 });
    expect(hung.failures).toMatchObject([{ code: "run/timeout" }]);
  });

  test("is the same for the same seed", async () => {
    const source = "fn draw(n: Int) -> Int uses [Random] ensures result < 900 { Random.int(0, 1000) }";
    const [first, again, other] = [
      await tested(source, { seed: 7 }),
      await tested(source, { seed: 7 }),
      await tested(source, { seed: 7000 }),
    ];
    expect(first).toMatchObject({ seed: 7, failed: 1 });
    expect(again).toEqual(first);
    expect(other.failures[0].seed).not.toBe(first.failures[0].seed);
  });
});

test.each([
  ["struct S { n: Int\n invariant n > 100 }\nfn f(s: S) -> Int ensures result > 100 { s.n }", { inputs: 40 }],
  ["fn f(n: Int, b: Bool) -> Int requires 0 <= n <= 2 { n }", { inputs: 6, exhaustive: true }],
  ["fn f(x: Float, y: Float) -> Int requires 1234.5 < x < 1234.75 && x < y < 1234.8 { 1 }", {}],
  ["fn f() -> Int ensures result == 1 { 1 }", { inputs: 1, exhaustive: true }],
  ["fn f(a: Int, b: Int) -> Int requires a * 7 + b * 13 == 100003 && a > 1000 && b > 1000 && a % 17 == 3 { a }", {}],
  ["fn f(n: Int) -> Int requires 30000 <= n <= 30002 { var t = 0; for i in 0..n { t += 1 }; t }", { inputs: 3 }],
])("passes %s", async (source, expected) => {
  expect(await tested(source, { runs: 40 })).toMatchObject({ ok: true, passed: 1, passes: [expected] });
});

test.each([
  ["vacuous", "fn f(n: Int) -> Int requires n > 0 && n < 0 { n }"],
  ["no-inputs", 'fn f(s: String) -> Int requires s.to_upper() == "Q7ZK".reverse() + s.len().to_string() { 1 }'],
  ["few-inputs", 'fn f(s: String) -> Int requires s.to_upper() == "A" { 1 }'],
  ["only-throws", "error E\nfn f(n: Int) -> Int ! [E] ensures result > 0 { throw E }"],
  ["holes", "fn f(n: Int) -> Int ensures result == n { if n == 987654 * 3 { ?rare } else { n } }"],
  ["holes", "fn f(n: Int) -> Int { ?body }"],
  ["errors", 'fn f(n: Int) -> Int example f(1) == 1 { "a" }'],
  ["effects", 'fn f() -> String? uses [Env] ensures result != none { Env.get("A") }'],
])("%s is never a pass: %s", async (reason, source) => {
  const report = await tested(`${source}\ntest "other" { assert true }`, { runs: 20 });
  expect(report).toMatchObject({ ok: false, passed: 1, failed: 0, skipped: 1, untested: [{ name: "f", reason }] });
});

test("a function that needs handlers leaves no gap once a block calls it", async () => {
  const source = `effect Count { fn next() -> Int }
    fn f(n: Int) -> Int uses [Count] ensures result >= n { n + Count.next().abs() }
    test "f" { assert handle { f(2) } with { Count.next() => 1 } == 3 }`;
  expect(await tested(source)).toMatchObject({ ok: true, passed: 1, untested: [{ reason: "effects" }] });
});

test("no tests is not ok", async () => {
  expect(await tested("fn f() -> Int { 1 }")).toMatchObject({
    ok: false,
    notes: [expect.stringContaining("no tests")],
  });
});

test("the filter takes a function with the blocks that call it, or part of a title", async () => {
  const source = `${DOUBLE}\nfn one() -> Int example one() == 1 { 1 }\ntest "a unit" { assert one() == 1 }`;
  expect(await tested(source, { function: "one" })).toMatchObject({ ok: true, passed: 2 });
  expect(await tested(source, { function: "UNIT" })).toMatchObject({ ok: true, passed: 1 });
  expect((await send(tool, { source, function: "doubel" })).message).toContain("Did you mean `double`?");
});

test("an agent's test needs the owner's grant, and a person's doesn't", async () => {
  const source = 'test "env" { assert Env.get("MORTISE_UNSET") == none }';
  expect((await call(tool, { source, allow: ["Env"] })).failures).toMatchObject([{ code: "run/denied" }]);
  expect(await tested(source)).toMatchObject({ ok: true });
});

test("it reports progress, and stops when cancelled", async () => {
  const controller = new AbortController();
  const messages = [];
  const progress = ({ message, done }) => messages.push(message) && done === 1 && controller.abort();
  const source = 'test "a" {}\ntest "hangs" { while true {} }\ntest "c" {}';
  expect(await send(tool, { source }, { signal: controller.signal, progress })).toMatchObject({ kind: "refused" });
  expect(messages).toEqual(['Testing test "a"', 'Testing test "hangs"']);
});
