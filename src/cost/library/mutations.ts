// The library functions that change a variable. Each rule gives a pair: the variable's new value, and the call's.
import { shift } from "../algebra/linear.ts";
import { split, withValue } from "../flow/context.ts";
import { knowing, type Path } from "../flow/paths.ts";
import { inserted } from "../flow/places.ts";
import {
  appended,
  EMPTY,
  FALSE,
  joined,
  lengthOf,
  lessElement,
  partOf,
  someOf,
  TRUE,
  tupleOf,
  type Value,
  withLength,
} from "../flow/values.ts";
import { elementIn } from "./lists.ts";
import { giving, type NativeCall, type Rule, rules } from "./rule.ts";

const becoming = (value: Value): Value => tupleOf([value, EMPTY]);

function takeOne(call: NativeCall, path: Path, collection: Value, answer: (element: Value) => Value) {
  const [holding, element] = elementIn(call, path, collection);
  const [rest, facts] = lessElement(collection, element);
  const length = shift(lengthOf(collection), -1);
  return [knowing(holding, length, ...facts), tupleOf([withLength(rest, length), answer(element)])] as const;
}

const popping: Rule = (call, xs) => {
  const { yes, no } = split(call.path, shift(lengthOf(xs), -1));
  return [...yes.map((path) => takeOne(call, path, xs, someOf)), ...withValue(no, becoming(xs))];
};

const removing =
  (found: (entry: Value) => Value, missing: Value): Rule =>
  (call, table) => [
    ...split(call.path, shift(lengthOf(table), -1)).yes.map((path) => takeOne(call, path, table, found)),
    [call.path, tupleOf([table, missing])],
  ];

export const MUTATION_RULES = rules([
  ["list.push heap.push deque.push_front deque.push_back", giving((xs, x) => becoming(appended(xs, x)))],
  ["list.insert", ({ path }, xs, _, x) => [[path, becoming(appended(xs, x))]]],
  ["list.extend string.extend", giving((xs, more) => becoming(joined([xs, more])))],
  ["list.pop heap.pop deque.pop_front deque.pop_back", popping],
  ["list.remove", (call, xs) => [takeOne(call, call.path, xs, (element) => element)]],
  ["set.add set.insert", giving((set, x, { cx, span }) => becoming(inserted(cx, set, x, span)))],
  [
    "map.insert",
    ({ cx, path, span }, map, key, value) => [[path, becoming(inserted(cx, map, tupleOf([key, value]), span))]],
  ],
  ["set.remove", removing(() => TRUE, FALSE)],
  ["map.remove", removing((entry) => someOf(partOf(entry, ".1")), EMPTY)],
]);
