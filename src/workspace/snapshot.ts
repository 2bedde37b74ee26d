import type { CheckedModule } from "../check/module.ts";
import type { Diagnostic, Finding, Location, Site } from "../diagnostics/diagnostic.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import type { Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";

/** What a tool is asked about. With both fields, `source` stands in for that file. With neither, it is the project. */
export interface Target {
  path?: string;
  source?: string;
}

export interface SourceFile {
  /** As diagnostics name it. */
  file: string;
  /** Absent where the text was given and no path. */
  absolutePath?: string;
  /** Decoded, without a byte-order mark, with LF line ends. */
  text: string;
  /** The file as it was read. Absent where the text was given and the file holds another. */
  bytes?: Buffer;
  syntax: ParsedFile;
}

export interface SourceModule extends SourceFile, CheckedModule {}

/** A target as it was when it was loaded: read, parsed and checked. */
export interface Snapshot {
  /** The modules that were asked about. */
  targets: SourceModule[];
  /** Those and all that they import, by name. */
  modules: ReadonlyMap<string, SourceModule>;
  /** Their definitions and the library's. Built on first use. */
  readonly program: Program;
  /** Of all the modules. Input that can't be read is an `input/...` error here. */
  diagnostics: Diagnostic[];
  /** Undefined for a site in the library or in an expression given from outside. */
  locate(site: Site): Location | undefined;
  /** A finding whose spans count from the start of the definition's text. */
  diagnose(definition: Id, finding: Finding): Diagnostic;
  /** The same snapshot with one module's text replaced, in memory. Nothing is read again. */
  withText(module: SourceModule, text: string): Snapshot;
}

/** A target that is only parsed: its imports aren't followed, and its diagnostics are of input and syntax. */
export interface ParsedTarget {
  files: SourceFile[];
  diagnostics: Diagnostic[];
}
