// Optionals, lists, tuples, maps and sets, at the boundary.
import { adopt, copyItems } from "../lists.ts";
import { sortedKeys } from "../order.ts";
import { emptyTable, setOf, store, valueAt } from "../tables.ts";
import { type List, some, type Table, type Tuple, unwrap, type Value } from "../values.ts";
import { beneath, type Codec, classOf, describeGiven, isPlain, isRecord, refuse, unchanged } from "./codec.ts";

function takeAt(step: string, codec: Codec, given: unknown): Value {
  try {
    return codec.take(given);
  } catch (error) {
    throw beneath(step, error);
  }
}

/** Where the inner value can itself be null or undefined, it is wrapped as `{ some: ... }`. */
export function optional(inner: Codec): Codec {
  const isWrapped = inner.type.kind === "optional" || inner.type.kind === "unit";
  return {
    type: { kind: "optional", inner: inner.type },
    take(given) {
      if (given === null || given === undefined) return undefined;
      if (!isWrapped) return inner.take(given);
      if (!isRecord(given) || !("some" in given)) return refuse("null or { some: ... }", given);
      return some(takeAt(".some", inner, given.some));
    },
    give(value) {
      if (value === undefined) return null;
      return isWrapped ? { some: inner.give(unwrap(value)) } : inner.give(value);
    },
  };
}

/** By index, so that a gap in a sparse array is seen. */
function takeItems(given: unknown[], item: Codec): Value[] {
  const items: Value[] = [];
  try {
    for (let index = 0, { length } = given; index < length; index++) items.push(item.take(given[index]));
  } catch (error) {
    throw beneath(`[${items.length}]`, error);
  }
  return items;
}

export const list = (item: Codec): Codec => ({
  type: { kind: "list", item: item.type },
  take: (given) => (Array.isArray(given) ? adopt(takeItems(given, item)) : refuse("an array", given)),
  give(value) {
    const items = copyItems(value as List);
    return item.give === unchanged ? items : items.map((each) => item.give(each));
  },
});

export const tuple = (...items: Codec[]): Codec => ({
  type: { kind: "tuple", items: items.map(({ type }) => type) },
  take(given) {
    if (!Array.isArray(given) || given.length !== items.length) return refuse(`an array of ${items.length}`, given);
    return items.map((item, position) => takeAt(`[${position}]`, item, given[position]));
  },
  give: (value) => items.map((item, position) => item.give((value as Tuple)[position])),
});

export const set = (item: Codec): Codec => ({
  type: { kind: "set", item: item.type },
  take(given) {
    const items = classOf(given) === "Set" ? [...(given as Set<unknown>)] : given;
    return Array.isArray(items) ? setOf(takeItems(items, item)) : refuse("a Set or an array", given);
  },
  give: (value) => new Set(sortedKeys(value as Table).map((each) => item.give(each))),
});

function entriesGiven(given: unknown, key: Codec): Iterable<[unknown, unknown]> {
  if (classOf(given) === "Map") return given as Map<unknown, unknown>;
  if (key.type.kind !== "string") return refuse("a Map", given);
  return isPlain(given) ? Object.entries(given) : refuse("a Map or a plain object", given);
}

export const map = (key: Codec, value: Codec): Codec => ({
  type: { kind: "map", key: key.type, value: value.type },
  take(given) {
    const table = emptyTable();
    for (const [name, member] of entriesGiven(given, key)) {
      const taken = takeAt(".keys()", key, name);
      try {
        store(table, taken, value.take(member));
      } catch (error) {
        throw beneath(`[${describeGiven(name)}]`, error);
      }
    }
    return table;
  },
  give: (table) =>
    new Map(sortedKeys(table as Table).map((each) => [key.give(each), value.give(valueAt(table as Table, each))])),
});
