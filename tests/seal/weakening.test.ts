import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { applyEdits } from "../../src/diagnostics/positions.ts";
import { diagnosticsWithSeal } from "../../src/seal/check.ts";
import { seal } from "../../src/seal/seal.ts";
import { verifyFunctions } from "../../src/workspace/proving/prover.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { folderWith } from "../support/binary.ts";

// One solver serves every case, since each would otherwise wait for its own to start.
const solverHome = new Workspace(".");
afterAll(() => solverHome.close());
vi.mock("../../src/workspace/proving/prover.ts", async (original) => {
  const real = await original();
  return { ...real, verifyFunctions: vi.fn((_, ...rest) => real.verifyFunctions(solverHome, ...rest)) };
});

/** Seals `source`, and gives the errors of the same text with each `[old, new]` replaced. */
async function afterChange(source, ...changes) {
  const root = folderWith({ "mortise.toml": "", "src/main.mort": source });
  const workspace = new Workspace(root);
  expect(await seal(workspace, { check: false })).toMatchObject({ ok: true, diagnostics: [] });
  const errorsOf = async (text) => {
    writeFileSync(join(root, "src/main.mort"), text);
    const diagnostics = await diagnosticsWithSeal(workspace, workspace.load({}), {});
    return diagnostics.filter(({ severity }) => severity === "error");
  };
  let text = source;
  for (const [old, replacement] of changes) {
    expect(text).toContain(old);
    text = text.replaceAll(old, replacement);
  }
  vi.mocked(verifyFunctions).mockClear();
  const errors = await errorsOf(text);
  const usedSolver = vi.mocked(verifyFunctions).mock.calls.length > 0;
  for (const error of errors.filter(({ edits }) => edits)) {
    expect(await errorsOf(applyEdits(text, error.edits))).toHaveLength(errors.length - 1);
  }
  await workspace.close();
  return { errors, usedSolver };
}

/** A case is its changes, after `free` (no solver call), `passes`, or what the one error must say. */
function cases(title, source, rows) {
  describe(title, () => {
    test.each(rows)("%s: %j", async (expected, ...changes) => {
      const { errors, usedSolver } = await afterChange(source, ...changes);
      const wanted =
        expected instanceof RegExp ? [{ code: "seal/weakened", message: expect.stringMatching(expected) }] : [];
      expect(errors).toMatchObject(wanted);
      if (typeof expected === "string") expect(usedSolver).toBe(expected === "passes");
    });
  });
}

const LIMIT = `error Bad
pub fn limit(x: Int, lo: Int, hi: Int = 9) -> Int
  requires lo <= hi
  ensures lo <= result && result <= hi
  example limit(99, 0, 10) == 10
  cost <= 10
{ min(max(x, lo), hi) }
`;

