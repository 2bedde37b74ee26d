// Values as compact JSON text. Text, because a JavaScript object would put keys such as "10" out of order.
import { formatInstant } from "./instants.ts";
import { JSON_VALUE } from "./json-parse.ts";
import { itemAt } from "./lists.ts";
import { sortedKeys } from "./order.ts";
import { isQueue } from "./queues.ts";
import { floatToText } from "./show.ts";
import { valueAt } from "./tables.ts";
import {
  type Data,
  type Descriptor,
  fieldValues,
  type Int,
  type List,
  type Table,
  type Tuple,
  unwrap,
  type Value,
} from "./values.ts";
import { Writer } from "./writer.ts";

function writeArray(out: Writer, count: number, writeItem: (index: number) => void, isFixed = false): void {
  out.write("[");
  out.each(count, ",", "", writeItem, isFixed);
  out.write("]");
}

function writeObject(out: Writer, names: readonly Value[], writeMember: (index: number) => void, isFixed = true): void {
  const writeEntry = (index: number) => {
    out.write(`${JSON.stringify(out.shorten(names[index] as string))}:`);
    writeMember(index);
  };
  out.write("{");
  out.each(names.length, ",", "", writeEntry, isFixed);
  out.write("}");
}

function writeTuple(out: Writer, items: Tuple, types: Descriptor[]): void {
  writeArray(out, items.length, (index) => writeJson(out, items[index], types[index] as Descriptor), true);
}

/** For a type that is written as all that it holds. A `JsonValue`'s number is written so that it is read the same. */
function writeContent(out: Writer, value: Value, type: Descriptor | undefined): void {
  if (!type) out.write("null");
  else if (type.kind === "float" && Number.isFinite(value)) out.write(floatToText(value as number));
  else if (type.kind === "int" && out.isWhole) out.write(out.digits(value as Int));
  else writeJson(out, value, type);
}

function writeJson(out: Writer, value: Value, type: Descriptor): void {
  switch (type.kind) {
    case "optional":
      if (value === undefined) out.write("null");
      else if (type.inner.kind !== "optional") writeJson(out, value, type.inner);
      else writeObject(out, ["some"], () => writeJson(out, unwrap(value), type.inner));
      return;
    case "list":
      writeArray(out, (value as List).length, (index) => writeJson(out, itemAt(value as List, index), type.item));
      return;
    case "set": {
      const items = sortedKeys(value as Table);
      writeArray(out, items.length, (index) => writeJson(out, items[index], type.item));
      return;
    }
    case "map": {
      const keys = sortedKeys(value as Table);
      const at = (index: number) => valueAt(value as Table, keys[index]);
      if (type.key.kind === "string") writeObject(out, keys, (index) => writeJson(out, at(index), type.value), false);
      else writeArray(out, keys.length, (index) => writeTuple(out, [keys[index], at(index)], [type.key, type.value]));
      return;
    }
    case "tuple":
      writeTuple(out, value as Tuple, type.items);
      return;
    case "data": {
      const { id, kind, name, fields, fieldTypes, isBox } = (value as Data).$;
      const [values, types] = [fieldValues(value as Data), fieldTypes(type.args)];
      if (isBox) writeJson(out, values[0], types[0] as Descriptor);
      else if (id === JSON_VALUE || isQueue((value as Data).$)) writeContent(out, values[0], types[0]);
      else if (kind !== "variant")
        writeObject(out, fields, (index) => writeJson(out, values[index], types[index] as Descriptor));
      else if (fields.length === 0) out.write(JSON.stringify(name));
      else writeObject(out, [name], () => writeTuple(out, values, types));
      return;
    }
    default:
      out.write(JSON.stringify(plainJson(out, value, type.kind)));
  }
}

function plainJson(out: Writer, value: Value, kind: Descriptor["kind"]): Value {
  if (kind === "datetime") return formatInstant(value as Int);
  if (kind === "opaque") return typeof value === "function" ? "<function>" : "<task>";
  if (typeof value === "string") return out.shorten(value);
  if (typeof value === "bigint") return out.digits(value);
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** How many huge parts of one value each get their share. */
const SHARES = 4;

/** With a `share`, still valid JSON, in which no string or collection goes on past that many characters. */
export function jsonOf(
  value: Value,
  type: Descriptor,
  share = Number.POSITIVE_INFINITY,
): { text: string; omitted: number } {
  const out = new Writer(SHARES * share, share);
  writeJson(out, value, type);
  return { text: out.text, omitted: out.omitted };
}
