import { encode } from "gpt-tokenizer";
import { describe, expect, onTestFinished, test } from "vitest";
import { invoke } from "../../src/toolkit/invoke.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { holes } from "../../tools/holes.ts";
import { folderWith } from "../support/binary.ts";
import { compile } from "../support/compile.ts";

async function ask(input, files = {}) {
  const workspace = new Workspace(folderWith(files));
  onTestFinished(() => workspace.close());
  const answer = await invoke(holes, input, {
    workspace,
    caller: "agent",
    signal: new AbortController().signal,
    progress() {},
  });
  return answer.result ?? answer;
}

/** The report on `?h`, in a program that must have no errors. */
async function report(source) {
  const result = await ask({ source, hole: "h" });
  expect(result.diagnostics).toBeUndefined();
  return result.holes[0];
}

const WITHDRAW = `type Cents = Int
struct Account {
  owner: String
  balance: Int
  invariant balance >= 0
}
error Insufficient { missing: Int }

/// Takes money out.
pub fn withdraw(account: Account, amount: Cents) -> Account ! [Insufficient] uses [Console]
  requires amount > 0
  ensures result.balance == account.balance - amount
  cost <= 10
{
  if amount > account.balance {
    throw Insufficient { missing: amount - account.balance }
  }
  ?h
}`;

describe("a report", () => {
  test("has all that is needed, in under 500 tokens", async () => {
    const hole = await report(WITHDRAW);
    expect(hole).toMatchObject({
      name: "h",
      function: "withdraw",
      line: 18,
      column: 3,
      signature: "pub fn withdraw(account: Account, amount: Cents) -> Account ! [Insufficient] uses [Console]",
      doc: "Takes money out.",
      expected_type: "Account",
      bindings: [
        { name: "account", type: "Account" },
        { name: "amount", type: "Int" },
      ],
      types: [
        expect.stringContaining("invariant balance >= 0"),
        "error Insufficient { missing: Int }",
        "type Cents = Int",
      ],
      facts: ["amount > 0", "amount <= account.balance", "account.balance >= 0"],
      goal: ["result.balance == account.balance - amount"],
      capabilities: ["Console"],
      errors_to_handle: ["Insufficient"],
      cost_budget: "9",
    });
    expect(encode(JSON.stringify(hole)).length).toBeLessThan(500);
  });

  test("shows examples, and the functions that the contract speaks of", async () => {
    const hole = await report(
      "const TOP: Int = 9\nfn good(n: Int) -> Bool { n < TOP }\nfn f() -> Int ensures good(result) example f() == 1 { ?h }",
    );
    expect(hole.examples).toEqual(["f() == 1"]);
    expect(hole.functions).toEqual(["fn good(n: Int) -> Bool { n < TOP }", "const TOP: Int = 9"]);
  });

  test("isn't hidden by errors, even in its own function", async () => {
    const result = await ask({ source: 'fn broken( {\nfn f(n: Int) -> Int { let s: Int = "x"; ?h }' });
    expect(result).toMatchObject({ ok: false, holes: [{ name: "h", expected_type: "Int" }] });
  });
});