cases("a function", LIMIT, [
  ["free", ["\n  ", " /* a comment */\n\t"]],
  ["free", ["lo", "least"]],
  ["free", ["min(max(x, lo), hi)", "?later"]],
  ["free", ["lo <= result && result <= hi", "(result <= hi) ensures lo <= result"]],
  ["free", ["cost <= 10", "cost <= 9 ensures x <= lo ==> result == lo"]],
  ["free", ["requires lo <= hi", ""]],
  ["free", ["example limit(99, 0, 10) == 10", ""]],
  ["free", ["= 9", "= 3 * 3"]],
  ["passes", ["lo <= result && result <= hi", "!(result < lo || hi < result)"]],
  ["passes", ["requires lo <= hi", "requires lo <= hi + 1"]],
  ["passes", ["lo <= result && result <= hi", "lo <= hi ==> result == lo"]],
  [
    /promises less.*result <= hi.*It now allows `x = -?\d+, lo = -?\d+, hi = -?\d+, result = -?\d+`/,
    [" && result <= hi", ""],
  ],
  [/promises less/, ["ensures lo <= result && result <= hi", ""]],
  [/demands more.*`lo < hi`.*lo = (-?\d+), hi = \1`/, ["requires lo <= hi", "requires lo < hi"]],
  [/demands more/, ["requires lo <= hi", "requires lo <= hi && hi < lo"]],
  [/contradict each other/, ["lo <= result && result <= hi", "result > 0 && result < 0"]],
  [/no longer meets its sealed example/, ["== 10", "== 0"], ["min(max(x, lo), hi)", "lo"]],
  [/couldn't be decided.*run\/hole/, ["example limit(99, 0, 10) == 10", ""], ["min(max(x, lo), hi)", "?later"]],
  [/gained the effect `Console`/, ["-> Int", "-> Int uses [Console]"], ["example limit(99, 0, 10) == 10", ""]],
  [/gained the error `Bad`/, ["-> Int", "-> Int ! [Bad]"], ["10) ==", "10)? =="]],
  [/may cost more/, ["cost <= 10", "cost <= O(x)"]],
  [/lost its sealed bound/, ["cost <= 10", ""]],
  [/`pub`/, ["pub fn", "fn"]],
  [/sealed default `hi = 9`/, ["= 9", "= 8"]],
  [/sealed default `hi = 9`/, [" = 9", ""]],
  [/another place/, ["x: Int, lo: Int", "lo: Int, x: Int"]],
  [/types that were sealed/, ["= 9", "= 9, more: Int = 0"]],
  [/`limit` was sealed, and is gone/, ["limit", "clip"]],
  [/`Bad` was sealed, and is gone/, ["error Bad", ""]],
]);

const ENDING = `@unbounded
fn spin(n: Int) -> Int { spin(n) }
/// It never promised to end.
pub fn waits(n: Int) -> Int { spin(n) }
fn f(n: Int) -> Int { n + 1 }
fn caller(n: Int) -> Int { f(n) }
fn main() uses [Console] { println("1") }
`;
cases("termination", ENDING, [
  [/`f` has gained `@unbounded`/, ["fn f", "@unbounded\nfn f"]],
  [/`f`.*now reaches `spin`/, ["n + 1", "spin(n)"]],
  [/`f`.*now reaches `spin`/, ["n + 1", "[n].map(waits).len()"]],
  [/`f`.*now reaches `spin`/, ["n + 1 }", "via(n) }\nfn via(n: Int) -> Int { spin(n) }"]],
  ["free", ['"1"', '"${spin(1)}"']],
  ["free", ["pub fn waits", "@unbounded\npub fn waits"]],
]);

const HELPERS = `const FLOOR: Int = 0
type Cents = Int
fn above(n: Int) -> Bool { n > FLOOR }
fn valid(n: Int) -> Bool { above(n) }
fn price(n: Cents) -> Int ensures valid(result) ensures abs(result) < 100 { 1 }
`;

cases("what a contract uses", HELPERS, [
  ["free", ["valid(result)", "result.valid()"], ["n: Cents", "n: Int"]],
  ["passes", ["n > FLOOR", "FLOOR < n"]],
  ["passes", ["= 0", "= 5"]],
  ["passes", ["valid(result)", "result >= 1"]],
  [/`price` promises less.*result = 0/, ["n > FLOOR", "n >= FLOOR"]],
  [/`price` promises less/, ["= 0", "= -5"]],
  [/`price` promises less/, ["{ above(n) }", "{ true }"]],
  [/`price`.*couldn't be decided/, ["{ above(n) }", "{ ?gone }"]],
  [/`price` promises less.*abs/, ["type Cents", "fn abs(n: Int) -> Int { 0 }\ntype Cents"]],
  [/`price` no longer has the types/, ["Cents = Int", "Cents = Float"]],
]);

cases("a private constant", "const LEAST: Int = 1\nfn f() -> Int ensures result >= LEAST { 1 }", [
  [/`f` promises less/, ["Int = 1", "Bool = true"], ["result >= LEAST", "LEAST"]],
]);

cases("a helper in a precondition", "fn ok(n: Int) -> Bool { n > 0 }\nfn f(n: Int) requires ok(n) {}", [
  ["passes", ["n > 0", "n >= 0"]],
  [/`f` demands more.*n = 1`/, ["n > 0", "n > 1"]],
]);

cases("a helper with a hole", "fn ok(n: Int) -> Bool { n > 0 && ?rest }\nfn f() -> Int ensures ok(result) { 1 }", [
  ["free", ["?rest", "n < 10"]],
  [/`f`/, ["n > 0 && ?rest", "true"]],
]);

cases("a clause that could fault", "fn f(xs: List[Int]) -> Int ensures xs[result] > 0 { ?at }", [
  ["passes", ["xs[result] > 0", "xs[result] >= 1"]],
  [/promises less/, ["xs[result] > 0", "xs[result] >= 0"]],
  [/promises less/, ["xs[result] > 0", "result < 0 || xs[result] > 0"]],
]);

