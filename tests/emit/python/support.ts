import { printExpr } from "../../../src/tree/print.ts";
import { type interpret, summary } from "../../support/evaluate.ts";
import { onPython } from "../../support/python.ts";

export interface Comparison {
  interpreted: ReturnType<typeof interpret>;
  /** Text, or typed trees. */
  expressions: unknown[];
  label?: string;
  proved?: ReadonlySet<string>;
}

async function inInterpreter({ interpreter }, expr) {
  let stdout = "";
  const printer =
    (end) =>
    ([text]) => {
      stdout += text + end;
      return null;
    };
  const world = new Map([
    ["@Console.print", printer("")],
    ["@Console.println", printer("\n")],
  ]);
  const outcome = await interpreter.run(expr, { steps: 100_000, depth: 500, work: 500_000 }, world);
  return { shown: summary(outcome), stdout };
}

/** These may differ in the last bit. */
const INEXACT = /^@float\.(pow|exp|log|a?(sin|cos|tan)2?)$/;
const rounded = (shown) => (Number.isFinite(Number(shown)) ? Number(shown).toPrecision(12) : shown);

/** Runs everything on both back ends, apart from what the interpreter has to stop. Gives the first differences. */
export async function compareWithInterpreter(comparisons: Comparison[]) {
  const batches = [];
  for (const { interpreted, expressions, label, proved } of comparisons) {
    const cases = [];
    for (const given of expressions) {
      const expr = typeof given === "string" ? interpreted.expression(given) : given;
      const expected = await inInterpreter(interpreted, expr);
      if (!/^fault (steps|memory|depth)$/.test(expected.shown)) cases.push({ label, given, expr, expected });
    }
    batches.push({
      program: interpreted.program,
      expressions: cases.map(({ expr }) => expr),
      proved,
      twice: true,
      cases,
    });
  }
  const outcomes = onPython(batches).flat();
  const differences = batches
    .flatMap(({ cases }) => cases)
    .flatMap(({ label, given, expr, expected }, at) => {
      const same = INEXACT.test(expr.callee) ? rounded : String;
      const python = outcomes[at];
      if (same(python.shown) === same(expected.shown) && python.stdout === expected.stdout) return [];
      const text = typeof given === "string" ? given : printExpr(expr, (id) => id);
      return [
        {
          label: label ?? python.shown,
          report: `${label ?? ""} ${text}: ${JSON.stringify(expected)}, but ${JSON.stringify(python)}`,
        },
      ];
    });
  const firsts = differences.filter(({ label }, at) => label !== differences[at - 1]?.label);
  return { compared: outcomes.length, differences: firsts.slice(0, 8).map(({ report }) => report) };
}
