// The JavaScript back end. One emitter has two modes: metered, for `run` (engine.ts), and built, which is this file.
//
// The calling convention of emitted functions:
// - Arguments and results are the values of src/runtime/values.ts. Pass values that are shared, as `adopt`, `dataOf`
//   and `mapOf` make them, and `admit` every string. A constant is a function with no parameters, and a function
//   of type Unit returns nothing.
// - A function doesn't check its own `requires`: its caller does, by calling `requires` with the same arguments.
// - With `takesTypes`, one descriptor for each type parameter follows the arguments, in both calls.
// - An error is thrown as a `Thrown`, whose `value` is the error's struct, and a fault as a `Fault` (runtime.ts).
// - A function with effects must be called inside `callIn(world, () => f(x))`, or where it `waits`, inside
//   `await awaitIn(world, () => f(x))`. The world has the operations, by id, that no handler takes.
import type { Site } from "../../diagnostics/diagnostic.ts";
import { functionOf, type Program } from "../../tree/program.ts";
import type { Id, Type } from "../../tree/types.ts";
import { type Import, Module, type ModuleOptions, RUNTIME_FILE } from "./module.ts";
import { closedDescriptor } from "./shapes.ts";
import { WRITERS } from "./writers.ts";

export type { Import };
export type BuiltOptions = Omit<ModuleOptions, "metered">;

export interface EmittedFunction {
  name: string;
  /** The function that checks its `requires`, where it has any. */
  requires: string | undefined;
  waits: boolean;
  takesTypes: boolean;
}

export interface EmittedModule {
  /** All that `code` uses without declaring it. */
  imports: Import[];
  /** Top-level declarations, with no `import` or `export`. */
  code: string;
  /** Lines and columns of `code`, from 0, in order. */
  mappings: { line: number; column: number; site: Site }[];
  /** The operations that the code may ask of the world. */
  operations: Id[];
}

/** Emits what is asked for, and all that it reaches. Each method gives text that is good after `code`. */
export interface BuiltEmitter {
  routine(id: Id): EmittedFunction;
  /** Of a function or an operation. */
  waits(id: Id): boolean;
  /** Of a function value with these effects. */
  waitsWith(effects: Id[]): boolean;
  /** An expression for the type's `Descriptor`. Type parameters are opaque. */
  descriptor(type: Type): string;
  /** Imports an export of a file (by default runtime.ts), and gives its name here. */
  use(name: string, file?: string): string;
  /** A top-level name like `wanted` that nothing else has. */
  fresh(wanted: string): string;
  finish(): EmittedModule;
}

/** `program` has no errors, and is all that the module's functions reach: what can wait is decided over the whole. */
export function builtEmitter(program: Program, options: BuiltOptions): BuiltEmitter {
  const module = new Module(program, { ...options, metered: false });
  return {
    routine: (id) => ({
      name: WRITERS.routine(module, id),
      requires: functionOf(program, id).requires.length > 0 ? WRITERS.guard(module, id) : undefined,
      waits: module.waits.function(id),
      takesTypes: module.typeNeeds.has(id),
    }),
    waits: (id) => module.waits.function(id),
    waitsWith: (effects) => module.waits.anyOf(effects),
    descriptor: (type) => closedDescriptor(module, WRITERS, type),
    use: (name, file = RUNTIME_FILE) => module.import(name, file),
    fresh: (wanted) => module.fresh(wanted),
    finish: () => ({ ...module.finish(), imports: [...module.imports.values()], operations: [...module.operations] }),
  };
}
