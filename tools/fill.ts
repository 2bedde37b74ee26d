import { z } from "zod";
import { isError } from "../src/diagnostics/diagnostic.ts";
import { renderDiagnostics } from "../src/diagnostics/render.ts";
import { NO_FILE } from "../src/diagnostics/wording/fill.ts";
import { chooseFilling } from "../src/holes/choose.ts";
import type { Prover } from "../src/holes/judge.ts";
import { Survey } from "../src/holes/survey.ts";
import { sealErrors } from "../src/seal/check.ts";
import { counterexampleSchema, diagnosticSchema, resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";
import { exercise, verifyFunctions } from "../src/workspace/proving/prover.ts";
import { Refusal } from "../src/workspace/refusal.ts";

const MOST_CANDIDATES = 50;
/** Each fill of the same file that lands first costs a round. After these, saving refuses. */
const MOST_ROUNDS = 16;

const attempt = z.object({
  expression: z.string().optional(),
  status: z.enum(["proved", "tested", "rejected"]),
  reason: z.string().optional().describe("Why a `tested` candidate isn't proved."),
  diagnostics: z
    .array(diagnosticSchema)
    .optional()
    .describe("In file `<candidate>`, positions count in the candidate."),
  counterexample: counterexampleSchema.optional(),
  repaired: z.string().optional().describe("The candidate with its diagnostics' edits applied, not yet judged."),
});

export const fill = defineTool({
  name: "fill",
  title: "Fill a hole",
  description:
    "Judge candidates for a hole, in memory. Each is checked for types, effects, errors, examples and contracts, and " +
    "is `proved`, `tested` (nothing refutes it; `reason` says why there is no proof) or `rejected` (with diagnostics " +
    "or a counterexample). Send several at once. With `write`, the best goes into the file and nothing else changes. " +
    "Without candidates, simple ones are tried, and chosen only if a contract or an example backs them.",
  input: z.object({
    ...targetFields,
    hole: z.string().describe("`name` or `function.name`."),
    candidates: z.array(z.string()).max(MOST_CANDIDATES).optional().describe("Each an expression, or statements."),
    write: z.boolean().optional().describe("Put the best one into the file."),
  }),
  output: z.object({
    ...resultFields,
    attempts: z.array(attempt).optional(),
    chosen: z.string().optional(),
    reason: z.string().optional().describe("Why none was chosen."),
    written: z.boolean().optional(),
    remaining: z.array(z.string()).optional().describe("The holes that are left with the chosen one in place."),
  }),
  annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: false, openWorldHint: false },
  paged: ["attempts", "diagnostics", "remaining"],
  command: { summary: "Judge candidates for a hole, and write the best", positionals: ["path", "hole", "candidates"] },

  async call({ path, source, hole: name, candidates = [], write }, { workspace, signal, progress }) {
    const prover: Prover = {
      verify: async (program, id) => (await verifyFunctions(workspace, program, [id], { signal }))[0],
      exercise: (program, id, options) => exercise(workspace, program, id, { signal, ...options }),
    };
    let done = 0;
    for (let round = 1; ; round++) {
      const survey = new Survey(workspace.load({ path, source }));
      if (survey.isUnreadable) return { ok: false, diagnostics: survey.snapshot.diagnostics, written: false };
      const hole = survey.theOne(name);
      const { module } = hole;
      if (write && !module.bytes) throw new Refusal(NO_FILE);
      const { filled, ...choice } = await chooseFilling(survey, hole, candidates, prover, (message, left) => {
        signal.throwIfAborted();
        progress({ done, total: done++ + left, message });
      });
      signal.throwIfAborted();
      // A candidate that only fits a weakened specification isn't written.
      const judged = (filled ?? survey).snapshot;
      const weakened = await sealErrors(workspace, judged, { path, source }, { signal });
      const written = Boolean(write && filled && weakened.length === 0);
      if (written && filled) {
        // Another write came first, so the candidates are judged again beside it.
        const isStale = workspace.load({ path, source }).modules.get(module.name)?.text !== module.text;
        if (isStale && round < MOST_ROUNDS) continue;
        workspace.save(module, filled.text);
      }
      const errors = [...(written ? judged : survey.snapshot).diagnostics.filter(isError), ...weakened];
      const remaining = (filled ? new Survey(filled.snapshot) : survey).fillOrder();
      return { ok: filled !== undefined && errors.length === 0, diagnostics: errors, ...choice, written, remaining };
    }
  },

  render({ attempts = [], chosen, reason, written, remaining = [] }, paint) {
    const colours = { proved: paint.good, tested: paint.warn, rejected: paint.bad };
    const lines = attempts.flatMap(({ expression = "", status, reason, diagnostics = [], repaired }) => {
      const details = [reason, renderDiagnostics(diagnostics, { paint }), repaired && `Try: ${repaired}`];
      const indented = details.flatMap((detail) => (detail ? [detail.replace(/^(?=.)/gm, "    ")] : []));
      return [`${colours[status](status.padEnd(8))} ${expression.replaceAll("\n", "\n         ")}`, ...indented];
    });
    const outcome = chosen === undefined ? reason : `${written ? "Wrote" : "Chose"} ${paint.bold(chosen)}`;
    return [...lines, outcome, remaining.length > 0 && `Holes left: ${remaining.join(", ")}`]
      .filter(Boolean)
      .join("\n");
  },
});
