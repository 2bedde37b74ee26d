import { expect, test } from "vitest";
import { generateValue, Random } from "../../src/inputs/index.ts";
import { parseJson } from "../../src/runtime/json-parse.ts";
import * as build from "../../src/tree/build.ts";
import { interpret, LIMITS } from "../support/evaluate.ts";

const program = interpret(`
enum Tree[T] { Leaf, Node(Tree[T], T, Tree[T]) }
struct Line {
  quantity: Int
  note: String?
  unit: String = "kg"
  invariant quantity > 0
}
struct All {
  __proto__: Map[String, Float]
  pairs: Map[(Int, Bool), Set[String]]
  tree: Tree[Duration]
  when: DateTime
  nested: List[List[Int]?]
  record: {name: String, nothing: Unit}
}
fn line(value: List[Line]) {}
fn int(value: Int) {}
fn all(value: All) {}
fn tree(value: Tree[String]) {}
fn instant(value: DateTime) {}
fn maybe[T](value: T) -> T? { some(value) }
`);

const localOf = (name) => program.program.get(`main.${name}`).params[0];

async function read(local, text) {
  const inputs = [{ local, json: parseJson(text) }];
  return (await program.interpreter.run(build.local(local), LIMITS, new Map(), inputs)).value.literal();
}

test("values are written as the language defines", () => {
  const { value } = program.outcome(
    '(pow(2, 53) + 1, [nan, -inf], {1: "a"}, {"__proto__": ()}, Node(Leaf, 2.seconds, Leaf), [none, maybe("".to_int())])',
  );
  expect(JSON.stringify(value.json())).toBe(
    '["9007199254740993",["NaN","-Infinity"],[[1,"a"]],{"__proto__":null},{"Node":["Leaf",2000,"Leaf"]},[null,{"some":null}]]',
  );
});

test("what is written can be read back", async () => {
  const random = new Random(3);
  const local = localOf("all");
  for (let round = 0; round < 200; round++) {
    const { value } = program.interpreter.evaluate(generateValue(program.program, local.type, random, 5), LIMITS);
    expect(await read(local, JSON.stringify(value.json()))).toBe(value.literal());
  }
});

test.each([
  ["int", "12345678901234567890123", "12345678901234567890123"],
  ["int", '"-12345678901234567890"', "-12345678901234567890"],
  ["int", "1.50e2", "150"],
  ["line", '[{"quantity": 1, "other": "\\"]"}]', '[Line { quantity: 1, note: none, unit: "kg" }]'],
  ["instant", '"2030-01-31T12:00:00+02:00"', "2030-01-31T10:00:00Z"],
])("%s reads %s", async (name, text, literal) => {
  expect(await read(localOf(name), text)).toBe(literal);
});

test.each([
  ["int", "1.0000000000000000001", "value: expected an Int, found 1.0000000000000000001"],
  ["int", "[1", "not valid JSON"],
  ["line", '[{"quantity": 1}, {"quantity": "x"}]', 'value[1].quantity: expected an Int, found "x"'],
  ["line", '[{"quantity": 0}]', "value[0]: breaks Line's invariant `quantity > 0` (quantity = 0)"],
  ["line", "[{}]", 'value[0]: expected the key "quantity"'],
  ["tree", '"Node"', 'expected one of "Leaf", {"Node": [...]}'],
  ["tree", '{"Node": ["Leaf", "\\ud800", "Leaf"]}', "value.Node[1]: expected a String without a lone surrogate"],
  ["instant", '"2030-02-30"', "expected a DateTime"],
])("%s refuses %s", async (name, text, message) => {
  await expect(read(localOf(name), text)).rejects.toThrow(message);
});

test("a value too large to print is still shown in part, as valid JSON", () => {
  const { value } = program.outcome("{ var t = Leaf; for _ in 0..80 { t = Node(t, 1, t) }; t }");
  const { json, literal, omitted } = value.within(2000);
  expect(omitted > 0).toBe(true);
  expect(json).toHaveProperty("Node");
  expect(literal.length).toBeLessThan(3000);
});
