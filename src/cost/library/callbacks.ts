// The library's higher-order functions. Each is a loop that calls its function once for each element.
import { type Type, UNKNOWN } from "../../tree/types.ts";
import { minus, totalOf, ZERO } from "../algebra/linear.ts";
import { walk } from "../cycles/loops.ts";
import { apply } from "../flow/closures.ts";
import { branchesOf, type Outcomes, truthOf } from "../flow/context.ts";
import { assigned, knowing, type Path } from "../flow/paths.ts";
import {
  appended,
  EMPTY,
  intValue,
  joined,
  lengthOf,
  overlaid,
  partOf,
  regrouped,
  tupleOf,
  type Value,
  withLength,
} from "../flow/values.ts";
import { elementIn, groupsOf, perhapsElement, unlessEmpty } from "./lists.ts";
import { type NativeCall, type Rule, rules, someElements, upTo } from "./rule.ts";

interface Gathering {
  /** The type of what is gathered. */
  type: Type;
  start: Value;
  argsOf?(gathered: Value, element: Value): Value[];
  add(gathered: Value, answer: Value): Value;
}

const NO_GATHERING: Gathering = { type: UNKNOWN, start: EMPTY, add: () => EMPTY };

function callForEach(
  { cx, path, span, types }: NativeCall,
  xs: Value,
  callback: Value,
  gathering: Gathering,
): Outcomes {
  const id = cx.ghost();
  const gathered = (each: Path) => each.vars.get(id) ?? EMPTY;
  return walk(cx, assigned(path, id, gathering.start), {
    span,
    from: ZERO,
    to: lengthOf(xs),
    sources: [{ value: xs, type: types[0] ?? UNKNOWN }],
    changed: new Map([[id, cx.measures(gathering.type)]]),
    ending: gathered,
    round(inside, _, [element = EMPTY]) {
      const args = gathering.argsOf?.(gathered(inside), element) ?? [element];
      const answers = apply(cx, inside, callback, types.at(-1) ?? UNKNOWN, args, span);
      return {
        again: answers.map(([each, answer]) => assigned(each, id, gathering.add(gathered(each), answer))),
        done: [],
      };
    },
  });
}

/** For a function whose result doesn't depend on the sizes of its callback's answers. */
const asking =
  (rule: Rule): Rule =>
  (call, xs, callback, third) =>
    callForEach(call, xs, callback, NO_GATHERING).flatMap(([path]) => rule({ ...call, path }, xs, callback, third));

/** The list of the callback's answers. */
function answersOf(call: NativeCall, xs: Value, callback: Value, argsOf?: Gathering["argsOf"]): Outcomes {
  const last = call.types.at(-1);
  const type: Type = { kind: "list", item: last?.kind === "function" ? last.result : UNKNOWN };
  const outcomes = callForEach(call, xs, callback, { type, start: EMPTY, argsOf, add: appended });
  return outcomes.map(([path, answers]) => [path, withLength(answers, lengthOf(xs))]);
}

const MOST_FILTERS = 3;

/** No element passes both tests. */
function areDisjoint(call: NativeCall, xs: Value, tests: Value[]): boolean {
  const { cx, span, types } = call;
  const [start, element] = elementIn(call, call.path, xs);
  const passing = (paths: Path[], test: Value) =>
    paths.flatMap((path) => branchesOf(apply(cx, path, test, types[1] ?? UNKNOWN, [element], span)).yes);
  return tests.every(({ closure }) => closure) && cx.collect(() => tests.reduce(passing, [start]))[0].length === 0;
}

/** Filters of one list that no element passes twice are together no longer than it: quicksort rests on that. */
const filtered: Rule = (call, xs, test) => {
  const [path, result] = someElements(call, xs);
  const earlier = call.cx.filters.get(xs) ?? [];
  const parts = [{ test, length: lengthOf(result) }];
  for (const other of earlier.slice(-MOST_FILTERS).reverse()) {
    if (parts.every((part) => areDisjoint(call, xs, [part.test, other.test]))) parts.push(other);
  }
  call.cx.filters.set(xs, [...earlier, { test, length: lengthOf(result) }]);
  return [[knowing(path, minus(lengthOf(xs), totalOf(parts.map(({ length }) => length)))), result]];
};

export const CALLBACK_RULES = rules([
  ["list.map", (call, xs, change) => answersOf(call, xs, change)],
  [
    "list.flat_map",
    (call, xs, change) =>
      callForEach(call, xs, change, { type: call.type, start: EMPTY, add: (a, b) => joined([a, b]) }),
  ],
  [
    "list.filter_map",
    (call, xs, change) =>
      callForEach(call, xs, change, {
        type: call.type,
        start: EMPTY,
        add: (found, answer) => appended(found, partOf(answer, "?")),
      }).map(([path, found]) => someElements({ ...call, path }, withLength(found, lengthOf(xs)))),
  ],
  [
    "list.fold",
    (call, xs, start, combine) =>
      callForEach(call, xs, combine, {
        type: call.type,
        start,
        argsOf: (total, x) => [total, x],
        add: (_, total) => total,
      }),
  ],
  [
    "map.map_values",
    (call, map, change) =>
      answersOf(call, map, change, (_, entry) => [partOf(entry, ".1")]).map(([path, values]) => [
        path,
        overlaid(regrouped(map, ".0/", ".0/"), regrouped(values, "", ".1/")),
      ]),
  ],
  [
    "list.group_by",
    (call, xs, key) =>
      answersOf(call, xs, key).map(([path, keys]) =>
        someElements(
          { ...call, path },
          overlaid(regrouped(groupsOf(xs, lengthOf(xs)), "", ".1/"), regrouped(keys, "", ".0/")),
        ),
      ),
  ],
  ["list.filter", asking(filtered)],
  ["list.take_while list.drop_while list.unique_by", asking((call, xs) => [someElements(call, xs)])],
  ["list.sort_by list.sort_by_desc", asking(({ path }, xs) => [[path, xs]])],
  ["list.min_by list.max_by", asking(unlessEmpty)],
  ["list.find", asking(perhapsElement)],
  ["list.each", asking(({ path }) => [[path, EMPTY]])],
  ["list.any list.all", asking(({ path }) => truthOf({ yes: [path], no: [path] }))],
  [
    "list.count",
    asking((call, xs) => {
      const [path, count] = upTo(call, lengthOf(xs));
      return [[path, intValue(count)]];
    }),
  ],
  [
    "list.partition",
    asking((call, xs) => {
      const [path, passed] = someElements(call, xs);
      return [[path, tupleOf([passed, withLength(xs, minus(lengthOf(xs), lengthOf(passed)))])]];
    }),
  ],
]);
