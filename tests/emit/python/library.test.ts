import { expect, test } from "vitest";
import { hasTwin } from "../../../src/emit/python/body/calls.ts";
import { callsOf } from "../../../src/inputs/index.ts";
import * as build from "../../../src/tree/build.ts";
import { interpret } from "../../support/evaluate.ts";
import { compareWithInterpreter } from "./support.ts";

const library = interpret();
const functions = [...library.program.values()].filter(({ role }) => role === "native" || role === "operation");

test("every function and operation of the library has a twin in Python", () => {
  // The checker writes `retry` out, and only a handler answers `Http`.
  const missing = functions.filter(({ id }) => !hasTwin(id) && !/^@(retry|Http)\./.test(id));
  expect(missing.map(({ id }) => id)).toEqual([]);
});

const COUNT = Number(process.env.MORTISE_TEST_COUNT ?? 16);

/** A function that mutates is called on a `var` that shares its value, and all three are looked at afterwards. */
function observed(call) {
  const { callee, typeArgs, args, type, span } = call;
  if (!library.program.get(callee).attributes.includes("mutates")) return call;
  const [before, after] = [1000, 1001].map((id) => ({ id, name: `v${id}`, type: args[0].type, mutable: id > 1000 }));
  const change = {
    kind: "mutate",
    callee,
    typeArgs,
    place: { local: after, steps: [] },
    args: args.slice(1),
    type,
    span,
  };
  const statements = [build.bind(before, args[0]), build.bind(after, build.local(before))];
  return build.block(statements, build.tuple([change, build.local(before), build.local(after)]));
}

test("the library agrees with the interpreter on generated values", async () => {
  const natives = functions.filter(({ id, role }) => role === "native" && hasTwin(id));
  const calls = natives.flatMap(({ id }) => [
    ...callsOf(library.interpreter, library.program, id, { seed: 11, count: COUNT }),
  ]);
  const { compared, differences } = await compareWithInterpreter([
    { interpreted: library, expressions: calls.map(observed) },
  ]);
  expect(differences).toEqual([]);
  expect(new Set(calls.map(({ callee }) => callee)).size).toBe(natives.length);
  expect(compared).toBeGreaterThan(10 * natives.length);
}, 600_000);
