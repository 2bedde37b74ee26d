// What JavaScript sees of a program. The declarations and the code at the boundary both go by this, so they agree.
import { needsOf } from "../../tree/dependencies.ts";
import {
  type Definition,
  type EnumDefinition,
  type FunctionDefinition,
  functionOf,
  type Program,
  type StructDefinition,
  typeDefinitionOf,
} from "../../tree/program.ts";
import { type FieldType, type Id, innerTypes, shortName, type Type } from "../../tree/types.ts";
import type { IntForm } from "./spelling.ts";

export type TypeDefinition = StructDefinition | EnumDefinition;

export interface Surface {
  /** All that the exports reach. */
  program: Program;
  /** The functions, constants and types that can be imported. */
  exports: Definition[];
  /** The functions whose own checks are left out. */
  proved: ReadonlySet<Id>;
  ints: IntForm;
  /** The effects whose handlers may give promises. */
  asynchronous: Id[];
}

export const hasOnlyNames = ({ variants }: EnumDefinition): boolean =>
  variants.every(({ fields }) => fields.length === 0);

/** The member that holds a variant's name. */
export const tagOf = ({ variants }: EnumDefinition): string =>
  variants.some(({ fields }) => fields.some(({ name }) => name === "kind")) ? "$kind" : "kind";

export const membersOf = ({ fields }: EnumDefinition["variants"][number]): FieldType[] =>
  fields.map(({ name, type }, position) => ({ name: name ?? (fields.length === 1 ? "value" : `_${position}`), type }));

export const partsOf = (definition: TypeDefinition): FieldType[] =>
  definition.kind === "enum" ? definition.variants.flatMap(membersOf) : definition.opaque ? [] : definition.fields;

export const isError = (definition: Definition): definition is StructDefinition & { isError: true } =>
  definition.kind === "struct" && definition.isError;

export const selfType = ({ id, typeParams }: TypeDefinition): Type => ({
  kind: "named",
  id,
  args: typeParams.map((name) => ({ kind: "parameter", name })),
});

export const errorType = (id: Id): Type => ({ kind: "named", id, args: [] });

export const signatureTypes = ({ params, result, errors }: FunctionDefinition): Type[] => [
  ...params.map(({ type }) => type),
  result.type,
  ...errors.map(errorType),
];

/** The types themselves, and all that their values can hold. */
export function typesWithin(program: Program, roots: Type[]): Type[] {
  const found = [...roots];
  const opened = new Set<Id>();
  for (const type of found) {
    found.push(...innerTypes(type), ...("errors" in type ? type.errors.map(errorType) : []));
    if (type.kind !== "named" || opened.has(type.id)) continue;
    opened.add(type.id);
    found.push(...partsOf(typeDefinitionOf(program, type.id)).map((part) => part.type));
  }
  return found;
}

export const definitionsWithin = (program: Program, roots: Type[]): TypeDefinition[] => {
  const ids = typesWithin(program, roots).flatMap((type) => (type.kind === "named" ? type.id : []));
  return [...new Set(ids)].map((id) => typeDefinitionOf(program, id));
};

export interface Answerable {
  /** The two halves of `Log.write`. */
  group: string;
  member: string;
  operation: FunctionDefinition;
}

export function operationsWith(program: Program, effects: Id[], among: Iterable<Id> = program.keys()): Answerable[] {
  return [...among]
    .sort()
    .flatMap((id) => (program.get(id)?.kind === "function" ? functionOf(program, id) : []))
    .filter((each) => each.role === "operation" && each.effects.some((effect) => effects.includes(effect)))
    .map((operation) => ({
      group: shortName(operation.id.slice(0, operation.id.lastIndexOf("."))).replace("@", ""),
      member: shortName(operation.id),
      operation,
    }));
}

/** The operations that a call can leave to its caller. */
export function operationsOf(program: Program, root: FunctionDefinition): Answerable[] {
  const reached = new Set(root.effects.length > 0 ? [root.id] : []);
  for (const id of reached) for (const needed of needsOf(program.get(id) as Definition)) reached.add(needed);
  return operationsWith(program, root.effects, reached);
}

/** The types of all that crosses the boundary through an export. */
export function crossingTypes(program: Program, definition: Definition): Type[] {
  const isFunction = definition.kind === "function";
  const own = isFunction ? signatureTypes(definition) : [selfType(definition)];
  const effects = typesWithin(program, own).flatMap((type) => (type.kind === "function" ? type.effects : []));
  const operations = [...(isFunction ? operationsOf(program, definition) : []), ...operationsWith(program, effects)];
  return [...own, ...operations.flatMap(({ operation }) => signatureTypes(operation))];
}
