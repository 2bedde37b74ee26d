// Generated programs against the interpreter: whatever is proved never faults.
import { expect, test } from "vitest";
import { callsOf, TRIAL_LIMITS, tryCall } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { type FunctionDefinition, functionOf, type Program } from "../../src/tree/program.ts";
import { BOOL, INT } from "../../src/tree/types.ts";
import { closedScope, declare, type Generator, isSame, spell, times } from "../support/programs/context.ts";
import { type WrittenFunction, writeFunction } from "../support/programs/functions.ts";
import { type Features, generatorOf, moduleOf, textOf } from "../support/programs/index.ts";
import { numbersOf } from "../support/programs/places.ts";
import { hasFunction } from "../support/programs/types.ts";
import { seeds, tally } from "../support/seeds.ts";
import { verifyProgram } from "../support/verify.ts";
import { asSource, findFault, programOf, proves, show, withDefinition } from "./support.ts";

/** A helper, and the function under test, which may call it. Both can be run with no handler around them. */
function subjectOf(seed: number, features: Partial<Features>) {
  // Floats are slow to decide, and have their own test.
  const g = generatorOf(seed, { floats: seed % 12 === 0, ...features });
  const [helper, subject] = times(2, () => {
    let written = writeFunction(g);
    while (written.signature.effects.includes("Ask")) written = writeFunction(g);
    g.functions.push(written.signature);
    return written;
  });
  const programWith = (...clauses: string[]) => {
    const source = moduleOf([textOf(helper), textOf({ ...subject, clauses: [...subject.clauses, ...clauses] })]);
    return { source, program: programOf(source) };
  };
  return { g, subject, programWith };
}

const [HELPER, SUBJECT] = ["main.f0", "main.f1"];

const pinned = tally("single runs", "programs", "claims", "confirmed", "faults");

// On one input, where the run is known, the solver must prove neither another result nor the absence of its fault.
test.each(seeds(10, 1000))("program %i means to the solver what it does when run", (seed) => {
  const { subject, programWith } = subjectOf(seed, { contracts: seed % 3 === 0, risk: seed % 3 === 0 ? 0.15 : 0 });
  const { typeParams, params, result } = subject.signature;
  const { program } = programWith();
  if (typeParams.length > 0 || params.some(({ type }) => hasFunction(type)) || !proves(program, HELPER)) return;
  pinned.programs++;
  const interpreter = new Interpreter(program);
  for (const call of [...callsOf(interpreter, program, SUBJECT, { seed, count: 30 })].filter(
    (_, at) => at % 14 === 1,
  )) {
    const trial = tryCall(interpreter, call);
    const equal = (name: string, type, value: string) => `({ let given: ${spell(type)} = ${value}; ${name} == given })`;
    const pins = params.map(({ name, type }, at) => `requires ${equal(name, type, show(call.args[at]))}`);
    const isProved = (...clauses: string[]) => proves(programWith(...pins, ...clauses).program, SUBJECT);
    const expectUnproved = (...clauses: string[]) =>
      expect(isProved(...clauses) && programWith(...pins, ...clauses).source).toBe(false);
    if (trial.kind === "fault") {
      pinned.faults++;
      expectUnproved();
    } else if (trial.kind === "finished" && trial.outcome.kind === "value") {
      const value = asSource(trial.outcome.value.literal());
      if (value.length > 400 || value.includes("NaN")) continue;
      pinned.claims++;
      expectUnproved(`ensures !${equal("result", result, value)}`);
      if (isProved(`ensures ${equal("result", result, value)}`)) pinned.confirmed++;
    }
  }
});

test("the solver follows enough of those runs for that to mean something", () => {
  expect(pinned.claims).toBeGreaterThan(2);
  expect(pinned.confirmed).toBeGreaterThan(pinned.claims / 4);
});

/** Guesses at what the function promises. */
function guessesFor(g: Generator, { signature }: WrittenFunction): string[] {
  const { random } = g;
  const result = { name: "result", type: signature.result };
  const scope = declare(closedScope(1), ...signature.params, result);
  const sides = [...signature.params.flatMap(numbersOf), "0", "0", "1", "6"];
  const bounds = numbersOf(result).flatMap((number) =>
    times(8, () => `${number} ${random.pick(["<=", ">=", "<", ">", "==", "!="])} ${random.pick(sides)}`),
  );
  const alike = signature.params.filter(({ type }) => isSame(type, result.type)).map(({ name }) => name);
  const values = [...alike, ...times(3, () => g.expression(result.type, declare(closedScope(), ...signature.params)))];
  const equalities = values.flatMap((value) => [`result == ${value}`, `result != ${value}`]);
  const free = times(20, () => g.expression(BOOL, scope)).filter((text) => text.includes("result"));
  const guesses = [...bounds.slice(0, 16), ...equalities, ...free.slice(0, 4)];
  const when = () => `${g.expression(INT, declare(closedScope(), ...signature.params))} > 1`;
  return guesses.map((guess) => (random.chance(0.15) ? `${when()} ==> ${guess}` : guess));
}

/** The first calls are the smallest, so a guess that holds on them is true or nearly so. */
function holdsAtFirst(program: Program, calls): boolean {
  const interpreter = new Interpreter(program);
  return calls.every((call) => interpreter.evaluate(call, TRIAL_LIMITS).fault?.kind !== "ensures");
}

const mined = tally("generated contracts", "programs", "contracts", "proved", "runs", "refuted");

test.each(seeds(8, 500))("program %i never faults where it is proved", (seed) => {
  const { g, subject, programWith } = subjectOf(seed, { contracts: seed % 4 === 0, risk: 0.02 });
  const guesses = guessesFor(g, subject);
  const { program, source } = programWith(...guesses.map((guess) => `ensures ${guess}`));
  const whole = functionOf(program, SUBJECT);
  const promising = (ensures: FunctionDefinition["ensures"]) => withDefinition(program, { ...whole, ensures });
  const bare = new Interpreter(promising([]));
  const calls = [...callsOf(bare, bare.program, SUBJECT, { seed, count: 6 })];
  const likely = whole.ensures.filter((clause) => holdsAtFirst(promising([clause]), calls));
  mined.programs++;
  for (const clause of new Set(times(2, () => g.random.pick(likely)).filter(Boolean))) {
    const variant = promising([clause]);
    const verdicts = verifyProgram(variant, [HELPER, SUBJECT]);
    const about = `with only \`ensures ${show(clause)}\` in\n${source}`;
    mined.contracts++;
    // No function without a `requires` has one that can't be met.
    if (whole.requires.length === 0) expect(verdicts[1].status, about).not.toBe("vacuous");
    if (verdicts[1].status === "refuted") mined.refuted++;
    if (verdicts[1].status === "proved") mined.proved++;
    for (const { id } of verdicts.filter(({ status }) => status === "proved")) {
      const { finished, fault } = findFault(new Interpreter(variant), id, { seed: -seed, count: 200 });
      mined.runs += finished;
      expect(fault, about).toBeUndefined();
    }
  }
});

test("a real share of those contracts is proved", () => {
  expect(mined.proved).toBeGreaterThan(mined.contracts / 4);
});
