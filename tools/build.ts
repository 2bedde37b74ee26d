import { z } from "zod";
import { resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";

export const build = defineTool({
  name: "build",
  title: "Build for shipping",
  description:
    "Compiles a program with no errors or holes. js: ES modules (`*.g.js`, `.d.ts`) whose `pub` functions take plain " +
    "values and check them. python: one module. binary: one executable. Proved checks are left out.",
  input: z.object({
    ...targetFields,
    target: z.enum(["js", "python", "binary"]).optional().describe("Default: js."),
    out: z.string().optional().describe("The folder. Default: out."),
    name: z.string().optional().describe("Of the Python module or executable."),
    function: z.string().optional().describe("binary: run only this."),
    int: z.enum(["auto", "number", "bigint"]).optional().describe("js: Int results. auto is a bigint only past 2^53."),
    async: z.array(z.string()).optional().describe("js: effects whose handlers return promises."),
    keep_checks: z.boolean().optional().describe("Skip proving."),
  }),
  output: z.object({
    ...resultFields,
    files: z.array(z.string()).optional(),
    /** The files of an earlier build that are no longer part of it. */
    removed: z.array(z.string()).optional(),
    notes: z.array(z.string()).optional(),
    proved: z.int().optional(),
    /** The functions that keep their checks, and why. */
    checked: z.array(z.object({ name: z.string(), status: z.string() })).optional(),
  }),
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true, openWorldHint: false },
  paged: ["diagnostics", "files", "removed", "checked"],
  command: {
    summary: "Build ES modules, a Python module or an executable",
    positionals: ["path"],
    otherFlags: { out: "-o", target: "--emit" },
  },
  call: async (input, context) => (await import("../src/workspace/building/build.ts")).buildProgram(input, context),
  render({ ok, files = [], removed = [], notes = [], proved = 0, checked = [] }, paint) {
    if (!ok) return paint.bad("Nothing was built.");
    const functions = (count: number) => `${count} ${count === 1 ? "function" : "functions"}`;
    const kept = checked.map(({ name, status }) => `${name} (${status === "refuted" ? paint.bad(status) : status})`);
    return [
      ...files,
      ...removed.map((file) => paint.dim(`removed ${file}`)),
      ...notes.map(paint.warn),
      ...(kept.length > 0 ? [`Checks stay in ${kept.join(", ")}.`] : []),
      paint.good(proved > 0 ? `Built, without the checks of ${functions(proved)} that are proved.` : "Built."),
    ].join("\n");
  },
});
