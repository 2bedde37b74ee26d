import fc from "fast-check";
import { expect, test } from "vitest";
import { add, divide, multiply, normalize, remainder, subtract } from "../../src/runtime/integers.ts";
import { bit_and, bit_or, bit_xor, shift_left, shift_right } from "../../src/runtime/library/int.ts";
import { randomInt } from "../../src/runtime/random.ts";

const nearEdge = fc
  .tuple(fc.constantFrom(0n, 2n ** 26n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 64n), fc.bigInt(-3n, 3n), fc.boolean())
  .map(([edge, offset, negative]) => (negative ? offset - edge : offset + edge));
const integer = fc.oneof(nearEdge, fc.bigInt(-(2n ** 54n), 2n ** 54n));

test("arithmetic agrees with BigInt's, and its results are normalised", () => {
  const property = fc.property(integer, integer, fc.nat(70), (a, b, bits) => {
    const [x, y] = [normalize(a), normalize(b)];
    const found = [add, subtract, multiply, bit_and, bit_or, bit_xor].map((operation) => operation(x, y));
    expect(found).toEqual([a + b, a - b, a * b, a & b, a | b, a ^ b].map(normalize));
    expect([shift_left(x, bits), shift_right(x, bits)]).toEqual([a << BigInt(bits), a >> BigInt(bits)].map(normalize));
    if (b !== 0n) expect([divide(x, y), remainder(x, y)]).toEqual([a / b, a % b].map(normalize));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a random Int reaches both ends and nothing beyond", () => {
  const bits = fc.sample(fc.noBias(fc.nat(2 ** 32 - 1)), { seed: 1, numRuns: 2000 });
  const low = 2n ** 60n;
  const drawn = new Set(Array.from({ length: 100 }, () => randomInt(low, low + 2n, () => bits.pop())));
  expect([...drawn].sort()).toEqual([low, low + 1n, low + 2n]);
});
