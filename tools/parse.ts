import { z } from "zod";
import { isError } from "../src/diagnostics/diagnostic.ts";
import { resultFields, targetFields } from "../src/toolkit/fields.ts";
import { defineTool } from "../src/toolkit/tool.ts";
import { publicTree } from "../src/workspace/public-tree.ts";

export const parse = defineTool({
  name: "parse",
  title: "Show the syntax tree",
  description:
    "Gives the syntax tree, one item for each declaration, with line and column spans. " +
    "It reports syntax errors only, and follows no imports.",
  input: z.object(targetFields),
  output: z.object({
    ...resultFields,
    ast: z.array(z.looseObject({ kind: z.string(), file: z.string() })).optional(),
  }),
  annotations: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  paged: ["diagnostics", "ast"],
  command: { summary: "Print the syntax tree", positionals: ["path"] },

  async call({ path, source }, { workspace }) {
    const { files, diagnostics } = workspace.parse({ path, source });
    return { ok: !diagnostics.some(isError), diagnostics, ast: files.flatMap(publicTree) };
  },

  render: ({ ast }) => (ast ? JSON.stringify(ast, undefined, 2) : ""),
});
