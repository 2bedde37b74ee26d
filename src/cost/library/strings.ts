import { positive, product, steps, sum } from "../algebra/bound.ts";
import { ONE, plus, shift, ZERO } from "../algebra/linear.ts";
import type { Linear } from "../algebra/terms.ts";
import { multiply } from "../flow/arithmetic.ts";
import { elementOf } from "../flow/measures.ts";
import type { Outcome } from "../flow/paths.ts";
import { digitsOf, textLength } from "../flow/text.ts";
import { atMost, EMPTY, intOf, lengthOf, measure, someOf, textValue, type Value } from "../flow/values.ts";
import { giving, greaterOf, type NativeCall, type Rule, rules, upTo } from "./rule.ts";

const piecesOf = (text: Value, count: Linear, longest = lengthOf(text)): Value => ({
  sizes: new Map([
    ["len", count],
    ["max/len", longest],
    ["sum/len", lengthOf(text)],
  ]),
});

function cutUp(call: NativeCall, text: Value, extra: number): Outcome {
  const [path, count] = upTo(call, shift(lengthOf(text), extra));
  return [path, piecesOf(text, count)];
}

const joinedText = giving((xs, separator, { cx, span, origin, types: [list] }) => {
  const item = list ? elementOf(list) : ({ kind: "unknown" } as const);
  const count = positive(lengthOf(xs));
  const written = () => {
    if (item.kind === "string") return positive(measure(xs, "sum/len"));
    if (item.kind === "int")
      return product(count, digitsOf(positive(plus(measure(xs, "max/int"), measure(xs, "min/int")))));
    return product(count, positive(each));
  };
  const each = textLength(cx, cx.any(item, span), item, span);
  return textValue(atMost(origin, () => sum(written(), product(count, positive(lengthOf(separator))))));
});

/** There is a match at most before each character and at the end. */
const replaced = ({ path, origin }: NativeCall, text: Value, replacement: Value): Outcome => [
  path,
  textValue(
    atMost(origin, () => product(positive(shift(lengthOf(text), 1)), sum(steps(1), positive(lengthOf(replacement))))),
  ),
];

const padded: Rule = ({ path }, text, width) =>
  greaterOf(path, lengthOf(text), intOf(width)).map(([each, length]) => [each, textValue(length)]);

export const STRING_RULES = rules([
  [
    "any.to_string",
    giving((value, _, { cx, span, types: [type] }) =>
      textValue(textLength(cx, value, type ?? { kind: "unknown" }, span)),
    ),
  ],
  ["string.chars", giving((text) => piecesOf(text, lengthOf(text), ONE))],
  ["string.lines string.words", (call, text) => [cutUp(call, text, 0)]],
  ["string.split", (call, text) => [cutUp(call, text, 1)]],
  ["Regex.split Regex.find_all", (call, _, text) => [cutUp(call, text, 1)]],
  ["string.replace", (call, text, _, replacement) => [replaced(call, text, replacement)]],
  [
    "string.strip_prefix string.strip_suffix",
    (call, text) => {
      const [path, length] = upTo(call, lengthOf(text));
      return [
        [path, someOf(textValue(length))],
        [call.path, EMPTY],
      ];
    },
  ],
  ["string.pad_start string.pad_end", padded],
  [
    "string.times",
    ({ cx, path, span }, text, n) =>
      greaterOf(path, intOf(n), ZERO).map(([each, times]) => {
        const [after, length] = multiply(cx, each, lengthOf(text), times, span);
        return [after, textValue(length)];
      }),
  ],
  ["list.join", joinedText],
  [
    "Csv.parse",
    (call, text) => {
      const [path, rows] = upTo(call, shift(lengthOf(text), 1));
      const keys = ["max/len", "sum/len", "max/max/len", "max/sum/len", "sum/sum/len"];
      const sizes = new Map(keys.map((key) => [key, shift(lengthOf(text), 1)])).set("len", rows);
      return [[path, { sizes }]];
    },
  ],
]);
