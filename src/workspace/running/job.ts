// What passes between a run's worker and the thread that started it.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { Fault, Json } from "../../interpret/outcome.ts";
import type { Expr } from "../../tree/expr.ts";
import type { Program } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import type { FileGrants } from "./file-grants.ts";
import type { RunLimits } from "./limits.ts";

/** An expression, or a function with its arguments as JSON text. */
export type Start = { expression: Expr } | { callee: Id; args: string };

export type Backend = "js" | "interpreter";

export interface RunJob {
  backend: Backend;
  program: Program;
  start: Start;
  /** What `Env.args` gives. */
  words?: string[];
  limits: RunLimits;
  /** The built-in effects that it may use. */
  granted: Id[];
  /** The files that it may touch; without this, all that the person can. */
  files?: FileGrants;
  seed?: number;
  /** On the interpreter: a fault also gives both sides of the comparison that failed. */
  showsSides?: boolean;
  /** All of the input, or the name of the `BroadcastChannel` on which it comes when asked for. */
  input: { text: string } | { channel: string };
  /** The memory of an `OutputPipe`. */
  output: SharedArrayBuffer;
  /** How much of the value to send back. */
  valueCharacters: number;
}

/** `drain`: the output pipe is full. `read`: the program waits for input. */
export type RunNote = "drain" | "read";

export interface Rendered {
  json: Json;
  literal: string;
  omitted: number;
}

export type RunResult =
  | { kind: "value"; value: Rendered; steps: number }
  | { kind: "thrown"; error: Id; value: Rendered; at: Site; steps: number }
  /** Without `steps` where the worker had to be stopped from outside. */
  | { kind: "fault"; fault: Fault; steps?: number }
  | { kind: "badArguments"; problem: string };
