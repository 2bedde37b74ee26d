// Small changes to an input. One that met a precondition is the best place to look for the next.
import * as build from "../tree/build.ts";
import type { Expr } from "../tree/expr.ts";
import { typeKey } from "../tree/types.ts";
import type { ValueMaker } from "./generate.ts";
import {
  allParts,
  compareValues,
  lengthOf,
  mapParts,
  partsOf,
  replacePart,
  rewriteParts,
  withoutItems,
} from "./parts.ts";
import type { Random } from "./random.ts";
import { randomText } from "./scalars.ts";

export interface Mutation {
  random: Random;
  maker: ValueMaker;
  size: number;
}

/** Changes one part of `value`. */
export function mutate(value: Expr, mutation: Mutation): Expr {
  const parts = allParts(value);
  const position = mutation.random.below(parts.length);
  return replacePart(value, position, changed(parts[position] ?? value, mutation));
}

function changed(part: Expr, mutation: Mutation): Expr {
  const { random, maker, size } = mutation;
  if (random.chance(0.6)) {
    if (part.kind === "int")
      return build.int(random.pick([part.value + 1n, part.value - 1n, -part.value, part.value * 2n]));
    const length = lengthOf(part);
    if (length !== undefined) return resized(part, Math.max(0, length + random.pick([1, 1, -1])), mutation);
  }
  return maker.make(part.type, size) ?? part;
}

/** A collection or a string with items taken out, or new ones put in, at one place. */
export function resized(value: Expr, length: number, { random, maker, size }: Mutation): Expr {
  const present = lengthOf(value) ?? length;
  const at = random.between(0, Math.min(present, length));
  if (length <= present) return withoutItems(value, at, at + present - length);
  if (value.kind === "string") {
    return build.string([...value.value].toSpliced(at, 0, randomText(random, size, length - present)).join(""));
  }
  const added = Array.from({ length: length - present });
  const { type } = value;
  if (value.kind === "map" && type.kind === "map") {
    const entries = added.flatMap(() => {
      const [key, item] = [maker.make(type.key, size), maker.make(type.value, size)];
      return key && item ? [{ key, value: item }] : [];
    });
    return { ...value, entries: [...value.entries, ...entries] };
  }
  if ((value.kind !== "list" && value.kind !== "set") || !("item" in type)) return value;
  return { ...value, items: value.items.toSpliced(at, 0, ...added.flatMap(() => maker.make(type.item, size) ?? [])) };
}

/** Sorts every list in `value`. */
export function withSortedLists(value: Expr): Expr {
  const sorted = (part: Expr) => (part.kind === "list" ? { ...part, items: part.items.toSorted(compareValues) } : part);
  return sorted(rewriteParts(value, sorted));
}

/**
 * Renumbers the Ints so that they rise strictly from left to right. That orders bounds and intervals, and makes a
 * search tree of any tree, wherever its nodes keep their key: a node's first subtree is read before its other fields.
 */
export function withRisingInts(value: Expr, random: Random): Expr {
  let last = BigInt(random.between(-3, 1));
  const visit = (part: Expr): Expr => {
    if (part.kind === "int") {
      last += BigInt(random.between(1, 3));
      return build.int(last);
    }
    const isSubtree = (inner: Expr) =>
      [inner.type, "inner" in inner.type && inner.type.inner].some(
        (type) => type && typeKey(type) === typeKey(part.type),
      );
    const first = partsOf(part).findIndex(isSubtree);
    const subtree = partsOf(part)[first];
    const early = subtree && visit(subtree);
    return mapParts(part, (inner, at) => (early && at === first ? early : visit(inner)));
  };
  return visit(value);
}