const SORTED = `fn sorted[T](xs: List[T]) -> Bool { forall i in 1..xs.len(): xs[i - 1] <= xs[i] }
fn order(xs: List[Int]) -> List[Int] ensures sorted(result) { xs.sort() }
fn keep[T](xs: List[T]) -> List[T] ensures result.len() == xs.len() { xs }
`;

cases("generics and quantifiers", SORTED, [
  ["free", ["T", "Item"], ["i in", "at in"], ["[i", "[at"]],
  ["passes", ["T", "Item"], ["result.len() == xs.len()", "result == xs"]],
  ["passes", ["xs[i - 1] <= xs[i]", "xs[i] >= xs[i - 1]"]],
  [/`order` promises less/, ["1..xs.len()", "2..xs.len()"]],
]);

const ACCOUNT = `struct Account {
  balance: Int
  invariant balance >= 0
}
enum Plan { Free, Paid }
fn open() -> Account { Account { balance: 1 } }
`;

cases("a type that is only returned", ACCOUNT, [
  ["passes", [">= 0", "> -1"]],
  ["passes", [">= 0", "> 0"]],
  [/`Account` promises less.*balance = -1`/, [">= 0", ">= -1"]],
  [/`Account` promises less/, ["invariant balance >= 0", ""]],
  [/`Account` no longer has the fields/, ["balance: Int", "balance: Int, fee: Int = 0"]],
  [/`Plan` no longer has the variants/, ["Paid", "Paid, Trial"]],
]);

cases("a type that is taken", `${ACCOUNT}struct Bank { all: List[Account] }\nfn audit(bank: Bank?) {}`, [
  ["passes", [">= 0", "> -1"]],
  [/`Account` demands more.*`audit`.*balance = 0`/, [">= 0", "> 0"]],
]);

cases("a new helper that can't be trusted", "fn f(n: Int) -> Int ensures result > 0 { 1 }", [
  [/`f`/, ["result > 0 { 1 }", "ok(result) { 1 }\nfn ok(n: Int) -> Bool ensures result ==> n > 0 { true }"]],
  [/`f`/, ["result > 0 { 1 }", "ok(result) { 1 }\nfn ok(n: Int) -> Bool ensures result ==> n > 0 { ?later }"]],
  [/`f`/, ["result > 0 { 1 }", "ok(result) { 1 }\nfn ok(n: Int) -> Bool { !ok(n) }"]],
  [/`f`/, ["result > 0", "?later"]],
]);

const RECURSIVE = `fn sum_to(n: Int) -> Int { if n <= 0 { 0 } else { n + sum_to(n - 1) } }
fn fast(n: Int) -> Int requires n >= 0 ensures result == sum_to(n) { ?formula }
fn fact(n: Int) -> Int ensures n > 0 ==> result == n * fact(n - 1) decreases n { ?product }
`;

cases("recursion", RECURSIVE, [
  ["free", ["?product", "if n <= 0 { 1 } else { n * fact(n - 1) }"]],
  ["passes", ["result == sum_to(n)", "sum_to(n) == result"]],
  [/`fast` promises less/, ["n + sum_to", "1 + sum_to"]],
  [/`fact`/, ["ensures n > 0 ==>", "ensures n > 1 ==>"]],
]);

cases("Floats", "fn f(x: Float) -> Float ensures result >= 0.0 { 1.0 }", [
  ["passes", ["result >= 0.0", "0.0 <= result"]],
  [/promises less.*result = nan/, ["result >= 0.0", "!(result < 0.0)"]],
]);

cases("an effect", "effect Dice { fn roll() -> Int ensures result >= 1 }", [
  [/`Dice.roll` promises less/, [">= 1", ">= 0"]],
  [/`Dice.roll` was sealed, and is gone/, ["roll", "cast"]],
]);

test("several weakenings of one function are one error, whose edit restores it", async () => {
  const { errors } = await afterChange(LIMIT, ["pub fn", "fn"], ["cost <= 10", ""], ["lo <= result && ", ""]);
  expect(errors).toMatchObject([{ line: 2, notes: [expect.anything(), expect.anything()], edits: [{ line: 2 }] }]);
});

test("a syntax error is the only error that it causes", async () => {
  const { errors } = await afterChange(LIMIT, ["pub fn limit(", "pub fn ("]);
  expect(errors.map(({ code }) => code)).toEqual([expect.stringMatching(/^syntax\//)]);
});
