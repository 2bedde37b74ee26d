// Programs that were written to get something false called proved.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { callOf } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { compile } from "../support/compile.ts";
import { verify } from "../support/verify.ts";

function sectionsOf(name: string): [title: string, source: string][] {
  const sections = readFileSync(new URL(name, import.meta.url), "utf8")
    .split(/^=== /m)
    .slice(1);
  return sections.map((text) => [text.slice(0, text.indexOf("\n")), text.slice(text.indexOf("\n"))]);
}

/** `Random.bool` is how a trap waits. */
const WORLD = new Map([["@Random.bool", () => new Promise((resolve) => setImmediate(resolve, true))]]);

test.each(sectionsOf("traps.txt"))("%s", async (_, source) => {
  const { program, verdicts } = verify(source);
  const main = callOf(program.get("main.main"), []);
  const outcome = await new Interpreter(program).run(main, { steps: 200_000, depth: 300 }, WORLD);
  expect(outcome.fault.kind).not.toBe("denied");
  expect(["refuted", "unknown", "conditional"]).toContain(verdicts.get("main").status);
});

// The verifier leans on these rules of the checker's.
test.each(sectionsOf("refused.txt"))("%s", (title, source) => {
  const [first] = compile(source).findings.filter(({ severity }) => severity === "error");
  expect(first?.code).toBe(title.slice(0, title.indexOf(":")));
});
