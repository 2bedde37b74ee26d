// Generated programs, in the interpreter, as metered JavaScript and as built JavaScript.
import { expect, test } from "vitest";
import { loadBuilt } from "../support/built.ts";
import { comparable, interpret } from "../support/evaluate.ts";
import { generateProgram } from "../support/programs/index.ts";

const FIRST = Number(process.env.FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 20) }, (_, n) => FIRST + n);
const LIMITS = { steps: 200_000, depth: 200 };

function printing(waits) {
  const printed = [];
  const print = ([text]) => {
    printed.push(text);
    return waits ? Promise.resolve(null) : null;
  };
  const world = new Map(["@Console.print", "@Console.println"].map((id) => [id, print]));
  return { printed, world };
}

async function ran(backend, expr, limits, waits = false) {
  const { printed, world } = printing(waits);
  return { outcome: comparable(await backend.run(expr, limits, world)), printed };
}

function summaryOf({ kind, value, fault }) {
  return kind === "fault" ? `fault ${fault.kind}: ${fault.observed}` : kind === "thrown" ? `throws ${value}` : value;
}

test.each(SEEDS)("program %i means the same on each back end", async (seed) => {
  const { source, entries } = generateProgram(seed);
  const { program, interpreter, engine, expression } = interpret(source);
  const built = loadBuilt(
    program,
    entries.map((name) => `main.${name}`),
  );
  for (const name of entries) {
    const expr = expression(`${name}()`);
    const reference = await ran(interpreter, expr, LIMITS);
    expect(await ran(engine, expr, LIMITS), name).toEqual(reference);
    // Stopped half way, and with tasks that take turns.
    const fewer = { ...LIMITS, steps: reference.outcome.steps >> 1 };
    expect(await ran(engine, expr, fewer), name).toEqual(await ran(interpreter, expr, fewer));
    expect(await ran(engine, expr, LIMITS, true), name).toEqual(await ran(interpreter, expr, LIMITS, true));
    if (/^(steps|depth|memory)$/.test(reference.outcome.fault?.kind ?? reference.outcome)) continue;
    const { printed, world } = printing(false);
    expect([await built.show(`main.${name}`, world), printed], name).toEqual([
      summaryOf(reference.outcome),
      reference.printed,
    ]);
  }
});
