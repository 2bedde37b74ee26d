import { expect, test } from "vitest";
import { connect, folderWith, mortise } from "../support/binary.ts";

const source = `error Empty { hint: String }
fn half(n: Int) -> Int
  requires n > 0
{ n / 2 }
fn outer(n: Int) -> Int { 1 + half(n) }
fn scale(n: Int, by: Int = 2) -> Int { n * by }
fn fail() ! [Empty] { throw Empty { hint: "x" } }
fn depth(n: Int) -> Int { for _ in 0..1 { match n { 0 => {}, _ => { let below = depth(n - 1); return below + 1 } } }; 0 }
fn secret() -> String? uses [Env] { Env.get("MORTISE_TEST_UNSET") }
fn main() uses [Console] { while let some(line) = read_line() { println(line.reverse()) } }
`;

const codeOf = (result) => result.diagnostics?.[0]?.code;

test("values, errors and faults", async () => {
  const { call } = await connect();
  const run = (input) => call("run", { source, ...input });
  expect(await run({})).toMatchObject({ ok: true, value: null, stdout: "", backend: "js" });
  expect(await run({ backend: "interpreter" })).toMatchObject({ ok: true, value: null, backend: "interpreter" });
  expect((await run({ stdin: "a😀\r\n\nbc" })).stdout).toBe("😀a\n\ncb\n");
  expect(await run({ expression: "fail()" })).toMatchObject({
    ok: false,
    thrown: { name: "Empty", value: { hint: "x" }, line: 7 },
  });
  expect(await run({ expression: '{ print("so far"); outer(-5) }' })).toMatchObject({
    ok: false,
    stdout: "so far",
    diagnostics: [
      {
        code: "run/requires",
        message: "This call breaks what `half` requires: `n > 0` is false with n = -5.",
        line: 5,
        labels: [{ line: 3 }],
        trace: [{ function: "outer", line: 5 }],
      },
    ],
  });
  expect((await run({ expression: "haf(1)" })).diagnostics).toMatchObject([
    { code: "type/unknown-name", file: "<expression>" },
  ]);
  const broken = await run({ source: `${source}fn bad() -> Int { "" }`, expression: 'print("ran")' });
  expect([codeOf(broken), broken.stdout]).toEqual(["type/mismatch", undefined]);
});

test("a function with arguments as JSON", async () => {
  const { call, refusal } = await connect();
  const input = (args) => ({ source, function: "scale", args });
  expect((await call("run", input("[12345678901234567891]"))).value).toBe("24691357802469135782");
  expect((await call("run", input('{"by": 3, "n": 2}'))).value).toBe(6);
  expect(await refusal("run", input("[1.5]"))).toContain("n: expected an Int, found 1.5");
  expect(await refusal("run", input('{"by": 1}'))).toContain("`n` is missing");
  expect(await refusal("run", { source, function: "scal" })).toContain("Did you mean `scale`?");
});

test("limits can be reached, and a runaway program stops nothing else", async () => {
  const { call } = await connect(folderWith({ "mortise.toml": "[limits]\ntimeout_ms = 150000\n" }));
  const run = (expression, more = {}) => call("run", { source, expression, ...more });
  expect((await run("depth(99_999)")).value).toBe(99_999);
  expect(codeOf(await run("depth(100_000)"))).toBe("run/depth");
  expect(codeOf(await run("depth(50)", { max_steps: 10 }))).toBe("run/steps");
  expect(codeOf(await run("{ var all = []; while true { all.push(repeat(0, 100_000)) } }"))).toBe("run/memory");
  expect(codeOf(await run('{ var s = "x"; while true { s = "${s}${s}" } }'))).toBe("run/memory");
  const [stuck, quick] = await Promise.all([
    run('{ print("a"); pow(3, 200_000_000) > 0 }', { timeout_ms: 200 }),
    run("1 + 1"),
  ]);
  expect([codeOf(stuck), stuck.stdout, quick.value]).toEqual(["run/timeout", "a", 2]);
  const flood = await run('while true { println("😀😀") }');
  expect([codeOf(flood), flood.stdout.slice(0, 5), flood.omitted > 0]).toEqual(["run/output", "😀😀\n", true]);
  const huge = await run("0..1_000_000");
  expect([huge.ok, huge.value[3], huge.notes.length, JSON.stringify(huge).length < 32_000]).toEqual([true, 3, 1, true]);
});

test("`omitted` counts all that a huge value lacks, and its small parts survive", async () => {
  const { call } = await connect();
  const run = (expression) => call("run", { source, expression });
  for (const expression of ["0..100_000", "(0..100_000).map(n => [n, n, n])", "(0..100_000).map(n => {a: n, b: n})"]) {
    const { value, omitted } = await run(expression);
    expect(value.length + omitted, expression).toBe(100_000);
  }
  const text = await run('"ab".times(50_000)');
  expect(text.value.replace(/…$/, "").length + text.omitted).toBe(100_000);
  const { value, omitted } = await run("{all: 0..100_000, few: [1, 2], total: 5}");
  expect([value.all.length + omitted, value.few, value.total]).toEqual([100_000, [1, 2], 5]);
});

test("an effect needs both the call's `allow` and the owner's grant", async () => {
  const codes = [];
  for (const files of [{}, { "mortise.toml": '[grants]\neffects = ["Env"]\n' }]) {
    const { call } = await connect(folderWith(files));
    for (const allow of [[], ["Env"]]) codes.push(codeOf(await call("run", { source, expression: "secret()", allow })));
  }
  expect(codes).toEqual(["run/denied", "run/denied", "run/denied", undefined]);
});

test("in a folder, the expression runs where its function is declared", async () => {
  const files = {
    "mortise.toml": "",
    "src/a.mort": "fn twin() -> Int { 1 }\nfn main() -> Int { 10 }",
    "src/b/c.mort": "fn twin() -> Int { 2 }\nfn only(n: Int) -> Int { n }",
  };
  const { call, refusal } = await connect(folderWith(files));
  const values = [];
  for (const input of [{}, { expression: "only(twin())" }, { expression: "a.twin()" }, { function: "b.c.twin" }]) {
    values.push((await call("run", input)).value);
  }
  expect(values).toEqual([10, 2, 1, 2]);
  expect(await refusal("run", { expression: "twin()" })).toContain("`a.twin`, `b.c.twin`");
});

test("on the command line, a program has the terminal and what it declares", () => {
  const cwd = folderWith({ "app.mort": source, "exit.mort": "fn main() -> Int { 3 }" });
  const long = "ab😀".repeat(400_000);
  const echoed = mortise(["run", "app.mort"], { cwd, input: `one\n${long}` });
  expect([echoed.status, echoed.stdout === `eno\n${"😀ba".repeat(400_000)}\n`]).toEqual([0, true]);
  const env = { MORTISE_TEST_UNSET: "set" };
  expect(mortise(["run", "app.mort", "secret"], { cwd, env })).toMatchObject({ status: 0, stdout: 'some("set")\n' });
  expect(mortise(["run", "exit.mort"], { cwd })).toMatchObject({ status: 3, stdout: "" });
  const failed = mortise(["run", "app.mort", "outer", "[0]"], { cwd });
  expect(failed).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("run/requires") });
});

test("a fault in the expression shows the expression, not the program", () => {
  const { stderr } = mortise(["run", "--source", source, "--expression", "half(2 - 2)"]);
  expect(stderr).toContain("half(2 - 2)");
  expect(stderr).not.toContain("error Empty");
});
