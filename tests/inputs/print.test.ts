import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generateValue, Random } from "../../src/inputs/index.ts";
import * as build from "../../src/tree/build.ts";
import { functionOf } from "../../src/tree/program.ts";
import { INT } from "../../src/tree/types.ts";
import { setUp } from "./support.ts";

const TYPES = [
  "Int",
  "Float",
  "String",
  "Duration",
  "DateTime",
  "Unit",
  "Int??",
  "List[Int?]",
  "List[List[String]]",
  "Set[Float]",
  "Set[Int]?",
  "Map[String, Int?]",
  "Map[Colour, Set[Int]]",
  "Map[Float, Bool]",
  "List[Map[Int, Int]]",
  "(Int, String?)",
  "{name: String, age: Int?}",
  "Point",
  "Box[Int?]",
  "Tree[Float]",
  "Link",
  "Map[Point, (Int, Int)]",
];

const { program, print, read, run } = setUp(`
struct Point { x: Int, label: String? }
struct Box[T] { item: T }
struct Link { next: Link? }
enum Colour { Red, Green }
enum Tree[T] { Leaf, Node(Tree[T], T, Tree[T]) }
error Oops { code: Int }
effect Log { fn write(line: String) }
const LIMIT: Int = 7
const small: Int = 2
fn risky(n: Int) -> Int ! [Oops] { if n > 0 { n } else { throw Oops { code: n } } }
fn pick(a: Int?, b: Set[Int], c: Int??) -> Int { a ?? b.len() }
fn apply(g: fn(Int, Int) -> Int) -> Int { g(3, 5) }
${TYPES.map((type, at) => `fn same${at}(x: ${type}) -> ${type} { x }`).join("\n")}
`);

describe("printExpr", () => {
  test.each([
    "1 + 2 * 3",
    "(1 + 2) * 3",
    "1 - (2 - 3)",
    "1 - 2 - 3",
    "-(1 + 2)",
    "[1].len() + min(1, 2) + abs(3)",
    "true ==> false ==> true",
    "(true ==> false) ==> true",
    "!(true && false) || true",
    "1 <= 2 < 3",
    "(1 < 2) == true",
    "[1].first() ?? [2].first() ?? 3",
    "([1].first() ?? 2) + 1",
    "[1].first()! + 1",
    "[some(1), none]",
    "5.ms",
    "3.minutes",
    "pick(1, {}, some(some(2)))",
    "pick(none, [1].to_set(), some(none))",
    'Point { x: 1, label: "a" }',
    "nan",
    "inf",
    "1e21",
    "0.1",
    "2.0",
    '"a\\n\\"\\\\ \\${x} $ \\u{0}😀"',
    '"${1 + 1} and ${["x"]}"',
    "(1..4).map(x => x * x)",
    "(1, (2, 3)).1.0",
    "forall i in 0..=3: i > 0 ==> exists j in [1]: j <= i",
    "(forall i in 0..3: i > 0) || true",
    "LIMIT + small",
    "apply((a, b) => a - b)",
    "if 1 < 2 { 1 } else if false { 2 } else { 3 }",
    '{"a": 1}["a"]',
  ])("writes %s as it was written", (text) => {
    expect(print(read(text))).toBe(text);
  });

  test.each([
    "0 <= [1].len() + 1 < [1, 2].sum() <= 9",
    "{ var xs = []; for i in 0..4 where i != 2 invariant xs.len() <= i { xs.push(i) }; xs[0] += 5; xs += [9]; xs }",
    "{ let x = 1; let x = x + 1; var n = 0; while n < x decreases x - n { n += 1 }; n }",
    "{ let o = [4].first(); if o != none { o + 1 } else { 0 } }",
    "{ let min = 3; min.min(2) }",
    "match Node(Leaf, 1, Leaf) { Node(Leaf, 0 | 2, _) => 0, Node(_, v, _) if v > 0 => v, _ => 9 }",
    "match [Point { x: 1, label: none }] { [Point { x, label: none }, ..rest] => x + rest.len(), _ => 0 }",
    "try { risky(0)? } catch e: Oops { e.code - 1 }",
    '{ var said = ""; handle { Log.write("a") } with { Log.write(line) => said += line }; said }',
    'Point { ..Point { x: 1, label: "a" }, x: 2 }.label?.len()',
    "{ var t = 0; for (k, v) in {1: 2} { t += k * v }; t }",
    "parallel_scope { let a = spawn risky(1); let b = spawn abs(2); (await a)? + await b }",
    "[1, 2].map(same0)",
    "{ var p = (1, Box { item: 2 }); p.1.item = 3; if let some(x) = [p].last() { x } else { p } }",
  ])("keeps the meaning of %s", (text) => {
    const printed = print(read(text));
    expect(printed).not.toMatch(/\n|\$/);
    expect(run(read(printed))).toBe(run(read(text)));
  });

  test("gives a bound variable another name where it would hide a free one", () => {
    const [outer, inner] = [1, 2].map((id) => ({ id, name: "i", type: INT, mutable: false }));
    const body = build.binary("<", build.local(inner), build.local(outer));
    expect(print(build.quantifier("forall", inner, build.range(build.int(0), build.int(3)), body))).toBe(
      "forall i2 in 0..3: i2 < i",
    );
  });

  test.each(TYPES.map((type, at) => [type, at]))("a generated %s reads back as itself", (_, at) => {
    const { type } = functionOf(program, `main.same${at}`).result;
    for (let seed = 0; seed < 60; seed++) {
      const call = build.call(`main.same${at}`, [generateValue(program, type, new Random(seed), seed % 7)], type);
      expect(run(read(print(call))), print(call)).toBe(run(call));
    }
  });

  test("any tree of operators reads back with the same value", () => {
    const { condition } = fc.letrec((tie) => {
      const joined = (operators, side) =>
        fc.tuple(fc.constantFrom(...operators), tie(side), tie(side)).map((parts) => build.binary(...parts));
      const nested = { maxDepth: 4, depthSize: "large" };
      return {
        number: fc.oneof(
          nested,
          fc.integer({ min: -3, max: 3 }).map(build.int),
          joined([..."+-*/%"], "number"),
          tie("number").map((operand) => ({ ...operand, kind: "unary", operator: "-", operand })),
          tie("number").map((n) => build.call("@int.abs", [n], INT)),
          fc.tuple(tie("condition"), tie("number"), tie("number")).map((parts) => build.conditional(...parts)),
        ),
        condition: fc.oneof(
          nested,
          fc.boolean().map(build.bool),
          joined(["<", "<=", "==", "!=", ">"], "number"),
          joined(["&&", "||", "==>", "=="], "condition"),
          tie("condition").map(build.not),
        ),
      };
    });
    const property = fc.property(condition, (expr) => {
      const again = read(print(expr));
      expect(run(again), print(expr)).toBe(run(expr));
      expect(run(read(print(again)))).toBe(run(expr));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
