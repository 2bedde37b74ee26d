// The JavaScript back end. One emitter has two modes: metered, for `run` (engine.ts), and built, which is this file.
//
// The calling convention of emitted functions:
// - Arguments and results are the values of src/runtime/values.ts. Pass values that are shared, as `adopt`, `dataOf`
//   and `mapOf` make them, and `admit` every string. A constant is a function with no parameters.
// - A function doesn't check its own `requires`: its caller does, by calling `requires` with the same arguments.
// - With `takesTypes`, one descriptor for each type parameter follows the arguments, in both calls.
// - An error is thrown as a `Thrown`, whose `value` is the error's struct, and a fault as a `Fault` (runtime.ts).
// - A function with effects must be called inside `callIn(world, () => f(x))`, or where it `waits`, inside
//   `await awaitIn(world, () => f(x))`. The world has the operations, by id, that no handler takes.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { Definition, Program } from "../../tree/program.ts";
import type { Id, Type } from "../../tree/types.ts";

export interface BuiltOptions {
  /** The functions whose own checks are left out. */
  proved: ReadonlySet<Id>;
  /** Top-level names that the emitted code must leave free. */
  reserved?: Iterable<string>;
  /** A whole comment, safe as it is, to put above a function. */
  commentOf?(definition: Definition): string | undefined;
  /** Whether the world's answer to an operation, a declared one too, may be a promise. */
  mayWait?(operation: Id): boolean;
}

export interface EmittedFunction {
  name: string;
  /** The function that checks its `requires`, where it has any. */
  requires: string | undefined;
  waits: boolean;
  takesTypes: boolean;
}

export interface Import {
  /** From src/: `emit/js/runtime.ts`, or a native's `runtime/library/list.ts`. */
  file: string;
  name: string;
  as: string;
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
  /** An expression for the type's `Descriptor`. Type parameters are opaque. */
  descriptor(type: Type): string;
  /** Imports an export of a file (by default runtime.ts), and gives its name here. */
  use(name: string, file?: string): string;
  /** A top-level name like `wanted` that nothing else has. */
  fresh(wanted: string): string;
  finish(): EmittedModule;
}

/** `program` has no errors, and is all that the module's functions reach: what can wait is decided over the whole. */
export function builtEmitter(_program: Program, _options: BuiltOptions): BuiltEmitter {
  throw new Error("the JavaScript emitter isn't written yet");
}
