// Runs expressions in the interpreter, without a worker. Each is also run as JavaScript, and must end the same way.
import { expect } from "vitest";
import { Engine } from "../../src/emit/js/engine.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { compile, compileExpression } from "./compile.ts";
import { onPython } from "./python.ts";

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
  const engine = new Engine(compiled.program, { mayWait: () => true });
  const outcome = (text, limits = {}, observer = undefined) => {
    const expr = expression(text);
    const found = interpreter.evaluate(expr, { ...LIMITS, ...limits }, observer);
    if (!options.checkLibraryContracts) {
      expect(comparable(engine.evaluate(expr, { ...LIMITS, ...limits })), `as JavaScript: ${text}`).toEqual(
        comparable(found),
      );
    }
    return found;
  };
  return {
    ...compiled,
    interpreter,
    engine,
    expression,
    outcome,
    show: (text, limits = {}) => summary(outcome(text, limits)),
  };
}

/** All that the back ends agree on. Each has its own stack, and does its own amount of uncounted work. */
export function comparable(outcome) {
  if (outcome.kind !== "fault") return { ...outcome, value: outcome.value.within(10_000).literal };
  return /^out of stack|units of work/.test(outcome.fault.observed) ? outcome.fault.kind : outcome;
}

/** The literal, `throws` and the literal, or `fault` and the kind. */
export function summary(outcome) {
  if (outcome.kind === "fault") return `fault ${outcome.fault.kind}`;
  return `${outcome.kind === "thrown" ? "throws " : ""}${outcome.value.literal()}`;
}

/** Lines of `expression ~> summary`. These are run as Python too. */
export function expectAll(program, table) {
  const rows = table
    .trim()
    .split("\n")
    .map((row) => row.trim());
  const expressions = rows.map((row) => row.slice(0, row.lastIndexOf(" ~> ")));
  expect(expressions.map((text) => `${text} ~> ${program.show(text)}`)).toEqual(rows);
  // A built module has the real world, and no limits.
  const ends = (_, at) => !/ ~> fault (denied|steps|depth|memory)$/.test(rows[at]);
  const texts = expressions.filter(ends);
  const [outcomes] = onPython([{ program: program.program, expressions: texts.map(program.expression), twice: true }]);
  expect(
    outcomes.map(({ shown }, at) => `${texts[at]} ~> ${shown}`),
    "as Python",
  ).toEqual(rows.filter(ends));
}
