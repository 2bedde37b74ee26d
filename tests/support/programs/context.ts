// What the parts of the generator share: the choices, the names, and what may be written at a place.
import type { Random } from "../../../src/inputs/random.ts";
import { showType, type Type, typeKey } from "../../../src/tree/types.ts";

export interface Features {
  /** `throw`, `try` and functions that can fail. */
  errors: boolean;
  /** A declared effect, `handle`, and `println`. */
  effects: boolean;
  /** `parallel_scope`, `spawn` and `await`. */
  tasks: boolean;
  /** `requires`, `ensures`, `assert` and loop invariants. Some are false. */
  contracts: boolean;
  floats: boolean;
  /** The share of indexes, divisions and the like that are left without a guard. */
  risk: number;
  /** How deeply expressions and statements nest. */
  depth: number;
  functions: number;
  /** The ids of the library functions that may be called. */
  library(id: string): boolean;
}

export interface Variable {
  name: string;
  type: Type;
  mutable?: boolean;
}

export interface Signature {
  name: string;
  typeParams: string[];
  params: Variable[];
  result: Type;
  errors: string[];
  effects: string[];
  /** Its first argument says how deep it recurses, so that has to be small. */
  isRecursive?: boolean;
  /** The default of its last parameter. */
  fallback?: string;
}

export interface Scope {
  variables: Variable[];
  depth: number;
  errors: string[];
  effects: string[];
  /** Set where `return` is allowed. */
  returns?: Type;
  inLoop?: boolean;
  /** Set where the function may call itself, with the text of a first argument that is smaller. */
  recursion?: { signature: Signature; smaller: string };
  /** Collects the errors that the text written here can throw, since a call is marked only if it can fail. */
  thrown: Set<string>;
}

export interface Generator {
  random: Random;
  features: Features;
  /** Those that are already written. */
  functions: Signature[];
  constants: Variable[];
  /** Types that come up most of the time, so that many variables can share parts. */
  theme: Type[];
  freshName(): string;
  /** Of exactly this type, and safe to use as an operand or a receiver. */
  expression(type: Type, scope: Scope): string;
  /** Lines of statements, and the scope after them. */
  statements(scope: Scope, count: number): { lines: string[]; scope: Scope };
}

/** A weight, and a way to write something that gives undefined where it doesn't apply. */
export type Choice<T = string> = [weight: number | boolean, write: () => T | undefined];

export function choose<T>(random: Random, choices: Choice<T>[]): T | undefined {
  let left = choices.filter(([weight]) => Number(weight) > 0);
  while (left.length > 0) {
    let point = random.next() * left.reduce((sum, [weight]) => sum + Number(weight), 0);
    const chosen =
      left.find(([weight]) => {
        point -= Number(weight);
        return point < 0;
      }) ?? left[0];
    const written = chosen[1]();
    if (written !== undefined) return written;
    left = left.filter((choice) => choice !== chosen);
  }
  return undefined;
}

export const spell = (type: Type): string => showType(type);
export const isSame = (a: Type, b: Type): boolean => typeKey(a) === typeKey(b);
export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
export const braces = (lines: string[]): string => `{\n${lines.join("\n").replace(/^/gm, "  ")}\n}`;

export const closedScope = (depth = 0): Scope => ({ variables: [], depth, errors: [], effects: [], thrown: new Set() });

export const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });

export function declare(scope: Scope, ...variables: Variable[]): Scope {
  const kept = scope.variables.filter(({ name }) => !variables.some((variable) => variable.name === name));
  return { ...scope, variables: [...kept, ...variables] };
}

/** For a part that no jump may leave. */
export const enclosed = (scope: Scope): Scope => ({ ...scope, returns: undefined, inLoop: false });

/** For a contract or a lambda, which changes nothing around it. */
export function pure(scope: Scope): Scope {
  const variables = scope.variables.map((variable) => ({ ...variable, mutable: false }));
  return { variables, depth: scope.depth, errors: [], effects: [], thrown: new Set() };
}

/** Statements, then a value unless the type is Unit. */
export function block(g: Generator, type: Type, scope: Scope, count: number): string {
  const { lines, scope: after } = g.statements(scope, count);
  return braces([...lines, type.kind === "unit" ? "()" : g.expression(type, after)]);
}
