import { z } from "zod";
import { counted } from "../src/diagnostics/wording/phrases.ts";
import { junitOf } from "../src/testing/junit.ts";
import { detailsOf, type Passed, type TestName, titleOf } from "../src/testing/report.ts";
import { diagnosticSchema, resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";

const named = {
  name: z.string(),
  kind: z.enum(["example", "test", "property", "function"]),
  file: z.string(),
  line: z.int(),
};

const failureSchema = z.object({
  ...named,
  code: z.string(),
  message: z.string(),
  call: z.string(),
  seed: z.int().optional(),
  observed: z.string(),
  comparison: z.string().optional(),
  left: z.string().optional(),
  right: z.string().optional(),
  suggestion: z.string().optional(),
  trace: diagnosticSchema.shape.trace,
  stdout: z.string().optional(),
});

export const test = defineTool({
  name: "test",
  title: "Run the tests",
  description:
    "Runs `example` clauses and `test` blocks, and tries each contract on generated inputs. A failure has a shrunk " +
    "`call` that `run` accepts, and `left` and `right` of a false comparison. `untested` says what couldn't be tested.",
  input: z.object({
    ...targetFields,
    function: z.string().optional().describe("A function, or part of a name or title."),
    seed: z.int().optional().describe("Another seed gives other inputs."),
    runs: z.int().min(1).max(1_000_000).optional().describe("Inputs per function. Default: 200."),
    allow: z.array(z.string()).optional().describe("Effects, as for `run`."),
    timeout_ms: z.int().min(1).optional().describe("For each example or block."),
  }),
  output: z.object({
    ...resultFields,
    passed: z.int(),
    failed: z.int(),
    skipped: z.int(),
    seed: z.int(),
    failures: z.array(failureSchema).optional(),
    untested: z
      .array(z.object({ ...named, reason: z.string(), message: z.string(), inputs: z.int().optional() }))
      .optional(),
    passes: z.array(z.object({ ...named, inputs: z.int().optional(), exhaustive: z.boolean().optional() })).optional(),
    notes: z.array(z.string()).optional(),
  }),
  // With FileWrite granted, a test can overwrite and remove files.
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: false, openWorldHint: true },
  paged: ["diagnostics", "failures", "untested"],
  command: {
    summary: "Run examples and tests, and try contracts on generated inputs",
    positionals: ["path", "function"],
    otherFlags: { function: "--filter" },
    saves: { flag: "junit", description: "Writes a JUnit XML report.", text: junitOf },
  },
  call: async (input, context) => (await import("../src/workspace/testing/suite.ts")).runTests(input, context),

  render({ ok, passed, failed, skipped, seed, passes = [], untested = [], failures = [], notes = [] }, paint) {
    const head = (status: string, test: TestName, more = "") =>
      `${status} ${titleOf(test)} ${paint.dim(`${test.file}:${test.line}${more}`)}`;
    const tried = ({ inputs, exhaustive }: Passed) =>
      inputs === undefined ? "" : `, ${counted(inputs, "input")}${exhaustive ? ", all that there are" : ""}`;
    const summary = `${passed} passed, ${failed} failed${skipped ? `, ${skipped} not tested` : ""}. Seed: ${seed}.`;
    return [
      ...passes.map((each) => head(paint.good("pass"), each, tried(each))),
      ...untested.flatMap((each) => [head(paint.warn("skip"), each), `     ${each.message}`]),
      ...failures.flatMap((each) => [head(paint.bad("FAIL"), each), ...detailsOf(each).map((line) => `     ${line}`)]),
      ...notes,
      (ok ? paint.good : paint.bad)(summary),
    ].join("\n");
  },
});
