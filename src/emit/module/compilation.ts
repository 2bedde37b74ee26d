// A program on its way to JavaScript: the emitter, and the few functions that only a caller from outside needs.
import { RUNTIME_NAMES } from "../../generated/runtime.ts";
import { type Definition, type FunctionDefinition, functionOf, type Program } from "../../tree/program.ts";
import { type Id, isLibraryId } from "../../tree/types.ts";
import { type BuiltEmitter, builtEmitter } from "../js/index.ts";
import { commentLines } from "./comments.ts";
import { docComment } from "./spelling.ts";
import type { Surface } from "./surface.ts";

const WAITING = ["@Clock.sleep", "@Clock.wait_until"];

export const defaultId = ({ id }: FunctionDefinition, param: string): Id => `${id}$default_${param}`;

/** The definition whose text a site points into. */
export const originalId = (id: Id): Id => id.replace(/\$default_[^.]*$/, "");

/** The file that does an operation in the real world, where there is one. */
export function worldFileOf(operation: Id): string | undefined {
  const file = `runtime/world/${operation.slice(1, operation.indexOf("."))}.ts`;
  return isLibraryId(operation) && RUNTIME_NAMES.has(`${file}#operations`) ? file : undefined;
}

/** A call in the program has its defaults filled in. For a call from outside, each is a function. */
const defaultsOf = (definition: FunctionDefinition): FunctionDefinition[] =>
  definition.defaults.map(({ name, value }) => ({
    ...definition,
    id: defaultId(definition, name),
    name: `${definition.name}_${name}`,
    params: [],
    defaults: [],
    result: { ...definition.result, type: value.type },
    requires: [],
    ensures: [],
    decreases: [],
    errors: [],
    effects: [],
    body: value,
  }));

export function emitterFor({ program, exports, proved, asynchronous }: Surface): BuiltEmitter {
  const helpers = exports.flatMap((each) => (each.kind === "function" ? defaultsOf(each) : []));
  const whole: Program = new Map([...program, ...helpers.map((helper) => [helper.id, helper] as const)]);
  const commentOf = (definition: Definition) =>
    program.has(definition.id) && !isLibraryId(definition.id)
      ? docComment(commentLines(definition, proved.has(definition.id))).trimEnd() || undefined
      : undefined;
  // Of the real world only the clock is waited for. What it can't answer, such as Http, is slow by nature.
  const mayWait = (id: Id) =>
    functionOf(program, id).effects.some((effect) => asynchronous.includes(effect)) ||
    (isLibraryId(id) && (worldFileOf(id) === undefined || WAITING.includes(id)));
  return builtEmitter(whole, { proved, commentOf, mayWait });
}
