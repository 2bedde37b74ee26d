// What `test` says of a test that failed, or that couldn't be made.
import { counted } from "./phrases.ts";

const ADD_EXAMPLES = "Add `example` clauses: more inputs are made from theirs.";

/** By the public `reason`. */
export const untested = {
  errors: () => "It has an error, or uses something that has. Mend the diagnostics first.",
  holes: () => "It has a hole, or runs into one. `holes` says what fits there.",
  effects: () =>
    "It has effects that generated calls can't be given. Call it from a `test` block, inside `handle { ... } with { ... }`.",
  vacuous: () => "No input meets its `requires` and the invariants of its parameters. Mend the clauses that conflict.",
  "no-inputs": () => `Neither the generator nor the solver found an input that meets its \`requires\`. ${ADD_EXAMPLES}`,
  "few-inputs": (inputs: number) =>
    `The generator and the solver found only ${counted(inputs, "input")} for it, and there may be others. ${ADD_EXAMPLES}`,
  "only-throws": (inputs: number) =>
    `It threw on each of ${counted(inputs, "input")}, so its \`ensures\` was never checked. Add an \`example\` for which it returns.`,
  "too-slow": (inputs: number) =>
    `It finished on ${counted(inputs, "input")}, and ran past the limits on the others. Add examples with small inputs, and make sure that it ends.`,
  timeout: () => "Its inputs weren't all run in the time allowed. Ask for fewer `runs`.",
};

export type Reason = keyof typeof untested;

export const exampleFalse = (text: string): string => `The example \`${text}\` is false.`;
export const exampleAdvice = "Change the body so that the example holds, or correct the example if it is wrong.";
export const assertionAdvice = "Change the code under test so that this holds, or correct the test if it is wrong.";
export const uncaught = (value: string): string => `${value} was thrown, and nothing caught it.`;
export const uncaughtAdvice = "If the error is expected, catch it with `try { ... } catch e { ... }`.";
export const stdoutCut = "[earlier output is left out]\n";

export const noTests =
  'There are no tests. Give a function an `example`, a `requires` or an `ensures`, or write `test "name" { assert ... }`.';

export const noTestsOf = (name: string): string =>
  `\`${name}\` has no example and no contract, and no test calls it. \`analyze\` looks for bugs without them.`;

export const noMatch = (filter: string, meant: string | undefined): string =>
  `No function's name and no test's title has ${JSON.stringify(filter)} in it. ${
    meant ? `Did you mean \`${meant}\`?` : "Leave it out to run all the tests."
  }`;
