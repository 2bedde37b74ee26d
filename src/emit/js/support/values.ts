// Describing values, and changing their parts.
import type { Site } from "../../../diagnostics/diagnostic.ts";
import { ownList, writableItems } from "../../../runtime/lists.ts";
import { compare } from "../../../runtime/order.ts";
import { store } from "../../../runtime/tables.ts";
import {
  type Descriptor,
  type Int,
  keep,
  type Layout,
  type List,
  type Shape,
  shapeOf,
  type Table,
  type Tuple,
  type Value,
} from "../../../runtime/values.ts";
import { offset, valueFor } from "./checks.ts";

export const INT: Descriptor = { kind: "int" };
export const FLOAT: Descriptor = { kind: "float" };
export const BOOL: Descriptor = { kind: "bool" };
export const UNIT: Descriptor = { kind: "unit" };
export const STRING: Descriptor = { kind: "string" };
export const DURATION: Descriptor = { kind: "duration" };
export const DATETIME: Descriptor = { kind: "datetime" };
export const OPAQUE: Descriptor = { kind: "opaque" };

type FieldTypes = Layout["fieldTypes"];

export function structShape(
  id: string,
  name: string,
  fields: string[],
  fieldTypes: FieldTypes,
  onInput?: Pick<Layout, "defaultOf" | "brokenInvariant">,
): Shape {
  return shapeOf({ kind: "struct", id, name, tag: 0, fields, fieldTypes, ...onInput });
}

export function variantShape(id: string, name: string, tag: number, count: number, fieldTypes: FieldTypes): Shape {
  const fields = Array.from({ length: count }, (_, position) => `_${position}`);
  return shapeOf({ kind: "variant", id, name, tag, fields, fieldTypes });
}

export const recordShape = (fields: string[]): Shape =>
  shapeOf({ kind: "record", id: "", name: "", tag: 0, fields, fieldTypes: (args) => args });

/** A constant, computed when it is first needed. */
export function once(compute: (at?: Site) => Value): (at?: Site) => Value {
  let value: Value;
  let isKnown = false;
  return (at) => {
    if (!isKnown) value = keep(compute(at));
    isKnown = true;
    return value;
  };
}

/** For `<` and its kin on a type parameter. Floats have no order with NaN, so that gives NaN. */
export const ordering = (a: Value, b: Value, type: Descriptor): number =>
  type.kind === "float" && (Number.isNaN(a) || Number.isNaN(b)) ? Number.NaN : compare(a, b);

export const minInt = (a: Int, b: Int): Int => (b < a ? b : a);
export const maxInt = (a: Int, b: Int): Int => (b > a ? b : a);

function madeWritable(list: List): List {
  const owned = ownList(list);
  writableItems(owned);
  return owned;
}

/** The list, or a copy, whose items may be overwritten. */
export const writable = (list: List): List => (list.exclusive ? list : madeWritable(list));

export const ownTuple = (tuple: Tuple): Tuple => tuple.slice();

/** Has `own` make an item of a writable list changeable, and gives it. */
export function ownItem(list: List, index: Int, own: (item: Value) => Value, at?: Site): Value {
  const position = offset(list, index, at);
  const old = list.items[position];
  const owned = own(old);
  if (owned !== old) {
    list.items[position] = owned;
    list.ownsParts = true;
  }
  return owned;
}

/** As `ownItem`, for an owned map. */
export function ownValue(map: Table, key: Value, own: (value: Value) => Value, keyType: Descriptor, at?: Site): Value {
  const old = valueFor(map, key, keyType, at);
  const owned = own(old);
  if (owned !== old) {
    store(map, key, owned);
    map.ownsParts = true;
  }
  return owned;
}
