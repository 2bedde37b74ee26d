// The library functions that Python has its own words for. One that gives undefined for some types, or isn't here, is
// a function of the runtime.
import type { Id, Type } from "../../../tree/types.ts";
import { at, atom, type Code, compare, infix, LEVEL, list, method, not, subscript } from "../text/code.ts";
import { hasNativeEquality, hasNativeOrder, isNativeKey, mayBeNone } from "../types.ts";
import type { Body } from "./body.ts";
import { textOf } from "./data.ts";
import { ascending } from "./loops.ts";

export interface Use {
  body: Body;
  args: [Code, Code, Code];
  /** The first two type arguments. */
  types: [Type, Type];
  /** Its operands may be evaluated in either order. */
  commutes: boolean;
}

type Idiom = (use: Use) => Code | undefined;

const builtin =
  (name: string): Idiom =>
  ({ body, args }) =>
    body.call(name, ...args);
const own =
  (name: string): Idiom =>
  ({ args: [first, ...rest] }) =>
    method(first, name, ...rest);
const operator =
  (sign: string, level: number): Idiom =>
  ({ args: [a, b] }) =>
    infix(a, sign, b, level);
const same: Idiom = ({ args: [value] }) => value;
const isEmpty: Idiom = ({ body, args: [value] }) => ({
  ...not(value),
  opposite: compare(body.call("len", value), ">", atom("0")),
});
const slice: Idiom = ({ args: [whole, from, to] }) => subscript(whole, `${at(from, LEVEL.or)}:${at(to, LEVEL.or)}`);
const reverse: Idiom = ({ args: [whole] }) => subscript(whole, "::-1");
const when =
  (applies: (use: Use) => boolean, idiom: Idiom): Idiom =>
  (use) =>
    applies(use) ? idiom(use) : undefined;
const ordered = (idiom: Idiom): Idiom => when(({ types: [item] }) => hasNativeOrder(item), idiom);

const within = (container: Code, item: Code, { commutes }: Use): Code =>
  commutes ? compare(item, "in", container) : method(container, "__contains__", item);
const hasKey: Idiom = (use) => within(use.args[0], use.body.key(use.args[1], use.types[0]), use);
const addKey: Idiom = ({ body, args: [set, item], types: [type] }) => method(set, "add", body.key(item, type));

const UNITS = { second: 1_000, minute: 60_000, hour: 3_600_000, day: 86_400_000, week: 604_800_000 };

export const IDIOMS: ReadonlyMap<Id, Idiom> = new Map<Id, Idiom>([
  ...["list", "map", "set", "string", "heap", "deque"].flatMap((file): [Id, Idiom][] => [
    [`@${file}.len`, builtin("len")],
    [`@${file}.is_empty`, isEmpty],
  ]),
  ...Object.entries(UNITS).flatMap(([unit, ms]) =>
    [unit, `${unit}s`].map((name): [Id, Idiom] => [
      `@duration.${name}`,
      ({ args: [n] }) => infix(n, "*", atom(ms.toLocaleString("en-US").replaceAll(",", "_")), LEVEL.product),
    ]),
  ),
  ["@duration.ms", same],
  ["@duration.to_ms", same],
  ["@datetime.to_ms", same],
  ["@Time.from_ms", same],
  ["@any.to_string", ({ body, args: [value], types: [type] }) => textOf(body, value, type)],
  ["@any.min", ordered(builtin("min"))],
  ["@any.max", ordered(builtin("max"))],
  ["@int.abs", builtin("abs")],
  ["@int.pow", builtin("pow")],
  ["@int.gcd", ({ body, args }) => method(atom(body.globals.runtime("math")), "gcd", ...args)],
  ["@int.div_floor", operator("//", LEVEL.product)],
  ["@int.mod", operator("%", LEVEL.product)],
  ["@int.bit_and", operator("&", LEVEL["&"])],
  ["@int.bit_or", operator("|", LEVEL["|"])],
  ["@int.bit_xor", operator("^", LEVEL["^"])],
  ["@int.shift_left", operator("<<", LEVEL.shift)],
  ["@int.shift_right", operator(">>", LEVEL.shift)],
  ["@float.abs", builtin("abs")],
  ["@list.head", ({ args: [xs] }) => subscript(xs, "0")],
  ["@list.tail", ({ body, args: [xs] }) => body.call("_rest", xs, atom("1"))],
  ["@list.append", ({ body, args: [xs, x] }) => body.call("_concat", xs, list([x]))],
  ["@list.slice", slice],
  ["@list.reverse", reverse],
  ["@list.range", ({ body, args }) => body.call("list", body.call("range", ...args))],
  [
    "@list.contains",
    when(
      ({ body, types: [item] }) => hasNativeEquality(body.program, item),
      (use) => within(use.args[0], use.args[1], use),
    ),
  ],
  ["@list.sum", builtin("sum")],
  ["@list.sort", ordered(builtin("sorted"))],
  ["@list.zip", ({ body, args }) => body.call("list", body.call("zip", ...args))],
  ["@list.enumerate", ({ body, args }) => body.call("list", body.call("enumerate", ...args))],
  [
    "@list.join",
    when(
      ({ types: [item], commutes }) => item.kind === "string" && commutes,
      ({ args: [xs, separator] }) => method(separator, "join", xs),
    ),
  ],
  ["@list.to_set", when(({ body, types: [item] }) => isNativeKey(body.program, item), builtin("set"))],
  ["@list.push", own("append")],
  ["@list.insert", own("insert")],
  ["@list.remove", own("pop")],
  ["@list.extend", own("extend")],
  ["@map.contains", hasKey],
  [
    "@map.get",
    when(
      ({ types: [, value] }) => !mayBeNone(value),
      ({ body, args: [map, key], types }) => method(map, "get", body.key(key, types[0])),
    ),
  ],
  ["@map.keys", ({ body, args: [map], types: [item] }) => ascending(body, map, { kind: "set", item })],
  ["@map.to_list", builtin("_map_entries")],
  ["@map.merge", operator("|", LEVEL["|"])],
  ["@set.contains", hasKey],
  ["@set.to_list", ({ body, args: [set], types: [item] }) => ascending(body, set, { kind: "set", item })],
  ["@set.union", operator("|", LEVEL["|"])],
  ["@set.intersect", operator("&", LEVEL["&"])],
  ["@set.difference", operator("-", LEVEL.sum)],
  ["@set.add", addKey],
  ["@set.insert", addKey],
  ["@deque.to_deque", builtin("deque")],
  ["@deque.to_list", builtin("list")],
  ["@deque.push_front", own("appendleft")],
  ["@deque.push_back", own("append")],
  ["@heap.to_heap", builtin("Heap")],
  ["@heap.to_list", builtin("list")],
  ["@heap.push", own("push")],
  ["@string.string_length", builtin("len")],
  ["@string.chars", builtin("list")],
  ["@string.to_upper", own("upper")],
  ["@string.to_lower", own("lower")],
  ["@string.starts_with", own("startswith")],
  ["@string.ends_with", own("endswith")],
  ["@string.contains", (use) => within(use.args[0], use.args[1], use)],
  ["@string.replace", own("replace")],
  ["@string.slice", slice],
  ["@string.reverse", reverse],
  ["@string.is_letter", own("isalpha")],
  ["@string.code_point", ({ body, args: [text] }) => body.call("ord", subscript(text, "0"))],
  ["@string.from_code_point", builtin("chr")],
  ["@string.extend", operator("+", LEVEL.sum)],
]);
