// A call from outside, as `run` and a built executable both make it.
import { nearest } from "../../diagnostics/nearest.ts";
import { JsonError, type JsonTree, parseJson } from "../json-parse.ts";

function byName(names: string[], json: JsonTree): Map<string, JsonTree> {
  if (Array.isArray(json)) {
    if (json.length > names.length) throw new JsonError(`${json.length} arguments for ${names.length} parameters`);
    return new Map(json.map((value, position) => [names[position] as string, value]));
  }
  if (!(json instanceof Map)) throw new JsonError("expected an array, or an object by parameter name");
  const stray = [...json.keys()].find((name) => !names.includes(name));
  if (stray === undefined) return json;
  const meant = nearest(stray, names);
  throw new JsonError(`there is no parameter \`${stray}\`${meant ? ` (did you mean \`${meant}\`?)` : ""}`);
}

/** Of an array, or an object by parameter name. Throws a `JsonError` unless all that have no default are there. */
export function argumentsByName(params: { name: string; hasDefault: boolean }[], text: string): Map<string, JsonTree> {
  const given = byName(
    params.map(({ name }) => name),
    parseJson(text),
  );
  const missing = params.find(({ name, hasDefault }) => !hasDefault && !given.has(name));
  if (missing) throw new JsonError(`the argument \`${missing.name}\` is missing`);
  return given;
}

/** Of what `main` returned. The system keeps only a byte, and 256 mustn't look like success. */
export const exitCodeOf = (result: unknown): number =>
  typeof result === "number" && result >= 0 && result <= 255 ? result : 255;
