// Holds inferred bounds against the steps that the interpreter counts.
import { NOTHING, numberOf, obstacleOf, rewrite, substituted } from "../../src/cost/algebra/bound.ts";
import { withinAllowance } from "../../src/cost/algebra/effort.ts";
import { Projection } from "../../src/cost/algebra/project.ts";
import { Analysis } from "../../src/cost/analysis.ts";
import { substitutionOf } from "../../src/cost/flow/calls.ts";
import { Context, rootFrame } from "../../src/cost/flow/context.ts";
import { evaluate } from "../../src/cost/flow/evaluate.ts";
import { SOME_CONSTANT } from "../../src/cost/verdict.ts";
import { callsOf } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { printExpr } from "../../src/tree/print.ts";
import { shortName } from "../../src/tree/types.ts";
import { compile, compileExpression } from "../support/compile.ts";

const LIMITS = { steps: 200_000, depth: 400 };

export function checked(source) {
  const compiled = compile(source);
  const errors = compiled.findings.filter(({ severity }) => severity === "error");
  if (errors.length > 0)
    throw new Error(
      errors.map(({ message, span }) => `${message} at ${source.slice(span.start, span.start + 60)}`).join("\n"),
    );
  return compiled;
}

export const functionsOf = ({ module }) =>
  module.definitions
    .map(({ definition }) => definition)
    .filter(({ kind, role }) => kind === "function" && role === "function");

/** The callee's symbolic bound, with the sizes of the call's arguments put in. Undefined where there is none. */
export function boundFor(program, call) {
  const analysis = Analysis.of(program);
  const { params, inferred } = analysis.summaryOf(call.callee, call.typeArgs);
  if (obstacleOf(inferred)) return undefined;
  return withinAllowance(() => {
    const cx = new Context(program, analysis, new Set(), rootFrame(program.get(call.callee), new Map()), evaluate);
    const own = rewrite(inferred, (leaf) =>
      leaf.kind === "symbol" && leaf.name !== SOME_CONSTANT ? NOTHING : undefined,
    );
    const bounds = cx
      .operands(call.args, { vars: new Map(), facts: undefined, cost: NOTHING, calls: [] })
      .map(([{ facts }, args]) =>
        numberOf(new Projection(facts, () => false).bound(substituted(own, substitutionOf(params, args)))),
      );
    return bounds.length === 0 || bounds.includes(undefined) ? undefined : Math.max(...bounds);
  });
}

/** `tooLow` lists each call that took more than its bound. A run that a limit stopped counts too. */
export class Audit {
  compared = 0;
  tooLow = [];

  constructor(compiled) {
    this.compiled = compiled;
    this.program = compiled.program;
    this.interpreter = new Interpreter(this.program);
  }

  async call(call) {
    const outcome = await this.interpreter.evaluate(call, LIMITS);
    if (outcome.kind === "fault" && !["steps", "depth"].includes(outcome.fault.kind)) return;
    const bound = boundFor(this.program, call);
    if (bound === undefined) return;
    let { steps } = outcome;
    for (const arg of call.args) steps -= (await this.interpreter.evaluate(arg, LIMITS)).steps;
    this.compared++;
    if (steps > bound + 1e-6)
      this.tooLow.push(`${printExpr(call, shortName).slice(0, 300)}: ${steps} steps, bound ${bound}`);
  }

  written(text) {
    const { definition, findings } = compileExpression(this.compiled, text);
    if (definition.broken) throw new Error(`${text}: ${findings[0].message}`);
    return this.call(definition.body);
  }

  /** On generated inputs, which grow as they go. */
  async generated(id, count) {
    for (const call of callsOf(this.interpreter, this.program, id, { count })) await this.call(call);
  }
}
