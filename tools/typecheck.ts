import { z } from "zod";
import { isError } from "../src/diagnostics/diagnostic.ts";
import { diagnosticsWithSeal } from "../src/seal/check.ts";
import { resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";
import { countHoles, summariseFunctions } from "../src/workspace/summary.ts";

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const typecheck = defineTool({
  name: "typecheck",
  title: "Check Mortise code",
  description:
    "Checks syntax, types, effects, errors, exhaustiveness and cost bounds, in milliseconds. Call it after each edit. " +
    "A diagnostic says what to do, and applying its `edits` fixes it. Holes are counted, and are no error. " +
    "It doesn't prove contracts: `verify` does.",
  input: z.object({
    ...targetFields,
    verbose: z.boolean().optional().describe("Also list each function's signature, effects and cost."),
    deny_warnings: z.boolean().optional().describe("A warning also makes `ok` false."),
  }),
  output: z.object({
    ...resultFields,
    files: z.int(),
    errors: z.int(),
    warnings: z.int(),
    holes: z.int(),
    functions: z
      .array(
        z.object({
          name: z.string(),
          file: z.string(),
          line: z.int(),
          signature: z.string(),
          effects: z.array(z.string()).optional(),
          cost: z.string().describe("Inferred: steps, an `O(...)`, `unbounded` or `unknown`."),
          declared_cost: z.string().optional(),
        }),
      )
      .optional(),
  }),
  annotations: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  paged: ["diagnostics", "functions"],
  command: { name: "check", summary: "Check types, effects and errors", positionals: ["path"] },

  async call({ path, source, verbose, deny_warnings }, { workspace, signal }) {
    const snapshot = workspace.load({ path, source });
    const diagnostics = await diagnosticsWithSeal(workspace, snapshot, { path, source }, { signal });
    const errors = diagnostics.filter(isError).length;
    return {
      ok: (deny_warnings ? diagnostics.length : errors) === 0,
      files: snapshot.modules.size,
      errors,
      warnings: diagnostics.length - errors,
      holes: countHoles(snapshot.targets),
      diagnostics,
      functions: verbose ? summariseFunctions(snapshot) : undefined,
    };
  },

  render({ ok, files, errors, warnings, holes, functions = [] }, paint) {
    const listing = functions.map(({ signature, cost, declared_cost }) => {
      const inferred = /^un/.test(cost) ? `cost ${cost}` : `cost <= ${cost}`;
      return `${signature} ${paint.dim(declared_cost && declared_cost !== cost ? `${inferred} (declared ${declared_cost})` : inferred)}`;
    });
    const counts = [errors ? counted(errors, "error") : "no errors"];
    if (warnings) counts.push(counted(warnings, "warning"));
    if (holes) counts.push(counted(holes, "hole"));
    const verdict = files > 0 ? `Checked ${counted(files, "file")}: ${counts.join(", ")}.` : "Nothing was checked.";
    return [...listing, (ok ? paint.good : paint.bad)(verdict)].join("\n");
  },
});
