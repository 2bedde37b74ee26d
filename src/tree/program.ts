// Checked definitions. They refer to each other by id, and their spans count from the start of their own `text`.
import type { Span } from "../diagnostics/diagnostic.ts";
import type { Behaviour, Expr, Local } from "./expr.ts";
import { bindTypes, type FieldType, type Id, substitute, type Type } from "./types.ts";

interface Defined {
  id: Id;
  /** As written: `total`, `Log.write`, a test's title. */
  name: string;
  module: string;
  isPublic: boolean;
  doc?: string;
  /** The source that the spans point into. */
  text: string;
  span: Span;
  nameSpan: Span;
  typeParams: string[];
  /** It has a syntax or type error, so it must not be run or trusted. */
  broken: boolean;
}

export type CostTerm =
  | { kind: "number"; value: number }
  /** An Int parameter's `max(1, abs(x))`, or a collection parameter's length. */
  | { kind: "magnitude" | "size"; param: number }
  /** The `n` that is no parameter. */
  | { kind: "total" }
  /** `result.len()`, in the library only. */
  | { kind: "resultSize" }
  | { kind: "log"; operand: CostTerm }
  | { kind: "sum" | "product" | "power"; left: CostTerm; right: CostTerm };

export type CostBound = { span: Span } & ({ kind: "steps"; limit: number } | { kind: "order"; term: CostTerm });

export interface FunctionDefinition extends Defined, Behaviour {
  kind: "function";
  /**
   * A `native` is a pure or higher-order library function with no body. An `operation` belongs to an effect, declared
   * or built in, and can be handled. A `constant` is called with no arguments, is computed once and costs no step.
   */
  role: "function" | "native" | "operation" | "constant" | "test";
  params: Local[];
  /** By parameter name. Callers already have these filled in. */
  defaults: { name: string; value: Expr }[];
  /** What `ensures` calls `result`; its type is the function's. */
  result: Local;
  signature: Span;
  requires: Expr[];
  ensures: Expr[];
  examples: Expr[];
  decreases: Expr[];
  cost?: CostBound;
  /** `unbounded`; in the library, also `mutates`. */
  attributes: string[];
  body?: Expr;
}

export interface StructDefinition extends Defined {
  kind: "struct";
  isError: boolean;
  /** In declared order. The invariants read them as variables. */
  fields: Local[];
  defaults: { name: string; value: Expr }[];
  invariants: Expr[];
  /** One of the library's own, such as `Heap`, whose parts a program can't see. */
  opaque: boolean;
}

export interface EnumDefinition extends Defined {
  kind: "enum";
  variants: { name: string; fields: { name?: string; type: Type }[] }[];
}

export type Definition = FunctionDefinition | StructDefinition | EnumDefinition;

/** Everything that some entry point can reach, the library included. */
export type Program = ReadonlyMap<Id, Definition>;

/** The id of the function that wraps an expression given from outside, and of the sites within one. */
export const ENTRY: Id = "<expression>";

/** The one library function that runs the defaults and invariants of its type argument. */
export const DECODE: Id = "@Json.decode";

export function functionOf(program: Program, id: Id): FunctionDefinition {
  const definition = program.get(id);
  if (definition?.kind !== "function") throw new Error(`the program has no function ${id}`);
  return definition;
}

export function typeDefinitionOf(program: Program, id: Id): StructDefinition | EnumDefinition {
  const definition = program.get(id);
  if (!definition || definition.kind === "function") throw new Error(`the program has no type ${id}`);
  return definition;
}

/** The fields of a record, struct or error, with its type arguments put in. Other types have none. */
export function fieldsOf(program: Program, type: Type): FieldType[] {
  if (type.kind === "record") return type.fields;
  const definition = type.kind === "named" ? typeDefinitionOf(program, type.id) : undefined;
  if (type.kind !== "named" || definition?.kind !== "struct") return [];
  const bindings = bindTypes(definition.typeParams, type.args);
  return definition.fields.map((field) => ({ name: field.name, type: substitute(field.type, bindings) }));
}

/** The variants of an enum, with its type arguments put in. Other types have none. */
export function variantsOf(program: Program, type: Type): { name: string; fields: Type[] }[] {
  const definition = type.kind === "named" ? typeDefinitionOf(program, type.id) : undefined;
  if (type.kind !== "named" || definition?.kind !== "enum") return [];
  const bindings = bindTypes(definition.typeParams, type.args);
  return definition.variants.map(({ name, fields }) => ({
    name,
    fields: fields.map((field) => substitute(field.type, bindings)),
  }));
}

export const sourceOf = (definition: Definition, span: Span): string => definition.text.slice(span.start, span.end);
