// What only the JavaScript back end can get wrong. Each `show` also runs the interpreter, and compares.
import { expect, test } from "vitest";
import { loadBuilt } from "../support/built.ts";
import { expectAll, interpret } from "../support/evaluate.ts";

/** The value of `main`, which must be the same when built. */
async function everywhere(source) {
  const program = interpret(source);
  const shown = program.show("main()");
  expect(await loadBuilt(program.program, ["main.main"]).show("main.main")).toBe(shown);
  return shown;
}

const NAMES = `constructor __proto__ prototype then toString valueOf globalThis process require eval arguments this
  undefined NaN Math Number Function new class yield async let_ of keep add offset writable thrown value index ⸯa 变量`
  .split(/\s+/)
  .filter((name) => !/^[A-Z]/.test(name));

test.each(NAMES)("%s is only a name", async (name) => {
  const shown = await everywhere(`
    struct Box { ${name}: Int }
    effect Ask { fn ${name}(${name}: Int) -> Int }
    fn ${name}(n: Int) -> Int { n + 1 }
    fn use_it(${name}: Int) -> Int requires ${name} > 0 { var xs = [${name}]; xs[0] += ${name}; xs[0] }
    fn main() -> (Box, Int, {${name}: Int}, Map[String, Int]) {
      var box = Box { ${name}: ${name}(1) }
      box.${name} += use_it(2)
      (box, handle { Ask.${name}(1) } with { Ask.${name}(${name}) => ${name} }, {${name}: 1}, {"${name}": 2})
    }`);
  expect(shown).toBe(`(Box { ${name}: 6 }, 1, {${name}: 1}, {"${name}": 2})`);
});

test("types may have the names of JavaScript's globals", async () => {
  const shown = await everywhere(`
    enum Object { Math, NaN, Number(Int), Infinity, Thrown, Function }
    const INT: Int = 2
    fn show[Math](x: Math) -> String { "\${x} \${sqrt(4.0)}" }
    fn main() -> (List[Object], Float, Float, String) { ([Math, NaN, Number(INT), Infinity, Thrown], nan, inf, show(Function)) }`);
  expect(shown).toBe('([Math, NaN, Number(2), Infinity, Thrown], nan, inf, "Function 2.0")');
});

test("a field called `then` isn't taken for a promise", async () => {
  const program = interpret("struct Step { then: fn(Int) -> Int }\nfn step() -> Step { Step { then: n => n } }");
  for (const backend of [program.interpreter, program.engine]) {
    const outcome = await backend.run(program.expression("step()"), { steps: 10, depth: 10 }, new Map());
    expect(outcome.value.literal()).toBe("Step { then: <function> }");
  }
});

test.each([
  "`); globalThis.escaped = 1; (`",
  '"); globalThis.escaped = 1; ("',
  "${globalThis.escaped = 1}",
  "*/ globalThis.escaped = 1 /*",
  "\u2028globalThis.escaped = 1\u2029",
  "\\`\\\n\r\0</script>",
  "\u00010\u0001 $& $1 😀",
])("the text %j stays text", async (text) => {
  const literal = `"${[...text].map((char) => `\\u{${char.codePointAt(0).toString(16)}}`).join("")}"`;
  const template = `${literal.slice(0, -1)}\${n}${literal.slice(1)}`;
  const source = `fn f(n: Int) -> String requires ${literal} != "" { ${template} }\nfn main() -> (String, Int) { (f(1), f(1).len()) }`;
  await everywhere(source);
  expect(interpret(source).outcome("main()").value.json()).toEqual([`${text}1${text}`, 2 * [...text].length + 1]);
  expect(globalThis.escaped).toBeUndefined();
});

test.each([
  ["var n = 9007199254740990; for _ in 0..3 { n += 1 }; n", "9007199254740993"],
  ["var last = 0; for i in 9007199254740989..9007199254740994 { last = i }; last", "9007199254740993"],
  ["var n = 1; for _ in 0..60 { n = n + n }; n", "1152921504606846976"],
  ["var a = 0; var b = 1; for _ in 0..90 { let c = a + b; a = b; b = c }; a", "2880067194370816120"],
  ["let n = 94906267; n * n", "9007199515875289"],
  ["let n = 7 % 5 - 2; [n * -1, -n, -4 % 2, -1 / 2, n / -3].to_set().len()", "1"],
  ["let n = -4 % 2; (1.0 / n.to_float()).to_int() ?? if 1.0 / n.to_float() > 0.0 { 1 } else { -1 }", "1"],
  ["let n = 4294967297; n / 1 + n % 4294967296", "4294967298"],
  ["-9007199254740991 % 10 + 9007199254740991 / 10", "900719925474098"],
  ["var t = 0; for i in 0..3 { t += bit_xor(i, 4294967296) }; t", "12884901891"],
])("Ints stay exact in %s", async (statements, shown) => {
  expect(await everywhere(`fn main() -> Int { ${statements} }`)).toBe(shown);
});

test("closures capture by value, in loops and across tail calls", () => {
  const program = interpret(`
    fn makers(n: Int, made: List[fn() -> Int]) -> List[fn() -> Int] { if n == 0 { made } else { makers(n - 1, made + [() => n]) } }
    fn swap(a: Int, b: Int, n: Int) -> (Int, Int) { if n == 0 { (a, b) } else { swap(b, a, n - 1) } }
    fn nest[T](x: T, n: Int) -> String { if n == 0 { "\${x}" } else { nest([x], n - 1) } }
    fn has(xs: List[Int], x: Int) -> Bool { !xs.is_empty() && (xs[0] == x || has(xs.tail(), x)) }`);
  expectAll(
    program,
    `
    makers(3, []).map(f => f()) ~> [3, 2, 1]
    { var n = 0; var fs = []; for i in 0..2 { fs.push(() => n + i); n += 10 }; fs.map(f => f()) } ~> [0, 11]
    swap(1, 2, 3) ~> (2, 1)
    nest(1.0, 2) ~> "[[1.0]]"
    has(0..2000, 1999) ~> true
    { var n = 1; (n, { n += 1; n }, n + { n += 1; n }) } ~> (1, 2, 5)
    { let unit: Unit? = some(()); var n = 0; unit ?? { n = 1 }; n } ~> 0
  `,
  );
});

const SHOP = `
  fn price(prices: List[Int], at: Int) -> Int requires 0 <= at < prices.len() ensures result == prices[at] { prices[at] }
  fn first(prices: List[Int]) -> Int { price(prices, 0) }
  fn greet() uses [Console] { println("hello") }
  fn ask() -> String uses [Console] { greet(); read_line() ?? "" }
  fn scripted() -> String { handle { ask() } with { Console.println(_) => (), Console.read_line() => some("yes") } }`;

test("a proved function has none of its own checks, and its callers keep theirs", () => {
  const { program } = interpret(SHOP);
  const { code } = loadBuilt(program, ["main.first"], new Set(["main.price"]));
  expect(code).toContain("function price(prices, at) {\n  return prices.items[prices.start + at];\n}");
  expect(code).toContain("price_requires(prices, 0);");
  expect(loadBuilt(program, ["main.first"]).code).toContain('broken("ensures"');
});

test("only a function that can wait is written as one", async () => {
  const { code, functions } = loadBuilt(interpret(SHOP).program, ["main.scripted"]);
  expect(code.match(/\w+(?= = waiting)/g)).toEqual(["ask"]);
  expect(functions.get("main.scripted")[0]()).toBe("yes");
});
