// The Python back end: a checked program as one module for Python 3.10 or later.
import type { Finding } from "../../diagnostics/diagnostic.ts";
import type { Program } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";

export interface PythonOptions {
  /** The functions, constants and types that Python code may use. All that they need comes with them. */
  exports: Id[];
  /** What runs when the module is started as a script: a function with no parameters that gives nothing or an exit code. */
  main?: Id;
  /** The functions whose own checks can't fail, and are left out. */
  proved?: ReadonlySet<Id>;
  /** The source's name, for the module's docstring. */
  source?: string;
}

/** A finding's span counts from the start of its definition's text. */
export type PythonOutput = { text: string } | { findings: { definition: Id; finding: Finding }[] };

/** `program` has no errors and no holes. */
export function emitPython(_program: Program, _options: PythonOptions): PythonOutput {
  throw new Error("the Python back end isn't written yet");
}
