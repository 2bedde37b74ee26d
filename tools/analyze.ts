import { z } from "zod";
import { counted } from "../src/diagnostics/wording/phrases.ts";
import { counterexampleSchema, diagnosticSchema, resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";

const findingSchema = diagnosticSchema.extend({
  counterexample: counterexampleSchema.optional(),
  requires: z.string().optional(),
});

export const analyze = defineTool({
  name: "analyze",
  title: "Find bugs",
  description:
    "Finds bugs in code that needs no contracts: division by zero, a bad index or key, `!` on none, a broken " +
    "`requires`. Each has a `counterexample`, and `edits` that add the `requires` that excludes it. Warns of dead " +
    "branches, unused effects and errors, and contracts that a constant meets. Lists each function's cost and effects.",
  input: z.object({
    ...targetFields,
    fix: z.boolean().optional().describe("Remove unused effects and errors, in the files."),
    timeout_ms: z.int().min(1).optional().describe("How long to wait. Default: 60000."),
  }),
  output: z.object({
    ...resultFields,
    diagnostics: z.array(findingSchema).optional(),
    errors: z.int(),
    warnings: z.int(),
    fixed: z.array(z.object({ code: z.string(), file: z.string(), line: z.int(), message: z.string() })).optional(),
    functions: z
      .array(
        z.object({
          name: z.string(),
          file: z.string(),
          line: z.int(),
          effects: z.array(z.string()).optional(),
          cost: z.string(),
          declared_cost: z.string().optional(),
          status: z.string(),
        }),
      )
      .optional(),
    notes: z.array(z.string()).optional(),
  }),
  annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  paged: ["diagnostics", "fixed", "functions"],
  command: { summary: "Find bugs, dead branches and weak contracts", positionals: ["path"] },
  call: async (input, context) =>
    (await import("../src/workspace/analyzing/analyze.ts")).analyzeProgram(input, context),

  render({ ok, errors, warnings, fixed = [], functions = [], notes = [] }, paint) {
    const widest = (texts: string[]) => texts.reduce((width, text) => Math.max(width, text.length), 0);
    const [nameWidth, costWidth] = [
      widest(functions.map(({ name }) => name)),
      widest(functions.map(({ cost }) => cost)),
    ];
    const rows = functions.map(({ name, status, cost, effects = [] }) => {
      const uses = effects.length > 0 ? `uses [${effects.join(", ")}]` : "pure";
      return `${paint.bold(name.padEnd(nameWidth))}  ${status.padEnd(11)}  cost ${cost.padEnd(costWidth)}  ${paint.dim(uses)}`;
    });
    const counts = [
      counted(errors, "error"),
      counted(warnings, "warning"),
      ...(fixed.length > 0 ? [`${fixed.length} fixed`] : []),
    ];
    return [
      ...rows,
      ...fixed.map(({ file, line, message }) => `${paint.good("fixed")} ${file}:${line}: ${message}`),
      ...notes,
      (ok ? paint.good : paint.bad)(`Analysed ${counted(functions.length, "function")}: ${counts.join(", ")}.`),
    ].join("\n");
  },
});
