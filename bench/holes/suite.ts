// Reads a set of holes, and judges a filling against the reference answer, which the search is never shown.
//
// In a set, `=== title` starts a program with one hole, `?h`, and `--- expression` is its answer.
import { readFileSync } from "node:fs";
import { checkModule, libraryDefinitions } from "../../src/check/check.ts";
import { isError } from "../../src/diagnostics/diagnostic.ts";
import { callsOf } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import type { Outcome } from "../../src/interpret/outcome.ts";
import { parseFile } from "../../src/syntax/parse.ts";

/** The search's own inputs come from the default seed. */
const SEED = 20_240_229;
const INPUTS = 400;
const LIMITS = { steps: 200_000, depth: 2000 };

export interface Task {
  title: string;
  source: string;
  answer: string;
}

export function tasksIn(file: string): Task[] {
  const text = readFileSync(new URL(file, import.meta.url), "utf8");
  return [...text.matchAll(/^=== (.+)\n([\s\S]+?)^--- (.+)$/gm)].map(([, title = "", source = "", answer = ""]) => ({
    title,
    source,
    answer,
  }));
}

function interpreterOf({ title, source }: Task, filling: string): Interpreter {
  const module = checkModule("main", parseFile(source.replace("?h", () => `({ ${filling} })`)), new Map());
  const error = module.findings.find(({ finding }) => isError(finding));
  if (error) throw new Error(`${title}: ${error.finding.message}`);
  const own = module.definitions.map(({ definition }) => [definition.id, definition] as const);
  return new Interpreter(new Map([...libraryDefinitions(), ...own]));
}

const shown = (outcome: Outcome) =>
  outcome.kind === "fault" ? undefined : `${outcome.kind} ${outcome.value.literal()}`;

/** Whether the function behaves with `filling` as with the answer, on every input on which the answer ends. */
export function isRight(task: Task, filling: string): boolean {
  const [reference, found] = [interpreterOf(task, task.answer), interpreterOf(task, filling)];
  const name = [...task.source.slice(0, task.source.indexOf("?h")).matchAll(/^fn (\w+)/gm)].at(-1)?.[1];
  const calls = [...callsOf(reference, reference.program, `main.${name}`, { seed: SEED, count: INPUTS })];
  const expected = calls.map((call) => shown(reference.evaluate(call, LIMITS)));
  if (expected.filter(Boolean).length <= calls.length / 2) throw new Error(`${task.title}: the answer itself faults`);
  return calls.every((call, at) => !expected[at] || shown(found.evaluate(call, LIMITS)) === expected[at]);
}
