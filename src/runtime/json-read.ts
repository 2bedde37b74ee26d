// Values from JSON, checked against their type and its invariants. An error names the path to what is wrong.
import { parseInstant } from "./instants.ts";
import { intFromText } from "./integers.ts";
import { JSON_VALUE, JsonError, JsonNumber, type JsonTree } from "./json-parse.ts";
import { adopt } from "./lists.ts";
import { sortValues } from "./order.ts";
import { HEAP, isQueue } from "./queues.ts";
import { mapOf, setOf } from "./tables.ts";
import { admit, brief, isWellFormed } from "./text.ts";
import { type Descriptor, dataOf, type Int, type Shape, some, type Tuple, type Value } from "./values.ts";

function describe(json: JsonTree): string {
  if (json instanceof JsonNumber) return brief(json.text);
  if (Array.isArray(json)) return `an array of ${json.length}`;
  if (json instanceof Map) return `an object with the keys [${brief([...json.keys()].join(", "))}]`;
  return JSON.stringify(typeof json === "string" ? brief(json) : json);
}

function mismatch(path: string, expected: string, json: JsonTree): never {
  throw new JsonError(`${path}: expected ${expected}, found ${describe(json)}`);
}

/** Keeps `1e999999999` from asking for a billion digits. */
const LARGEST_EXPONENT = 10_000;

/** Exact, so `1.0` and `1e3` are whole and `1.0000000000000000001` isn't. */
function wholeNumber(json: JsonTree): Int | undefined {
  if (typeof json === "string") return /^-?\d+$/.test(json) ? intFromText(json) : undefined;
  if (!(json instanceof JsonNumber)) return undefined;
  const [, sign = "", whole = "", fraction = "", exponent = "0"] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(json.text) ?? [];
  if (Number(exponent) > LARGEST_EXPONENT) return undefined;
  const point = Math.max(0, whole.length + Number(exponent));
  const digits = (whole + fraction).padEnd(point, "0");
  return /[1-9]/.test(digits.slice(point)) ? undefined : intFromText(`${sign}0${digits.slice(0, point)}`);
}

function readString(json: JsonTree, path: string): string {
  if (typeof json !== "string") return mismatch(path, "a String", json);
  return isWellFormed(json) ? admit(json) : mismatch(path, "a String without a lone surrogate", json);
}

function readItems(json: JsonTree, type: Descriptor, path: string): Value[] {
  if (!Array.isArray(json)) return mismatch(path, "an array", json);
  return json.map((item, index) => fromJson(item, type, `${path}[${index}]`));
}

function readTuple(json: JsonTree, types: Descriptor[], path: string): Tuple {
  if (!Array.isArray(json) || json.length !== types.length) return mismatch(path, `an array of ${types.length}`, json);
  return types.map((type, index) => fromJson(json[index] ?? null, type, `${path}[${index}]`));
}

function readVariant(json: JsonTree, shapes: Shape[], args: Descriptor[], path: string): Value {
  const [name, fields] = json instanceof Map && json.size === 1 ? ([...json][0] ?? []) : [json, []];
  const shape = shapes.find((shape) => shape.name === name);
  if (shape && (json instanceof Map || shape.fields.length === 0)) {
    return dataOf(shape, readTuple(fields ?? null, shape.fieldTypes(args), `${path}.${shape.name}`));
  }
  const forms = shapes.map(({ name, fields }) => (fields.length === 0 ? `"${name}"` : `{"${name}": [...]}`));
  return mismatch(path, `one of ${forms.join(", ")}`, json);
}

function variantFor(json: JsonTree): string {
  if (json instanceof JsonNumber) return /[.e]/i.test(json.text) ? "Float" : "Int";
  if (typeof json !== "object") return typeof json === "string" ? "String" : "Bool";
  return json === null ? "Null" : Array.isArray(json) ? "Array" : "Object";
}

