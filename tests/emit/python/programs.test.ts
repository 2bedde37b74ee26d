import { expect, test } from "vitest";
import { interpret } from "../../support/evaluate.ts";
import { generateProgram } from "../../support/programs/index.ts";
import { compareWithInterpreter } from "./support.ts";

const FIRST = Number(process.env.MORTISE_TEST_SEED ?? 1);
const COUNT = Number(process.env.MORTISE_TEST_COUNT ?? 15);

test("generated programs mean the same on Python as in the interpreter", async () => {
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
