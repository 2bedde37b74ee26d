// The solver's meaning of each operator and library function, against the interpreter's.
//
// An operation is run on generated values, with the library's contracts checked. The solver must then be unable to prove
// that the result is anything else, both with those values as literals and with them as `requires`.
import { expect, test } from "vitest";
import { callsOf, Random } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { FIRST_SEED, seedCount, sized, tally } from "../support/seeds.ts";
import { DECLARATIONS, functionText, instanceOf, LIBRARY, OPERATORS, type Operation } from "./operations.ts";
import { asSource, programOf, proves, show } from "./support.ts";

const LIMITS = { steps: 100_000, depth: 500, work: 1_000_000 };
const LONGEST_CLAIM = 400;
const CLAIMS = seedCount(1, 18);
const counts = tally("encodings", "operations", "runs", "claims", "sampled", "confirmed");

/** The calls that gave a value, with that value. */
function run(operation: Operation, seed: number): { args: string[]; value: string }[] {
  const program = programOf(DECLARATIONS + functionText("operation", operation));
  const interpreter = new Interpreter(program, { checkLibraryContracts: true });
  return [...callsOf(interpreter, program, "main.operation", { seed, count: sized(25, 200) })].flatMap((call) => {
    const outcome = interpreter.evaluate(call, LIMITS);
    counts.runs++;
    if (outcome.kind !== "fault") return { args: call.args.map(show), value: asSource(outcome.value.literal()) };
    expect(["steps", "memory"], `${show(call)}: ${outcome.fault.observed}`).toContain(outcome.fault.kind);
    return [];
  });
}

function expectAgreement(operation: Operation, args: string[], value: string, asLiterals: boolean): void {
  const given = operation.params.map(([name, type], at) => ({ name, type, arg: args[at] }));
  const bound = given.filter(({ type }) => asLiterals || type.startsWith("fn"));
  const pinned = given.filter((param) => !bound.includes(param));
  const lets = bound.map(({ name, type, arg }) => `let ${name}: ${type} = ${arg}; `).join("");
  const claim: Operation = {
    ...operation,
    params: pinned.map(({ name, type }) => [name, type]),
    requires: pinned.map(({ name, type, arg }) => `({ let given: ${type} = ${arg}; ${name} == given })`),
    body: lets + operation.body,
  };
  const ensures = (operator: string) =>
    `  ensures ({ let seen: ${operation.result} = ${value}; result ${operator} seen })`;
  const lie = functionText("lie", claim, ensures("!="));
  expect(proves(programOf(DECLARATIONS + lie), "main.lie"), lie).toBe(false);
  if (counts.claims++ % 5 !== 0) return;
  counts.sampled++;
  const truth = functionText("truth", claim, ensures("=="));
  if (proves(programOf(DECLARATIONS + truth), "main.truth")) counts.confirmed++;
}

test.each([...OPERATORS, ...LIBRARY].map((operation, at) => [operation.title, operation, at]))(
  "%s",
  (_, generic, at) => {
    const random = new Random(FIRST_SEED * 1000 + at);
    const instances = generic.typeParams.length > 0 ? Math.ceil(CLAIMS / 3) : 1;
    counts.operations++;
    for (let left = instances; left > 0; left--) {
      const operation = instanceOf(generic, random.chance(0.3) ? undefined : random);
      const seen = run(operation, random.below(1e9)).filter(
        ({ args, value }) => `${args}${value}`.length < LONGEST_CLAIM && !value.includes("NaN"),
      );
      expect(seen.length).toBeGreaterThan(1);
      for (let claims = Math.ceil(CLAIMS / instances); claims > 0; claims--) {
        const { args, value } = random.pick(seen);
        expectAgreement(operation, args, value, random.chance(0.4));
      }
    }
  },
);

test("the solver knows enough for that to mean something", () => {
  expect(counts.confirmed).toBeGreaterThan(counts.sampled / 3);
});
