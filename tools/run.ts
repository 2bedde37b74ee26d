import { z } from "zod";
import { resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";
import { ceilingOf } from "../src/workspace/running/limits.ts";
import { poolFor } from "../src/workspace/running/runner.ts";

export const run = defineTool({
  name: "run",
  title: "Run a program",
  description:
    "Runs an expression (default `main()`) with contracts checked. It sees all of the file's declarations and needs " +
    "no `?`. Gives `value` as JSON, `stdout` and `steps`; or `thrown`; or a run/... diagnostic with a trace. " +
    "A program with holes runs until it meets one. Limits: 10 s, 10^9 steps, 512 MB, 100,000 frames, 1 MB of output.",
  input: z.object({
    ...targetFields,
    expression: z.string().optional().describe("Such as `total([1, 2])`, or statements."),
    function: z.string().optional().describe("A function to call, instead of `expression`."),
    args: z.string().optional().describe("Its arguments as JSON text: an array, or an object by parameter name."),
    stdin: z.string().optional().describe("The text that `read_line` reads."),
    allow: z
      .array(z.string())
      .optional()
      .describe("Effects beyond Console, Clock, Random, Spawn and Agents. The project's owner must grant them too."),
    seed: z.int().optional().describe("Repeats the random numbers of the run that gave it."),
    max_steps: z.int().min(0).optional().describe("A lower limit on steps."),
    timeout_ms: z.int().min(1).optional().describe("A lower limit on time."),
    backend: z.enum(["js", "interpreter"]).optional().describe("Default js; the same results."),
  }),
  output: z.object({
    ...resultFields,
    value: z.unknown().optional(),
    type: z.string().optional(),
    text: z.string().optional(),
    exit_code: z.int().optional(),
    thrown: z
      .object({ name: z.string(), value: z.unknown(), file: z.string().optional(), line: z.int().optional() })
      .optional(),
    stdout: z.string().optional(),
    steps: z.number().optional(),
    seed: z.int().optional(),
    backend: z.enum(["js", "interpreter"]).optional(),
    notes: z.array(z.string()).optional(),
  }),
  // With FileWrite granted, a program can overwrite and remove files.
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: false, openWorldHint: true },
  paged: ["diagnostics", "stdout"],
  command: {
    summary: "Run a program's main, a function or an expression",
    positionals: ["path", "function"],
    takesWords: true,
    runsProgram: true,
    exitCode: (output) => output.exit_code,
  },
  warm: (workspace) => poolFor(workspace, ceilingOf(workspace.manifest(), "agent")).warm(),
  call: async (input, context) => (await import("../src/workspace/running/run.ts")).runProgram(input, context),
  render({ thrown, text = "" }, paint) {
    if (!thrown) return text;
    return `${paint.bad("error")}: ${text} was thrown${thrown.file ? ` at ${thrown.file}:${thrown.line}` : ""}`;
  },
});
