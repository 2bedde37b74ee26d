// Where a run starts when a person gives it as words: `total 1,2,3`.
import { runRefusals } from "../../diagnostics/wording/run.ts";
import { Descriptors } from "../../interpret/descriptors.ts";
import { argumentsByName } from "../../runtime/command/arguments.ts";
import { wordsToJson } from "../../runtime/command/words.ts";
import { JsonError } from "../../runtime/json-parse.ts";
import { fromJson } from "../../runtime/json-read.ts";
import * as build from "../../tree/build.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import { instantiate } from "../../tree/instantiate.ts";
import { ENTRY, type FunctionDefinition, type Program, sourceOf } from "../../tree/program.ts";
import { bindTypes, FLOAT, INT, STRING, type Type } from "../../tree/types.ts";
import { Refusal } from "../refusal.ts";
import type { Snapshot } from "../snapshot.ts";
import { type Entry, functionNamed, functionsOf } from "./entry.ts";

/** As parameters, or from `Env.args`. */
export const takesWords = ({ params, effects }: FunctionDefinition): boolean =>
  params.length > 0 || effects.includes("Env");

function parametersOf(program: Program, { params, defaults }: FunctionDefinition) {
  const descriptors = new Descriptors(program, () => ({}));
  return params.map(({ name, type }) => ({
    name,
    type: descriptors.of(type),
    hasDefault: defaults.some((preset) => preset.name === name),
  }));
}

/** A function that isn't generic, and only calls the one that is. */
function instanceOf(generic: FunctionDefinition, typeArgs: Type[]): FunctionDefinition {
  const bare = { ...generic, id: ENTRY, typeParams: [], requires: [], ensures: [], examples: [], decreases: [] };
  const instance = instantiate({ ...bare, body: undefined }, bindTypes(generic.typeParams, typeArgs));
  const { params, result, errors, effects } = instance;
  const call = build.call(generic.id, params.map(build.local), result.type, typeArgs);
  return { ...instance, body: { ...call, errors, effects } };
}

function fits(program: Program, definition: FunctionDefinition, words: string[]): boolean {
  const params = parametersOf(program, definition);
  try {
    const given = argumentsByName(params, wordsToJson(words, params));
    for (const { name, type } of params) if (given.has(name)) fromJson(given.get(name) ?? null, type, name);
    return true;
  } catch (error) {
    if (error instanceof JsonError) return false;
    throw error;
  }
}

/** Each type parameter is an Int, or else a Float, if the words fit that. Any word can be a String. */
function instanceFor(program: Program, generic: FunctionDefinition, words: string[]): FunctionDefinition {
  let typeArgs = generic.typeParams.map(() => STRING);
  const isFit = (args: Type[]) => fits(program, instanceOf(generic, args), words);
  // JSON's numbers aren't Strings.
  if (!isFit(typeArgs)) typeArgs = typeArgs.map(() => FLOAT);
  for (const at of typeArgs.keys())
    typeArgs = [INT, FLOAT].map((type) => typeArgs.with(at, type)).find(isFit) ?? typeArgs;
  return instanceOf(generic, typeArgs);
}

/** The first word names a function, or else it is an argument of `main`. */
export function commandEntry(snapshot: Snapshot, given: string[]): Entry {
  const own = functionsOf(snapshot.targets);
  const [first] = given;
  const isFunction =
    own.some(({ name }) => name === first) || functionsOf(snapshot.modules.values()).some(({ id }) => id === first);
  const main = own.find(({ name }) => name === "main");
  const isForMain = first === undefined || (!isFunction && main !== undefined && takesWords(main));
  const [name = "", ...words] = isForMain ? ["main", ...given] : given;
  const named = functionNamed(snapshot, name, true);
  const definition = named.typeParams.length > 0 ? instanceFor(snapshot.program, named, words) : named;
  const program = reachableFrom(new Map(snapshot.program).set(definition.id, definition), [definition.id]);
  try {
    const args = wordsToJson(words, parametersOf(program, definition), takesWords(definition));
    const text = `${name}(${definition.params.map((param) => param.name).join(", ")})`;
    return { definition, text, start: { callee: definition.id, args }, program, errors: [], words };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw new Refusal(runRefusals.badWords(error.message, sourceOf(definition, definition.signature)));
  }
}
