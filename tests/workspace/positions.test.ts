import fc from "fast-check";
import { expect, test } from "vitest";
import { nearest } from "../../src/diagnostics/nearest.ts";
import { applyEdits, columnInExcerpt, LineIndex } from "../../src/diagnostics/positions.ts";

const characters = fc.array(fc.constantFrom("a", "é", "😀", "\n"), { maxLength: 30 });

test("positions count code points, and lead back to their offsets", () => {
  const property = fc.property(characters, characters, (before, after) => {
    const offset = before.join("").length;
    const lines = new LineIndex([...before, ...after].join(""));
    const { line, column } = lines.position(offset);
    expect(line).toBe(before.filter((character) => character === "\n").length + 1);
    expect(column).toBe(before.length - before.lastIndexOf("\n"));
    expect(lines.offset(line, column)).toBe(offset);
  });
  fc.assert(property, { seed: 1 });
});

test.each([1, 61, 62, 250, 500])("a long line's excerpt shows column %i", (column) => {
  const text = `${"😀".repeat(column - 1)}X${"y".repeat(500 - column)}\nnext`;
  const excerpt = new LineIndex(text).excerpt(1, column);
  expect([...excerpt].length).toBeLessThanOrEqual(162);
  expect([...excerpt][columnInExcerpt({ excerpt, column }) - 1]).toBe("X");
});

test("edits apply together, in any order, and may not overlap", () => {
  const edit = (line, column, end_column, text) => ({ line, column, end_line: line, end_column, text });
  const edits = [edit(2, 1, 2, "D"), edit(1, 2, 3, "$&"), edit(1, 2, 2, "<"), edit(1, 2, 2, "(")];
  expect(applyEdits("😀bc\nd", edits)).toBe("😀<($&c\nD");
  expect(() => applyEdits("abc", [edit(1, 1, 3, ""), edit(1, 2, 4, "")])).toThrow("overlap");
});

test("did-you-mean takes the closest word, and none that is far", () => {
  expect(nearest("lenght", ["height", "length"])).toBe("length");
  expect(nearest("total", ["items", "price"])).toBeUndefined();
});
