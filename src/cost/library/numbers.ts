import { positive, power, product, scaled, steps, sum } from "../algebra/bound.ts";
import { implies, minimum } from "../algebra/facts.ts";
import { constant, formOf, isConstant, minus, newAtom, scale, shift } from "../algebra/linear.ts";
import type { Bound, Linear } from "../algebra/terms.ts";
import { divide, magnitude, multiply } from "../flow/arithmetic.ts";
import type { Outcomes } from "../flow/context.ts";
import { knowing, type Path } from "../flow/paths.ts";
import { intOf, intValue, lengthOf, limited, measure, textValue, type Value } from "../flow/values.ts";
import { clamped, giving, greaterOf, lesserOf, type NativeCall, type Rule, rules } from "./rule.ts";

const ints = (all: [Path, Linear][]): Outcomes => all.map(([path, form]) => [path, intValue(form)]);

const within = ({ origin }: NativeCall, size: () => Bound): Linear => limited(origin, -Infinity, size);

/** One of the values, whichever it is. */
function oneOf(call: NativeCall, values: Value[]): Outcomes {
  return values.map((value) => [call.path, value]);
}

const choosing =
  (choose: typeof greaterOf): Rule =>
  (call, a, b) =>
    call.type.kind === "int" ? ints(choose(call.path, intOf(a), intOf(b))) : oneOf(call, [a, b]);

const dividing =
  (part: "quotient" | "remainder"): Rule =>
  ({ cx, path, span }, a, b) => {
    const division = divide(cx, path, [intOf(a), intOf(b)], true, span);
    return [[division.path, intValue(division[part])]];
  };

const MOST_BITS = 40;

function raisedTo(call: NativeCall, base: Linear, exponent: Linear): [Path, Linear] {
  const { cx, path, span } = call;
  const exact = base.constant ** exponent.constant;
  if (isConstant(base) && isConstant(exponent) && Number.isInteger(exact) && Math.abs(exact) <= 2 ** MOST_BITS) {
    return [path, constant(exact)];
  }
  if (isConstant(exponent) && exponent.constant === 2) return multiply(cx, path, base, base, span);
  const result = within(call, () => power(magnitude(base), positive(exponent)));
  const low = minimum(path.facts, base);
  return [
    knowing(path, ...(low >= 1 ? [shift(result, -1)] : []), ...(low >= 2 ? [shift(minus(result, exponent), -1)] : [])),
    result,
  ];
}

const bitwise =
  (isAnd: boolean): Rule =>
  (call, first, second) => {
    const operands = [intOf(first), intOf(second)];
    const result = within(call, () => sum(scaled(sum(...operands.map(magnitude)), 2), steps(1)));
    const naturals = isAnd ? operands.filter((form) => implies(call.path.facts, form)) : [];
    return [[knowing(call.path, ...naturals.flatMap((form) => [result, minus(form, result)])), intValue(result)]];
  };

const between = ({ origin }: NativeCall, low: number, high: number): Linear => formOf(newAtom(origin, low, high));

export const NUMBER_RULES = rules([
  ["any.min", choosing(lesserOf)],
  ["any.max", choosing(greaterOf)],
  [
    "any.clamp",
    (call, value, low, high) =>
      call.type.kind === "int"
        ? ints(clamped(call.path, intOf(value), intOf(high), intOf(low)))
        : oneOf(call, [value, low, high]),
  ],
  ["int.abs", ({ path }, n) => ints(greaterOf(path, intOf(n), scale(intOf(n), -1)))],
  ["int.sign", giving((_, __, call) => intValue(between(call, -1, 1)))],
  ["int.div_floor", dividing("quotient")],
  ["int.mod", dividing("remainder")],
  ["int.pow", (call, base, exponent) => ints([raisedTo(call, intOf(base), intOf(exponent))])],
  [
    "int.gcd",
    giving((a, b, { origin }) => intValue(limited(origin, 0, () => sum(magnitude(intOf(a)), magnitude(intOf(b)))))),
  ],
  ["int.bit_and", bitwise(true)],
  ["int.bit_or int.bit_xor", bitwise(false)],
  [
    "int.shift_left",
    (call, n, bits) => {
      const [path, factor] = raisedTo(call, constant(2), intOf(bits));
      return ints([multiply(call.cx, path, intOf(n), factor, call.span)]);
    },
  ],
  [
    "int.shift_right",
    (call, n, bits) => {
      const [path, divisor] = raisedTo(call, constant(2), intOf(bits));
      return dividing("quotient")({ ...call, path }, n, intValue(divisor), n);
    },
  ],
  [
    "list.sum",
    giving((xs, _, { origin }) =>
      intValue(
        limited(origin, -Infinity, (sign) =>
          product(positive(lengthOf(xs)), positive(measure(xs, sign > 0 ? "max/int" : "min/int"))),
        ),
      ),
    ),
  ],
  ["string.code_point", giving((_, __, call) => intValue(between(call, 0, 0x10ffff)))],
  // The largest Float has 309 digits, and at most 100 may follow the point.
  ["float.to_fixed", giving((_, __, call) => textValue(between(call, 1, 411)))],
]);
