import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { budgetAt, costFindings, inferredCost } from "../../src/cost/index.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith } from "../support/binary.ts";
import { checked } from "./support.ts";

/** Of the function `f`. */
function findingsOf(source) {
  const { program } = checked(source);
  const { text } = program.get("main.f");
  return costFindings(program, "main.f").map((finding) => {
    const [edit] = finding.edits ?? [];
    const mended = edit && text.slice(0, edit.span.start) + edit.text + text.slice(edit.span.end);
    const [label] = finding.labels ?? [];
    return {
      ...finding,
      at: label && text.slice(label.span.start, label.span.end),
      mended: mended && source.replace(text, mended),
    };
  });
}

const PAIRS = "{ var t = 0; for a in xs { for b in ys { t += 1 } }; t }";
const WANDERS = "{ var k = n; while k > 1 { k = if k % 2 == 0 { k / 2 } else { 3 * k + 1 } }; k }";

test.for([
  [`fn f(xs: List[Int], ys: List[Int]) -> Int cost <= O(n) ${PAIRS}`, "for b in ys", "O(n^2)"],
  [`fn f(xs: List[Int], ys: List[Int]) -> Int cost <= O(xs.len()) ${PAIRS}`, "for b in ys", "O(xs.len() * ys.len())"],
  ["fn f(xs: List[Int]) -> List[Int] cost <= O(n) { xs.reverse().sort() }", "xs.reverse().sort()", "O(n log n)"],
  ["fn f() cost <= 100 { for i in 0..3 {}; for j in 0..1000 {} }", "for j in 0..1000", "1004"],
  ["fn f(k: Int) cost <= 100 { for i in 0..k {} }", "for i in 0..k", "O(k)"],
  ["fn f(k: Int) -> Int cost <= O(k^3) { if k < 2 { k } else { f(k - 1) + f(k - 2) } }", "f(k - 1)", "O(2^k)"],
  ["fn g(k: Int) cost <= O(k^2) { ?later }\nfn f(k: Int) cost <= O(k) { g(k) }", "g(k)", "O(k^2)"],
  ["fn g() cost <= 500 {}\nfn f() cost <= 10 { g() }", "g()", "501"],
  [
    "fn g(k: Int, h: fn()) cost <= O(k) { for _ in 0..k { h() } }\nfn f(k: Int) cost <= O(k) { g(k, () => { for _ in 0..k {} }) }",
    "for _ in 0..k",
    "O(k^2)",
  ],
])("%s is blamed on `%s`, and mended by %s", ([source, at, bound]) => {
  const [finding, ...others] = findingsOf(source);
  expect([finding.code, finding.at, finding.edits[0].text, others]).toEqual([
    "cost/exceeded",
    at,
    `cost <= ${bound}`,
    [],
  ]);
  expect(findingsOf(finding.mended)).toEqual([]);
});

test.for([
  `fn f(xs: List[Int], ys: List[Int]) -> Int cost <= O(xs.len() * ys.len()) ${PAIRS}`,
  "fn f(rows: List[List[Int]]) -> Int cost <= O(n) { rows.map(row => row.sum()).sum() }",
  "fn f(a: String, b: String) -> Bool cost <= O(a.len()) { a == b }",
  "fn f(a: String, b: String) -> Bool cost <= O(b.len()) { a == b }",
  "fn f(xs: List[Int]) -> Int cost <= 50 { xs.take(10).sum() }",
  "fn g(xs: List[Int]) -> Int cost <= O(n) { xs.sum() }\nfn f() -> Int cost <= 20 { g([1, 2, 3]) }",
  `fn g(n: Int) -> Int cost <= O(n) ${WANDERS}\nfn f(n: Int) -> Int cost <= O(n) { g(n) }`,
  "fn f(n: Int) cost <= O(n) { var i = 0; while i < n { ?step } }",
  "fn f() cost <= O(1) { let xs: List[Int] = ?items; for x in xs {} }",
  "fn f(xs: List[Int]) cost <= 5 { assert xs.sort() == xs }",
])("%s holds", (source) => expect(findingsOf(source)).toEqual([]));

