import { expect, test } from "vitest";
import { expectAll, interpret, LIMITS, summary } from "../support/evaluate.ts";

const program = interpret(`
effect Log { fn write(line: String) }
effect Ask { fn number() -> Int ensures result > 0 }
error Stop { code: Int }
fn risky(n: Int) -> Int ! [Stop] { if n < 0 { throw Stop { code: n } }; n }
fn guarded() -> Int uses [Ask] { try { risky(Ask.number()) } catch e { -1 } }
fn next() -> Int uses [Random] { Random.int(0, 100) }
fn total(n: Int, so_far: Int) -> Int uses [Random] { if n == 0 { so_far } else { total(n - 1, so_far + next()) } }
fn first_above(limit: Int) -> Int uses [Random] ensures result > limit {
  while true { let n = next(); if n <= limit { continue }; return n }
  unreachable()
}
fn note(name: String, waits: Int) -> Int uses [Random, Console] { for _ in 0..waits { let _ = next() }; print(name); waits }
fn item() -> Int uses [Random] { [1][next()] }
fn failing() -> Int ! [Stop] uses [Random] { risky(-next())? }
`);

test("handlers", () => {
  expectAll(
    program,
    `
    { var lines = []; handle { Log.write("a"); Log.write("b") } with { Log.write(line) => lines.push(line) }; lines } ~> ["a", "b"]
    try { handle { guarded() } with { Ask.number() => throw Stop { code: 7 } } } catch e: Stop { e.code } ~> 7
    handle { handle { Ask.number() } with { Ask.number() => Ask.number() + 1 } } with { Ask.number() => 10 } ~> 11
    handle { guarded() } with { Ask.number() => 0 } ~> fault ensures
    handle { next() } with { Random.int(_, high) => high + 1 } ~> fault ensures
    handle { handle { next() } with { Random.bool() => true } } with { Random.int(low, _) => low } ~> fault denied
    guarded() ~> fault denied
    parallel_scope { let a = spawn risky(2); let b = spawn risky(3); await a + await b } ~> 5
    parallel_scope { let _ = spawn risky(-2); 1 } ~> throws Stop { code: -2 }
  `,
  );
});

/** In a world where `Random.int` counts up from 1, at once or after a wait. */
async function inWorld(text, waits) {
  const reference = await runInWorld(program.interpreter, text, waits);
  expect(await runInWorld(program.engine, text, waits)).toEqual(reference);
  return reference;
}

async function runInWorld(backend, text, waits) {
  let count = 0;
  let printed = "";
  const later = () => new Promise((resolve) => setImmediate(() => resolve(++count)));
  const print = ([piece]) => {
    printed += piece;
    return null;
  };
  const world = new Map([
    ["@Random.int", waits ? later : () => ++count],
    ["@Console.print", print],
  ]);
  const outcome = await backend.run(program.expression(text), LIMITS, world);
  return { shown: summary(outcome), printed, steps: outcome.steps, trace: outcome.fault?.trace };
}

test.each([
  ['(next(), [next() * 10, next()], "${next()}")', '(1, [20, 3], "4")'],
  ["total(4, 0)", "10"],
  ["first_above(3)", "4"],
  ["{ var xs = [0, 0]; xs[next()] += next(); xs.push(next()); xs }", "[0, 2, 3]"],
  [
    "{ var t = 0; for x in [next(), next()] { if next() > 3 { break }; t += x }; while next() < 7 { t += 10 }; t }",
    "21",
  ],
  ["match next() { n if next() < n => 0, n => n + next() }", "4"],
  ["next() > 5 && next() > 0 || next() == 2", "true"],
  ["(0..3).map(n => n + next()).fold(0, (t, n) => t + n * next())", "49"],
  ["((0..9).find(_ => next() == 2), next(), {1: 1}.map_values(v => v + next()))", "(some(1), 3, {1: 5})"],
  ["{ let f = (n: Int) => n + next(); f(f(0)) }", "3"],
  ["try { failing() } catch e: Stop { e.code + next() * 10 }", "19"],
  ["handle { Ask.number() + Ask.number() } with { Ask.number() => next() }", "3"],
  ["handle { guarded() } with { Ask.number() => failing()? }", "throws Stop { code: -1 }"],
  ["[1].map(n => n / (total(1, 0) - 1))", "fault division"],
])("%s means the same whether or not it waits", async (text, shown) => {
  const waited = await inWorld(text, true);
  expect(waited.shown).toBe(shown);
  expect(waited).toEqual(await inWorld(text, false));
});

test.each([
  ['parallel_scope { let a = spawn note("a", 3); let b = spawn note("b", 1); await a + await b }', "4", "ba"],
  ['parallel_scope { [spawn note("a", 3), spawn note("b", 1)].map(task => await task) }', "[3, 1]", "ba"],
  ['{ parallel_scope { let _ = spawn note("a", 2) }; print("!") }', "()", "a!"],
  [
    'parallel_scope { let a = spawn note("a", 5); let b = spawn failing(); await a + await b }',
    "throws Stop { code: -2 }",
    "",
  ],
  ['parallel_scope { let _ = spawn item(); note("a", 5) }', "fault index", ""],
])("tasks take turns in %s", async (text, shown, printed) => {
  expect(await inWorld(text, true)).toMatchObject({ shown, printed });
});

test.each(["interpreter", "engine"])(
  "a run that only waits times out in the %s, and the operation is told",
  async (backend) => {
    const signals = [];
    const forever = (_, signalOf) => {
      signals.push(signalOf());
      return new Promise(() => {});
    };
    const world = new Map([["@Random.int", forever]]);
    const outcome = await program[backend].run(program.expression("next()"), { ...LIMITS, timeoutMs: 5 }, world);
    expect([summary(outcome), signals[0].aborted]).toEqual(["fault timeout", true]);
  },
);
