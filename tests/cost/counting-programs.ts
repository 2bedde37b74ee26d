// Seeded programs that are all counters, loops and recursion. Unlike those of tests/support/programs they need not end:
// a loop that doesn't must get no bound.
import { Random } from "../../src/inputs/random.ts";

const INTS = ["a", "b", "n", "m"];
const FUNCTIONS = 3;

class Writer {
  constructor(seed) {
    this.random = new Random(Math.imul(seed + 1, 0x9e3779b1));
    this.indexes = [];
    this.callable = [];
  }

  pick(...options) {
    const chosen = this.random.pick(options);
    return typeof chosen === "function" ? chosen() : chosen;
  }

  atom = () => this.pick(...INTS, ...this.indexes, ...this.indexes, "ys.len()", "xs.len()", "text.len()", this.small);
  small = () => String(this.pick(0, 1, 1, 2, 3, 5));
  counter = () => this.pick("a", "b");

  int = () =>
    this.pick(
      this.atom,
      this.atom,
      () => `${this.atom()} ${this.pick("+", "-", "-", "*")} ${this.atom()}`,
      () => `${this.atom()} ${this.pick("/", "%")} ${this.pick(2, 3)}`,
      () => `(${this.atom()} + ${this.atom()}) / 2`,
      () => `${this.pick("min", "max")}(${this.atom()}, ${this.atom()})`,
      () =>
        this.pick(
          `abs(${this.atom()})`,
          `mod(${this.atom()}, 4)`,
          `-${this.counter()}`,
          "ys.sum()",
          "(ys.last() ?? 0)",
        ),
    );

  comparison = () => `${this.atom()} ${this.pick("<", "<=", ">", ">=", "==", "!=")} ${this.int()}`;
  condition = () =>
    this.pick(
      this.comparison,
      this.comparison,
      () => `${this.comparison()} ${this.pick("&&", "||")} ${this.comparison()}`,
    );

  change = () =>
    this.pick(
      () => `${this.counter()} = ${this.int()}`,
      () => `${this.counter()} ${this.pick("+=", "-=")} ${this.pick(this.small, this.atom)}`,
      () => `${this.counter()} ${this.pick("*=", "/=")} 2`,
      () => `ys.push(${this.int()})`,
      () =>
        this.pick(
          "let _ = ys.pop()",
          "ys += xs",
          "ys = ys + ys",
          "ys = ys.drop(1)",
          "ys = ys.filter(y => y > a)",
          "ys = ys.map(y => y + 1)",
        ),
      () =>
        this.pick(
          'text += "ab"',
          "text = text + text",
          "text = text.drop(b)",
          "rows.push(ys)",
          "rows += rows",
          "ys = rows.last() ?? []",
        ),
      () =>
        this.pick(
          "let _ = ys.contains(0)",
          "let _ = ys.sort()",
          "let _ = rows.flatten()",
          "let _ = rows.any(row => row == ys)",
        ),
      () =>
        this.callable.length > 0
          ? this.pick("ys = ", "ys += ", "let _ = ") + this.call(this.pick(...this.callable))
          : "a += 1",
    );

  call = (name) => `${name}(${this.int()}, ${this.int()}, ${this.pick("xs", "ys")})`;

  block(depth, inLoop, extra = []) {
    const statements = Array.from({ length: 1 + this.random.below(2) }, () => this.statement(depth, inLoop));
    statements.splice(this.random.below(statements.length + 1), 0, ...extra);
    return `{ ${statements.join("; ")} }`;
  }

  counting(head, depth) {
    const index = `i${this.indexes.length}`;
    this.indexes.push(index);
    const body = this.block(depth, true);
    this.indexes.pop();
    return `for ${index} in ${head} ${body}`;
  }