test.for([
  [`fn f(n: Int) -> Int cost <= O(n) ${WANDERS}`, "while k > 1"],
  [`fn g(n: Int) -> Int ${WANDERS}\nfn f(n: Int) -> Int cost <= O(n) { g(n) }`, "g(n)"],
  [`fn g(n: Int) -> Int cost <= O(n) ${WANDERS}\nfn f() -> Int cost <= 100 { g(3) }`, "g(3)"],
  ["fn f(n: Int) -> Int cost <= O(n) { if n == 0 { 0 } else { f(n - 1) } }", "f(n - 1)"],
  ["fn f() cost <= 100 { while true {} }", "while true"],
  ['fn f() uses [Console] cost <= 100 { for c in read_line() ?? "" {} }', "read_line()"],
  ['fn f(xs: List[Int]) -> String cost <= O(n) { xs.join(",") }', 'xs.join(",")'],
])("%s can't be decided, because of `%s`", ([source, at]) => {
  expect(findingsOf(source)).toMatchObject([{ code: "cost/unknown", severity: "warning", at }]);
});

test("@unbounded spreads through callers and function values, but not through contracts", () => {
  const spin = "@unbounded\nfn spin(n: Int) -> Int { n }\nfn via(n: Int) -> Int { spin(n) }\n";
  expect(inferredCost(checked(spin).program, "main.via")).toBe("unbounded");
  const [finding] = findingsOf(`${spin}fn f(xs: List[Int]) -> List[Int] cost <= O(n) { xs.map(via) }`);
  expect(finding).toMatchObject({ code: "cost/unbounded-call", message: expect.stringContaining("`spin`") });
  expect(findingsOf(`${spin}fn f() -> Int example f() == via(1) cost <= 1 { 1 }`)).toEqual([]);
});

test.for([
  ["cost <= 100 { for i in 0..9 {}; ?h }", "90"],
  ["cost <= 100 { for i in 0..9 { ?h } }", "10"],
  ["cost <= O(n log n) { ?h }", "O(n log n)"],
  ["cost <= O(n log n) { for x in xs { ?h } }", "O(log n)"],
  ["cost <= O(n) { xs.each(x => ?h) }", "O(1)"],
  ["{ ?h }", undefined],
])("the budget at the hole in `%s` is %s", ([rest, budget]) => {
  expect(budgetAt(checked(`fn f(xs: List[Int]) ${rest}`).program, "main.f", "h")).toBe(budget);
});

test("a long chain of calls, and a body with very many paths, get an answer", () => {
  const chain = Array.from(
    { length: 300 },
    (_, at) => `fn g${at}(n: Int) { for _ in 0..n {}; ${at > 0 ? `g${at - 1}(n)` : ""} }`,
  );
  expect(findingsOf(`${chain.join("\n")}\nfn f(n: Int) cost <= O(n) { g299(n) }`)).toEqual([]);
  const branches = Array.from({ length: 40 }, (_, at) => `if xs[${at}] > 0 { k += ${at} }`);
  expect(findingsOf(`fn f(xs: List[Int]) cost <= 800 { var k = 0; ${branches.join("; ")}; for _ in 0..k {} }`)).toEqual(
    [],
  );
});

test("a body that changes two modules away changes the verdict", () => {
  const root = folderWith({
    "mortise.toml": "",
    "src/main.mort": "import middle\nfn f(xs: List[Int]) -> Int cost <= O(n) { middle.g(xs) }",
    "src/middle.mort": "import inner\npub fn g(xs: List[Int]) -> Int { inner.h(xs) }",
    "src/inner.mort": "",
  });
  const workspace = new Workspace(root);
  onTestFinished(() => workspace.close());
  const codesWith = (body) => {
    writeFileSync(join(root, "src/inner.mort"), `pub fn h(xs: List[Int]) -> Int { ${body} }`);
    return workspace.load({}).diagnostics.map(({ code }) => code);
  };
  expect(["xs.sum()", "xs.sort().sum()", "xs.len() + 0"].map(codesWith)).toEqual([[], ["cost/exceeded"], []]);
});
