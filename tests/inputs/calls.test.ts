import { describe, expect, test } from "vitest";
import { shrink, tryCall } from "../../src/inputs/index.ts";
import { setUp } from "./support.ts";

const TREE = `enum Tree { Leaf, Node(Tree, Int, Tree) }
fn keys(t: Tree) -> List[Int] { match t { Leaf => [], Node(l, k, r) => keys(l) + [k] + keys(r) } }
fn rising(xs: List[Int]) -> Bool { forall i in 1..xs.len(): xs[i - 1] < xs[i] }
`;

describe("callsOf", () => {
  // Each body says whether its input is a substantial one.
  test.each([
    ["(xs: List[Int])", "forall i in 1..xs.len(): xs[i - 1] <= xs[i]", "xs.len() >= 4"],
    ["(xs: List[Int])", "rising(xs) && xs.len() > 0", "xs.len() >= 4"],
    ["(xs: List[String], i: Int, j: Int)", "0 <= i < j < xs.len()", "j - i > 1"],
    ["(xs: List[Int], ys: List[Bool])", "xs.len() == ys.len()", "xs.len() >= 3"],
    ["(a: Int, b: Int, c: Int, d: Int)", "a < b < c < d", "d - a > 4"],
    ["(n: Int)", "5000 <= n <= 6000", "n > 5002"],
    ["(a: Int, b: Int)", "a + b == 1234 && a > 0", "a > 2"],
    ["(xs: List[Int], total: Int)", "total == xs.sum()", "xs.len() >= 3"],
    ["(xs: List[Int])", "xs.len() == 20", "true"],
    ["(xs: List[Int])", "forall x in xs: x > 0", "xs.len() >= 4"],
    ["(t: Tree)", "rising(keys(t))", "keys(t).len() >= 3"],
    ["(m: Map[String, Int], k: String)", "m.contains(k)", "m.len() > 1"],
    [
      "(rows: List[List[Int]])",
      "rows.len() > 0 && forall row in rows: row.len() == rows[0].len()",
      "rows.len() > 1 && rows[0].len() > 1",
    ],
    ["(x: Float)", "0.0 < x <= 1.0", "true"],
    ["(text: String)", 'text.starts_with("key=")', "text.len() > 5"],
    ["(spans: List[Span])", "true", "spans.len() >= 3"],
    ["[T](xs: List[T], x: T)", "xs.contains(x)", "xs.len() >= 3"],
  ])("f%s requires %s", (params, requires, isSubstantial) => {
    const { calls, interpreter } = setUp(`${TREE}
struct Span { from: Int, to: Int, width: Int, invariant 0 <= from <= to, invariant width == to - from }
fn f${params} -> Bool requires ${requires} { ${isSubstantial} }`);
    const trials = calls({ count: 100 }).map((call) => tryCall(interpreter, call));
    expect(new Set(trials.map(({ kind }) => kind))).toEqual(new Set(["finished"]));
    expect(trials.filter(({ outcome }) => outcome.value.literal() === "true").length).toBeGreaterThanOrEqual(12);
  });

  test("is the same for a seed, without repeats, and starts from the examples", () => {
    const { calls, print } = setUp("fn f(xs: List[Int], n: Int) -> Int example f([7, -7], 77) == 0 { 0 }");
    const printed = (seed) => calls({ seed, count: 50 }).map(print);
    expect(printed(1)).toEqual(printed(1));
    expect(printed(1)).not.toEqual(printed(2));
    expect(new Set(printed(1)).size).toBe(50);
    expect(printed(1)[0]).toBe("f([7, -7], 77)");
  });

  test("reaches the edges and the function's constants", () => {
    const { calls, print } = setUp("fn f(n: Int, x: Float, s: String) -> Bool { n == 4242 }");
    const all = calls({ count: 1500 }).map(print).join("\n");
    for (const edge of ["f(4242,", "f(4243,", "900719925474099", "nan", "-inf", "😀", "ß", '""'])
      expect(all).toContain(edge);
  });

  test.each([
    ["fn f(a: Bool, b: Bool) {}", 4],
    ["fn f() {}", 1],
    ["fn f(n: Int) requires n < n {}", 0],
    ["enum Endless { More(Endless, Endless) }\nfn f(e: Endless) {}", 0],
  ])("ends when there are no more: %s", (source, count) => {
    expect(setUp(source).calls()).toHaveLength(count);
  });
});

describe("tryCall", () => {
  const { interpreter, read } = setUp(`
error Oops
struct Even { n: Int, invariant 4 / n > 0 }
fn g(e: Even) {}
fn f(n: Int) -> Int ! [Oops] uses [Random] requires 10 / n > 0 {
  match n { 1 => 1, 2 => throw Oops, 3 => f(-1)?, 4 => ?later, 5 => Random.int(0, 1), 6 => f(6)? + 1, 7 => Even { n: -1 }.n, _ => [0][n] }
}`);
  test.each([
    ["f(1)", "finished"],
    ["f(2)", "finished"],
    ["f(-1)", "illegal"],
    ["f(0)", "illegal"],
    ["g(Even { n: -1 })", "illegal"],
    ["g(Even { n: 0 })", "illegal"],
    ["f(3)", "fault"],
    ["f(7)", "fault"],
    ["f(8)", "fault"],
    ["f(4)", "inconclusive"],
    ["f(5)", "inconclusive"],
    ["f(6)", "inconclusive"],
  ])("%s is %s", (call, kind) => {
    expect(tryCall(interpreter, read(call)).kind).toBe(kind);
  });
});

describe("shrink", () => {
  test.each([
    ["(n: Int)", "n < 1000", "f(9007199254740993)", "f(1000)"],
    ["(a: Int, b: Int)", "a != b", "f(7719, 7719)", "f(0, 0)"],
    ["(a: Int, b: Int)", "a != b + 1", "f(7720, 7719)", "f(1, 0)"],
    ["(xs: List[Int])", "xs.unique() == xs", "f([5, 91, 3, 44, 91, 8])", "f([0, 0])"],
    [
      "(xs: List[Int], ys: List[Int]) requires xs.len() == ys.len()",
      "!xs.contains(3)",
      "f([1, 2, 3], [4, 5, 6])",
      "f([3], [0])",
    ],
    ["(xs: List[Int], i: Int) requires 0 <= i < xs.len()", "xs[i] != 9", "f([1, 2, 9, 4], 2)", "f([9], 0)"],
    ["(s: String)", "s.to_upper().len() == s.len()", 'f("straße 😀")', 'f("ß")'],
    ["(s: String)", "s.len() < 2", 'f("😀é\\n")', 'f("aa")'],
    ["(x: Float, o: Int?)", "x < 1.0", "f(1234.5678, 4)", "f(1.0, none)"],
    [
      "(t: Tree)",
      "!keys(t).contains(2)",
      "f(Node(Node(Leaf, 1, Node(Leaf, 2, Leaf)), 3, Leaf))",
      "f(Node(Leaf, 2, Leaf))",
    ],
    ["(m: Map[Int, Duration])", "m.len() == 0", "f({4: 70.ms, 9: 2.ms})", "f({0: 0.ms})"],
  ])("f%s, asserting %s", (header, claim, large, small) => {
    const { interpreter, program, read, print } = setUp(`${TREE}fn f${header} { assert ${claim} }`);
    expect(print(shrink(interpreter, program, read(large), ({ kind }) => kind === "fault"))).toBe(small);
  });
});
