// A built module, from the outside.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { emitPython } from "../../../src/emit/python/index.ts";
import { operations } from "../../../src/runtime/world/Random.ts";
import { folderWith } from "../../support/binary.ts";
import { compile } from "../../support/compile.ts";
import { interpret, LIMITS } from "../../support/evaluate.ts";
import { onPython, pythonModule, runPython } from "../../support/python.ts";

const beside = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");
const BANK = beside("bank.mort");

test("Python code can use it", () => {
  const cwd = folderWith({ "bank.py": pythonModule(BANK), "bank_test.py": beside("bank_test.py") });
  expect(runPython(["bank_test.py"], { cwd }).stderr).toMatch(/^\.+\n-+\nRan 8 tests.*\n\nOK\n$/);
}, 60_000);

test("one seed gives the interpreter's numbers", async () => {
  const { interpreter, expression } = interpret(BANK);
  const { value } = await interpreter.run(expression("dice()"), LIMITS, new Map(operations(-(2 ** 40) - 7)));
  const cwd = folderWith({ "bank.py": pythonModule(BANK) });
  const { stdout } = runPython(["-c", "import bank; bank.seed_random(-2**40 - 7); print(bank.dice())"], { cwd });
  expect(stdout.trim().toLowerCase()).toBe(value.literal());
});

test("a module has only the parts of the runtime that it uses", () => {
  const text = pythonModule("pub fn loud(text: String) -> String { text.trim() }");
  expect(text).toContain("def _string_trim");
  expect(text).not.toMatch(/_string_words|_json_|_Scope|_perform|_own\b/);
});

test("a proved function has no checks, but an unproved caller and Python still meet its `requires`", () => {
  const source = `
pub fn half(n: Int) -> Int requires n > 0 ensures result < n { assert n != -7; n / 2 }
pub fn sure(n: Int) -> Int requires n > 1 { half(n) }
pub fn unsure(n: Int) -> Int { half(n) }`;
  const proved = new Set(["main.half", "main.sure"]);
  const text = pythonModule(source, { proved });
  expect(text).toContain("def _half(n: int) -> int:\n    return _divide(n, 2)\n");
  expect(text).toContain("def _sure(n: int) -> int:\n    return _half(n)\n");
  expect(text).toContain("_enter(_checked_half,");
  const [outcomes] = onPython([{ program: source, proved, expressions: ["unsure(0)", "sure(1)", "sure(5)"] }]);
  expect(outcomes.map(({ shown }) => shown)).toEqual(["fault requires", "fault requires", "2"]);
});

test("what Python can't nest is an error that names the function", () => {
  const nested = (loops: number) =>
    `fn maze() -> Int { var n = 0; ${"for _ in 0..1 { ".repeat(loops)}n += 1${" }".repeat(loops)}; n }`;
  expect(onPython([{ program: nested(19), expressions: ["maze()"] }])[0][0].shown).toBe("1");
  expect(emitPython(compile(nested(21)).program, { exports: ["main.maze"] })).toMatchObject({
    findings: [{ definition: "main.maze", finding: { code: "build/python-too-deep" } }],
  });
});
