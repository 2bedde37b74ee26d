import { expect, test } from "vitest";
import { printExpr } from "../../src/tree/print.ts";
import { statuses, verify } from "../support/verify.ts";

function verdictOf(source) {
  const { verdicts, module } = verify(source);
  const { failures, ...verdict } = verdicts.get("f");
  const [{ kind, counterexample } = {}] = failures;
  return { ...verdict, kind, call: counterexample && printExpr(counterexample.call, module.spell) };
}

test.each([
  ["ensures", "fn f(x: Int) -> Int ensures result != 123456 { 2 * x }", "f(61728)"],
  ["requires", "fn g(x: Int) requires x != 7 {}\nfn f(x: Int) { g(x + 1) }", "f(6)"],
  ["invariant", "struct S { n: Int, invariant n >= 0 }\nfn f(n: Int) -> S { S { n } }", "f(-1)"],
  ["assert", "fn f(xs: List[Int]) { assert xs.len() < 2 }", "f([0, 0])"],
  ["index", "fn f(xs: List[Int]) -> Int { xs[0] }", "f([])"],
  ["division", "fn f(x: Int) -> Int { 1 / (x - 1000) }", "f(1000)"],
  ["unwrap", "fn f(x: Int?) -> Int { x! }", "f(none)"],
  ["ensures", "fn f(x: Float) -> Bool ensures result { x <= x }", "f(nan)"],
  [
    "ensures",
    "fn f(x: Float) -> Bool ensures result { !(1234.5 < x && x < 1234.5000000000005) }",
    "f(1234.5000000000002)",
  ],
  ["assert", "fn f(n: Int) { var s = 0; for i in 0..n { s += i }; assert s != 6 }", "f(4)"],
])("a broken %s is refuted with a small input: %s", (kind, source, call) => {
  expect(verdictOf(source)).toMatchObject({ status: "refuted", kind, call });
});

test("a function that is refuted in a loop isn't thereby taken to end", () => {
  const source = `
    fn f(xs: List[Int], n: Int) -> Int {
      for i in 0..n { if n == 1 { assert xs.len() > 0 } }
      if n == 1000000 { f(xs, n) + 1 } else { 0 }
    }`;
  expect(verdictOf(source)).toMatchObject({ status: "refuted", terminates: false });
});

test("a caller of an unproved function is conditional, and an impossible precondition is vacuous", () => {
  expect(
    statuses(`
      fn wrong(x: Int) -> Int ensures result > 0 { x }
      fn leans(x: Int) -> Int ensures result > 1 { wrong(x) + 1 }
      fn never(x: Int) requires x > 0 && x < 0 {}
      fn unfinished(x: Int) -> Int { ?rest }`),
  ).toEqual({ wrong: "refuted", leans: "conditional", never: "vacuous", unfinished: "open" });
});

test.each([
  [
    "neighbours in order",
    "fn f(xs: List[Int]) requires xs.len() > 0 && forall i in 1..xs.len(): xs[i - 1] <= xs[i] ensures forall x in xs: xs[0] <= x {}",
  ],
  [
    "products that grow with a factor",
    "fn f(a: Int, b: Int, c: Int) requires a < b && c > 0 ensures (a + 1) * c <= b * c {}",
  ],
  ["the order of floats", "fn f(a: Float, b: Float) requires a < b ensures !b.is_nan() && -b < -a && a < inf {}"],
  ["float arithmetic", "fn f(x: Float) requires 0.0 <= x <= 1.0 ensures x + 1.0 >= 1.0 {}"],
  [
    "a fold on its tail",
    "fn f(xs: List[Int], a: Int) -> Int ensures result == xs.fold(a, (s, x) => s * 2 + x) { match xs { [] => a, [x, ..rest] => f(rest, a * 2 + x) } }",
  ],
  ["a reversal", "fn f(xs: List[Int]) ensures xs.reverse().reverse() == xs && xs.reverse().sum() == xs.sum() {}"],
  [
    "a sum of bounded items",
    "fn f(xs: List[Int]) requires forall x in xs: x <= 100 ensures xs.sum() <= 100 * xs.len() {}",
  ],
  ["a fold that only grows", "fn f(xs: List[Int]) ensures xs.fold(3, (s, x) => s + abs(x)) >= 3 {}"],
  [
    "counts of opposite tests",
    "fn f(xs: List[Int]) ensures xs.count(x => x < 0) + xs.count(x => x >= 0) == xs.len() {}",
  ],
  [
    "the sign of a recursive function",
    "fn g(n: Int) -> Int { if n <= 0 { 1 } else { n * g(n - 1) } }\nfn f(n: Int) -> Int { 9 / g(n) }",
  ],
])("the solver knows about %s", (_, source) => {
  expect(verdictOf(source).status).toBe("proved");
});

test.each([
  [
    "neighbours within a smaller range",
    "fn f(xs: List[Int]) requires xs.len() > 0 && forall i in 2..xs.len(): xs[i - 1] <= xs[i] ensures forall x in xs: xs[0] <= x {}",
  ],
  ["a negative factor", "fn f(a: Int, b: Int, c: Int) requires a < b ensures (a + 1) * c <= b * c {}"],
  ["rounding", "fn f(x: Float) requires x > 0.0 ensures x + 1.0 > x {}"],
  [
    "a row that a loop lengthens",
    "fn f(n: Int) -> Int ensures result == 0 { var m: List[List[Int]] = [[]]; for i in 0..n { m[0].push(i) }; m[0].len() }",
  ],
  [
    "one item beyond the bound",
    "fn f(xs: List[Int]) requires forall x in xs: x <= 100 ensures xs.sum() <= 99 * xs.len() {}",
  ],
  ["a fold that can sink", "fn f(xs: List[Int]) ensures xs.fold(3, (s, x) => s + x) >= 3 {}"],
  ["tests that leave a gap", "fn f(xs: List[Int]) ensures xs.count(x => x < 0) + xs.count(x => x > 0) == xs.len() {}"],
  [
    "a recursion that reaches zero late",
    "fn g(n: Int) -> Int { if n <= 0 { 5 } else { g(n - 1) - 1 } }\nfn f(n: Int) -> Int { 9 / g(n) }",
  ],
])("and isn't fooled by %s", (_, source) => {
  expect(verdictOf(source).status).toBe("refuted");
});

test.each([
  [
    "a callee that promises too little",
    "fn g(x: Int) -> Int ensures result >= 0 { 5 }\nfn f() -> Int ensures result > 1 { g(1) }",
    /`g` is known by its contract.*Add an `ensures` to `g`/,
  ],
  [
    "a fact that takes induction",
    "fn g(n: Int) -> Int { if n <= 0 { 0 } else { g(n - 1) + 2 } }\nfn f(n: Int) -> Int ensures result % 2 == 0 { g(n) }",
    /recursive `g`.*Write a lemma/,
  ],
  [
    "a loop with no measure",
    "fn f(n: Int) requires n > 0 { var k = n; while k != 1 { k = if k % 2 == 0 { k / 2 } else { 3 * k + 1 } } }",
    /No measure was found.*`while k != 1`.*add `decreases e`/,
  ],
  [
    "a function without a model",
    "fn f(x: Float) -> Float requires 0.0 <= x <= 1.0 ensures result <= 2.0 { tan(x) }",
    /`tan` isn't modelled/,
  ],
])("unknown names %s", (_, source, advice) => {
  const { status, reason, suggestion } = verdictOf(source);
  expect(status).toBe("unknown");
  expect(`${reason} ${suggestion}`).toMatch(advice);
});
