// `@unbounded` spreads to callers, so a pure function can lose its promise to end without a change to its head.
// Functions with effects never made that promise.
import type { Definition, FunctionDefinition, Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import { calleesOf } from "./specification.ts";

const isMarked = (definition: FunctionDefinition) => definition.attributes.includes("unbounded");

export const promisesToEnd = (definition: Definition | undefined): boolean =>
  definition?.kind === "function" &&
  definition.role === "function" &&
  definition.effects.length === 0 &&
  !isMarked(definition);

/** The unmarked functions whose bodies reach a marked one, each with that one. It spreads no further than `stopsAt`. */
export function inheritingUnbounded(program: Program, stopsAt = (_: Id) => false): Map<Id, FunctionDefinition> {
  const functions = [...program.values()].filter((definition) => definition.kind === "function");
  const sources = new Map(functions.filter(isMarked).map((marked) => [marked.id, marked]));
  if (sources.size === 0) return sources;
  const callers = new Map<Id, Set<Id>>();
  for (const { id, body } of functions) {
    for (const callee of body ? calleesOf(body) : []) callers.set(callee, (callers.get(callee) ?? new Set()).add(id));
  }
  // A map's iterator also visits what is added on the way.
  for (const [id, source] of sources) {
    for (const caller of stopsAt(id) ? [] : (callers.get(id) ?? []))
      if (!sources.has(caller)) sources.set(caller, source);
  }
  return new Map([...sources].filter(([id, source]) => id !== source.id));
}
