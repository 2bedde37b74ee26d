// The real command line and server around one tool that misbehaves on request.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { main } from "../../src/cli/main.ts";
import { resultFields, targetFields } from "../../src/toolkit/fields.ts";
import { defineTool } from "../../src/toolkit/tool.ts";

const probe = defineTool({
  name: "probe",
  title: "Probe",
  description: "Does what it is told.",
  input: z.object({
    ...targetFields,
    act: z.enum(["echo", "hang", "pause", "crash", "flood", "settings"]),
    max_items: z.int().optional(),
    tags: z.array(z.string()).optional(),
  }),
  output: z.object({ ...resultFields, value: z.unknown().optional(), items: z.array(z.string()).optional() }),
  annotations: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  paged: ["items"],
  command: { summary: "Probe", positionals: ["act", "path"] },
  warm: () => process.stderr.write("warming\n"),

  async call(input, { signal, progress, workspace }) {
    if (input.act === "crash") throw new TypeError("the probe broke");
    if (input.act === "settings") return { ok: true, value: { root: workspace.root, ...workspace.manifest() } };
    if (input.act === "flood") return { ok: true, items: Array.from({ length: 50_000 }, (_, n) => `item ${n}`) };
    if (input.act === "pause") await sleep(300);
    if (input.act === "hang") {
      signal.addEventListener("abort", () => process.stderr.write(`aborted ${input.path}\n`));
      progress({ done: 1, total: 2, message: "halfway" });
      process.stderr.write(`hanging ${input.path}\n`);
      await sleep(600_000, undefined, { signal });
    }
    return { ok: true, value: input };
  },

  render: ({ items = ["done"] }, paint) => paint.good(items.join("\n")),
});

await main([probe], process.argv.slice(2));
