import fc from "fast-check";
import { countTokens } from "gpt-tokenizer";
import { expect, test } from "vitest";
import { pageOf } from "../../src/toolkit/page.ts";
import { withoutEmptyFields } from "../../src/toolkit/prune.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function allPages(result, paged) {
  const pages = [];
  for (let offset = 0; offset !== undefined; offset = pages.at(-1).next_offset) {
    const page = pageOf(result, paged, offset);
    expect(countTokens(JSON.stringify(page))).toBeLessThan(8000);
    expect(page.next_offset ?? Infinity).toBeGreaterThan(offset);
    pages.push(page);
  }
  return pages;
}

test("empty fields go, but not a program's data or a deletion's text", () => {
  const kept = { ok: false, count: 0, value: { a: [], b: "", c: null }, stdout: "", ast: { items: [] } };
  const edits = [{ line: 1, text: "" }];
  const given = {
    ...kept,
    holes: [],
    text: "",
    none: null,
    nested: { a: [] },
    diagnostics: [
      { notes: [], edits },
      { line: 2, edits: [] },
    ],
  };
  expect(withoutEmptyFields(given)).toStrictEqual({ ...kept, diagnostics: [{ edits }, { line: 2 }] });
  for (const value of [null, [], ""]) expect(withoutEmptyFields({ value })).toStrictEqual({ value });
});

test("a small result is untouched", () => {
  const result = { ok: true, items: [1, 2] };
  expect(pageOf(result, ["items"])).toBe(result);
});

test("offset runs through the lists in order, and past their end", () => {
  const result = { ok: false, a: [1, 2], b: [3, 4] };
  expect(pageOf(result, ["a", "b"], 1)).toStrictEqual({ ok: false, a: [2], b: [3, 4] });
  expect(pageOf(result, ["a", "b"], 3)).toStrictEqual({ ok: false, b: [4] });
  expect(pageOf(result, ["a", "b"], 9)).toStrictEqual({ ok: false });
});

test("pages lose and repeat nothing, and `omitted` counts what is left", () => {
  const items = fc.array(fc.string({ unit: "grapheme", minLength: 1, maxLength: 200, size: "max" }), {
    maxLength: 80,
    size: "max",
  });
  const pagesAddUp = fc.property(items, items, (a, b) => {
    const pages = allPages({ ok: true, a, b }, ["a", "b"]);
    expect(pages.flatMap((page) => page.a ?? [])).toEqual(a);
    expect(pages.flatMap((page) => page.b ?? [])).toEqual(b);
    for (const { omitted, next_offset } of pages.slice(0, -1)) expect(omitted + next_offset).toBe(a.length + b.length);
    expect(pages.at(-1).omitted).toBeUndefined();
  });
  fc.assert(pagesAddUp, { seed: 1, numRuns: 8 });
});

test("a text pages by line, and a long line in pieces", () => {
  const text = `${times(3000, (n) => `строка ${n}`).join("\n")}\n\n${"😀é ".repeat(4000)}`;
  const pages = allPages({ ok: true, text }, ["text"]);
  expect(pages.map((page) => page.text).join("")).toBe(text);
  expect(pages[0].text).toMatch(/\n$/);
});

test("a nested list pages", () => {
  const declarations = times(2000, (n) => ({ name: `f${n}`, params: [] }));
  const pages = allPages({ ok: true, ast: { file: "a", declarations } }, ["ast.declarations"]);
  expect(pages.flatMap((page) => page.ast.declarations)).toEqual(declarations);
});

test("an oversized item is shortened, says so, and doesn't stall paging", () => {
  const edits = times(900, (line) => ({ line, text: "x" }));
  const huge = {
    name: "huge",
    message: "漢 ".repeat(90_000),
    bindings: times(5000, (n) => ({ name: `v${n}` })),
    edits,
  };
  const pages = allPages({ ok: false, holes: [{ name: "a" }, huge, { name: "z" }] }, ["holes"]);
  expect(pages.map((page) => page.holes.map(({ name }) => name))).toEqual([["a"], ["huge"], ["z"]]);
  expect(pages[1]).toMatchObject({ omitted: 1, shortened: ["holes.message", "holes.bindings", "holes.edits"] });
  expect(pages[1].holes[0].message).toMatch(/… \(\d+ more characters\)$/);
  expect(pages[1].holes[0].edits).toBeUndefined();
});

const tree = (depth) => (depth === 0 ? "Leaf" : { Node: [tree(depth - 1), depth, tree(depth - 1)] });

test.for([
  ["wide", Object.fromEntries(times(30_000, (n) => [`key${n}`, n]))],
  ["bushy", tree(14)],
  ["deep", times(1000, (n) => n).reduce((rest, n) => ({ Cons: [n, rest] }), "Nil")],
  ["long-keyed", { ["k ".repeat(50_000)]: 1 }],
  ["nested", { rows: times(300, () => times(300, (n) => n)) }],
])("a %s value is cut, counted and marked", ([, value]) => {
  const [page, ...more] = allPages({ ok: true, value, stdout: "", steps: 5 }, ["diagnostics"]);
  expect(page).toMatchObject({ ok: true, stdout: "", steps: 5, shortened: ["value"] });
  expect(page.omitted).toBeGreaterThan(0);
  expect(more).toEqual([]);
});

test("a large field that isn't paged leaves room for those that are", () => {
  const holes = times(2000, (n) => ({ name: `hole_${n}` }));
  const pages = allPages({ ok: true, holes, fill_order: times(9000, (n) => `hole_${n}`) }, ["holes"]);
  expect(pages.flatMap((page) => page.holes)).toEqual(holes);
  expect(pages[0].shortened).toEqual(["fill_order"]);
  expect(pages.at(-1).omitted).toBeUndefined();
});
