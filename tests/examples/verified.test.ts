// examples/verified/ is the evidence for what `verify` can do, so its programs and its README's figures are checked here.
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { isLibraryId } from "../../src/tree/types.ts";
import { loopsOf } from "../../src/tree/walk.ts";
import { verifyFunctions } from "../../src/workspace/proving/prover.ts";
import { Workspace } from "../../src/workspace/workspace.ts";
import { compile } from "../support/compile.ts";

const FOLDER = "examples/verified";
const readme = readFileSync("examples/README.md", "utf8");

const programs = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".mort"))
  .map((file) => {
    const { program, findings } = compile(readFileSync(`${FOLDER}/${file}`, "utf8"));
    const functions = [...program.values()]
      .filter((each) => each.kind === "function")
      .filter(({ id }) => !isLibraryId(id));
    const loops = functions.flatMap(loopsOf);
    const isHinted = loops.some(({ invariants, decreases }) => invariants.length + decreases.length > 0);
    return { file, program, findings, functions, hasLoop: loops.length > 0, isHinted };
  });

const solverHome = new Workspace(".");
afterAll(() => solverHome.close());

describe.each(programs)("$file", ({ program, findings, functions }) => {
  test("compiles without a warning, and is proved", async () => {
    expect(findings).toEqual([]);
    const ids = functions.map(({ id }) => id);
    const verdicts = await verifyFunctions(solverHome, program, ids);
    expect(verdicts.map(({ id, status }) => [id, status])).toEqual(ids.map((id) => [id, "proved"]));
  });

  test("has a contract, and examples that hold", () => {
    expect(functions.flatMap(({ ensures }) => ensures)).not.toEqual([]);
    const examples = functions.flatMap((each) => each.examples);
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      const outcome = new Interpreter(program).evaluate(example, { steps: 100_000, depth: 1000 });
      expect(outcome.kind === "value" ? outcome.value.literal() : outcome).toBe("true");
    }
  });
});

describe("the README", () => {
  test("states the real share of programs whose loops need no hint", () => {
    const withLoops = programs.filter(({ hasLoop }) => hasLoop);
    const unaided = withLoops.filter(({ isHinted }) => !isHinted).length;
    const percent = Math.floor((100 * unaided) / withLoops.length);
    expect(readme.replace(/\s+/g, " ")).toContain(
      `Of the ${programs.length} programs, ${withLoops.length} have loops, and ${unaided} of those (${percent}%) are proved`,
    );
  });

  test("lists every program, and says which have a written invariant", () => {
    const rows = [...readme.matchAll(/^\| \[\w+\]\(verified\/(\w+\.mort)\) \|.*\|(.*)\|$/gm)];
    expect(Object.fromEntries(rows.map(([, file, hints]) => [file, /invariant|decreases/.test(hints)]))).toEqual(
      Object.fromEntries(programs.map(({ file, isHinted }) => [file, isHinted])),
    );
  });
});
