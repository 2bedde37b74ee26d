import type { Finding } from "../diagnostics/diagnostic.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import type { Definition } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import type { CheckedChunk } from "./module/chunks.ts";
import type { Comparisons } from "./module/comparable.ts";
import type { Scope } from "./names/symbols.ts";

/** What the checker keeps of a module, for its importers and for checking it again. */
export interface Memory {
  syntax: ParsedFile;
  scope: Scope;
  imports: ReadonlyMap<string, Memory | undefined>;
  chunks: CheckedChunk[];
  /** Its own and its imports'. */
  comparisons: Comparisons;
}

/** Offsets are those of the chunks that the spans count from. */
export interface CheckedModule {
  name: string;
  /** In source order. An unchanged declaration in an unchanged setting gives the same `Definition` object. */
  definitions: { offset: number; definition: Definition }[];
  /** The syntax findings too. */
  findings: { offset: number; finding: Finding }[];
  /**
   * How this module's code names a function, type or effect, or with `variant` one of an enum's variants. What it
   * can't name gets its full id, which only an expression given from outside may use.
   */
  spell(id: Id, variant?: string): string;
  memory: Memory;
}