  whileLoop(depth) {
    const c = this.counter();
    const [test, step] = this.pick(
      [`${c} < ${this.int()}`, this.pick(`${c} += 1`, `${c} += 2`, `${c} *= 2`, `${c} += ${this.atom()}`)],
      [`${c} > ${this.atom()}`, this.pick(`${c} -= 1`, `${c} /= 2`, `${c} = ${c} * 2 / 3`)],
      [`${c} != 0`, this.pick(`${c} -= 1`, `${c} /= 3`)],
      ["a < b", `if ${this.condition()} { a = (a + b) / 2 + 1 } else { b = ${this.pick("(a + b) / 2", "b - 1")} }`],
      ["ys.len() > 0", this.pick("let _ = ys.pop()", "ys = ys.take(ys.len() / 2)")],
    );
    return `while ${test}${this.random.chance(0.2) ? ` && (${this.condition()})` : ""} ${this.block(depth, true, [step])}`;
  }

  statement(depth, inLoop) {
    if (depth === 0) return this.change();
    const inner = depth - 1;
    return this.pick(
      this.change,
      this.change,
      () => `if ${this.condition()} ${this.block(inner, inLoop)} else ${this.block(0, inLoop)}`,
      () => `if ${this.condition()} { ${inLoop ? this.pick("break", "continue", "return ys") : "return ys"} }`,
      () => this.counting(`(${this.pick("0", this.atom)})${this.pick("..", "..=")}(${this.int()})`, inner),
      () => this.counting(this.pick("xs", "ys"), inner),
      () => this.whileLoop(inner),
    );
  }

  recursion(name) {
    const [base, ...smaller] = this.pick(
      ["n <= 0", "n - 1, m, xs", "n - 2, m + 1, ys", "n / 2, m * 2, xs", "n - 1, n, xs + xs", "n - m, m, xs"],
      ["n <= 1", "n / 2, m, xs", "n - n / 2, m, xs", "n / 3, a, ys"],
      ["n >= m", "n + 1, m, xs", "n, (n + m - 1) / 2, xs", "(n + m) / 2 + 1, m, ys"],
      ["xs.len() < 2", "n, m, xs.tail()", "a, m, xs.take(xs.len() / 2)", "n + 1, b, xs.drop(xs.len() / 2)"],
    );
    const call = () => `${this.pick("ys += ", "ys = ", "let _ = ")}${name}(${this.pick(...smaller)})`;
    const once = () =>
      this.pick(
        call,
        call,
        call,
        () => `if ${this.condition()} { ${call()} }`,
        () => `for _ in 0..${this.pick(2, "m")} { ${call()} }`,
      );
    return [
      `if ${base} { return ys }`,
      this.statement(1, false),
      ...Array.from({ length: this.pick(1, 1, 2, 2, 3) }, once),
      this.change(),
    ];
  }

  function(name) {
    const statements = this.random.chance(0.4)
      ? this.recursion(name)
      : [this.statement(3, false), this.statement(2, false), this.change()];
    this.callable.push(name);
    const start = `var a = ${this.pick("n", "0", "1")}; var b = ${this.pick("m", "n", "2")}; var ys: List[Int] = ${this.pick("xs", "[]", "[1]")}`;
    const body = [start, 'var text = "x"; var rows: List[List[Int]] = []', ...statements, "ys"];
    return `fn ${name}(n: Int, m: Int, xs: List[Int]) -> List[Int] {\n  ${body.join("\n  ")}\n}`;
  }
}

const ARGUMENTS = [
  [0, 0, 0],
  [1, 1, 1],
  [2, 3, 2],
  [-3, 4, 3],
  [5, -2, 1],
  [-6, -1, 4],
  [7, 7, 5],
  [3, 12, 9],
  [17, 2, 0],
  [33, 40, 16],
];

export function countingProgram(seed) {
  const writer = new Writer(seed);
  const names = Array.from({ length: FUNCTIONS }, (_, index) => `f${index}`);
  const list = (length) => `[${Array.from({ length }, (_, index) => ((index * 5 + seed) % 11) - 3).join(", ")}]`;
  return {
    source: names.map((name) => writer.function(name)).join("\n"),
    calls: names.flatMap((name) => ARGUMENTS.map(([n, m, length]) => `${name}(${n}, ${m}, ${list(length)})`)),
  };
}
