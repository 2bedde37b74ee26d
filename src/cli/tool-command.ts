// A tool as a command.
import { resolve } from "node:path";
import type { Command } from "commander";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.ts";
import { renderDiagnostics } from "../diagnostics/render.ts";
import { type Answer, invoke } from "../toolkit/invoke.ts";
import type { Fields } from "../toolkit/prune.ts";
import type { Tool } from "../toolkit/tool.ts";
import { ENTRY } from "../tree/program.ts";
import { decodeGiven } from "../workspace/files/decode.ts";
import { readTextFile } from "../workspace/files/read.ts";
import { Refusal } from "../workspace/refusal.ts";
import { Workspace } from "../workspace/workspace.ts";
import { EXIT, exit } from "./exit.ts";
import { addFormatFlags, type FormatFlags, paintFor, printJson, printRefusal, wantsJson } from "./format.ts";
import { declareInputs, readInputs } from "./inputs.ts";
import { destinationOf, STANDARD_OUTPUT, saveReport } from "./saved-report.ts";
import { statusLine } from "./status-line.ts";

export function addToolCommand(program: Command, tool: Tool): void {
  const { name = tool.name, summary, saves } = tool.command;
  const command = program.command(name).summary(summary).description(tool.description);
  if (name !== tool.name) command.alias(tool.name);
  declareInputs(command, tool);
  if (saves) command.option(`--${saves.flag} [file]`, `${saves.description} With no file, it is printed instead.`);
  addFormatFlags(command).action(async () => exit(await runCommand(command, tool)));
}

async function runCommand(command: Command, tool: Tool): Promise<number> {
  const flags = command.opts<FormatFlags>();
  const asJson = wantsJson(flags, tool.command.runsProgram);
  try {
    const { input, words } = await readInputs(command, tool);
    const { saves } = tool.command;
    const destination = saves && destinationOf(saves.flag, command.getOptionValue(saves.flag));
    const answer = await call(tool, input, words, !asJson);
    if (answer.kind === "failed" && answer.error instanceof Error) process.stderr.write(`${answer.error.stack}\n`);
    if (answer.kind !== "served") throw new Refusal(answer.message);
    if (saves && destination) saveReport(destination, saves.text(answer.output));
    if (destination === STANDARD_OUTPUT) return exitCodeOf(tool, answer.output);
    if (asJson) printJson(answer.result);
    else printReport(tool, input, answer.output, flags);
    return exitCodeOf(tool, answer.output);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    printRefusal(error.message, flags, asJson);
    return EXIT.unserved;
  }
}

async function call(tool: Tool, input: Fields, words: string[], ownsTerminal: boolean): Promise<Answer> {
  const status = statusLine();
  // A signal's default ends the process and its threads at once, even in the middle of a check.
  const { signal } = new AbortController();
  let isMidLine = false;
  const write = (text: string) => {
    status.close();
    process.stdout.write(text);
    if (text !== "") isMidLine = !text.endsWith("\n");
  };
  const workspace = new Workspace(process.cwd());
  const terminal = ownsTerminal ? { write } : undefined;
  const answer = await invoke(tool, input, {
    workspace,
    caller: "person",
    signal,
    progress: status.show,
    terminal,
    words,
  });
  status.close();
  // What comes next on the terminal, a fault or the prompt, starts a line of its own.
  if (isMidLine && process.stdout.isTTY && process.stderr.isTTY) process.stderr.write("\n");
  await workspace.close();
  return answer;
}

const diagnosticsOf = (output: Fields) => (output.diagnostics ?? []) as Diagnostic[];

function printReport(tool: Tool, input: Fields, output: Fields, flags: FormatFlags): void {
  const stream = tool.command.runsProgram ? process.stderr : process.stdout;
  const given = typeof input.source === "string" ? decodeGiven(input.source) : undefined;
  const sourceOf = (file: string) => {
    // Its diagnostics carry their own excerpt.
    if (file === ENTRY) return undefined;
    const isGiven = file.startsWith("<") || resolve(file) === resolve(String(input.path));
    const source = (isGiven && given) || readTextFile(file);
    return source.problem ? undefined : source.text;
  };
  const diagnostics = renderDiagnostics(diagnosticsOf(output), { paint: paintFor(flags, stream), sourceOf });
  const reportStream = output.ok ? process.stdout : stream;
  const report = tool.render(output, paintFor(flags, reportStream));
  if (diagnostics) stream.write(report ? `${diagnostics}\n\n` : `${diagnostics}\n`);
  if (report) reportStream.write(report.endsWith("\n") ? report : `${report}\n`);
}

function exitCodeOf(tool: Tool, output: Fields): number {
  if (diagnosticsOf(output).some((found) => isError(found) && found.code.startsWith("input/"))) return EXIT.unserved;
  return output.ok ? (tool.command.exitCode?.(output) ?? EXIT.fine) : EXIT.failed;
}
