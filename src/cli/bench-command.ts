// `mortise bench`. It is defined as a tool is, but isn't served: a server's other calls would spoil its timings.
import type { Command } from "commander";
import { z } from "zod";
import { resultFields, targetFields } from "../toolkit/fields.ts";
import { defineTool } from "../toolkit/tool.ts";
import { addToolCommand } from "./tool-command.ts";

const UNITS = [
  ["s", 1e3],
  ["ms", 1],
  ["µs", 1e-3],
  ["ns", 1e-6],
] as const;

function time(ms = 0): string {
  const [unit, size] = UNITS.find(([, each]) => ms >= each) ?? UNITS[3];
  return `${Number((ms / size).toPrecision(3))} ${unit}`;
}

const milliseconds = z.number().optional();

const bench = defineTool({
  name: "bench",
  title: "Time a function",
  description:
    "Times a function as `build` would ship it, after a warm-up. Its arguments are read as `run` reads them, and what " +
    "it prints is dropped.",
  input: z.object({
    ...targetFields,
    function: z.string().optional().describe("Default: main."),
    time_ms: z.int().min(1).optional().describe("How long to measure. Default: 1000."),
    runs: z.int().min(1).optional().describe("Measure this many calls instead."),
    keep_checks: z.boolean().optional().describe("Skip proving, and time the function with all its checks."),
  }),
  output: z.object({
    ...resultFields,
    function: z.string().optional(),
    value: z.string().optional(),
    calls: z.int().optional(),
    median_ms: milliseconds,
    mean_ms: milliseconds,
    min_ms: milliseconds,
    max_ms: milliseconds,
    failure: z.string().optional(),
  }),
  annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: false, openWorldHint: true },
  paged: [],
  command: { summary: "Time a function", positionals: ["path", "function"], takesWords: true },
  call: async (input, context) => (await import("../workspace/building/bench.ts")).benchFunction(input, context),
  render({ ok, failure = "", function: name, value, calls = 0, median_ms, mean_ms, min_ms, max_ms }, paint) {
    if (!ok) return failure;
    const spread = `mean ${time(mean_ms)}, min ${time(min_ms)}, max ${time(max_ms)}`;
    return [
      `${name} = ${value}`,
      `${paint.bold(time(median_ms))} a call (median of ${calls.toLocaleString("en-US")}; ${spread})`,
    ].join("\n");
  },
});

export const addBenchCommand = (program: Command): void => addToolCommand(program, bench);
