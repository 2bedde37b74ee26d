// The points on which the bodies of lambdas are told apart: the items of the lists that a lambda is likely to meet.
import { itemsOf } from "../../runtime/lists.ts";
import type { List, Value } from "../../runtime/values.ts";
import { listOf, type Type } from "../../tree/types.ts";
import type { Env } from "./stage.ts";
import type { Term } from "./term.ts";
import { Failure, hashOf } from "./values.ts";

const MOST = 24;
const MOST_LISTS = 6;

interface Outer {
  points: Env[];
  grammar: { samplesOf(type: Type): Value[] };
  /** The cheapest lists of this type that need no lambda. */
  plainLists(type: Type): Term[];
}

/** The last parameter takes items. One before it is a fold's accumulator, which may be anything. */
export function innerPoints(outer: Outer, types: Type[]): Env[] {
  const { points, grammar } = outer;
  const item = types.at(-1) as Type;
  const lists = outer.plainLists(listOf(item)).slice(0, MOST_LISTS);
  const found = points.flatMap((env, at) => {
    const items = lists.flatMap(({ values }) => (values[at] instanceof Failure ? [] : itemsOf(values[at] as List)));
    return [...new Map(items.map((value) => [hashOf(value), value])).values()]
      .slice(0, 8)
      .map((value) => ({ env, value }));
  });
  const samples = grammar.samplesOf(item).flatMap((value, at) => {
    const env = points[at % points.length];
    return env ? [{ env, value }] : [];
  });
  const chosen = [...found.slice(0, MOST - 3), ...samples].slice(0, Math.min(MOST, found.length + 5));
  const accumulators = types.slice(0, -1).map((type) => grammar.samplesOf(type));
  if (accumulators.some(({ length }) => length === 0)) return [];
  return chosen.map(({ env, value }, at) => [...env, ...accumulators.map((pool) => pool[at % pool.length]), value]);
}
