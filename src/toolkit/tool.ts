// What a tool is. The MCP server, the command line and schemas/ are all made from these definitions.
import type { z } from "zod";
import type { Paint } from "../diagnostics/paint.ts";
import type { Workspace } from "../workspace/workspace.ts";

export interface Progress {
  done: number;
  total?: number;
  message: string;
}

export interface ToolContext {
  workspace: Workspace;
  /** A person at the command line has the owner's rights; an agent has only what the owner granted. */
  caller: "agent" | "person";
  signal: AbortSignal;
  progress(progress: Progress): void;
  /** On the command line, where a running program reads and writes the person's terminal as it goes. */
  terminal?: { write(text: string): void };
  /** On the command line, the words that follow the positionals of a command that `takesWords`. */
  words?: string[];
}

export type { Paint };

export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  input: Input;
  /** Includes the common result fields. */
  output: Output;
  annotations: { readOnlyHint: boolean; destructiveHint: boolean; idempotentHint: boolean; openWorldHint: boolean };
  /** The lists and texts (by line) that may be cut, in the order in which `offset` pages through them. Dots nest. */
  paged: string[];
  command: {
    name?: string;
    summary: string;
    /** The other inputs become flags. A list as the last positional takes the remaining words. */
    positionals: string[];
    /** Another spelling of some inputs' flags. */
    otherFlags?: Record<string, string>;
    /** The words that follow the positionals are a function's arguments. */
    takesWords?: boolean;
    /** Standard output is the program's: it is text even in a pipe, and whatever went wrong goes to standard error. */
    runsProgram?: boolean;
    /** A flag that also saves the result in another format, or prints that in place of the report. */
    saves?: { flag: string; description: string; text(output: z.output<Output>): string };
    /** For a result that is `ok`, where that needn't mean 0. */
    exitCode?(output: z.output<Output>): number | undefined;
  };
  /** Starts what the first call would wait for. A server calls it in the background, once it is up. */
  warm?(workspace: Workspace): void;
  call(input: z.output<Input>, context: ToolContext): Promise<z.output<Output>>;
  /** The report for a person, without the diagnostics, which the command line prints before it. */
  render(output: z.output<Output>, paint: Paint): string;
}

export const defineTool = <Input extends z.ZodObject, Output extends z.ZodObject>(tool: Tool<Input, Output>) => tool;
