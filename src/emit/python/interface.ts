// What Python code sees: for each export a function that checks and copies its arguments, calls the real one, and
// copies the result.
import { componentsOf, needsOf } from "../../tree/dependencies.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import type { Id, Type } from "../../tree/types.ts";
import type { Unit } from "./body/body.ts";
import { literalOf } from "./body/calls.ts";
import { functionDoc } from "./docs.ts";
import { closedValue, entryName, operationName } from "./functions.ts";
import { atom, type Code, call, dict, string, tuple } from "./text/code.ts";
import { distinctIdentifiers, identifier } from "./text/identifiers.ts";
import { clause, type Line } from "./text/lines.ts";
import { descriptorOf, hintOf, holdsFunction } from "./types.ts";

const described = ({ globals }: Unit, type: Type): Code => descriptorOf(globals, type, []);

const recursive = new WeakMap<Program, Set<Id>>();

/** Whether it can reach a function or a type that mentions itself. */
function mayRecurse(program: Program, id: Id): boolean {
  if (!recursive.has(program)) {
    const needs = (each: Id) => {
      const definition = program.get(each);
      return definition && !(definition.kind === "function" && definition.role === "native") ? needsOf(definition) : [];
    };
    const found = new Set<Id>();
    for (const component of componentsOf(program.keys(), needs)) {
      const reaches = component.flatMap(needs).some((needed) => found.has(needed) || component.includes(needed));
      if (reaches) for (const member of component) found.add(member);
    }
    recursive.set(program, found);
  }
  return recursive.get(program)?.has(id) ?? false;
}

/** A call through the boundary. `args` are the values of the function's parameters. */
function entered(unit: Unit, definition: FunctionDefinition, args: Code[]): Code {
  const { id, params, result, effects, typeParams } = definition;
  const named = dict(
    params.map(({ name, type }, at) => [string(name), tuple([args[at] as Code, described(unit, type)])]),
  );
  const acts = effects.length > 0 || params.some(({ type }) => holdsFunction(unit.program, type));
  const options = [
    ...(unit.needsTypes.has(id) ? [`generics=${typeParams.length}`] : []),
    ...(acts ? [`stack="${mayRecurse(unit.program, id) ? "large" : "own"}"`] : []),
  ];
  return call(
    unit.globals.runtime("_enter"),
    atom(entryName(unit, definition)),
    named,
    described(unit, result.type),
    ...options.map(atom),
  );
}

/** Each item is one top-level definition. */
export function publicFunction(unit: Unit, definition: FunctionDefinition): Line[][] {
  const { globals } = unit;
  const { id, params, defaults, result } = definition;
  const name = globals.publicName(id);
  for (const error of definition.errors) globals.className(error);
  globals.mentioned = new Set();
  for (const { type } of [...params, result]) described(unit, type);
  const names = distinctIdentifiers(
    params.map((param) => param.name),
    globals.mentioned,
  );
  const helpers: Line[][] = [];
  let hasDefaults = false;
  const parts = params.map((param, position) => {
    const own = atom(names[position] as string);
    const declared = `${own.text}: ${hintOf(globals, param.type)}`;
    const value = defaults.find((preset) => preset.name === param.name)?.value;
    hasDefaults ||= value !== undefined;
    if (!value) return { declared: hasDefaults ? `${declared} = ${globals.runtime("_ABSENT")}` : declared, arg: own };
    const { code, lines } = closedValue(
      unit,
      definition,
      value,
      globals.unique(`default ${id}/${param.name}`, `_default_${name}_${identifier(param.name)}`),
    );
    if (lines.length === 0) return { declared: `${declared} = ${code.text}`, arg: own };
    helpers.push(lines);
    return { declared: `${declared} = ${globals.runtime("_ABSENT")}`, arg: call(globals.runtime("_given"), own, code) };
  });
  const head = `def ${name}(${parts.map(({ declared }) => declared).join(", ")}) -> ${hintOf(globals, result.type)}`;
  const doc = functionDoc(definition);
  const { text } = entered(
    unit,
    definition,
    parts.map(({ arg }) => arg),
  );
  return [
    ...helpers,
    [clause(head, [...(doc ? [{ doc }] : []), result.type.kind === "unit" ? text : `return ${text}`])],
  ];
}

export function publicConstant(unit: Unit, definition: FunctionDefinition): Line[] {
  const { globals } = unit;
  const value = literalOf(definition) ? entryName(unit, definition) : entered(unit, definition, []).text;
  const hint = `${globals.runtime("Final")}[${hintOf(globals, definition.result.type)}]`;
  return [
    `${globals.publicName(definition.id)}: ${hint} = ${value}`,
    ...(definition.doc?.trim() ? [{ doc: definition.doc }] : []),
  ];
}

/** Lets Python code stand in for the operations that the exports may perform. */
export function handlingFunction(unit: Unit, operations: FunctionDefinition[], name: string): Line[] {
  const { globals } = unit;
  const table = operations.map((operation): [Code, Code] => {
    const { id, effects, errors, params, result } = operation;
    const type: Type = {
      kind: "function",
      params: params.map(({ type }) => type),
      result: result.type,
      errors,
      effects,
    };
    return [string(operationName(operation)), tuple([string(id), described(unit, type)])];
  });
  const own = (word: string) => globals.runtime(word);
  const head = `def ${name}(arms: ${own("dict")}[${own("str")}, ${own("Callable")}[..., ${own("Any")}]]) -> ${own("_Handler")}`;
  const doc =
    'Stands in for operations within a `with` block. `arms` has a function for each, by a name such as "Clock.now".';
  return [clause(head, [{ doc }, `return ${call(own("_outside_handler"), atom("arms"), dict(table)).text}`])];
}

export function scriptStart(unit: Unit, main: FunctionDefinition): Line[] {
  const start = call(
    unit.globals.runtime("_run_script"),
    atom(unit.globals.publicName(main.id)),
    described(unit, main.result.type),
  );
  return [clause('if __name__ == "__main__"', [start.text])];
}
