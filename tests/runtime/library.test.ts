import { expect, test } from "vitest";
import { callsOf } from "../../src/inputs/index.ts";
import { Interpreter } from "../../src/interpret/interpreter.ts";
import { IMPLEMENTATIONS } from "../../src/interpret/library.ts";
import { printExpr } from "../../src/tree/print.ts";
import { operationsFor } from "../../src/workspace/running/host.ts";
import { DEFAULT_LIMITS } from "../../src/workspace/running/limits.ts";
import { expectAll, interpret } from "../support/evaluate.ts";

const library = interpret();
const withRole = (role) => [...library.program.values()].filter((definition) => definition.role === role);
const ids = (role) =>
  withRole(role)
    .map(({ id }) => id)
    .sort();

test("the library's functions and their implementations match one to one", () => {
  expect([...IMPLEMENTATIONS.keys()].sort()).toEqual(ids("native"));
  expect([...operationsFor({ limits: DEFAULT_LIMITS }, {}, () => {}).keys()].sort()).toEqual(
    // Only a `handle` answers Http, and the checker writes `retry` out.
    ids("operation").filter((id) => !/^@(Http|retry)\./.test(id)),
  );
});

const checking = new Interpreter(library.program, { checkLibraryContracts: true });
const pure = withRole("native").filter(({ attributes }) => !attributes.includes("mutates"));

test.each(pure.map(({ id }) => id))("%s keeps its contract on generated values", (id) => {
  let finished = 0;
  for (const call of callsOf(checking, library.program, id, { seed: 7, count: 150 })) {
    const outcome = checking.evaluate(call, { steps: 100_000, depth: 500, work: 1_000_000 });
    if (outcome.kind !== "fault") finished++;
    else
      expect(["steps", "memory"], `${printExpr(call, (name) => name)}: ${outcome.fault.observed}`).toContain(
        outcome.fault.kind,
      );
  }
  expect(finished).toBeGreaterThan(5);
});

test("a wrong implementation would be caught", () => {
  const real = IMPLEMENTATIONS.get("@int.abs");
  IMPLEMENTATIONS.set("@int.abs", (n) => n);
  const shown = interpret("", { checkLibraryContracts: true }).show("abs(-1)");
  IMPLEMENTATIONS.set("@int.abs", real);
  expect(shown).toBe("fault ensures");
});

test("numbers", () => {
  expectAll(
    library,
    `
    [-7 / 2, -7 % 2, 7 % -2, div_floor(-7, 2), mod(-7, 2), mod(7, -2), 0 * -5] ~> [-3, -1, 1, -4, 1, -1, 0]
    [9007199254740991 + 2, pow(2, 64) - pow(2, 64) + 1, pow(-1, pow(10, 30) + 1), pow(3, 33)] ~> [9007199254740993, 1, -1, 5559060566555523]
    [bit_and(-1, pow(2, 40)), shift_left(-3, 60), shift_right(-1, pow(10, 30)), gcd(-12, 18)] ~> [1099511627776, -3458764513820540928, -1, 6]
    [1.0 / (-1.0 * 0.0), atan2(-1.0 * 0.0, -1.0), pow(-1.0 * 0.0, -1.0), 0.0 / 0.0, 1e21, -7.5 % 2.0] ~> [inf, 3.141592653589793, inf, nan, 1e21, -1.5]
    [round(2.5), round(-2.5), round(-0.2), round(0.49999999999999994)] ~> [3.0, -3.0, 0.0, 0.0]
    [to_fixed(-0.001, 2), to_fixed(2.5, 0), to_fixed(1.005, 2), to_fixed(1e21, 1)] ~> ["0.00", "3", "1.00", "1000000000000000000000.0"]
    [to_int(1e20), to_int(-0.5), to_int(nan)] ~> [some(100000000000000000000), some(0), none]
    ([nan, 1.0, -inf].sort(), nan == nan, nan < 1.0, some(1.0) < some(nan), max(1.0, nan)) ~> ([-inf, 1.0, nan], true, false, true, nan)
  `,
  );
});

test("strings", () => {
  expectAll(
    library,
    String.raw`
    ("a😀b".len(), "a😀b"[1], "a😀b".reverse(), "😀😀b".index_of("b"), "\u{FF5E}" < "😀") ~> (3, "😀", "b😀a", some(2), true)
    ["a.b".replace(".", "$&"), "a😀".replace("", "-"), "ß".to_upper(), "7".pad_start(3, "😀")] ~> ["a$&b", "-a-😀-", "SS", "😀😀7"]
    ["a\r\nb\n".lines(), "\n".lines(), "".lines(), " a \u{85} b".words(), "a,,".split(",")] ~> [["a", "b"], [""], [], ["a", "b"], ["a", "", ""]]
    ["\u{85}a\u{FEFF} ".trim().len(), "😀".times(30).drop(28).len()] ~> [2, 2]
    ["+5", "-0", " 1", "1_0", "0x1", ""].map(s => s.to_int()) ~> [some(5), some(0), none, none, none, none]
    ["1e3", "-.5", "inf", "1e", ""].map(s => s.to_float()) ~> [some(1000.0), some(-0.5), none, none, none]
  `,
  );
});

test("collections", () => {
  expectAll(
    library,
    `
    ([some(2), none, some(1)].sort(), [some(2), none].sort_desc()) ~> ([none, some(1), some(2)], [some(2), none])
    ["bb", "a", "cc", "d"].sort_by_desc(s => s.len()) ~> ["bb", "cc", "a", "d"]
    [[1, 2], [1], [], [1, 2]].to_set() ~> [[], [1], [1, 2]].to_set()
    [{"b": 1, "a": 2}, {"a": 2, "b": 1}].to_set().len() ~> 1
    [("a", "b,c"), ("a,b", "c")].frequencies().len() ~> 2
    { var xs = [1, 2, 3]; xs.insert(1, 9); let gone = xs.remove(0); (gone, xs.pop(), xs) } ~> (1, some(3), [9, 2])
    { var m = {1: "a"}; m.insert(0, "b"); (m.remove(1), m.remove(1), m) } ~> (some("a"), none, {0: "b"})
    { var s = [1].to_set(); s.add(0); (s.remove(1), s.remove(1), s) } ~> (true, false, [0].to_set())
    ([1.0, 2.5].join("|"), [[1.0]].to_string()) ~> ("1.0|2.5", "[[1.0]]")
  `,
  );
});

test("literals", () => {
  const program = interpret("struct P { x: Float, __proto__: Int }\nenum E[T] { A, B(T, Unit) }\nerror Gone");
  expectAll(
    program,
    `
    (P { __proto__: 1, x: 2 }, [A, B(1.0, ())], Gone, {name: "a"}) ~> (P { x: 2.0, __proto__: 1 }, [A, B(1.0, ())], Gone, {name: "a"})
    [90.minutes, 1.day, 250.ms, 0.ms - 2.seconds] ~> [90.minutes, 1.day, 250.ms, -2.seconds]
    [Time.from_ms(1), Time.from_ms(-86_400_000)] ~> [1970-01-01T00:00:00.001Z, 1969-12-31T00:00:00Z]
  `,
  );
  const escaped = '"\\"\\\\\\n\\u{1}$ \\${"';
  expect(program.show(escaped)).toBe(escaped);
});
