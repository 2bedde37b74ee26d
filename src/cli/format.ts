// Whether a report is JSON, text or coloured text.
import { type Command, Option } from "commander";
import { ANSI, type Paint, PLAIN } from "../diagnostics/paint.ts";

export interface FormatFlags {
  json?: boolean;
  text?: boolean;
  ansi?: boolean;
}

export function addFormatFlags(command: Command): Command {
  return command
    .addOption(new Option("--json", "Print JSON.").conflicts(["text", "ansi"]))
    .addOption(new Option("--text", "Print plain text.").conflicts("ansi"))
    .option("--ansi", "Print coloured text.");
}

export const wantsJson = ({ json, text, ansi }: FormatFlags, prefersText = false): boolean =>
  json ?? !(text || ansi || prefersText || process.stdout.isTTY);

export function paintFor({ text, ansi }: FormatFlags, stream: NodeJS.WriteStream): Paint {
  const showsColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return ansi || (showsColour && !text) ? ANSI : PLAIN;
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, process.stdout.isTTY ? 2 : undefined)}\n`);
}

/** Why a command couldn't be served. A script that reads JSON gets JSON too. */
export function printRefusal(message: string, flags: FormatFlags, asJson: boolean): void {
  process.stderr.write(`${paintFor(flags, process.stderr).bad("error")}: ${message}\n`);
  if (asJson) printJson({ ok: false, error: message });
}
