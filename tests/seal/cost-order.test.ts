import { expect, test } from "vitest";
import { costIsWithin } from "../../src/seal/cost-order.ts";
import { compile } from "../support/compile.ts";

function isWithin(bound, limit, params = "xs: List[Int], ys: List[Int], a: Int, b: Int") {
  const [own, allowed] = [bound, limit].map((cost) => {
    const { program, findings } = compile(`fn f(${params}) cost <= ${cost} {}`);
    expect(program.get("main.f").broken, JSON.stringify(findings)).toBe(false);
    return program.get("main.f");
  });
  return costIsWithin(own.cost, allowed.cost, own);
}

test.each([
  ["10", "11"],
  ["1000", "O(1)"],
  ["O(1)", "O(xs.len())"],
  ["O(log n)", "O(n)"],
  ["O(n)", "O(n log n)"],
  ["O(n log n)", "O(n^2)"],
  ["O(n^3)", "O(2^n)"],
  ["O(2^a)", "O(3^a)"],
  ["O(a)", "O(a * b)"],
  ["O(a + b)", "O(a * b)"],
  ["O(xs.len())", "O(n)"],
  ["O(xs.len())", "O(xs.len() * ys.len())"],
  ["O(a)", "O(a * n)"],
  ["O(xs.len() * ys.len())", "O(n^2)"],
])("%s is within %s, and not the reverse", (smaller, larger) => {
  expect([isWithin(smaller, larger), isWithin(larger, smaller)]).toEqual([true, false]);
});

test.each([
  ["O(n * n)", "O(n^2)"],
  ["O(2 * n + 1)", "O(n)"],
  ["O(a * b)", "O(b * a)"],
  ["O(xs.len() + ys.len())", "O(n)"],
  ["O(a^b)", "O(a^b)"],
])("%s is the same as %s", (one, other) => {
  expect([isWithin(one, other), isWithin(other, one)]).toEqual([true, true]);
});

test.each([
  ["O(a)", "O(n)"],
  ["O(2^n)", "O(2^xs.len() + 2^ys.len())"],
  ["O(a^b)", "O(b^a)"],
])("%s isn't within %s", (bound, limit) => expect(isWithin(bound, limit)).toBe(false));

test("n counts what the elements hold too", () => {
  expect(isWithin("O(n)", "O(xs.len())", "xs: List[String]")).toBe(false);
});

test("with one list, n is its length", () => {
  expect(isWithin("O(n log n)", "O(xs.len() * log xs.len())", "xs: List[Int]")).toBe(true);
});
