import { describe, expect, test } from "vitest";
import { checkLibrary } from "../../src/check/check.ts";
import { printExpr } from "../../src/tree/print.ts";
import { functionOf, sourceOf } from "../../src/tree/program.ts";
import { showType } from "../../src/tree/types.ts";
import { nodesOf } from "../../src/tree/walk.ts";
import { compileExpression } from "../support/compile.ts";
import { EXPRESSIONS, PRELUDE } from "./samples.ts";
import { compileClean, summary } from "./support.ts";
import { expectWellTyped } from "./well-typed.ts";

describe("an expression has its type", () => {
  const compiled = compileClean(PRELUDE);
  test.each(EXPRESSIONS)("$text", ({ text, type }) => {
    const { definition, findings, program } = compileExpression(compiled, text);
    expect(summary(findings)).toEqual([]);
    expect(showType(definition.result.type)).toBe(type);
    expectWellTyped(program, definition);
  });
});

test("the library checks with no finding", () => {
  const { program, findings } = checkLibrary();
  expect(findings).toEqual([]);
  for (const definition of program.values()) expectWellTyped(program, definition);
  expect(["@list.map", "@Random.int"].map((id) => functionOf(program, id).role)).toEqual(["native", "operation"]);
});

test.each([
  "fn f(x: Int?) -> Int requires x != none requires x > 0 ensures result == x { x }",
  "fn f() -> Int? ensures result != none ensures result > 0 { 1 }",
  "struct S { a: Int?\n invariant a == none || a > 0 }",
  'error E\nfn g() -> Int ! [E] example g()? == 1 { 1 }\ntest "t" { assert g()? == 1; println(1) }',
  "error E\nfn g(n: Int) -> Int ! [E] { n }\nfn f(xs: List[Int]) -> List[Int] { try { xs.map(x => g(x)) } catch _: E { [] } }",
  "fn f() -> Set[Int] { var s = {}; if s.contains(1) { return {} }; s }",
  "fn f(xs: List[Int]) -> List[Int?] { var out = []; for x in xs { out.push(x) }; out }",
  "fn f(xs: List[Int?]) -> List[Int] { var out = []; for x in xs { if x != none { out.push(x) } }; out }",
  "fn f(xs: List[Float]) -> Float { xs.fold(0, (a, x) => a + x) }",
  "fn count(xs: List[Int]) -> Int { xs.count(x => x > 0) }",
  "enum Option[T] { Some(T), None }\nfn f(o: Option[Int]) -> Int { match o { Some(n) => n, None => 0 } }",
  "struct Circle { r: Int }\nenum Shape { Circle(Circle), Timeout }\nfn f() -> Shape ! [Timeout] { if true { throw Timeout }; Circle(Circle { r: 1 }) }",
  "struct Stream { next: fn() -> Stream }",
  "fn id[T](x: T) -> T { x }\nfn f() -> Int { id(id)(1) }",
  "fn f(g: fn(Int) -> Int = x => x + 1) -> Int { g(1) }\nfn h() -> Int { f() + f() }",
  "fn g() -> Int { C }\nconst C: Int = k(1)\nfn k(n: Int) -> Int example k(C) == C { n }",
  "fn f(n: Int, xs: List[Int]) -> Int cost <= O(n * log xs.len() + 2^n) decreases n, xs { 1 }",
])("accepted: %s", (source) => {
  expect(summary(compileClean(source).findings)).toEqual([]);
});

test.each([
  ["let x = ?h; x + 1.5", "Float"],
  ["let x = ?h; keyed(x).to_float()", "Map[String, Int]"],
  ["(2 * ?h).to_float()", "Int"],
  ["?h + 1", "Float"],
  ["if ?h { 1 } else { 2 }", "Bool"],
  ["[1].map(?h).sum()", "fn(Int) -> Float"],
  ['println("${?h}"); 1', "String"],
  ["?h; 1", "Unit"],
  ["maybe(1)?.to_float() ?? ?h", "Float"],
])("the hole in %s is %s", (body, type) => {
  const { program } = compileClean(`${PRELUDE}fn f() -> Float uses [Console] { ${body} }`);
  const hole = nodesOf(functionOf(program, "main.f").body).find(({ kind }) => kind === "hole");
  expect(showType(hole.type)).toBe(type);
});

test("a hole knows what can be named and done at its place", () => {
  const body =
    "let a = 1; let a = 2; try { handle { [a].map(b => ?h + 1) } with { Log.write(_) => () } } catch _: Stop { [] }";
  const { program } = compileClean(`${PRELUDE}fn f(p: Int) -> List[Int] ! [Timeout] uses [Env] { ${body} }`);
  const hole = nodesOf(functionOf(program, "main.f").body).find(({ kind }) => kind === "hole");
  expect(hole.scope.map(({ name }) => name)).toEqual(["p", "a", "b"]);
  expect(hole).toMatchObject({ errors: ["@errors.Timeout", "main.Stop"], effects: ["Env", "main.Log"] });
});

test("the parts of a chain keep their own text", () => {
  const definition = functionOf(compileClean("fn f(i: Int, n: Int) requires 0 <= i < n + 1 {}").program, "main.f");
  const [chain] = definition.requires;
  expect([chain, chain.left, chain.right].map(({ span }) => sourceOf(definition, span))).toEqual([
    "0 <= i < n + 1",
    "0 <= i",
    "i < n + 1",
  ]);
});

test("named arguments and fields are evaluated in the written order", () => {
  const compiled = compileClean(PRELUDE);
  for (const text of [
    "Point { y: risky(1), x: risky(2) }",
    "{y: risky(1), x: risky(2)}",
    "max(b: risky(1), a: risky(2))",
  ]) {
    expect(printExpr(compileExpression(compiled, text).definition.body, compiled.module.spell)).toMatch(
      /risky\(1\).*risky\(2\)/s,
    );
  }
});
