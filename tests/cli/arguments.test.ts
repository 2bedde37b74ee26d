// How a command line's words reach a function.
import { expect, test } from "vitest";
import { Descriptors } from "../../src/interpret/descriptors.ts";
import { wordsToJson } from "../../src/runtime/command/words.ts";
import { parseJson } from "../../src/runtime/json-parse.ts";
import { fromJson } from "../../src/runtime/json-read.ts";
import { literalOf } from "../../src/runtime/show.ts";
import { functionOf } from "../../src/tree/program.ts";
import { folderWith, mortise } from "../support/binary.ts";
import { compile } from "../support/compile.ts";

const TYPES = "struct Point { x: Int, y: Int }\nenum Shape { Empty, Circle(Float), Named(String, Point) }\n";

/** The arguments that the words give, as literals. */
function read(parameters, ...words) {
  const { program } = compile(`${TYPES}fn f(${parameters}) {}`);
  const descriptors = new Descriptors(program, () => ({}));
  const params = functionOf(program, "main.f").params.map(({ name, type }) => ({
    name,
    type: descriptors.of(type),
    hasDefault: false,
  }));
  const json = parseJson(wordsToJson(words, params));
  const given = (name, at) => (json instanceof Map ? json.get(name) : json[at]);
  return params.map(({ name, type }, at) => literalOf(fromJson(given(name, at), type, name), type, 1000)).join(" ");
}

test.each([
  ["Int", "-5", "-5"],
  ["Int", "+007", "7"],
  ["Int", "1_000", "1000"],
  ["Int", "-0xFF", "-255"],
  ["Int", "123456789012345678901234567890", "123456789012345678901234567890"],
  ["Float", "-.5", "-0.5"],
  ["Float", "2", "2.0"],
  ["Float", "-inf", "-inf"],
  ["Bool", "true", "true"],
  ["String", "12", '"12"'],
  ["String", '["a", b]', '"[\\"a\\", b]"'],
  ["String", "", '""'],
  ["Int?", "none", "none"],
  ["Int?", "4", "some(4)"],
  ["List[Int]", "-1,2, 3", "[-1, 2, 3]"],
  ["List[Int]", "[1, 2]", "[1, 2]"],
  ["List[Int]", "7", "[7]"],
  ["List[Int]", "", "[]"],
  ["List[String]", 'a,"b,c",1', '["a", "b,c", "1"]'],
  ["List[String]", ":),:(", '[":)", ":("]'],
  ["List[List[Int]]", "[1,2],[],[3]", "[[1, 2], [], [3]]"],
  ["(Int, String)", "1,a", '(1, "a")'],
  ["Map[String, Int]", "b=2,__proto__=1", '{"__proto__": 1, "b": 2}'],
  ["Map[Int, Bool]", '{"1": true}', "{1: true}"],
  ["Point", "x=1,y=-2", "Point { x: 1, y: -2 }"],
  ["Point", '{"x": 1, "y": 2}', "Point { x: 1, y: 2 }"],
  ["Shape", "Shape.Empty", "Empty"],
  ["Shape", "Circle(1.5)", "Circle(1.5)"],
  ["Shape", "Named(a, Point { x: 1, y: 2 })", 'Named("a", Point { x: 1, y: 2 })'],
])("as %s, %j is %s", (type, word, literal) => {
  expect(read(`a: ${type}`, word)).toBe(literal);
});

test("a Duration may have a unit", () => {
  expect(read("a: Duration, b: Duration", "2.minutes", "2s")).toBe(read("a: Duration, b: Duration", "120000", "2000"));
});

test("a last list takes the remaining words, and one called args takes them as they are", () => {
  expect(read("k: Int, xs: List[Int]", "1", "2", "3")).toBe("1 [2, 3]");
  expect(read("args: List[String]", "a, b")).toBe('["a, b"]');
  expect(read("args: List[String]")).toBe("[]");
});

test("a word that doesn't fit is named by its path", () => {
  expect(() => read("xs: List[Int]", "1,two")).toThrow('xs[1]: expected an Int, found "two"');
  expect(() => read("n: Int", "1.5")).toThrow("n: expected an Int, found 1.5");
  expect(() => read("p: Point", "x=1,z=2")).toThrow("p: expected an object with the keys [x, y]");
  expect(() => read("n: Int", "1", "2")).toThrow('"2" is one argument too many');
});

test("run passes words to a function, or to main", () => {
  const cwd = folderWith({
    "a.mort": 'fn tag(xs: List[Int], name: String, by: Int = 2) -> String { "${name} ${xs.sum() * by}" }',
    "b.mort": 'fn main() -> Int uses [Console, Env] { println(Env.args().join("|")); 4 }',
  });
  expect(mortise(["run", "a.mort", "tag", "-1,-2", "7"], { cwd })).toMatchObject({ status: 0, stdout: "7 -6\n" });
  expect(mortise(["run", "b.mort", "x", "--", "--y"], { cwd })).toMatchObject({ status: 4, stdout: "x|--y\n" });
  expect(mortise(["run", "a.mort", "tag", "1"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/`name` is missing.*fn tag\(xs/),
  });
});

test("run -e takes a program or an expression", () => {
  expect(mortise(["run", "-e", "-1 + 3"]).stdout).toBe("2\n");
  expect(mortise(["run", "-e", "fn add(a: Int, b: Int) -> Int { a + b }", "add", "1", "-3"]).stdout).toBe("-2\n");
  expect(mortise(["run", "-e", "fn main(code: Int) -> Int { code }", "9"]).status).toBe(9);
});

test("a generic function gets the types that its words fit", () => {
  const source = "fn tagged[T, U](xs: List[T], tag: U) -> (List[T], U) { (xs.sort(), tag) }";
  expect(mortise(["run", "-e", source, "tagged", "10,9", "a"]).stdout).toBe('([9, 10], "a")\n');
  expect(mortise(["run", "-e", source, "tagged", "b,a", "1.5"]).stdout).toBe('(["a", "b"], 1.5)\n');
});
