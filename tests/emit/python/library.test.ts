import { expect, test } from "vitest";
import { hasTwin } from "../../../src/emit/python/body/calls.ts";
import { callsOf } from "../../../src/inputs/index.ts";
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

test("the library agrees with the interpreter on generated values", async () => {
  const pure = functions.filter(
    ({ id, role, attributes }) => role === "native" && !attributes.includes("mutates") && hasTwin(id),
  );
  const expressions = pure.flatMap(({ id }) => [
    ...callsOf(library.interpreter, library.program, id, { seed: 11, count: COUNT }),
  ]);
  const { compared, differences } = await compareWithInterpreter([{ interpreted: library, expressions }]);
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(10 * pure.length);
}, 600_000);
