import { z } from "zod";
import { isError } from "../src/diagnostics/diagnostic.ts";
import { explainDeclarations } from "../src/explain/program.ts";
import { resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";
import { EXTENSION } from "../src/workspace/files/paths.ts";

export const explain = defineTool({
  name: "explain",
  title: "Explain",
  description:
    "Look something up: a diagnostic code (with a wrong and a right program), a library function or type (every " +
    "overload, with contracts and cost), the language reference, or the guide for agents. Without a topic, says what " +
    "a program's signatures and contracts mean, in plain words.",
  input: z.object({
    topic: z
      .string()
      .optional()
      .describe('Such as "type/mismatch", "codes", "sort", "Random.int", "List", "lang", "lang/contracts" or "ai".'),
    ...targetFields,
  }),
  output: z.object({ ...resultFields, text: z.string().optional() }),
  annotations: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  paged: ["diagnostics", "text"],
  command: { summary: "Explain a code, a library name, the language or a program", positionals: ["topic"] },

  async call({ topic, path, source }, { workspace }) {
    const namesFile = path === undefined && topic?.endsWith(EXTENSION);
    const subject = namesFile ? undefined : topic || undefined;
    if (subject === undefined || path !== undefined || source !== undefined) {
      const { targets, diagnostics } = workspace.load({ path: namesFile ? topic : path, source });
      const text = targets.flatMap(({ file, syntax }) => {
        const sections = explainDeclarations(syntax, subject);
        return sections.length > 0 ? [`# ${file}`, ...sections] : [];
      });
      if (subject === undefined || text.length > 0) {
        const errors = diagnostics.filter(isError);
        return { ok: errors.length === 0, diagnostics: errors, text: text.join("\n\n") };
      }
    }
    const { explainTopic } = await import("../src/explain/topics.ts");
    return { ok: true, text: explainTopic(subject ?? "") };
  },

  render: ({ text = "" }, paint) => text.replace(/^#+ .*$/gm, paint.bold).trimEnd(),
});
