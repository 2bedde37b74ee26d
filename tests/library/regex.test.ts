import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { setBudget } from "../../src/runtime/budget.ts";
import * as Regex from "../../src/runtime/library/Regex.ts";
import { copyItems } from "../../src/runtime/lists.ts";

const { pattern } = fc.letrec((tie) => {
  const solid = fc.constantFrom("a", "b", "A", ".", "[ab]", "[^a]", "[a-c😀]", "\\w", "\\S", "\\n", "😀");
  const count = fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{0,2}?", "{2,}");
  // Engines disagree on repeating what may be empty, so each group starts with something that isn't.
  const group = fc.tuple(solid, tie("sequence"), solid, tie("sequence")).map(([a, b, c, d]) => `(?:${a}${b}|${c}${d})`);
  const item = fc.oneof({ maxDepth: 2 }, solid, solid, group);
  const part = fc.oneof(
    { weight: 5, arbitrary: fc.tuple(item, count).map((both) => both.join("")) },
    fc.constantFrom("^", "$", "\\b"),
  );
  return {
    sequence: fc.array(part, { maxLength: 2 }).map((parts) => parts.join("")),
    pattern: fc.tuple(tie("sequence"), tie("sequence"), tie("sequence")).map(([a, b, c]) => `(${a})${b}|(${c})`),
  };
});

test("matches, groups and replacements are JavaScript's", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "a", "b", "A", " ", "\n", "😀"), maxLength: 9 });
  const property = fc.property(pattern, fc.constantFrom("", "", "i", "m", "s"), texts, (source, flag, text) => {
    const [ours, theirs] = [flag ? `(?${flag})${source}` : source, new RegExp(source, `gu${flag}`)];
    const matches = [...text.matchAll(theirs)];
    expect(copyItems(Regex.find_all(ours, text))).toEqual(matches.map(([whole]) => whole));
    expect(Regex.groups(ours, text)?.items).toEqual(matches[0] && Array.from(matches[0], (group) => group ?? ""));
    expect(Regex.replace(ours, text, "<$2$$$1$7>")).toBe(text.replace(theirs, "<$2$$$1$7>"));
  });
  fc.assert(property, { seed: 5, numRuns: 1500 });
});

test("repeating what may be empty ends", () => {
  expect(["(a*)*", "(|a)+", "(a?){3,}b?", "(^)*a"].map((each) => Regex.find(each, "aab"))).toEqual([
    "aa",
    "aa",
    "aab",
    "a",
  ]);
});

test.each(["(a+)+$", "(a|aa)*c", "a*c|a", "(.*){20}c"])("%s takes linear work", (source) => {
  let units = 0;
  setBudget({ work: (more) => (units += more), afford() {}, fit() {} });
  onTestFinished(() => setBudget(undefined));
  Regex.find_all(source, `${"a".repeat(10_000)}b`);
  expect(units).toBeGreaterThan(0);
  expect(units).toBeLessThan(10_000 * 200);
});

test("split", () => {
  expect(copyItems(Regex.split(" *,? *", "a , b,,c "))).toEqual(["a", "b", "", "c", ""]);
});

test("what other engines read in other ways is no pattern", () => {
  const refused = String.raw`( ) [ [] [z-a] [a-\d] [[:alpha:]] *a a** a++ ^* a{ a{,2} a{3,2} a{1001} \1 \p{L} \ (?=a) (?<n>a) a(?i) (a{999}){999}`;
  expect(refused.split(" ").filter(Regex.is_valid)).toEqual([]);
  expect(String.raw`] } a| [-a-] [\]\d-x] \- (?is)a () a{0}`.split(" ").every(Regex.is_valid)).toBe(true);
});
