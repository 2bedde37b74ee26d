// Runs Mortise on the Python back end. Starting Python is slow, so each helper does all its work in one process.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { emitPython, type PythonOptions } from "../../src/emit/python/index.ts";
import * as build from "../../src/tree/build.ts";
import type { Expr } from "../../src/tree/expr.ts";
import type { Program } from "../../src/tree/program.ts";
import { STRING } from "../../src/tree/types.ts";
import { compile, compileExpression } from "./compile.ts";

/** `MORTISE_TEST_PYTHON` names another version to test with. */
export const PYTHON = process.env.MORTISE_TEST_PYTHON ?? "python3";
const DRIVER = fileURLToPath(new URL("python-driver.py", import.meta.url));

const errorsOf = (findings) => findings.filter((found) => found.severity === "error").map((found) => found.message);

export function pythonText(program: Program, options: PythonOptions): string {
  const output = emitPython(program, options);
  if ("findings" in output) throw new Error(output.findings.map(({ finding }) => finding.message).join("\n"));
  return output.text;
}

/** The module for a source whose every `pub` declaration is exported. */
export function pythonModule(source: string, options: Partial<PythonOptions> = {}): string {
  const { program, module, findings } = compile(source);
  expect(errorsOf(findings), source).toEqual([]);
  const exports = module.definitions
    .filter(({ definition }) => definition.isPublic)
    .map(({ definition }) => definition.id);
  return pythonText(program, { exports, main: program.has("main.main") ? "main.main" : undefined, ...options });
}

export interface Batch {
  /** Source text, or a checked program. */
  program: string | Program;
  /** Closed expressions: text, which needs `program` as text, or typed trees. */
  expressions: (string | Expr)[];
  proved?: ReadonlySet<string>;
  /** Runs each a second time, with short lists sharing their items as only long ones usually do. It must end the same way. */
  twice?: boolean;
}

export interface PythonOutcome {
  /** As `summary` of evaluate.ts gives it: the literal, `throws` and the literal, or `fault` and the kind. */
  shown: string;
  stdout: string;
}

/** Each expression becomes a function that gives the literal of a list of its value. */
export function batchModule({ program: given, expressions, proved }: Batch): string {
  const compiled = compile(typeof given === "string" ? given : "");
  expect(errorsOf(compiled.findings)).toEqual([]);
  const program = new Map(typeof given === "string" ? compiled.program : given);
  const blank = compileExpression(compiled, "0").definition;
  const exports = expressions.map((expression, position) => {
    const { definition, findings } =
      typeof expression === "string"
        ? compileExpression(compiled, expression)
        : { definition: { ...blank, body: expression }, findings: [] };
    expect(errorsOf(findings), String(expression)).toEqual([]);
    const { body, result } = definition;
    const literal: Expr = { kind: "template", parts: [build.list(body.type, [body])], type: STRING, span: body.span };
    const [id, name] = [`<case>.${position}`, `case_${position}`];
    program.set(id, {
      ...definition,
      id,
      name,
      role: "function",
      body: literal,
      result: { ...result, type: STRING },
      effects: ["Console"],
    });
    return id;
  });
  return pythonText(program, { exports, proved });
}

/** Runs Python code, and gives what it printed. A warning is an error. */
export function runPython(args: string[], options = {}) {
  const run = spawnSync(PYTHON, ["-B", "-W", "error", ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 120_000,
    ...options,
  });
  if (run.error) throw run.error;
  return run;
}

/** The outcome of each expression of each batch. Nothing limits a run, so leave out what the interpreter had to stop. */
export function onPython(batches: Batch[]): PythonOutcome[][] {
  const modules = batches.map((batch) => ({
    text: batchModule(batch),
    cases: batch.expressions.length,
    twice: batch.twice,
  }));
  const { stdout, stderr, status } = runPython([DRIVER], { input: JSON.stringify(modules) });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

export const showOnPython = (program: Batch["program"], expressions: Batch["expressions"]): string[] =>
  onPython([{ program, expressions }])[0].map(({ shown }) => shown);
