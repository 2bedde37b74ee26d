// The fields that all tools share.
import { z } from "zod";

export const targetFields = {
  path: z.string().optional().describe("A .mort file or a folder. Default: the project."),
  source: z.string().optional().describe("Program text. With `path`, it stands in for that file, unsaved."),
  offset: z.int().min(0).optional().describe("After `omitted`, send `next_offset` here for the next page."),
};

const range = { line: z.int(), column: z.int(), end_line: z.int(), end_column: z.int() };

export const diagnosticSchema = z.object({
  severity: z.enum(["error", "warning"]),
  code: z.string(),
  message: z.string(),
  file: z.string(),
  ...range,
  excerpt: z.string().optional(),
  labels: z.array(z.object({ ...range, message: z.string() })).optional(),
  notes: z.array(z.string()).optional(),
  suggestion: z.string().optional(),
  edits: z.array(z.object({ ...range, text: z.string() })).optional(),
  trace: z.array(z.object({ function: z.string(), file: z.string(), line: z.int() })).optional(),
});

export const counterexampleSchema = z.object({ call: z.string(), observed: z.string() });

/** Empty lists are left out of a result, so every list in an output schema is optional. */
export const resultFields = {
  ok: z.boolean(),
  diagnostics: z.array(diagnosticSchema).optional(),
  omitted: z.int().optional(),
  next_offset: z.int().optional(),
  /** Fields that were too large even for a page of their own, and are incomplete. */
  shortened: z.array(z.string()).optional(),
};
