import type { Finding } from "../diagnostics/diagnostic.ts";
import type { Definition } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";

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
}