describe("facts", () => {
  test.each([
    ["if a < b { 0 } else if !p { ?h } else { 1 }", ["a >= b", "!p"]],
    ["if x < 1.0 { return 0 }; ?h", ["!(x < 1.0)"]],
    ["if a < 0 || a >= xs.len() { return 0 }; ?h", ["a >= 0", "a < xs.len()"]],
    ["if 0 <= a < xs.len() { ?h } else { 0 }", ["0 <= a < xs.len()"]],
    ["if 0 <= a + 1 < b { 0 } else { ?h }", ["!(0 <= a + 1 < b)"]],
    ["if (p || a > 0) == p { 0 } else { ?h }", ["(p || a > 0) != p"]],
    ["if a > 0 { a } else { return 1 }; ?h", ["a > 0"]],
    ["if a > 0 { if p { return 1 } }; ?h", []],
    ["if a != 0 && ?h { 1 } else { 0 }", ["a != 0"]],
    ["o ?? ?h", ["o == none"]],
    ["if o == none { return 0 }; ?h", ["o != none"]],
    ["if let some(v) = o { ?h } else { 0 }", ["o == some(v)"]],
    ["if let some(v) = o { v } else { ?h }", ["o == none"]],
    ["match xs { [] => 0, [v, ..rest] if v > 0 => ?h, _ => 1 }", ["xs != []", "xs matches [v, ..rest]", "v > 0"]],
    ["match a { 0 => 0, n if n < 0 => 1, _ => ?h }", ["a != 0", "!(a < 0)"]],
    ["let sum = a + b; assert sum > 0; ?h", ["sum == a + b", "sum > 0"]],
    ["let c = (a + b) * 2; ?h", ["c == (a + b) * 2"]],
    ["if a > 0 && b > 0 { let a = 0 - a; ?h } else { 0 }", ["b > 0"]],
    ["var n = a; if n > 0 { n -= 1; ?h } else { 0 }", []],
    ["var n = a; let m = n; n = b; ?h", ["n == b"]],
    ["var ys = xs; if ys.len() > 0 && ys.pop() != none { ?h } else { 0 }", []],
    ["var n = 0; for i in 0..a invariant n >= 0 { ?h }; n", ["0 <= i < a", "n >= 0"]],
    ["var n = a; for i in 0..n { n += 1; let v: Int = ?h }; n", ["0 <= i"]],
    ["var n = 0; while n < a invariant n >= 0 { n += 1 }; ?h", ["n >= 0", "n >= a"]],
    ["var n = 0; while n < a { if p { break }; n += 1 }; ?h", []],
    ["for v in xs where v > 0 { return ?h }; 0", ["xs.contains(v)", "v > 0"]],
    ["var n = 0; for v in xs invariant n <= loop_index { ?h }; n", ["v == xs[loop_index]", "n <= loop_index"]],
    ["var n = 0; ?step; ?h", []],
    ["var n = 0; try { n = 1; fail()? } catch _ { ?h }", []],
    ['var n = 0; handle { n = 1; println(""); ?h } with { Console.println(text) => n = 2 }', []],
    ["let r = handle { Random.int(0, a) } with { Random.int(l, u) => l }; ?h", []],
    ["if forall i in 0..a: ?h { 1 } else { 0 }", ["0 <= i < a"]],
  ])("in %s", async (body, facts) => {
    const source = `error E\nfn fail() -> Int ! [E] { 0 }\nfn f(a: Int, b: Int, x: Float, p: Bool, o: Int?, xs: List[Int]) -> Int { ${body} }`;
    expect((await report(source)).facts ?? []).toEqual(facts);
  });

  test("a clause assumes those before it, and an example none", async () => {
    expect((await report("fn f(a: Int) requires a > 0 requires ?h requires a < 9 {}")).facts).toEqual(["a > 0"]);
    expect((await report("fn f(a: Int) requires a > 0 example ?h {}")).facts).toBeUndefined();
  });
});

test.each([
  ["xs[?h]", ["0 <= ?h < xs.len()", "result > a"]],
  ["a / ?h", ["?h != 0", "result > a"]],
  ["xs.slice(a + 1, ?h).len()", ["0 <= (a + 1) <= ?h <= xs.len()", "result > a"]],
  ["Range { low: a, high: ?h }.low", ["a <= ?h", "result > a"]],
  ["var n = 0; while n < a invariant n >= 0 { n = ?h; assert n != 3 }; n", ["n != 3", "n >= 0", "result > a"]],
  ["let a = 1; ?h", ["result > a // of the outer `a`, hidden at the hole"]],
])("the goal of %s", async (body, goal) => {
  const source = `struct Range { low: Int, high: Int, invariant low <= high }\nfn f(a: Int, xs: List[Int]) -> Int ensures result > a { ${body} }`;
  expect((await report(source)).goal).toEqual(goal);
});

