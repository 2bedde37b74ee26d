// A JavaScript Map already compares numbers (with one NaN and one zero), bigints and strings as Mortise does, so those
// are their own hash. A key with parts is written out as a string that no other value of its type shares. All the keys
// of a table have one type, so such a string never meets a String key.
import { work } from "./budget.ts";
import { blocksOf } from "./integers.ts";
import { itemsOf } from "./lists.ts";
import { type Data, fieldValues, List, Nested, Table, type Value } from "./values.ts";

export function hashOf(key: Value): Value {
  if (typeof key === "object") return key === null || key instanceof Nested ? key : spell(key);
  if (typeof key === "string" && key.length > 64) work(key.length >> 6);
  else if (typeof key === "bigint") work(blocksOf(key));
  return key;
}

function spell(value: Value): string {
  if (typeof value === "string") {
    work(value.length >> 4);
    return `${value.length}"${value}`;
  }
  if (typeof value === "bigint") {
    work(4 * blocksOf(value));
    return `x${value.toString(16)}`;
  }
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Nested) return `?${value.depth}`;
  if (Array.isArray(value)) return spellAll(value);
  if (value instanceof List) return spellAll(itemsOf(value));
  if (value instanceof Table) return spellAll([...value.values].map(spellAll).sort());
  const shape = (value as Data).$;
  return (shape.kind === "variant" ? shape.tag : shape.id) + spellAll(fieldValues(value as Data));
}

function spellAll(values: readonly Value[]): string {
  work(values.length + 1);
  let text = "(";
  for (const value of values) text += `${spell(value)},`;
  return `${text})`;
}
