// A built program as a command. It reads its arguments, prints its value and ends as `mortise run` does.
import { writeSync } from "node:fs";
import { type awaitIn, Fault } from "../../emit/js/runtime.ts";
import { Thrown } from "../effects/host.ts";
import { JsonError } from "../json-parse.ts";
import { fromJson } from "../json-read.ts";
import { literalOf, textOf } from "../show.ts";
import type { Descriptor, Value } from "../values.ts";
import type { Operations } from "../world/operation.ts";
import { argumentsByName, exitCodeOf } from "./arguments.ts";
import { badWords, type Parameter, wordsToJson } from "./words.ts";

export interface Command {
  /** With its module, as in `billing.invoice.total`. */
  id: string;
  name: string;
  signature: string;
  params: (Omit<Parameter, "hasDefault"> & { preset?: () => Value })[];
  result: Descriptor;
  run(...args: Value[]): Value;
  requires?(...args: Value[]): Value;
  /** Where it has effects. */
  perform?: typeof awaitIn;
  /** It may call `Env.args`. */
  readsWords?: true;
}

export interface Launched {
  commands: Command[];
  /** The command that gets all the words, unless the first names one of `commands`. */
  main?: Command;
  world(words: string[], write: (text: string) => void): Operations;
}

/** From this line and column of the script on, the code is that of a place in the source, or of none. */
export type Place = [line: number, column: number, source: string];

export class UsageError extends Error {}

const [FAILED, BAD_USAGE, BROKEN_PIPE] = [1, 2, 141];

/** A worker's `process.stdout` would hold all the output until the program waits or ends. */
function writeAll(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") process.exit(BROKEN_PIPE);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Throws a `UsageError`, or the `Fault` of a broken `requires`. */
export function argumentsFor(command: Command, words: string[]): Value[] {
  const params = command.params.map((param) => ({ ...param, hasDefault: param.preset !== undefined }));
  let args: Value[];
  try {
    const given = argumentsByName(params, wordsToJson(words, params, command.readsWords));
    args = params.map(({ name, type, preset }) =>
      given.has(name) ? fromJson(given.get(name) ?? null, type, name) : preset?.(),
    );
  } catch (error) {
    throw error instanceof JsonError ? new UsageError(badWords(error.message, command.signature)) : error;
  }
  command.requires?.(...args);
  return args;
}

function choose({ commands, main }: Launched, given: string[]): [Command, string[]] {
  const [first, ...rest] = given;
  const named = commands.filter(({ id, name }) => name === first || id === first);
  if (named.length > 1)
    throw new UsageError(`Several modules declare \`${first}\`. Name one of ${named.map(({ id }) => id).join(", ")}.`);
  if (named[0]) return [named[0], rest];
  if (main && (first === undefined || main.params.length > 0 || main.readsWords || commands.length === 0))
    return [main, given];
  const problem = first === undefined ? "Name a function to run" : `There is no function \`${first}\``;
  const listed = commands.map(({ signature }) => `\n  ${signature}`).join("");
  throw new UsageError(`${problem}. Give one of these, and then its arguments:${listed}`);
}

const SHOWN_CALLS = 20;

function traceOf({ stack = "" }: Error, places: Place[]): string {
  const sources = Array.from(stack.matchAll(/\[worker eval\]:(\d+):(\d+)\)?$/gm), ([, ...position]) => {
    const [line = 0, column = 0] = position.map(Number);
    return places.findLast((place) => place[0] < line || (place[0] === line && place[1] < column))?.[2];
  });
  const calls = sources.filter((source, at) => source && source !== sources[at - 1]).slice(0, SHOWN_CALLS);
  return calls.map((source) => `\n  at ${source}`).join("");
}

/** Why a run ended without a value. */
export function failureOf(error: unknown, places: Place[]): string {
  if (error instanceof Thrown)
    return `error: ${literalOf(error.value, { kind: "data", shapes: [], args: [] })} was thrown`;
  if (error instanceof Fault) {
    const { kind, clause, observed } = error;
    return `error[run/${kind}]: ${clause ? `\`${clause}\` is false: ` : ""}${observed}${traceOf(error, places)}`;
  }
  if (!(error instanceof RangeError)) return `error: ${error instanceof Error ? error.message : error}`;
  const [kind, what] = /call stack/.test(error.message)
    ? ["depth", "the calls go too deep"]
    : ["memory", error.message];
  return `error[run/${kind}]: The run was stopped: ${what}.${traceOf(error, places)}`;
}

/** Gives the exit code. */
export async function launch(program: Launched, given: string[], places: Place[]): Promise<number> {
  let endsLine = true;
  const write = (text: string) => {
    writeAll(1, text);
    if (text) endsLine = text.endsWith("\n");
  };
  try {
    const [command, words] = choose(program, given);
    const args = argumentsFor(command, words);
    const { name, result, run, perform } = command;
    const value = perform ? await perform(new Map(program.world(words, write)), () => run(...args)) : run(...args);
    if (name === "main" && result.kind === "int") return exitCodeOf(value);
    const text = result.kind === "unit" ? "" : textOf(value, result);
    if (text) write(`${endsLine ? "" : "\n"}${text}${text.endsWith("\n") ? "" : "\n"}`);
    return 0;
  } catch (error) {
    writeAll(2, `${failureOf(error, places)}\n`);
    return error instanceof UsageError ? BAD_USAGE : FAILED;
  }
}
