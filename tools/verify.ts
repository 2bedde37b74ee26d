import { z } from "zod";
import { isError } from "../src/diagnostics/diagnostic.ts";
import { diagnosticsWithSeal } from "../src/seal/check.ts";
import { counterexampleSchema, resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool, type Paint } from "../src/toolkit/tool.ts";

const STATUSES = ["refuted", "vacuous", "unknown", "open", "conditional", "proved"] as const;
const AGENT_TIMEOUT_MS = 60_000;

const verdictSchema = z.object({
  name: z.string(),
  file: z.string(),
  line: z.int(),
  status: z.enum(STATUSES),
  obligations: z.int(),
  failures: z
    .array(
      z.object({
        kind: z.enum(["ensures", "requires", "invariant", "assert", "index", "division", "unwrap", "termination"]),
        file: z.string().optional(),
        line: z.int(),
        clause: z.string(),
        at: z.string().optional(),
        counterexample: counterexampleSchema.optional(),
      }),
    )
    .optional(),
  assumes: z.array(z.string()).optional(),
  inferred: z.array(z.string()).optional(),
  reason: z.string().optional(),
  suggestion: z.string().optional(),
});

export const verify = defineTool({
  name: "verify",
  title: "Prove contracts",
  description:
    "Proves that each function meets its contract, never faults and ends, inferring loop invariants. `status`: " +
    "`proved`; `refuted`, with a `counterexample` call that `run` accepts; `conditional` on the unproved callees in " +
    "`assumes`; `open` (has holes); `vacuous` (no input meets `requires`); or `unknown`, with a `suggestion`. " +
    "`ok` only if all are proved. Those that aren't come first.",
  input: z.object({
    ...targetFields,
    function: z.string().optional().describe("Only this function."),
    timeout_ms: z.int().min(1).optional().describe("How long to wait. Default: 60000."),
  }),
  output: z.object({
    ...resultFields,
    proved: z.int(),
    total: z.int(),
    /** How many functions went to the solver; the other verdicts were remembered. */
    reverified: z.int(),
    functions: z.array(verdictSchema).optional(),
  }),
  annotations: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  paged: ["diagnostics", "functions"],
  command: { summary: "Prove contracts, or find inputs that break them", positionals: ["path", "function"] },

  warm: async (workspace) => (await import("../src/workspace/proving/prover.ts")).warmProver(workspace),

  async call(input, { workspace, caller, signal, progress }) {
    const { verifyFunctions, warmProver } = await import("../src/workspace/proving/prover.ts");
    const { functionsToVerify, showVerdict } = await import("../src/workspace/proving/findings.ts");
    // On the command line the solver starts while the source is parsed.
    warmProver(workspace);
    const snapshot = workspace.load({ path: input.path, source: input.source });
    const definitions = functionsToVerify(snapshot, input.function);
    const diagnostics = await diagnosticsWithSeal(workspace, snapshot, input, { signal, timeoutMs: input.timeout_ms });
    const verified = new Set<string>();
    const verdicts = await verifyFunctions(
      workspace,
      snapshot.program,
      definitions.map(({ id }) => id),
      {
        signal,
        progress,
        timeoutMs: input.timeout_ms ?? (caller === "agent" ? AGENT_TIMEOUT_MS : undefined),
        onVerified: (id) => verified.add(id),
      },
    );
    // Constants and operations have obligations too, but are only worth a line when one fails.
    const listed = verdicts.filter(
      ({ status }, at) => status !== "proved" || input.function || definitions[at]?.role === "function",
    );
    const proved = listed.filter(({ status }) => status === "proved").length;
    return {
      ok: proved === listed.length && !diagnostics.some(isError),
      proved,
      total: listed.length,
      reverified: listed.filter(({ id }) => verified.has(id)).length,
      diagnostics,
      functions: STATUSES.flatMap((status) => listed.filter((verdict) => verdict.status === status)).map((verdict) =>
        showVerdict(snapshot, verdict),
      ),
    };
  },

  render({ ok, proved, total, functions = [] }, paint) {
    const summary = `${proved} of ${total} ${total === 1 ? "function" : "functions"} proved.`;
    // On a terminal the last lines are the ones in view.
    const ordered = STATUSES.toReversed().flatMap((status) => functions.filter((verdict) => verdict.status === status));
    return [
      ...ordered.flatMap((verdict) => renderVerdict(verdict, paint)),
      (ok ? paint.good : paint.bad)(summary),
    ].join("\n");
  },
});

function renderVerdict(verdict: z.output<typeof verdictSchema>, paint: Paint): string[] {
  const { name, file, line, status, failures = [], assumes = [], inferred = [], reason, suggestion } = verdict;
  const colour =
    status === "proved" ? paint.good : status === "refuted" || status === "vacuous" ? paint.bad : paint.warn;
  const details = [
    ...failures.flatMap(({ kind, clause, at, counterexample, ...place }) => [
      `${place.file ?? file}:${place.line}: ${kind} ${clause}${at ? `, at ${at}` : ""}`,
      ...(counterexample ? [`  breaks on ${paint.bold(counterexample.call)}: ${counterexample.observed}`] : []),
    ]),
    ...(assumes.length > 0 ? [`assumes ${assumes.join(", ")}`] : []),
    ...inferred.map((clause) => paint.dim(clause)),
    ...[reason, suggestion].filter((text) => text !== undefined),
  ];
  return [
    `${colour(status.padEnd(11))} ${paint.bold(name)} ${paint.dim(`${file}:${line}`)}`,
    ...details.map((detail) => `  ${detail}`),
  ];
}
