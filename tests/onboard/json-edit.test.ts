import fc from "fast-check";
import { expect, test } from "vitest";
import { withValue } from "../../src/onboard/setup/json-edit.ts";

test("the result holds the wanted value, whatever the document and its layout", () => {
  const json = fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.parse(JSON.stringify(value)));
  const document = fc.dictionary(fc.constantFrom("a", "b", "c", 'q"', "[,"), json);
  fc.assert(
    fc.property(document, document, fc.constantFrom("", "  ", "\t"), (old, changes, indent) => {
      const text = JSON.stringify(old, null, indent);
      const wanted = { ...old, ...changes };
      expect(JSON.parse(withValue(text, wanted, "\n"))).toEqual(wanted);
      expect(withValue(text, JSON.parse(text), "\n")).toBe(text);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("what is unchanged keeps its spelling, and what is new takes its neighbours' layout", () => {
  const text = '{\n\t"big" : 12345678901234567890,\n\t"e": "\\u00e9",\n\t"list": [1.0, 2],\n\t"10": {}\n}\n';
  const wanted = { ...JSON.parse(text), list: [1, 2, 3], more: { a: 1 } };
  expect(withValue(text, wanted, "\n")).toBe(
    '{\n\t"big" : 12345678901234567890,\n\t"e": "\\u00e9",\n\t"list": [1.0, 2, 3],\n\t"10": {},\n\t"more": {\n\t\t"a": 1\n\t}\n}\n',
  );
});

test("of a repeated key, the last is the one that changes", () => {
  expect(withValue('{"a":[1],"a":[2]}', { a: [2, 3] }, "\n")).toBe('{"a":[1],"a":[2,3]}');
});
