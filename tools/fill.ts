import { z } from "zod";
import { renderDiagnostics } from "../src/diagnostics/render.ts";
import { DOUBTS, whichHole } from "../src/diagnostics/wording/fill.ts";
import { chooseAmong, searchFor } from "../src/holes/choose.ts";
import { counterexampleSchema, diagnosticSchema, resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";
import { fillEveryHole } from "../src/workspace/filling/every-hole.ts";
import { Filler } from "../src/workspace/filling/filler.ts";
import { workersOf } from "../src/workspace/filling/workers.ts";
import { Refusal } from "../src/workspace/refusal.ts";

const MOST_CANDIDATES = 50;
const SEARCH_MS = 5000;
const LONGEST_SEARCH_MS = 600_000;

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
    "Judge `candidates` for a hole, in memory, on types, effects, errors, cost, examples and contracts. Each is " +
    "`proved`, `tested` (nothing refutes it; see `reason`) or `rejected` (with diagnostics or a counterexample). " +
    "Send several at once. Without candidates it searches for an expression itself, where a contract or an example " +
    "says what is right. Without `hole` it searches for every hole, and says what is `left`. `write` saves the result.",
  input: z.object({
    ...targetFields,
    hole: z.string().optional().describe("`name` or `function.name`."),
    candidates: z.array(z.string()).max(MOST_CANDIDATES).optional().describe("Each an expression, or statements."),
    write: z.boolean().optional().describe("Put the best one into the file."),
    timeout_ms: z
      .int()
      .min(1)
      .max(LONGEST_SEARCH_MS)
      .optional()
      .describe(`Of one hole's search. Default: ${SEARCH_MS}.`),
  }),
  output: z.object({
    ...resultFields,
    attempts: z.array(attempt).optional(),
    chosen: z.string().optional(),
    reason: z.string().optional().describe("Why none was chosen."),
    caution: z.string().optional().describe("Why the expression that the search chose may not be what is meant."),
    filled: z
      .array(z.object({ hole: z.string(), expression: z.string(), status: z.enum(["proved", "tested"]) }))
      .optional()
      .describe("Without `hole`: what the search found."),
    left: z
      .array(z.object({ hole: z.string(), reason: z.string(), suggestion: z.string().optional() }))
      .optional()
      .describe("Without `hole`: the others, in fill order. A `suggestion` fits, but too little backs it."),
    written: z.boolean().optional(),
    remaining: z.array(z.string()).optional().describe("The holes that are left with the chosen one in place."),
  }),
  annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: false, openWorldHint: false },
  paged: ["attempts", "left", "filled", "diagnostics", "remaining"],
  command: {
    summary: "Search for what fills a hole, or judge candidates",
    positionals: ["path", "hole", "candidates"],
  },

  async call(
    { path, source, hole, candidates = [], write = false, timeout_ms = SEARCH_MS },
    { workspace, signal, progress },
  ) {
    const workers = workersOf(workspace, signal);
    const filler = new Filler(workspace, { path, source }, write, signal);
    if (filler.survey.isUnreadable)
      return { ok: false, diagnostics: filler.survey.snapshot.diagnostics, written: false };
    let done = 0;
    const narrate = (message: string) => {
      signal.throwIfAborted();
      progress({ done: done++, message });
    };
    const outcome = (isDone: boolean) => {
      const { errors, written, survey } = filler;
      return { ok: isDone && errors.length === 0, diagnostics: errors, written, remaining: survey.fillOrder() };
    };
    const labels = filler.survey.fillOrder();
    if (!hole && candidates.length === 0) {
      const account = await fillEveryHole(filler, timeout_ms, workers, narrate);
      return { ...outcome(account.left.length === 0), ...account };
    }
    const name = hole || (labels.length === 1 ? labels[0] : undefined);
    if (!name) throw new Refusal(whichHole(labels));
    const { attempts, chosen, reason, doubt } = await filler.fill(name, (survey, found) =>
      candidates.length > 0
        ? chooseAmong(survey, found, candidates, workers, narrate)
        : searchFor(survey, found, timeout_ms, workers, narrate),
    );
    return { ...outcome(chosen !== undefined), attempts, chosen, reason, caution: doubt && DOUBTS[doubt] };
  },

  render({ ok, attempts = [], chosen, reason, caution, filled = [], left = [], written, remaining = [] }, paint) {
    const colours = { proved: paint.good, tested: paint.warn, rejected: paint.bad };
    const lines = attempts.flatMap(({ expression = "", status, reason, diagnostics = [], repaired }) => {
      const details = [reason, renderDiagnostics(diagnostics, { paint }), repaired && `Try: ${repaired}`];
      const indented = details.flatMap((detail) => (detail ? [detail.replace(/^(?=.)/gm, "    ")] : []));
      return [`${colours[status](status.padEnd(8))} ${expression.replaceAll("\n", "\n         ")}`, ...indented];
    });
    const found = filled.map(
      ({ hole, expression, status }) => `${colours[status](status.padEnd(8))} ?${hole}: ${expression}`,
    );
    const open = left.map(
      ({ hole, reason, suggestion }) =>
        `${paint.dim("left    ")} ?${hole}: ${suggestion ? `perhaps ${suggestion}. ` : ""}${reason}`,
    );
    const outcome = chosen === undefined ? reason : `${written ? "Wrote" : "Chose"} ${paint.bold(chosen)}`;
    const saved = filled.length > 0 && (written ? "Wrote what was found." : "Nothing is written without --write.");
    const rest = remaining.length > 0 && left.length === 0 && `Holes left: ${remaining.join(", ")}`;
    const report = [...lines, ...found, ...open, outcome, caution && paint.warn(caution), saved, rest]
      .filter(Boolean)
      .join("\n");
    return report || (ok ? paint.good("No holes.") : "");
  },
});
