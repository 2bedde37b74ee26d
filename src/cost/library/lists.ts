// Lists, and what strings, sets, maps and queues have in common with them.
import { least, positive, product } from "../algebra/bound.ts";
import { formOf, minus, newAtom, scale, shift, ZERO } from "../algebra/linear.ts";
import type { Linear } from "../algebra/terms.ts";
import { divide } from "../flow/arithmetic.ts";
import { type Outcomes, split, truthOf, withValue } from "../flow/context.ts";
import { isAdditive } from "../flow/measures.ts";
import { knowing, type Outcome, type Path, provided } from "../flow/paths.ts";
import { inserted } from "../flow/places.ts";
import {
  appended,
  atMost,
  EMPTY,
  highest,
  intOf,
  intValue,
  joined,
  lengthOf,
  measure,
  overlaid,
  partOf,
  regrouped,
  singleton,
  someOf,
  tupleOf,
  type Value,
  withLength,
} from "../flow/values.ts";
import { clamped, giving, greaterOf, lesserOf, type NativeCall, type Rule, rules, someElements, upTo } from "./rule.ts";

const sized = (all: [Path, Linear][], value: Value): Outcomes =>
  all.map(([path, length]) => [path, withLength(value, length)]);

/** Only for the measures of its elements: its length is still to be given. */
const indexesIn = (from: Linear, to: Linear): Value => ({
  sizes: new Map([
    ["max/int", highest([shift(to, -1)])],
    ["min/int", highest([scale(from, -1)])],
  ]),
});

export const rangeOf = (path: Path, from: Linear, to: Linear): Outcomes =>
  sized(greaterOf(path, minus(to, from), ZERO), indexesIn(from, to));

export function elementIn({ cx, span, types: [type] }: NativeCall, path: Path, collection: Value): Outcome {
  return cx.element(path, collection, type ?? { kind: "unknown" }, span);
}

const someElement = (call: NativeCall, path: Path, collection: Value): Outcome => {
  const [holding, element] = elementIn(call, path, collection);
  return [holding, someOf(element)];
};

/** An element, or none where there is none. */
export function unlessEmpty(call: NativeCall, collection: Value): Outcomes {
  const { yes, no } = split(call.path, shift(lengthOf(collection), -1));
  return [...yes.map((path) => someElement(call, path, collection)), ...withValue(no)];
}

/** An element, or none at any time. */
export const perhapsElement = (call: NativeCall, collection: Value): Outcomes => [
  ...provided(call.path, shift(lengthOf(collection), -1)).map((path) => someElement(call, path, collection)),
  [call.path, EMPTY],
];

/** With each of its sums multiplied, since elements may be there more than once. */
function timesOver({ origin }: NativeCall, collection: Value, times: Linear): Value {
  const sizes = [...collection.sizes].map(([key, form]): [string, Linear] => [
    key,
    isAdditive(key) ? atMost(origin, () => product(positive(times), positive(form))) : form,
  ]);
  return { sizes: new Map(sizes) };
}

/** Lists of a collection's elements, each at most `longest`, which together hold `all`. */
export function groupsOf(collection: Value, longest: Linear, all = collection): Value {
  const { sizes } = singleton(withLength(collection, longest));
  const sums = [...singleton(all).sizes].filter(([key]) => key.startsWith("sum/"));
  return { sizes: new Map([...sizes, ...sums]) };
}

function flattened(call: NativeCall, lists: Value): Outcome {
  const [path, length] = upTo(call, measure(lists, "sum/len"));
  const inner = [...lists.sizes].flatMap(([key, form]) =>
    /^(max\/(max|min)|sum\/sum)\//.test(key) ? [[key.slice(4), form] as const] : [],
  );
  return [path, withLength({ sizes: new Map(inner) }, length)];
}

const foundAt: Rule = ({ path, origin }, whole) => {
  const index = formOf(newAtom(origin, 0));
  return [
    [knowing(path, minus(lengthOf(whole), index)), someOf(intValue(index))],
    [path, EMPTY],
  ];
};

const valueIn = (outcomes: Outcomes): Outcomes =>
  outcomes.map(([path, entry]) => [path, entry === EMPTY ? entry : someOf(partOf(partOf(entry, "?"), ".1"))]);

const of = (kinds: string, names: string): string =>
  kinds
    .split(" ")
    .flatMap((kind) => names.split(" ").map((name) => `${kind}.${name}`))
    .join(" ");

const COLLECTIONS = "list string map set heap deque";

