// The Python back end: a checked program as one module for Python 3.10 or later.
import type { Finding } from "../../diagnostics/diagnostic.ts";
import { nestedTooDeeply } from "../../diagnostics/wording/python.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import type { Definition, Program } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import type { Unit } from "./body/body.ts";
import { FORMS } from "./body/forms.ts";
import { Globals } from "./globals.ts";
import { Module } from "./module.ts";
import { definitionsNeedingTypes } from "./type-needs.ts";

export interface PythonOptions {
  /** The functions, constants and types that Python code may use. All that they need comes with them. */
  exports: Id[];
  /** What runs when the module is started as a script: a function with no parameters. */
  main?: Id;
  /** The functions whose own checks can't fail, and are left out. */
  proved?: ReadonlySet<Id>;
  /** The source's name, for the module's docstring. */
  source?: string;
}

/** A finding's span counts from the start of its definition's text. */
export type PythonOutput = { text: string } | { findings: { definition: Id; finding: Finding }[] };

/** `program` has no errors and no holes. */
export function emitPython(whole: Program, options: PythonOptions): PythonOutput {
  const exports = [...new Set([...options.exports, ...(options.main ? [options.main] : [])])];
  const program = reachableFrom(whole, exports);
  const globals = new Globals(program, exports);
  const needsTypes = definitionsNeedingTypes(program);
  const unit: Unit = { program, globals, proved: options.proved ?? new Set(), needsTypes, forms: FORMS };
  const module = new Module(unit, exports, options.main);
  return module.tooDeep.size > 0
    ? {
        findings: [...module.tooDeep].map((id) => ({
          definition: id,
          finding: nestedTooDeeply(program.get(id) as Definition),
        })),
      }
    : { text: module.print(options.source) };
}
