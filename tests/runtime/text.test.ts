import fc from "fast-check";
import { expect, test } from "vitest";
import { ends_with } from "../../src/runtime/library/string.ts";
import { admit, charAt, compareText, concat, lengthOf, sliceText } from "../../src/runtime/text.ts";

const text = fc.string({ unit: fc.constantFrom("a", "é", "～", "😀", "𝒳"), maxLength: 60, size: "max" }).map(admit);

test("strings go by code point, however they were built and whatever is remembered", () => {
  const property = fc.property(fc.array(text, { minLength: 1, maxLength: 30 }), fc.nat(), (pieces, pick) => {
    const built = [""];
    for (const piece of pieces) {
      built.push(concat(built[pick % built.length], piece));
      for (const whole of built) {
        const points = [...whole];
        const at = pick % (points.length + 1);
        expect(lengthOf(whole)).toBe(points.length);
        expect(sliceText(whole, at, points.length)).toBe(points.slice(at).join(""));
        if (at < points.length) expect(charAt(whole, at)).toBe(points[at]);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("strings are ordered as their UTF-8 bytes are", () => {
  const property = fc.property(text, text, text, (prefix, a, b) => {
    const expected = Buffer.compare(Buffer.from(prefix + a), Buffer.from(prefix + b));
    expect(Math.sign(compareText(prefix + a, prefix + b))).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a long string reads the same while it grows", () => {
  const step = fc.tuple(text, fc.nat(), fc.nat(300), fc.nat(1));
  const property = fc.property(fc.array(step, { minLength: 60, maxLength: 120 }), (steps) => {
    const strings = ["", "b"];
    for (const [piece, pick, width, which] of steps) {
      const whole = concat(strings[which], `${piece}!`);
      strings[which] = whole;
      const points = [...whole];
      const at = pick % points.length;
      const end = Math.min(points.length, at + width);
      expect([charAt(whole, at), sliceText(whole, at, end)]).toEqual([points[at], points.slice(at, end).join("")]);
      expect([ends_with(whole, `${piece}!`), ends_with(whole, "a")]).toEqual([true, false]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
