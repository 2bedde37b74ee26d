import { expect, test } from "vitest";
import { sourceOf } from "../../src/tree/program.ts";
import { expectAll, interpret } from "../support/evaluate.ts";

const program = interpret(`
struct Percent {
  value: Int
  invariant 0 <= value <= 100
}
struct Poll { shares: List[Percent] }
enum Tree { Leaf, Node(Tree, Tree) }
const TABLE: List[Int] = (0..100).map(n => n * n)
fn half(n: Int) -> Int requires n > 0 { n / 2 }
fn outer(n: Int) -> Int { 1 + half(n) }
fn negate(n: Int) -> Int ensures result >= 0 { return -n }
fn sorted(xs: List[Int]) requires forall i in 1..xs.len(): xs[i - 1] <= xs[i] {}
fn raise(by: Int) { var poll = Poll { shares: [Percent { value: 90 }] }; poll.shares[0].value += by }
fn count(n: Int) -> Int { var t = 0; for i in 0..n invariant t == i && i < 3 { t += 1 }; t }
fn down(n: Int) -> Int requires n >= 0 { if n == 0 { return 0 }; down(n - 2) }
fn checked_down(n: Int) -> Int ensures result == 0 { if n == 0 { 0 } else { checked_down(n - 1) } }
fn dive(n: Int) -> Int { 1 + dive(n + 1) }
fn open() -> Int { ?later }
fn doubled(n: Int) -> Tree { var t = Leaf; for _ in 0..n { t = Node(t, t) }; t }
fn less[T](a: T, b: T) -> Bool { a < b }
fn early(xs: List[Int]) -> Int { var t = 0; for x in xs { t += 1 + if x < 0 { return t } else if x == 0 { continue } else { x } }; -1 }
`);

const textAt = (site) =>
  program.program.has(site.definition) ? sourceOf(program.program.get(site.definition), site.span) : "entry";

test.each([
  ["outer(-5)", "requires", "half(n)", "n > 0", "n = -5", ["entry"]],
  ["down(5)", "requires", "down(n - 2)", "n >= 0", "n = -1", ["entry"]],
  ["negate(1)", "ensures", "result >= 0", "result >= 0", "result = -1", ["entry"]],
  [
    "sorted([1, 3, 2])",
    "requires",
    "entry",
    "forall i in 1..xs.len(): xs[i - 1] <= xs[i]",
    "xs = [1, 3, 2], i = 2",
    [],
  ],
  ["raise(11)", "invariant", "poll.shares[0].value += by", "0 <= value <= 100", "value = 101", ["entry"]],
  ["count(3)", "invariant", "t == i && i < 3", "t == i && i < 3", "t = 3, i = 3", ["entry"]],
  ["[1, 2, 3][3]", "index", "entry", undefined, "index 3 of a list of length 3", []],
  ['{"a": 1}["z"]', "index", "entry", undefined, 'the key "z" isn\'t in a map of length 1', []],
  ["open()", "hole", "?later", undefined, "?later isn't filled", ["entry"]],
])("%s says where and why", (text, kind, at, clause, observed, trace) => {
  const { fault } = program.outcome(text);
  const found = {
    ...fault,
    at: textAt(fault.at),
    clause: fault.clause && textAt(fault.clause),
    trace: fault.trace.map(textAt),
  };
  expect(found).toEqual({ kind, at, clause, observed, trace });
});

test("each kind of bug is a fault, and the interpreter goes on", () => {
  expectAll(
    program,
    `
    1 % (half(1)) ~> fault division
    "x".to_int()! ~> fault unwrap
    [1].slice(0, 2) ~> fault requires
    { var xs = [1]; xs[1] = 2 } ~> fault index
    { var m = {1: [1]}; m[2].push(1) } ~> fault index
    Percent { value: -1 } ~> fault invariant
    read_line() ~> fault denied
    (early([2, 0, 3, -1]), less(1.0, nan), less([1.0], [nan])) ~> (7, false, true)
  `,
  );
});

test.each([
  ["1 + 2", 0],
  ["outer(4)", 2],
  ["count(2)", 3],
  ["down(10)", 6],
  ["sorted(0..50)", 51],
  ["TABLE[3] + TABLE[4]", 0],
  ["[1, 2, 3].map(n => n + 1)", 9],
  ["[1, 2, 3].map(half)", 9],
  ["(0..8).sort()", 32],
  ["[1] + [2, 3] == [1]", 8],
  ["{ var xs = [1]; xs += [2, 3] }", 5],
  ['"ab".times(5)', 10],
  ["exists n in 0..1000: n == 2", 3],
])("%s costs %i steps, and no fewer will do", (text, steps) => {
  expect(program.outcome(text, { steps })).toMatchObject({ kind: "value", steps });
  if (steps > 0) expect(program.show(text, { steps: steps - 1 })).toBe("fault steps");
});

test("a self tail call takes no stack, unless there is an ensures", () => {
  expect(program.show("down(200_000)", { depth: 1 })).toBe("0");
  expect(program.show("checked_down(9)", { depth: 10 })).toBe("0");
  expect(program.show("checked_down(10)", { depth: 10 })).toBe("fault depth");
});

test("running out of JavaScript's stack is a fault, with a short trace", () => {
  const { fault } = program.outcome("dive(0)", { depth: 1e9 });
  expect(fault.kind).toBe("depth");
  expect(fault.trace).toHaveLength(20);
  expect(program.show("doubled(100_000) == doubled(100_000)")).toBe("fault depth");
});

test.each([
  "{ var n = 3; for _ in 0..100 { n *= n } }",
  '{ var s = "x"; for _ in 0..100 { s = "${s}${s}" } }',
  "{ var xs = [1]; for _ in 0..100 { xs += xs } }",
  "{ assert forall i in 0..pow(10, 15): i >= 0 }",
  "doubled(90) == doubled(90)",
  "doubled(90).to_string()",
  "[doubled(90)].to_set()",
  "pow(7, pow(10, 400))",
  "shift_left(1, pow(10, 12))",
  "repeat(0, pow(10, 12))",
  '"ab".times(pow(10, 12))',
  '"".pad_end(pow(10, 12))',
  "0..pow(10, 12)",
  "repeat(0..3000, 3000).flatten()",
])("%s is stopped by steps and work alone, always at the same point", (text) => {
  const limits = { steps: 100_000, work: 200_000 };
  const outcome = program.outcome(text, limits);
  expect(["steps", "memory"]).toContain(outcome.fault?.kind);
  expect(program.outcome(text, limits)).toEqual(outcome);
});

test("an observer can try guesses at each loop head, without changing the run", () => {
  const [loop] = program.program.get("main.count").body.statements.filter(({ kind }) => kind === "forRange");
  const faulty = program.expression("half(0) > 0");
  const seen = [];
  const observer = { loopHead: (at, capture) => at === loop && seen.push(capture()) };
  expect(program.outcome("count(2)", {}, observer)).toMatchObject({ kind: "value", steps: 3 });
  const readings = seen.map((head) =>
    [loop.invariants[0], faulty].map((expr) => head.read(expr, { steps: 99, depth: 9 })),
  );
  expect(readings).toEqual(Array(3).fill([true, "fault"]));
});
