// Runs expressions in the interpreter, without a worker.
import { expect } from "vitest";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { compile, compileExpression } from "./compile.ts";

export const LIMITS = { steps: 10_000_000, depth: 500 };

const errorsOf = (findings) => findings.filter((found) => found.severity === "error").map((found) => found.message);

/** The program and every expression must be free of errors. */
export function interpret(source = "", options = {}) {
  const compiled = compile(source);
  expect(errorsOf(compiled.findings), source).toEqual([]);
  const interpreter = new Interpreter(compiled.program, options);
  const expression = (text) => {
    const { definition, findings } = compileExpression(compiled, text);
    expect(errorsOf(findings), text).toEqual([]);
    return definition.body;
  };
  const outcome = (text, limits = {}, observer = undefined) =>
    interpreter.evaluate(expression(text), { ...LIMITS, ...limits }, observer);
  return { ...compiled, interpreter, expression, outcome, show: (text, limits = {}) => summary(outcome(text, limits)) };
}

/** The literal, `throws` and the literal, or `fault` and the kind. */
export function summary(outcome) {
  if (outcome.kind === "fault") return `fault ${outcome.fault.kind}`;
  return `${outcome.kind === "thrown" ? "throws " : ""}${outcome.value.literal()}`;
}

/** Lines of `expression ~> summary`. */
export function expectAll(program, table) {
  const rows = table
    .trim()
    .split("\n")
    .map((row) => row.trim());
  const expressions = rows.map((row) => row.slice(0, row.lastIndexOf(" ~> ")));
  expect(expressions.map((text) => `${text} ~> ${program.show(text)}`)).toEqual(rows);
}
