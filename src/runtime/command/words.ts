// A command line's words as a function's arguments. A word means what its parameter's type makes of it, so `12` is an
// Int here and a String there. Each is only respelt as JSON: `fromJson` then checks it, and says what doesn't fit.
import { JsonError } from "../json-parse.ts";
import type { Descriptor, Shape } from "../values.ts";

export interface Parameter {
  name: string;
  type: Descriptor;
  hasDefault: boolean;
}

/** Here and not with the other wording, because a built program says it too. */
export const badWords = (problem: string, signature: string): string =>
  `The arguments don't fit: ${problem}. Give one word for each parameter of \`${signature}\`, such as -3, text, 1,2,3 or JSON.`;

const quoted = JSON.stringify;
const array = (items: string[]) => `[${items.join(",")}]`;
const object = (members: [string, string][]) => `{${members.map(([key, json]) => `${quoted(key)}:${json}`).join(",")}}`;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const isJsonWithParts = (word: string): boolean => /^\s*[[{]/.test(word) && isJson(word);

const PIECE = /"(?:[^"\\]|\\.)*"|./gsu;

/** At the commas outside quotes and brackets. Brackets that don't pair up are ordinary text. */
function splitAtCommas(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(PIECE)) {
    if ("([{".includes(piece)) depth++;
    else if (")]}".includes(piece) && --depth < 0) break;
    if (piece === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += piece;
  }
  return (depth === 0 ? parts : text.split(",")).map((part) => part.trim());
}

/** Of `a,b`, `[a,b]`, `(a,b)` or `{a,b}`. */
function itemsIn(word: string): string[] {
  const parts = splitAtCommas(word);
  const [only = ""] = parts;
  if (parts.length > 1) return parts;
  const inner = /^(?:\[.*\]|\(.*\)|\{.*\})$/s.test(only) ? only.slice(1, -1).trim() : only;
  return inner === "" ? [] : splitAtCommas(inner);
}

/** Of `a=1,b=2` or `a:1,b:2`. Undefined where an item is no pair. */
function pairsIn(word: string): [string, string][] | undefined {
  const pairs = itemsIn(word).map(
    (item) =>
      /^("(?:[^"\\]|\\.)*")\s*[=:](.*)$/s.exec(item) ?? /^(.*?)=(.*)$/s.exec(item) ?? /^(.*?):(.*)$/s.exec(item),
  );
  if (pairs.includes(null)) return undefined;
  return pairs.map((pair) => [pair?.[1]?.trim() ?? "", pair?.[2]?.trim() ?? ""]);
}

const unquoted = (part: string): string => (part.startsWith('"') && isJson(part) ? JSON.parse(part) : part);

/** Within a word, a String may be quoted. A part too many is kept, for the count to be found wrong. */
function partToJson(part: string, type: Descriptor | undefined): string {
  const isText = !type || type.kind === "string" || (type.kind === "optional" && type.inner.kind === "string");
  return isText && unquoted(part) !== part ? part : type ? wordToJson(part, type) : quoted(part);
}

function numberToJson(word: string): string {
  const plain = word.trim().replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
  const hex = /^([+-]?)(0x[\da-f]+)$/i.exec(plain);
  if (hex) return `${hex[1] === "-" ? "-" : ""}${BigInt(hex[2] as string)}`;
  const [, sign, whole, fraction, exponent = ""] = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(plain) ?? [];
  if (sign === undefined) return quoted(unquoted(word));
  return `${sign === "-" ? "-" : ""}${whole?.replace(/^0+/, "") || "0"}${fraction ? `.${fraction}` : ""}${exponent}`;
}

function floatToJson(word: string): string {
  if (/^nan$/i.test(word)) return quoted("NaN");
  if (/^[+-]?inf(inity)?$/i.test(word)) return quoted(word.startsWith("-") ? "-Infinity" : "Infinity");
  return numberToJson(word);
}

const UNITS: [RegExp, bigint][] = [
  [/^ms$/, 1n],
  [/^(s|seconds?)$/, 1_000n],
  [/^(m|min|minutes?)$/, 60_000n],
  [/^(h|hours?)$/, 3_600_000n],
  [/^(d|days?)$/, 86_400_000n],
  [/^weeks?$/, 604_800_000n],
];

function durationToJson(word: string): string {
  const [, count = "0", unit = ""] = /^(-?\d+)\.?([a-z]+)$/.exec(word) ?? [];
  const ms = UNITS.find(([spelling]) => spelling.test(unit))?.[1];
  return ms === undefined ? numberToJson(word) : String(BigInt(count) * ms);
}

