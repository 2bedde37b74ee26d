// A run from request to result: load, check, run in a worker, report.
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { runRefusals, valueCutNote } from "../../diagnostics/wording/run.ts";
import type { Json } from "../../interpret/outcome.ts";
import { exitCodeOf } from "../../runtime/command/arguments.ts";
import { isWellFormed } from "../../runtime/text.ts";
import { freshSeed } from "../../runtime/world/Random.ts";
import type { ToolContext } from "../../toolkit/tool.ts";
import { sourceOf } from "../../tree/program.ts";
import { shortName, showType } from "../../tree/types.ts";
import { Refusal } from "../refusal.ts";
import type { Snapshot, Target } from "../snapshot.ts";
import { allowanceFor } from "./allowance.ts";
import { commandEntry } from "./command.ts";
import { type Entry, expressionEntry, functionEntry } from "./entry.ts";
import type { Backend, Rendered } from "./job.ts";
import { Places } from "./report.ts";
import { runInWorker } from "./runner.ts";

export interface RunRequest extends Target {
  expression?: string;
  function?: string;
  args?: string;
  stdin?: string;
  allow?: string[];
  seed?: number;
  max_steps?: number;
  timeout_ms?: number;
  backend?: Backend;
}

export interface RunReport {
  ok: boolean;
  diagnostics?: Diagnostic[];
  value?: Json;
  type?: string;
  /** For a person: the value, or the error, as `to_string` gives it. */
  text?: string;
  exit_code?: number;
  thrown?: { name: string; value: Json; file?: string; line?: number };
  stdout?: string;
  steps?: number;
  /** Repeats the run's random numbers. */
  seed?: number;
  backend?: Backend;
  /** What `value` already lacks. Paging adds what it cuts. */
  omitted?: number;
  notes?: string[];
}

/** More than fits in an agent's result, which paging then cuts to size; and all that a person could want. */
const VALUE_CHARACTERS = { agent: 32_000, person: 64_000_000 };

function entryOf(snapshot: Snapshot, request: RunRequest, words: string[] | undefined): Entry {
  if (words && request.expression === undefined && request.args === undefined)
    return commandEntry(snapshot, request.function === undefined ? [] : [request.function, ...words]);
  if (words?.length) throw new Refusal(runRefusals.wordsTooMany(words));
  if (request.expression === undefined)
    return functionEntry(snapshot, request.function ?? "main", request.args ?? "[]");
  if (request.function !== undefined) throw new Refusal(runRefusals.twoEntries);
  if (request.args !== undefined) throw new Refusal(runRefusals.argsWithExpression);
  return expressionEntry(snapshot, request.expression);
}

/** What a person sees of a value. An Int from `main` is the exit code instead. */
function forPerson({ definition }: Entry, { json, literal }: Rendered): Pick<RunReport, "text" | "exit_code"> {
  const { kind } = definition.result.type;
  if (kind === "int" && definition.name === "main") return { exit_code: exitCodeOf(json) };
  return kind === "unit" ? {} : { text: kind === "string" ? String(json) : literal };
}

export async function runProgram(request: RunRequest, context: ToolContext): Promise<RunReport> {
  const { workspace, caller, terminal, signal } = context;
  if (!isWellFormed(request.stdin ?? "")) throw new Refusal(runRefusals.loneSurrogate);
  const snapshot = workspace.load(request);
  if (snapshot.diagnostics.some(isError)) return { ok: false, diagnostics: snapshot.diagnostics };
  const entry = entryOf(snapshot, request, context.words);
  if (entry.errors.length > 0) return { ok: false, diagnostics: entry.errors };

  const { backend = "js" } = request;
  const { effects } = entry.definition;
  const { limits, granted, files, circumstances } = allowanceFor(context, effects, request);
  const seed = effects.includes("Random") ? (request.seed ?? freshSeed()) : undefined;

  let stdout = "";
  let endsLine = true;
  const write = (text: string) => {
    if (terminal) terminal.write(text);
    else stdout += text;
    endsLine = text.endsWith("\n");
  };
  const result = await runInWorker(
    workspace,
    {
      backend,
      program: entry.program,
      start: entry.start,
      words: entry.words,
      limits,
      granted,
      files,
      seed,
      valueCharacters: VALUE_CHARACTERS[caller],
    },
    { stdin: request.stdin ?? (caller === "person" ? undefined : ""), write },
    signal,
  );
  if (result.kind === "badArguments") {
    const refusal = entry.words ? runRefusals.badWords : runRefusals.badArguments;
    throw new Refusal(refusal(result.problem, sourceOf(entry.definition, entry.definition.signature)));
  }

  const ran = { stdout, steps: result.steps, seed, backend };
  const places = new Places(snapshot, entry);
  if (result.kind === "fault") {
    const diagnostic = places.diagnose(result.fault, circumstances);
    return { ok: false, diagnostics: [diagnostic], ...ran };
  }
  const { json, literal, omitted } = result.value;
  const cut = omitted > 0 ? { omitted, notes: [valueCutNote] } : {};
  if (result.kind === "thrown") {
    const { file, line } = places.locate(result.at) ?? {};
    const thrown = { name: shortName(result.error), value: json, file, line };
    return { ok: false, thrown, text: caller === "person" ? literal : undefined, ...ran, ...cut };
  }
  const shown = caller === "person" ? forPerson(entry, result.value) : {};
  if (shown.text && !endsLine) terminal?.write("\n");
  return { ok: true, value: json, type: showType(entry.definition.result.type), ...shown, ...ran, ...cut };
}
