import { callsOf } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { printExpr } from "../../src/tree/print.ts";
import { compile, compileExpression } from "../support/compile.ts";

/** A program without errors, with ways to run and print what is generated for it. */
export function setUp(source) {
  const compiled = compile(source);
  const errors = compiled.findings.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join("\n"));
  const { program, module } = compiled;
  const interpreter = new Interpreter(program);
  return {
    program,
    interpreter,
    print: (expr) => printExpr(expr, module.spell),
    calls: (options = {}) => [...callsOf(interpreter, program, "main.f", options)],
    /** The typed tree of an expression given from outside. */
    read(text) {
      const { definition, findings } = compileExpression(compiled, text);
      const error = findings.find(({ severity }) => severity === "error");
      if (error) throw new Error(`${text}: ${error.message}`);
      const { body } = definition;
      return body.kind === "block" && body.statements.length === 0 && body.result ? body.result : body;
    },
    /** What an expression gives, as text. */
    run(expr) {
      const outcome = interpreter.evaluate(expr, { steps: 100_000, depth: 1000 });
      return outcome.kind === "fault" ? `fault ${outcome.fault.kind}` : `${outcome.kind} ${outcome.value.literal()}`;
    },
  };
}
