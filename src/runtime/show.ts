// Values as their literals.
import { formatInstant } from "./instants.ts";
import { divide, intToText, remainder } from "./integers.ts";
import { itemAt } from "./lists.ts";
import { sortedKeys } from "./order.ts";
import { isQueue } from "./queues.ts";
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

export function floatToText(x: number): string {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? "nan" : x > 0 ? "inf" : "-inf";
  const text = String(x);
  return /[.e]/.test(text) ? text.replace("e+", "e") : `${text}.0`;
}

const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
  ["second", 1_000],
] as const;

/** In the largest unit that it is a whole number of. */
function durationToText(ms: Int): string {
  const unit = ms === 0 ? undefined : UNITS.find(([, size]) => remainder(ms, size) === 0);
  if (!unit) return `${intToText(ms)}.ms`;
  const count = divide(ms, unit[1]);
  return `${intToText(count)}.${unit[0]}${count === 1 || count === -1 ? "" : "s"}`;
}

const NAMED_ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  '"': '\\"',
  "\\": "\\\\",
  $: "\\$",
};

const escapeChar = (char: string): string =>
  NAMED_ESCAPES[char] ?? `\\u{${char.charCodeAt(0).toString(16).toUpperCase()}}`;

export const quote = (text: string): string => `"${text.replace(/["\\\p{Cc}]|\$(?=\{)/gu, escapeChar)}"`;

function writeLiteral(out: Writer, value: Value, type: Descriptor): void {
  const group = (open: string, count: number, close: string, writeItem: (index: number) => void) => {
    out.write(open);
    out.each(count, ", ", "…", writeItem);
    out.write(close);
  };
  switch (type.kind) {
    case "optional":
      if (value === undefined) out.write("none");
      else group("some(", 1, ")", () => writeLiteral(out, unwrap(value), type.inner));
      return;
    case "list":
      group("[", (value as List).length, "]", (index) => writeLiteral(out, itemAt(value as List, index), type.item));
      return;
    case "set": {
      const items = sortedKeys(value as Table);
      group("[", items.length, "].to_set()", (index) => writeLiteral(out, items[index], type.item));
      return;
    }
    case "map": {
      const keys = sortedKeys(value as Table);
      group("{", keys.length, "}", (index) => {
        writeLiteral(out, keys[index], type.key);
        out.write(": ");
        writeLiteral(out, valueAt(value as Table, keys[index]), type.value);
      });
      return;
    }
    case "tuple":
      group("(", type.items.length, ")", (index) =>
        writeLiteral(out, (value as Tuple)[index], type.items[index] as Descriptor),
      );
      return;
    case "data": {
      const { kind, name, fields, fieldTypes, isBox } = (value as Data).$;
      const [values, types] = [fieldValues(value as Data), fieldTypes(type.args)];
      const [open, close] =
        kind === "variant" ? [`${name}(`, ")"] : kind === "struct" ? [`${name} { `, " }"] : ["{", "}"];
      if (isBox) writeLiteral(out, values[0], types[0] as Descriptor);
      else if (isQueue((value as Data).$)) {
        writeLiteral(out, values[0], types[0] as Descriptor);
        out.write(`.to_${name.toLowerCase()}()`);
      } else if (fields.length === 0 && kind !== "record") out.write(name);
      else {
        group(open, fields.length, close, (index) => {
          if (kind !== "variant") out.write(`${fields[index]}: `);
          writeLiteral(out, values[index], types[index] as Descriptor);
        });
      }
      return;
    }
    case "string":
      out.write(quote(out.shorten(value as string)));
      return;
    case "int":
      out.write(out.digits(value as Int));
      return;
    default:
      out.write(plainText(value, type.kind));
  }
}

function plainText(value: Value, kind: Descriptor["kind"]): string {
  if (kind === "float") return floatToText(value as number);
  if (kind === "duration") return durationToText(value as Int);
  if (kind === "datetime") return formatInstant(value as Int);
  if (kind === "opaque") return typeof value === "function" ? "<function>" : "<task>";
  return kind === "unit" ? "()" : String(value);
}

/** With a `limit`, about that many characters, and `…` where something is left out. */
export function literalOf(value: Value, type: Descriptor, limit?: number): string {
  const out = new Writer(limit);
  writeLiteral(out, value, type);
  return out.text;
}

/** The library's `to_string`. */
export function textOf(value: Value, type: Descriptor): string {
  if (type.kind === "string") return value as string;
  const boxed = type.kind === "data" && (value as Data).$.isBox && (value as Data)._0;
  if (typeof boxed === "string") return boxed;
  return type.kind === "int" ? intToText(value as Int) : literalOf(value, type);
}
