import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { printExpr } from "../../src/tree/print.ts";
import { loopsOf } from "../../src/tree/walk.ts";
import { verify } from "../support/verify.ts";

/** The text of `name` with its inferred clauses written in. */
function pasted({ program, module, verdicts }, name) {
  const definition = program.get(`main.${name}`);
  const bodies = loopsOf(definition).map(({ body }) => definition.text.indexOf("{", body.span.start));
  const clauses = verdicts.get(name).inferred.map(({ keyword, expressions, loop }) => ({
    at: bodies[loop] ?? definition.body.span.start,
    text: `\n${keyword} ${expressions.map((expr) => printExpr(expr, module.spell)).join(", ")}\n`,
  }));
  return clauses
    .reverse()
    .sort((a, b) => b.at - a.at)
    .reduce((text, clause) => text.slice(0, clause.at) + clause.text + text.slice(clause.at), definition.text);
}

function inferredIn(source) {
  const { verdicts, module } = verify(source);
  return [...verdicts.values()].flatMap(({ inferred }) =>
    inferred.map(
      ({ keyword, expressions }) => `${keyword} ${expressions.map((expr) => printExpr(expr, module.spell)).join(", ")}`,
    ),
  );
}

describe("loops without hints", () => {
  const verified = verify(readFileSync("tests/verify/unaided.mort", "utf8"));
  const unproved = ({ verdicts }) =>
    [...verdicts].filter(([, { status }]) => status !== "proved").map(([name]) => name);

  test("are proved", () => {
    expect(verified.verdicts.size).toBeGreaterThan(25);
    expect(unproved(verified)).toEqual([]);
  });

  test("stay proved with what was inferred pasted in, and then need nothing more", () => {
    const again = verify([...verified.verdicts.keys()].map((name) => pasted(verified, name)).join("\n"));
    expect(unproved(again)).toEqual([]);
    // Its product of unknowns isn't proved at the first try, so inference runs again and adds to it.
    again.verdicts.delete("fact_down");
    expect([...again.verdicts].filter(([, { inferred }]) => inferred.length > 0).map(([name]) => name)).toEqual([]);
  });
});

test("only the invariants that the proof needs are reported", () => {
  expect(
    inferredIn(`fn total(xs: List[Int]) -> Int ensures result == xs.sum() {
      var sum = 0
      for i in 0..xs.len() { sum += xs[i] }
      sum
    }`),
  ).toEqual(["invariant sum == xs.take(i).sum()"]);
});

test("the Horn engine finds a bound on several variables", () => {
  const { verdicts } = verify(`fn spend(xs: List[Bool], budget: Int) -> Int
    requires budget >= 0
    ensures result <= budget
  {
    var small = 0
    var large = 0
    for x in xs {
      if x && small + 3 * large + 1 <= budget { small += 1 } else if small + 3 * large + 3 <= budget { large += 1 }
    }
    small + 2 * large
  }`);
  expect(verdicts.get("spend").status).toBe("proved");
});

test.each([
  ["a counter", "fn f(n: Int) -> Int { if n <= 0 { 0 } else { f(n - 1) } }", ["decreases n"]],
  ["a window", "fn f(a: Int, b: Int) -> Int { if a >= b { 0 } else { f(a + 1, b) } }", ["decreases b - a"]],
  [
    "a tree",
    "enum T { Leaf, Node(T, T) }\nfn f(t: T) -> Int { match t { Leaf => 0, Node(a, b) => f(a) + f(b) } }",
    ["decreases t"],
  ],
  [
    "two counters in dictionary order",
    "fn f(m: Int, n: Int) -> Int { if m <= 0 { n } else if n <= 0 { f(m - 1, 9) } else { f(m, n - 1) } }",
    ["decreases m, n"],
  ],
  [
    "mutual recursion",
    "fn even(n: Int) -> Bool { n <= 0 || odd(n - 1) }\nfn odd(n: Int) -> Bool { n > 0 && even(n - 1) }",
    ["decreases n", "decreases n"],
  ],
])("a measure is inferred for %s", (_, source, expected) => {
  expect(inferredIn(source)).toEqual(expected);
});