export const LIST_RULES = rules([
  [`${of(COLLECTIONS, "len")} string.string_length`, giving((xs) => intValue(lengthOf(xs)))],
  [of(COLLECTIONS, "is_empty"), ({ path }, xs) => truthOf(split(path, scale(lengthOf(xs), -1)))],
  [
    of("list deque", "get"),
    (call, xs, index) => [
      ...provided(call.path, intOf(index), shift(minus(lengthOf(xs), intOf(index)), -1)).map((path) =>
        someElement(call, path, xs),
      ),
      [call.path, EMPTY],
    ],
  ],
  [`${of("list deque", "first last")} list.min list.max heap.peek`, unlessEmpty],
  ["list.head", (call, xs) => [elementIn(call, knowing(call.path, shift(lengthOf(xs), -1)), xs)]],
  ["list.tail", ({ path }, xs) => [[knowing(path, shift(lengthOf(xs), -1)), withLength(xs, shift(lengthOf(xs), -1))]]],
  ["list.append list.prepend", giving(appended)],
  [
    `list.reverse list.sort list.sort_desc string.reverse map.entries heap.to_heap deque.to_deque ${of("map set heap deque", "to_list")}`,
    giving((xs) => xs),
  ],
  ["list.range", ({ path }, from, to) => rangeOf(path, intOf(from), intOf(to))],
  [
    "list.repeat",
    (call, x, times) => sized(greaterOf(call.path, intOf(times), ZERO), timesOver(call, singleton(x), intOf(times))),
  ],
  [of("list string", "index_of"), foundAt],
  [
    of("list string", "slice"),
    ({ path }, xs, from, to) => {
      const length = minus(intOf(to), intOf(from));
      return [[knowing(path, intOf(from), length, minus(lengthOf(xs), intOf(to))), withLength(xs, length)]];
    },
  ],
  [of("list string", "take"), ({ path }, xs, n) => sized(clamped(path, intOf(n), lengthOf(xs)), xs)],
  [
    of("list string", "drop"),
    ({ path }, xs, n) => sized(clamped(path, minus(lengthOf(xs), intOf(n)), lengthOf(xs)), xs),
  ],
  [
    "list.unique list.to_set list.to_map map.without set.without set.intersect set.difference",
    (call, xs) => [someElements(call, xs)],
  ],
  [
    "list.step_by",
    ({ cx, path, span }, xs, step) => {
      const rounded = divide(
        cx,
        knowing(path, shift(intOf(step), -1)),
        [shift(lengthOf(xs), -1), intOf(step)],
        true,
        span,
      );
      const length = shift(rounded.quotient, 1);
      return [[knowing(rounded.path, length, minus(lengthOf(xs), length)), withLength(xs, length)]];
    },
  ],
  ["list.flatten", (call, lists) => [flattened(call, lists)]],
  [
    "list.zip",
    ({ path }, xs, ys) =>
      sized(lesserOf(path, lengthOf(xs), lengthOf(ys)), overlaid(regrouped(xs, "", ".0/"), regrouped(ys, "", ".1/"))),
  ],
  [
    "list.enumerate",
    giving((xs) => overlaid(regrouped(indexesIn(ZERO, lengthOf(xs)), "", ".0/"), regrouped(xs, "", ".1/"))),
  ],
  [
    "list.chunks",
    (call, xs, size) => sized([upTo(call, lengthOf(xs))], groupsOf(xs, shorterOf(call, intOf(size), lengthOf(xs)))),
  ],
  [
    "list.windows",
    (call, xs, size) => {
      const longest = shorterOf(call, intOf(size), lengthOf(xs));
      const count = shift(minus(lengthOf(xs), intOf(size)), 1);
      const path = knowing(call.path, shift(intOf(size), -1));
      return sized(greaterOf(path, count, ZERO), groupsOf(xs, longest, timesOver(call, xs, longest)));
    },
  ],
  [
    "list.frequencies",
    (call, xs) => [
      someElements(
        call,
        overlaid(regrouped(indexesIn(ZERO, shift(lengthOf(xs), 1)), "", ".1/"), regrouped(xs, "", ".0/")),
      ),
    ],
  ],
  ["map.keys", giving((map) => regrouped(map, ".0/", ""))],
  ["map.values", giving((map) => regrouped(map, ".1/", ""))],
  ["map.get", (call, map) => valueIn(perhapsElement(call, map))],
  ["map.with", ({ cx, path, span }, map, key, value) => [[path, inserted(cx, map, tupleOf([key, value]), span)]]],
  ["set.with", giving((set, x, { cx, span }) => inserted(cx, set, x, span))],
  ["map.merge set.union", (call, a, b) => [someElements(call, joined([a, b]))]],
]);

/** A length that is at most either. */
function shorterOf({ origin }: NativeCall, a: Linear, b: Linear): Linear {
  return atMost(origin, () => least(positive(a), positive(b)));
}
