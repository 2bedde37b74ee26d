// Generated programs as built modules. Each result goes out through the boundary, and back in to be printed.
import { expect, test } from "vitest";
import { functionOf } from "../../src/tree/program.ts";
import { showType } from "../../src/tree/types.ts";
import { interpret } from "../support/evaluate.ts";
import { generateProgram } from "../support/programs/index.ts";
import { built } from "./support.ts";

const FIRST = Number(process.env.FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 8) }, (_, n) => FIRST + n);
const Console = { print() {}, println() {} };

test.each(SEEDS)("program %i keeps its meaning across the boundary", async (seed) => {
  const { source, entries } = generateProgram(seed);
  const { program, interpreter, expression } = interpret(source);
  const showing = entries.map((name) => {
    const type = showType(functionOf(program, `main.${name}`).result.type);
    return `pub fn show_${name}(x: ${type}) -> String { to_string([x]) }`;
  });
  const m = await built([source, ...showing].join("\n"), { keep_checks: !process.env.PROVE });
  for (const name of entries) {
    const expected = interpreter.evaluate(expression(`to_string([${name}()])`), { steps: 200_000, depth: 200 });
    if (/^(steps|depth|memory)$/.test(expected.fault?.kind)) continue;
    const call = async () => m[`show_${name}`](await m[name]({ Console }));
    const got = await call().catch((error) => (error instanceof m.Fault ? error.kind : `main.${error.name}`));
    expect(got, name).toBe(expected.fault?.kind ?? expected.error?.replace(/^@\w+/, "main") ?? expected.value.json());
  }
});
