// Whole programs, against the interpreter. tests/differential runs more generated ones, on every back end.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { callsOf } from "../../../src/inputs/index.ts";
import { interpret } from "../../support/evaluate.ts";
import { generateProgram } from "../../support/programs/index.ts";
import { compareWithInterpreter } from "./support.ts";

const FIRST = Number(process.env.MORTISE_TEST_SEED ?? 1);
const COUNT = Number(process.env.MORTISE_TEST_COUNT ?? 6);

test("generated programs mean the same, also when all lists share their items", async () => {
  const programs = Array.from({ length: COUNT }, (_, offset) => generateProgram(FIRST + offset));
  const { compared, differences } = await compareWithInterpreter(
    programs.map(({ seed, source, calls }) => ({
      label: `seed ${seed}`,
      interpreted: interpret(source),
      expressions: calls,
    })),
  );
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(5 * COUNT);
}, 600_000);

test("the verified examples mean the same without their checks", async () => {
  const folder = new URL("../../../examples/verified/", import.meta.url);
  const examples = readdirSync(folder).map((label) => {
    const interpreted = interpret(readFileSync(new URL(label, folder), "utf8"));
    const ids = interpreted.module.definitions.flatMap(({ definition }) =>
      definition.role === "function" ? [definition.id] : [],
    );
    const expressions = ids.flatMap((id) => [
      ...callsOf(interpreted.interpreter, interpreted.program, id, { count: COUNT }),
    ]);
    return { label, interpreted, expressions, proved: new Set(ids) };
  });
  const { compared, differences } = await compareWithInterpreter(examples);
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(COUNT * examples.length);
}, 600_000);
