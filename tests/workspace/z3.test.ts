import { expect, test } from "vitest";
import { solver } from "../support/verify.ts";

test("a solver context doesn't inherit the options of an earlier one", () => {
  const seedAfter = (commands: string) => {
    const context = solver.open();
    const seed = context.send(`${commands}(get-option :smt.random_seed)`).trim();
    context.close();
    return seed;
  };
  expect([seedAfter("(set-option :smt.random_seed 7)"), seedAfter("")]).toEqual(["7", "0"]);
});
