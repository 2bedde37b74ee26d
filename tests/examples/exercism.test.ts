// The solutions in examples/exercism, and their runner. Exercism's own cases aren't here, so the runner gets made-up ones.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { isLibraryId } from "../../src/tree/types.ts";
import { folderWith } from "../support/binary.ts";
import { expectAll, interpret } from "../support/evaluate.ts";

const FOLDER = "examples/exercism";

test.each(readdirSync(FOLDER).filter((file) => file.endsWith(".mort")))(
  "%s compiles without a warning, and its examples hold on every back end",
  (file) => {
    const source = readFileSync(`${FOLDER}/${file}`, "utf8");
    const solution = interpret(source);
    expect(solution.findings).toEqual([]);
    const examples = [...source.matchAll(/^ {2}example (.*)$/gm)].map(([, example]) => `${example} ~> true`);
    const declared = [...solution.program.values()].flatMap((each) =>
      isLibraryId(each.id) ? [] : (each.examples ?? []),
    );
    expect(examples).toHaveLength(declared.length);
    expect(examples).not.toEqual([]);
    expectAll(solution, examples.join("\n"));
  },
);

describe("the runner", () => {
  const run = (...args) =>
    spawnSync(process.execPath, ["--import", "tsx", "scripts/exercism/main.ts", ...args], { encoding: "utf8" });

  test("fails without its data, and says so", () => {
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("No folder of cases was given") });
    expect(run(folderWith())).toMatchObject({ status: 2, stderr: expect.stringContaining("has no cases for acronym") });
  });

  test("passes only the same value, or the same error", () => {
    const offBoard = '{"error": "square must be between 1 and 64"}';
    const cases = [
      ["right", 60, "576460752303423488"],
      ["right error", 70, offBoard, "replaced"],
      ["replaced", 1, "0"],
      ["last digit", 60, "576460752303423489"],
      ["text for a number", 1, '"1"'],
      ["other error", 70, '{"error": "no"}'],
      ["no error", 1, offBoard],
    ].map(([name, square, expected, reimplements]) => {
      const head = JSON.stringify({
        uuid: name,
        description: name,
        reimplements,
        property: "square",
        input: { square },
      });
      return `${head.slice(0, -1)}, "expected": ${expected}}`;
    });
    const folder = folderWith({ "exercises/grains/canonical-data.json": `{"cases": [{"cases": [${cases}]}]}` });
    const { status, stdout, stderr } = run(folder, "grains");
    expect(stdout, stderr).toMatch(/^all +6 +2 +2 +2$/m);
    expect(stderr).not.toMatch(/: (right|replaced)/);
    expect(status).toBe(1);
  });
});
