import { describe, expect, test } from "vitest";
import { exerciseFunction } from "../../src/inputs/index.ts";
import { setUp } from "./support.ts";

function exercise(source, options = {}) {
  const { program, print } = setUp(source);
  const result = exerciseFunction(program, "main.f", options);
  expect(structuredClone(result)).toEqual(result);
  return { ...result, call: result.failure?.call && print(result.failure.call) };
}

describe("exerciseFunction", () => {
  test("counts what passed", () => {
    const result = exercise("fn f(n: Int) -> Int ensures result >= 0 example f(-2) == 2 { abs(n) }", { count: 30 });
    expect(result).toMatchObject({ examples: 1, inputs: 30 });
    expect(result.failure).toBeUndefined();
  });

  test("says what a failing example gave", () => {
    const { failure } = exercise("fn f(n: Int) -> Int example f(2) == 5 { n * 2 }");
    expect(failure).toMatchObject({ kind: "example", observed: "4 == 5 is false" });
  });

  test.each([
    ["fn f(xs: List[Int]) -> Int { xs.sum() / xs.len() }", "f([])", "division"],
    ["fn f(x: Float) -> Bool ensures result { x < 0.0 || x >= 0.0 }", "f(nan)", "ensures"],
    ["fn f(n: Int) -> Int { if n > 5000 { [0][1] } else { 0 } }", "f(5001)", "index"],
    ["fn f(g: fn(Int) -> Int) -> Int { 1 / g(0) }", /^f\(x => [x0]\)$/, "division"],
  ])("finds and shrinks the fault of %s", (source, call, kind) => {
    const result = exercise(source);
    expect(result.call).toMatch(call);
    expect(result.failure.fault.kind).toBe(kind);
  });

  test.each([
    ["fn f(n: Int) -> Int { f(n) }", "f(0)"],
    ["fn f(n: Int) -> Int { if n == 0 { 1 } else { n * f(n - 1) } }", "f(-1)"],
    ["fn f(n: Int) -> Int requires n >= 0 { var k = n; while k != 0 { k -= 2 }; k }", "f(1)"],
    ["fn f(xs: List[Int]) -> Int { var ys = xs; while ys.len() > 0 { ys += ys }; 0 }", "f([0])"],
  ])("sees %s run away", (source, call) => {
    expect(exercise(source)).toMatchObject({ call, failure: { kind: "runaway" } });
  });

  test.each([
    "fn f(n: Int) -> Int example f(29) == 514229 { if n < 2 { n } else { f(n - 1) + f(n - 2) } }",
    "fn f(n: Int) -> Int { var t = 0; for i in 0..n { for j in 0..n { t += i * j } }; t }",
    "fn f(n: Int) -> Int requires n >= 50_000_000 { (0..n).len() }",
    "fn f(n: Int) -> Int { pow(2, abs(n)) + repeat(0, n).len() }",
    "fn f() -> Int { var t = 0; for i in 0..3_000_000 { t += i }; t }",
    "@unbounded\nfn f(n: Int) -> Int { f(n) }",
  ])("doesn't blame what is only slow, or needn't end: %s", (source) => {
    expect(exercise(source).failure).toBeUndefined();
  });

  test("sets aside a fault that never reached the filled hole, and goes on", () => {
    const around = (body) => `fn f(n: Int) -> Int { if n <= 0 { 1 / n } else { ${body} } }`;
    const before = setUp(around("?rest")).program;
    const harmless = exercise(around("n"), { before });
    expect(harmless.failure).toBeUndefined();
    expect(harmless.inherited.fault.kind).toBe("division");
    expect(exercise(around("1 / (n - 9)"), { before }).call).toBe("f(9)");
  });
});