/** A `JsonValue`, whose variants these are. */
function readAny(json: JsonTree, shapes: Shape[], path: string): Value {
  const variant = variantFor(json);
  const shape = shapes.find(({ name }) => name === variant) as Shape;
  const [inner] = shape.fieldTypes([]);
  return dataOf(shape, inner ? [fromJson(json, inner, path)] : []);
}

/** Members that aren't fields are ignored. A field may be missing if it has a default or is optional. */
function readStruct(json: JsonTree, shape: Shape, args: Descriptor[], path: string): Value {
  if (!(json instanceof Map)) return mismatch(path, `an object with the keys [${shape.fields.join(", ")}]`, json);
  const values = shape.fieldTypes(args).map((type, position) => {
    const field = shape.fields[position] as string;
    const member = json.get(field);
    if (member !== undefined) return fromJson(member, type, `${path}.${field}`);
    const preset = shape.defaultOf?.(field, args);
    return preset || type.kind === "optional" ? preset?.value : mismatch(path, `the key "${field}"`, json);
  });
  const data = dataOf(shape, values);
  const broken = shape.brokenInvariant?.(data, args);
  if (broken !== undefined) throw new JsonError(`${path}: breaks ${shape.name}'s invariant ${broken}`);
  return data;
}

/** Throws a `JsonError`, in which `path` stands for the whole of `json`. */
export function fromJson(json: JsonTree, type: Descriptor, path: string): Value {
  switch (type.kind) {
    case "int":
      return wholeNumber(json) ?? mismatch(path, "an Int", json);
    case "duration":
      return wholeNumber(json) ?? mismatch(path, "a Duration in whole milliseconds", json);
    case "datetime": {
      const instant = typeof json === "string" ? parseInstant(json) : undefined;
      return instant ?? mismatch(path, 'a DateTime such as "2030-01-31T12:00:00Z"', json);
    }
    case "float":
      if (json instanceof JsonNumber) return Number(json.text);
      return json === "NaN" || json === "Infinity" || json === "-Infinity"
        ? Number(json)
        : mismatch(path, "a Float", json);
    case "bool":
      return typeof json === "boolean" ? json : mismatch(path, "true or false", json);
    case "unit":
      return json === null ? null : mismatch(path, "null", json);
    case "string":
      return readString(json, path);
    case "optional": {
      if (json === null) return undefined;
      if (type.inner.kind !== "optional") return fromJson(json, type.inner, path);
      const inner = json instanceof Map && json.size === 1 ? json.get("some") : undefined;
      if (inner === undefined) return mismatch(path, 'null or {"some": ...}', json);
      return some(fromJson(inner, type.inner, `${path}.some`));
    }
    case "list":
      return adopt(readItems(json, type.item, path));
    case "set":
      return setOf(readItems(json, type.item, path));
    case "tuple":
      return readTuple(json, type.items, path);
    case "map":
      if (type.key.kind !== "string") {
        if (!Array.isArray(json)) return mismatch(path, "an array of [key, value] pairs", json);
        return mapOf(readItems(json, { kind: "tuple", items: [type.key, type.value] }, path));
      }
      if (!(json instanceof Map)) return mismatch(path, "an object", json);
      return mapOf(
        Array.from(json, ([key, value]) => [
          readString(key, path),
          fromJson(value, type.value, `${path}[${JSON.stringify(brief(key))}]`),
        ]),
      );
    case "data": {
      const [first] = type.shapes;
      if (!first) break;
      if (first.id === JSON_VALUE) return readAny(json, type.shapes, path);
      if (isQueue(first)) {
        const items = readItems(json, type.args[0] as Descriptor, path);
        return dataOf(first, [adopt(first.id === HEAP.id ? sortValues(items) : items)]);
      }
      return first.kind === "variant"
        ? readVariant(json, type.shapes, type.args, path)
        : readStruct(json, first, type.args, path);
    }
    case "opaque":
  }
  throw new JsonError(`${path}: a function or a task can't be written as JSON`);
}
