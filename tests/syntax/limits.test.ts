import { describe, expect, test } from "vitest";
import { declarationsOf, findingsOf, inBody, sketchOf } from "./support.ts";

const nested = (opening, closing) => (depth) => inBody(`${opening.repeat(depth)}1${closing.repeat(depth)}`);
const NESTINGS = {
  parentheses: nested("(", ")"),
  lists: nested("[", "]"),
  calls: nested("f(", ")"),
  blocks: nested("{ ", " }"),
  branches: nested("if a { ", " } else { 0 }"),
  matches: nested("match a { _ => ", " }"),
  records: nested("{a: ", "}"),
  interpolations: nested('"${', '}"'),
  negations: nested("!", ""),
  lambdas: nested("x => ", ""),
  quantifiers: nested("forall x in xs: ", ""),
  returns: nested("return ", ""),
  methods: nested("", ".f()"),
  indexes: nested("", "[0]"),
  types: (depth) => `type T = ${"List[".repeat(depth)}Int${"]".repeat(depth)}`,
  optionals: (depth) => `type T = Int${"?".repeat(depth)}`,
  functionTypes: (depth) => `type T = ${"fn() -> ".repeat(depth)}Int`,
  patterns: (depth) => inBody(`let ${"some(".repeat(depth)}x${")".repeat(depth)} = y`),
};
const CHAINS = {
  sums: nested("1 + ", ""),
  implications: nested("a ==> ", ""),
  comparisons: nested("1 < ", ""),
  branches: (length) => inBody(`${"if a { 1 } else ".repeat(length)}{ 2 }`),
  costs: (length) => `fn f() cost <= O(${"n ^ ".repeat(length)}n) {}`,
};
const codes = (source) => findingsOf(source).map((finding) => finding.code);

describe("depth", () => {
  test.each(Object.entries(NESTINGS))("%s nest 200 deep, and no deeper", (_, make) => {
    expect(codes(make(200))).toEqual([]);
    for (const depth of [202, 3000, 50_000]) expect(codes(make(depth))).toEqual(["syntax/too-deep"]);
  });

  test.each(Object.entries(CHAINS))("%s chain by the hundred, but not by the thousand", (_, make) => {
    expect(codes(make(500))).toEqual([]);
    for (const length of [1000, 50_000]) expect(codes(make(length))).toEqual(["syntax/too-deep"]);
  });

  test("doesn't change the tree", () => {
    expect(sketchOf(`${"[0, ".repeat(40)}1${"]".repeat(40)}`)).toBe(`${"(list [0 ".repeat(40)}1${"])".repeat(40)}`);
  });
});

describe("length", () => {
  const numbers = Array.from({ length: 5000 }, (_, n) => String(n));

  test("a long list, block, match and enum keep every item in order", () => {
    const first = (code) => declarationsOf(inBody(code))[0].body.statements;
    expect(first(`[${numbers.join(",\n")},]`)[0].value.items.map((item) => item.digits)).toEqual(numbers);
    expect(first(numbers.join("\n")).map(({ value }) => value.digits)).toEqual(numbers);
    const arms = first(`match x {\n${numbers.map((n) => `${n} => ${n}`).join("\n")}\n}`)[0].value.arms;
    expect(arms.map(({ body }) => body.digits)).toEqual(numbers);
    expect(declarationsOf(`enum E {\n${numbers.map((n) => `V${n}`).join("\n")}\n}`)[0].variants).toHaveLength(5000);
  });

  test("a body may have tens of thousands of statements", () => {
    expect(declarationsOf(inBody("x = 1\n".repeat(30_000)))[0].body.statements).toHaveLength(30_000);
  });

  test("a mistake far into a long list is found on its line", () => {
    const items = numbers.with(4000, "1 2");
    expect(findingsOf(`const A = [${items.join(",\n")}]`)).toMatchObject([{ code: "syntax/unexpected", line: 4001 }]);
  });

  test("a huge string is one piece of text", () => {
    expect(declarationsOf(`const A = "${"ab\\n".repeat(400_000)}"`)[0].value.parts).toEqual(["ab\n".repeat(400_000)]);
  });
});
