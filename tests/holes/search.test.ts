// The search alone, in this process and held to a count of work. fill-search.test.ts has it behind the tool.
import { describe, expect, test } from "vitest";
import { search } from "../../src/holes/search/search.ts";
import { placeOf } from "../../src/holes/searchable.ts";
import { Survey } from "../../src/holes/survey.ts";
import { textOf } from "../../src/holes/text.ts";
import { keyOf } from "../../src/inputs/parts.ts";
import * as build from "../../src/tree/build.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith } from "../support/binary.ts";
import { compile } from "../support/compile.ts";

const TREE = "enum Tree { Leaf, Node(Tree, Int, Tree) }\n";
const USER = "struct User { id: Int, name: String }\n";

function searched(source, more = {}, mostWork = 400_000) {
  const snapshot = new Workspace(folderWith({})).load({ source });
  expect(snapshot.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const survey = new Survey(snapshot);
  const hole = survey.theOne("h");
  const place = placeOf(snapshot.program, survey.order, hole);
  if (typeof place === "string") return { kind: place };
  const job = { program: snapshot.program, place, counterexamples: [], rejected: [], timeoutMs: 600_000, ...more };
  const result = search(job, { mostWork });
  return { ...result, place, text: result.kind === "found" ? textOf(result.expr, hole) : undefined };
}

describe("it finds", () => {
  test.each([
    [
      "the smallest",
      "fn f(a: Int, b: Int) -> Int ensures result >= 0 ensures a + result == b || b + result == a { ?h }",
      "abs(a - b)",
    ],
    [
      "what the contract says",
      "fn f(a: Int, b: Int) -> Int ensures result == (a * 31 + b) * (b - 17) { ?h }",
      "(a * 31 + b) * (b - 17)",
    ],
    [
      "a threshold",
      'fn f(n: Int) -> String example f(90) == "A" && f(97) == "A" && f(89) == "B" && f(3) == "B" { ?h }',
      'if n >= 90 { "A" } else { "B" }',
    ],
    ["a constant", "fn f(n: Int) -> Int example f(1) == 3600 && f(2) == 7200 && f(5) == 18000 { ?h }", "n * 3600"],
    ["an update", `${USER}fn f(u: User) -> User ensures result.id == u.id + 1 { ?h }`, "User { ..u, id: u.id + 1 }"],
    [
      "a template in a lambda",
      `${USER}fn f(users: List[User]) -> List[String]
        example f([User { id: 7, name: "al" }, User { id: 31, name: "bea" }]) == ["al (7)", "bea (31)"] { ?h }`,
      'users.map(user => "${user.name} (${user.id})")',
    ],
    [
      "an optional chain",
      `${USER}fn f(u: User?) -> String? example f(User { id: 1, name: "al" }) == "al" && f(none) == none { ?h }`,
      "u?.name",
    ],
    [
      "a match",
      "enum S { Dot, Box(width: Int, height: Int) }\nfn f(s: S) -> Int example f(Dot) == 1 && f(Box(2, 7)) == 14 && f(Box(5, 3)) == 15 { ?h }",
      "match s { Dot => 1, Box(width, height) => width * height }",
    ],
    [
      "an error where no value would do",
      "error Empty\nfn f(xs: List[Int]) -> Int ! [Empty] ensures result == xs[0] { ?h }",
      "if xs.is_empty() { throw Empty } else { xs[0] }",
    ],
    [
      "a value in the middle of a body",
      "fn f(a: Int, b: Int) -> Int example f(3, 4) == 13 && f(10, 7) == 71 { let c: Int = ?h; c + 1 }",
      "a * b",
    ],
    [
      "a loop's statement",
      "fn f(xs: List[Int]) -> List[Int] example f([1, 2, 4, 7, 10, 3]) == [2, 4, 10] { var out: List[Int] = []; for x in xs { ?h }; out }",
      "if x % 2 == 0 { out.push(x) }",
    ],
    [
      "a loop's step from its invariant",
      "fn f(n: Int) -> Int requires 0 <= n < 50 { var s = 0; for i in 0..n invariant s == 2 * i { ?h }; s }",
      "s += 2",
    ],
    [
      "a recursive function",
      `${TREE}fn f(t: Tree) -> Int example f(Leaf) == 0 example f(Node(Node(Leaf, 1, Leaf), 10, Node(Leaf, 100, Node(Leaf, 5000, Leaf)))) == 5111 { ?h }`,
      "match t { Leaf => 0, Node(left, value, right) => f(left) + value + f(right) }",
    ],
    [
      "a call of a function parameter",
      "fn f(g: fn(Int) -> Int, x: Int) -> Int example f(n => n * 3, 2) == 18 && f(n => n + 5, 1) == 11 { ?h }",
      "g(g(x))",
    ],
    [
      "what a caller's examples need",
      "fn f(n: Int) -> Int { ?h }\nfn g(n: Int) -> Int example g(20) == 5 && g(9) == 2 && g(100) == 25 { f(f(n)) }",
      "n / 2",
    ],
    [
      "another way where its own name hides the library's",
      "fn sum(xs: List[Int]) -> Int example sum([1, 20, 300]) == 321 && sum([5, 5]) == 10 { ?h }",
      "xs.fold(0, (acc, x) => acc + x)",
    ],
    [
      "a closed form within a budget",
      "fn f(n: Int) -> Int requires n >= 0 cost <= 5 example f(4) == 10 && f(7) == 28 && f(100) == 5050 { ?h }",
      "(n * n + n) / 2",
    ],
  ])("%s", (_, source, expected) => {
    const { text } = searched(source, {}, 1_500_000);
    expect(text).toBe(expected);
    const { findings } = compile(source.replace("?h", () => text));
    expect(findings.filter(({ severity }) => severity === "error")).toEqual([]);
  });
});

describe("it doesn't", () => {
  test.each([
    ["guess", "fn f(a: Int) -> Int { ?h }", "unspecified"],
    [
      "guess where no example goes",
      "fn f(a: Int) -> Int example f(0) == 0 { if a == 0 { 0 } else { ?h } }",
      "unspecified",
    ],
    ["write the specification", "fn f(a: Int) -> Int ensures result == a { assert ?h; a }", "specification"],
    ["run through another hole", "fn f(a: Int) -> Int example f(1) == 2 { let b: Int = ?h; b + ?other }", "blocked"],
    [
      "list the examples",
      "fn f(n: Int) -> Int example f(1) == 17 && f(2) == -4 && f(3) == 1003 && f(4) == 58 { ?h }",
      "exhausted",
    ],
    [
      "list words",
      'fn f(s: String) -> String example f("dog") == "chien" && f("cat") == "chat" && f("cow") == "vache" { ?h }',
      "exhausted",
    ],
    [
      "throw to dodge a contract",
      "error E\nfn f(a: Int) -> Int ! [E] ensures result > a && result < a { ?h }",
      "exhausted",
    ],
    [
      "use an effect",
      'fn g(n: Int) -> Int uses [Console] { println(""); n * n * n * n * n + 77 }\nfn f(n: Int) -> Int example f(3) == 320 && f(2) == 109 && f(5) == 3202 { ?h }',
      "exhausted",
    ],
  ])("%s", (_, source, kind) => {
    expect(searched(source).kind).toBe(kind);
  });
});

test("it doubts what little backs", () => {
  expect(searched("fn f(xs: List[Int]) -> Int ensures result >= 0 { ?h }")).toMatchObject({
    text: "0",
    doubt: "weak-contract",
  });
  expect(searched("fn f(a: Int, b: Int) -> Int example f(1, 2) == 1 { ?h }")).toMatchObject({
    text: "a",
    doubt: "few-examples",
  });
  expect(searched("fn f(a: Int) -> Int ensures result == -a { ?h }").doubt).toBeUndefined();
});

test("a counterexample or a rejection changes its answer", () => {
  const source =
    "fn f(n: Int) -> Int ensures n * n != 1522756 ==> result == 0 ensures n * n == 1522756 ==> result == 1 { ?h }";
  const first = searched(source);
  expect(first.text).toBe("0");
  expect(searched(source, { rejected: [keyOf(first.expr)] }).text).not.toBe("0");
  const counterexamples = [build.call(first.place.owner, [build.int(1234)], first.expr.type)];
  expect(searched(source, { counterexamples }).text).toContain("1522756");
});

test("it stops at its time limit", () => {
  const source = "fn f(a: Int) -> Int ensures result > a && result < a { ?h }";
  expect(searched(source, { timeoutMs: 20 }, Number.POSITIVE_INFINITY).kind).toBe("timeout");
});
