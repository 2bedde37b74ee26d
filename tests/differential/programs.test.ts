// Generated programs in the interpreter, as metered JavaScript, as built JavaScript and as Python.
import { expect, test } from "vitest";
import { loadBuilt } from "../support/built.ts";
import { comparable, interpret, summary } from "../support/evaluate.ts";
import { generateProgram } from "../support/programs/index.ts";
import { onPython } from "../support/python.ts";
import { seeds, tally } from "../support/seeds.ts";

const LIMITS = { steps: 100_000, depth: 200, work: 500_000 };
/** Starting Python is slow, so it gets this many programs at a time. */
const BATCH = 10;
const counts = tally("differential", "programs", "calls", "faults", "stopped");

function printing(waits: boolean) {
  const printed: string[] = [];
  const print = ([text]) => {
    printed.push(`${text}\n`);
    return waits ? Promise.resolve(null) : null;
  };
  return { printed, world: new Map([["@Console.println", print]]) };
}

const isStopped = ({ fault }) => /^(steps|depth|memory)$/.test(fault?.kind);

async function ran(backend, expr, limits, waits = false) {
  const { printed, world } = printing(waits);
  const outcome = await backend.run(expr, limits, world);
  // No one expression is to blame for a limit, and after a library's callback the back ends name different ones.
  const placed = isStopped(outcome) ? { ...outcome, fault: { ...outcome.fault, at: undefined } } : outcome;
  return { outcome, seen: { outcome: comparable(placed), stdout: printed.join("") } };
}

/** Gives the calls that no limit stopped, with what they did. */
async function compareWithJavaScript(seed: number) {
  const { source, entries } = generateProgram(seed);
  const { program, interpreter, engine, expression } = interpret(source);
  // Half the programs are built as if all but their entries were proved, which may only matter where those fault.
  const proved = new Set(seed % 2 === 0 ? [...program.keys()].filter((id) => /^main\.f\d+$/.test(id)) : []);
  const isExcused = ({ at, trace }) => [at, ...trace].some(({ definition }) => proved.has(definition));
  const built = loadBuilt(
    program,
    entries.map((name) => `main.${name}`),
    proved,
  );
  const finished = [];
  for (const name of entries) {
    const [label, expr] = [`seed ${seed}, ${name}`, expression(`${name}()`)];
    const onBoth = async (limits, waits = false) => {
      const reference = await ran(interpreter, expr, limits, waits);
      expect.soft((await ran(engine, expr, limits, waits)).seen, label).toEqual(reference.seen);
      return reference;
    };
    const { outcome, seen } = await onBoth(LIMITS);
    // Stopped half way, and with every print a wait.
    await onBoth({ ...LIMITS, steps: outcome.steps >> 1 });
    if (seen.stdout) await onBoth(LIMITS, true);
    counts[isStopped(outcome) ? "stopped" : "calls"]++;
    if (isStopped(outcome) || (outcome.fault && isExcused(outcome.fault))) continue;
    if (outcome.kind === "fault") counts.faults++;
    const { printed, world } = printing(false);
    const told =
      outcome.kind === "fault"
        ? `${summary(outcome)}: ${outcome.fault.observed}`
        : `${outcome.kind === "thrown" ? "throws " : ""}${seen.outcome.value}`;
    expect
      .soft([await built.show(`main.${name}`, world), printed.join("")], `${label}, built`)
      .toEqual([told, seen.stdout]);
    finished.push({ label, expr, expected: { shown: summary(outcome), stdout: seen.stdout } });
  }
  counts.programs++;
  return { program, proved, finished };
}

const all = seeds(20, 1000);

test.each(all.filter((_, at) => at % BATCH === 0))(
  "the programs from seed %i mean the same on every back end",
  async (first) => {
    const programs = [];
    for (const seed of all.filter((each) => first <= each && each < first + BATCH))
      programs.push(await compareWithJavaScript(seed));
    const outcomes = onPython(
      programs.map(({ program, proved, finished }) => ({
        program,
        proved,
        expressions: finished.map(({ expr }) => expr),
      })),
    ).flat();
    const calls = programs.flatMap(({ finished }) => finished);
    for (const [at, { label, expected }] of calls.entries())
      expect.soft(outcomes[at], `${label}, Python`).toEqual(expected);
    expect(calls.length).toBeGreaterThan(6 * programs.length);
  },
);