function variantToJson(word: string, shapes: Shape[], args: Descriptor[]): string {
  const [, name, fields] = /^(?:[^.(]+\.)?([^.(]+)(\(.*\))?$/s.exec(unquoted(word)) ?? [];
  const shape = shapes.find((each) => each.name === name);
  if (!shape || fields === undefined) return quoted(shape?.name ?? word);
  const types = shape.fieldTypes(args);
  return object([[shape.name, array(itemsIn(fields).map((part, at) => partToJson(part, types[at])))]]);
}

function structToJson(word: string, shape: Shape, args: Descriptor[]): string {
  const types = shape.fieldTypes(args);
  const pairs = pairsIn(word.replace(/^\p{Lu}[\p{L}\p{N}_]*\s*(?=\{)/u, ""));
  const members = pairs?.map(([key, part]) => ({ at: shape.fields.indexOf(unquoted(key)), key: unquoted(key), part }));
  if (!members || members.some(({ at }) => at < 0)) return quoted(word);
  return object(members.map(({ at, key, part }) => [key, partToJson(part, types[at])]));
}

function mapToJson(word: string, key: Descriptor, value: Descriptor): string {
  const pairs = pairsIn(word);
  if (!pairs) return quoted(word);
  return key.kind === "string"
    ? object(pairs.map(([name, part]) => [unquoted(name), partToJson(part, value)]))
    : array(pairs.map(([name, part]) => array([partToJson(unquoted(name), key), partToJson(part, value)])));
}

export function wordToJson(word: string, type: Descriptor): string {
  if (type.kind === "string") return quoted(word);
  if (type.kind === "optional") {
    if (word === "none" || word === "null") return "null";
    if (type.inner.kind === "optional" && isJsonWithParts(word)) return word;
    const inner = wordToJson(word, type.inner);
    return type.inner.kind === "optional" ? object([["some", inner]]) : inner;
  }
  const isKeyedByText = type.kind !== "map" || type.key.kind === "string" || word.trimStart().startsWith("[");
  if (isKeyedByText && isJsonWithParts(word)) return word;
  switch (type.kind) {
    case "int":
      return numberToJson(word);
    case "float":
      return floatToJson(word);
    case "duration":
      return durationToJson(word);
    case "bool":
      return word === "true" || word === "false" ? word : quoted(word);
    case "unit":
      return word === "()" || word === "null" ? "null" : quoted(word);
    case "list":
    case "set":
      return array(itemsIn(word).map((part) => partToJson(part, type.item)));
    case "tuple":
      return array(itemsIn(word).map((part, at) => partToJson(part, type.items[at])));
    case "map":
      return mapToJson(word, type.key, type.value);
    case "data": {
      const [first] = type.shapes;
      return first && first.kind !== "variant"
        ? structToJson(word, first, type.args)
        : variantToJson(word, type.shapes, type.args);
    }
    default:
      return quoted(unquoted(word));
  }
}

const SCALARS = ["int", "float", "bool", "duration", "datetime"];

/** One word of JSON that can't be meant for the first parameter alone is all the arguments, as `--args` would be. */
function isAllArguments([word = "", ...more]: string[], params: Parameter[]): boolean {
  const [first, second] = params;
  const isTooFew = second !== undefined && !second.hasDefault && second.type.kind !== "optional";
  return more.length === 0 && isJsonWithParts(word) && (!first || isTooFew || SCALARS.includes(first.type.kind));
}

/**
 * As JSON text: an array, or an object by parameter name. Throws a `JsonError` where there are too many, unless the
 * function has no parameters and `readsWords` with `Env.args`.
 */
export function wordsToJson(words: string[], params: Parameter[], readsWords = false): string {
  if (params.length === 0 && readsWords) return "[]";
  if (isAllArguments(words, params)) return words[0] as string;
  const members = params.flatMap(({ name, type, hasDefault }, at): [string, string][] => {
    const word = words[at];
    if (at === params.length - 1 && (type.kind === "list" || type.kind === "set")) {
      const isVerbatim = /^arg[sv]$/.test(name) && type.item.kind === "string";
      if (isVerbatim ? word !== undefined || !hasDefault : words.length > params.length) {
        return [[name, array(words.slice(at).map((item) => wordToJson(item, type.item)))]];
      }
    }
    if (word !== undefined) return [[name, wordToJson(word, type)]];
    return type.kind === "optional" && !hasDefault ? [[name, "null"]] : [];
  });
  const last = params.at(-1)?.type.kind;
  if (words.length > params.length && last !== "list" && last !== "set") {
    throw new JsonError(`${quoted(words[params.length])} is one argument too many`);
  }
  return object(members);
}
