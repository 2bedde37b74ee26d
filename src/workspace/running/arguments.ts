// A call of a function whose arguments are given as JSON: an array, or an object by parameter name.
import { nearest } from "../../diagnostics/nearest.ts";
import type { Input } from "../../interpret/interpreter.ts";
import { JsonError, type JsonTree, parseJson } from "../../runtime/json-parse.ts";
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import type { FunctionDefinition } from "../../tree/program.ts";

function byName({ params }: FunctionDefinition, json: JsonTree): Map<string, JsonTree> {
  const names = params.map(({ name }) => name);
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

/** Throws a `JsonError`. The arguments' types and invariants are checked when the run starts. */
export function callWithJson(callee: FunctionDefinition, text: string): { expression: Expr; inputs: Input[] } {
  const given = byName(callee, parseJson(text));
  const inputs: Input[] = [];
  const args = callee.params.map((local) => {
    const json = given.get(local.name);
    if (json !== undefined) {
      inputs.push({ local, json });
      return build.local(local);
    }
    const preset = callee.defaults.find(({ name }) => name === local.name);
    if (!preset) throw new JsonError(`the argument \`${local.name}\` is missing`);
    return preset.value;
  });
  const { errors, effects } = callee;
  return { expression: { ...build.call(callee.id, args, callee.result.type), errors, effects }, inputs };
}
