import fc from "fast-check";
import { expect, test } from "vitest";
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