describe("candidates", () => {
  const DECLARATIONS = `struct P { x: Int, name: String }\nenum E { A, B(Int) }\nerror Bad\nconst TOP: Int = 3
fn size(p: P) -> Int { p.x }\nfn risky(n: Int) -> String ! [Bad] { "" }\nfn loud() -> String uses [Console] { "" }\n`;

  test.each([
    "Int",
    "String",
    "Bool",
    "P",
    "E",
    "P?",
    "Int??",
    "(Int, E?)",
    "Set[Int]",
    "Map[Int, P]?",
    "{x: Int}",
    "Unit",
  ])("of %s all check", async (type) => {
    const around = (body) => `${DECLARATIONS}fn f(p: P, n: Int, xs: List[Int]) -> ${type} ! [Bad] { ${body} }`;
    const { candidates } = await report(around("?h"));
    expect(candidates.length).toBeGreaterThan(0);
    for (const { expression } of candidates) {
      expect(
        compile(around(expression)).findings.filter(({ severity }) => severity === "error"),
        expression,
      ).toEqual([]);
    }
  });

  test("are ranked by the runs that they pass", async () => {
    const { candidates } = await report("fn f(a: Int, b: Int) -> Int ensures result == a * b + 1 { ?h }");
    expect(candidates[0]).toEqual({ expression: "a * b + 1", passed: "20/20" });
    const scores = candidates.map(({ passed }) => Number.parseInt(passed, 10));
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    expect(scores[1]).toBeLessThan(20);
  });

  test("come from the library too, within the budget", async () => {
    const expressions = async (clause) =>
      (await report(`fn f(xs: List[Int]) -> Int ${clause} { ?h }`)).candidates.map(({ expression }) => expression);
    expect(await expressions("")).toContain("xs.sum()");
    expect(await expressions("cost <= 5")).not.toContain("xs.sum()");
  });

  test("have only the effects that are allowed", async () => {
    const expressions = async (clause) =>
      (await report(`${DECLARATIONS}fn f() -> String ${clause} { ?h }`)).candidates.map(({ expression }) => expression);
    expect(await expressions("uses [Console]")).toContain("loud()");
    expect(await expressions("")).not.toContain("loud()");
  });

  test("aren't held up by an example that never ends", async () => {
    const { candidates } = await report(
      "@unbounded\nfn f(n: Int) -> Int example f(1) == 2 { let m: Int = ?h; while true {}; m }",
    );
    expect(candidates.length).toBeGreaterThan(0);
  });
});

test("the budget is what the rest of the function leaves", async () => {
  expect((await report("fn g() -> Int cost <= 4 { 1 }\nfn f() -> Int cost <= 10 { g() + ?h }")).cost_budget).toBe("5");
});

test.each([
  ["a call", "fn g() -> Int { ?a }\nfn f() -> Int { g() + ?h }", ["a"]],
  ["a `let`", "fn f() -> Int { let n: Int = ?a; ?h }", ["a"]],
  ["an assignment", "fn f(p: Bool) -> Int { var n = 0; if p { n = ?a }; ?h }", ["a"]],
  ["a pipeline", "fn f(xs: List[Int]) -> List[Int] { xs.filter(x => ?a).map(x => ?h) }", ["a"]],
  ["a type", "struct S { n: Int, invariant ?a }\nfn f(s: S) -> Int { ?h }", ["a"]],
  ["nothing in another branch", "fn f(p: Bool) -> Int { if p { ?a } else { ?h } }", undefined],
])("a hole depends on %s", async (_, source, holes) => {
  expect((await report(source)).depends_on).toEqual(holes);
});

describe("names and order", () => {
  const source = `fn top() -> Int { let a: Int = ?first; middle() + ?body }
fn middle() -> Int { leaf() }
fn leaf() -> Int ensures ?promise example leaf() == top() { ?body }`;

  test("leaves come first, and twins are told apart", async () => {
    const result = await ask({ source });
    expect(result.fill_order).toEqual(["promise", "leaf.body", "first", "top.body"]);
    expect(result.holes[1]).toMatchObject({
      name: "body",
      id: "top.body",
      depends_on: ["first", "promise", "leaf.body"],
    });
    expect((await ask({ source, hole: "leaf.body" })).holes).toMatchObject([{ function: "leaf" }]);
    expect((await ask({ source, hole: "?body" })).holes).toHaveLength(2);
  });

  test("across modules", async () => {
    const files = {
      "mortise.toml": "",
      "src/a.mort": "import b\npub fn f() -> Int { b.f() + ?h }",
      "src/b.mort": "pub fn f() -> Int { ?h }",
    };
    expect((await ask({}, files)).fill_order).toEqual(["b.f.h", "a.f.h"]);
    expect((await ask({ path: "src/a.mort" }, files)).holes).toMatchObject([{ depends_on: ["b.f.h"] }]);
  });

  test("an unknown name gets the known ones, and a missing file its own error", async () => {
    expect((await ask({ source, hole: "frist" })).message).toContain("`promise`, `leaf.body`, `first` or `top.body`");
    expect(await ask({ path: "gone.mort", hole: "h" })).toMatchObject({
      ok: false,
      diagnostics: [{ code: "input/not-found" }],
    });
  });
});
