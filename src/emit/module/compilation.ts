// A program on its way to JavaScript: the emitter, and the few functions that only a caller from outside needs.
import { RUNTIME_NAMES } from "../../generated/runtime.ts";
import * as build from "../../tree/build.ts";
import { type Definition, type FunctionDefinition, functionOf, type Program } from "../../tree/program.ts";
import { type Id, isLibraryId } from "../../tree/types.ts";
import { type BuiltEmitter, builtEmitter } from "../js/index.ts";
import { commentLines } from "./comments.ts";
import { docComment } from "./spelling.ts";
import type { Surface } from "./surface.ts";

const WAITING = ["@Clock.sleep", "@Clock.wait_until"];

export const defaultId = ({ id }: FunctionDefinition, param: string): Id => `${id}$default_${param}`;
export const ensuresId = ({ id }: FunctionDefinition): Id => `${id}$ensures`;

/** The definition whose text a site points into. */
export const originalId = (id: Id): Id => id.replace(/\$(default_[^.]*|ensures)$/, "");

/** The file that does an operation in the real world, where there is one. */
export function worldFileOf(operation: Id): string | undefined {
  const file = `runtime/world/${operation.slice(1, operation.indexOf("."))}.ts`;
  return isLibraryId(operation) && RUNTIME_NAMES.has(`${file}#operations`) ? file : undefined;
}

function helpersOf(definition: FunctionDefinition, isExported: boolean): FunctionDefinition[] {
  const bare: FunctionDefinition = {
    ...definition,
    role: "function",
    doc: undefined,
    cost: undefined,
    params: [],
    defaults: [],
    requires: [],
    ensures: [],
    examples: [],
    decreases: [],
    errors: [],
    effects: [],
  };
  if (definition.role === "operation" && definition.ensures.length > 0) {
    // Proofs lean on an operation's `ensures`, so a handler from outside is held to it.
    const answer = { ...definition.result, id: Number.MAX_SAFE_INTEGER, name: "answer" };
    const [params, body] = [[...definition.params, answer], build.local(answer)];
    return [{ ...bare, id: ensuresId(definition), params, ensures: definition.ensures, body }];
  }
  return (isExported ? definition.defaults : []).map(({ name, value }) => ({
    ...bare,
    id: defaultId(definition, name),
    name: `${definition.name}_${name}`,
    result: { ...definition.result, type: value.type },
    body: value,
  }));
}

export function emitterFor({ program, exports, proved, asynchronous }: Surface): BuiltEmitter {
  const exported = new Set<Definition>(exports);
  const helpers = [...program.values()].flatMap((each) =>
    each.kind === "function" ? helpersOf(each, exported.has(each)) : [],
  );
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
