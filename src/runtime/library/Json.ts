import { libraryError } from "../errors.ts";
import { JsonError, parseJson } from "../json-parse.ts";
import { fromJson } from "../json-read.ts";
import { jsonOf } from "../json-write.ts";
import type { Descriptor, Value } from "../values.ts";

/** Values are built by recursion, and a built program has only the ordinary stack. */
const DEEPEST = 512;

export const encode = (value: Value, type: Descriptor): string => jsonOf(value, type).text;

export function decode(text: string, type: Descriptor): Value {
  try {
    return fromJson(parseJson(text, DEEPEST), type, "$");
  } catch (error) {
    throw error instanceof JsonError ? libraryError("ParseError", error.message) : error;
  }
}
