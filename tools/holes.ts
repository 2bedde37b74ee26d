import { z } from "zod";
import { isError } from "../src/diagnostics/diagnostic.ts";
import { reportOn } from "../src/holes/report.ts";
import { Survey } from "../src/holes/survey.ts";
import { resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";
import { loopsOf } from "../src/tree/walk.ts";
import { rememberedVerdict } from "../src/workspace/proving/prover.ts";

/** Running candidates takes a few milliseconds a hole, so only this many get it, the first in fill order. */
const MOST_RANKED = 16;
/** They share this much of a search. */
const SEARCH_WORK = 90_000;

const texts = z.array(z.string()).optional();

const report = z.object({
  name: z.string(),
  id: z.string().optional().describe("What to send as `hole`, where another hole has the same name."),
  function: z.string(),
  file: z.string(),
  line: z.int(),
  column: z.int(),
  signature: z.string(),
  doc: z.string().optional(),
  context: z.string().optional().describe("The line that the hole stands in."),
  expected_type: z.string(),
  bindings: z.array(z.object({ name: z.string(), type: z.string(), mutable: z.boolean().optional() })).optional(),
  types: texts,
  functions: texts.describe("The functions and constants that the contracts mention."),
  facts: texts,
  goal: texts,
  examples: texts,
  capabilities: texts,
  errors_to_handle: texts,
  cost_budget: z.string().optional(),
  candidates: z
    .array(
      z.object({
        expression: z.string(),
        passed: z.string().optional().describe("How many runs, of examples and generated inputs, it passed."),
      }),
    )
    .optional(),
  depends_on: texts,
});

export const holes = defineTool({
  name: "holes",
  title: "Holes",
  description:
    "List the `?name` holes, each with all that is needed to fill it without opening the file: its type, the " +
    "variables in scope, what is known there (`facts`), what must hold afterwards (`goal`), the effects and errors " +
    "it may have, its cost budget, and candidates ranked by the runs they `passed`. Then call `fill`, in `fill_order`.",
  input: z.object({
    ...targetFields,
    hole: z.string().optional().describe("Only this one: `name` or `function.name`."),
  }),
  output: z.object({ ...resultFields, holes: z.array(report).optional(), fill_order: texts }),
  annotations: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  paged: ["holes", "diagnostics", "fill_order"],
  command: { summary: "Say what each hole needs", positionals: ["path", "hole"] },

  async call({ path, source, hole }, { workspace }) {
    const snapshot = workspace.load({ path, source });
    const errors = snapshot.diagnostics.filter(isError);
    const survey = new Survey(snapshot);
    const wanted = hole && !survey.isUnreadable ? survey.named(hole) : survey.holes;
    const ranked = new Set(survey.order.holes.filter((one) => wanted.includes(one)).slice(0, MOST_RANKED));
    const reports = wanted.map((one) => {
      const { definition } = one;
      const mayBeVerified = !definition.broken && snapshot.program.has(definition.id) && loopsOf(definition).length > 0;
      const verdict = mayBeVerified ? rememberedVerdict(workspace, snapshot.program, definition.id) : undefined;
      return reportOn(snapshot, survey.order, one, {
        inferred: verdict?.provisional ?? [],
        work: ranked.has(one) ? SEARCH_WORK / Math.max(3, ranked.size) : 0,
      });
    });
    return {
      ok: errors.length === 0,
      diagnostics: errors,
      holes: reports,
      fill_order: survey.fillOrder(),
    };
  },

  render({ ok, holes = [], fill_order = [] }, paint) {
    if (holes.length === 0) return ok ? paint.good("No holes.") : "";
    const reports = holes.map((hole) => {
      const rows = {
        in: [hole.signature],
        at: hole.context ? [hole.context] : [],
        scope: hole.bindings?.map(({ name, type, mutable }) => `${mutable ? "var " : ""}${name}: ${type}`),
        known: hole.facts,
        goal: hole.goal,
        examples: hole.examples,
        uses: hole.capabilities,
        throws: hole.errors_to_handle,
        cost: hole.cost_budget ? [hole.cost_budget] : [],
        try: hole.candidates?.map(
          ({ expression, passed }) => expression + (passed ? paint.dim(`  passed ${passed}`) : ""),
        ),
        after: hole.depends_on,
      };
      const lines = Object.entries(rows).flatMap(([title, items = []]) =>
        items.map((item, at) => `  ${paint.dim((at === 0 ? title : "").padEnd(8))} ${item}`),
      );
      const title = paint.bold(`?${hole.id ?? hole.name}: ${hole.expected_type}`);
      return [`${title} ${paint.dim(`${hole.file}:${hole.line}:${hole.column}`)}`, ...lines].join("\n");
    });
    return [...reports, ...(fill_order.length > 1 ? [`Fill in this order: ${fill_order.join(", ")}`] : [])].join(
      "\n\n",
    );
  },
});
