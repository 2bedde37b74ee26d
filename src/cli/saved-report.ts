// Where a flag such as `--junit` sends its report.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { EXTENSION, statOf } from "../workspace/files/paths.ts";
import { reasonOf } from "../workspace/files/problem.ts";
import { Refusal } from "../workspace/refusal.ts";

export const STANDARD_OUTPUT = "-";

/** The flag's file may be left out, so a program that is named after it would be taken for the file, and lost. */
export function destinationOf(flag: string, given: string | true | undefined): string | undefined {
  if (given === true) return STANDARD_OUTPUT;
  if (given === undefined || !(given.toLowerCase().endsWith(EXTENSION) || statOf(given)?.isDirectory())) return given;
  throw new Refusal(
    `--${flag} takes the file to write, which can't be ${JSON.stringify(given)}. Put the program's path before the flag.`,
  );
}

export function saveReport(destination: string, text: string): void {
  if (destination === STANDARD_OUTPUT) return void process.stdout.write(text);
  try {
    mkdirSync(dirname(destination), { recursive: true });
    writeFileSync(destination, text);
  } catch (error) {
    throw new Refusal(`The report can't be written to ${destination} (${reasonOf(error)}). Name another file.`);
  }
}
