import { expect, test } from "vitest";
import { applyEdits, compileClean } from "../check/support.ts";
import { compile } from "../support/compile.ts";

const PRELUDE = `struct Line { n: Int }
enum Tree[T] { Leaf, Node(T) }
type Ints = Tree[Int]
type Again = Ints
fn risky() -> Int ! [NetError] { 1 }
`;
const inFunction = (body) =>
  `${PRELUDE}fn f(text: String, k: String) ! [ParseError, NetError] uses [Clock] {\n  ${body}\n}`;

test.each([
  "let x: List[Line?] = Json.decode(text, as: List[Line?])?",
  "let x: Map[String, (Int, Ints)] = Json.decode(text, as: Map[String, (Int, Ints)])?",
  "let x: List[(Int, Bool)] = text |> Json.decode(as: List[(Int, Bool)])?",
  "let x: Int = Json.decode(text, as: {a: Int, b: Float?})?.a",
  "let x: Int? = Json.decode(text, Int)?",
  "let x = match Json.decode(text, as: JsonValue)? { Object(m) => m.len(), Int(n) => n, Null => 0, _ => 1 }",
  "let x: Int = retry(3, () => risky()?, backoff: true, delay: 1.second)? + retry(2, risky)? + retry(2, () => 1)",
  "retry(2, () => { risky()?; () })?",
  "var h = [].to_heap(); h.push((1, k)); let top: (Int, String)? = h.pop()",
  "let x = [1, 2].map(n => n.day())[0] + 1.day; let y: List[Int] = [Clock.now()].map(t => t.day())",
  "let x = match Again.Node(1) { Ints.Node(n) => n, Ints.Leaf => 0 }; let y = [1].map(Ints.Node)",
  "let x: Int = {k: 1}.len() + len({k: 1}) + ({k: 1} |> get(k))! + {k: 1}[k] + {k: 1}.with(text, 2).values().sum()",
  "let x: String = {k: 1}.to_string(); let len = 1; let y: Int = {len: () => 1}.len()",
])("accepted: %s", (body) => {
  expect(compileClean(inFunction(body)).program.size).toBeGreaterThan(0);
});

test("`as` is an ordinary name for a program's own parameter", () => {
  expect(compileClean("fn g(as: Int) -> Int { as }\nfn f() -> Int { g(as: 1 + 2) }").findings).toEqual([]);
});

test.each([
  ["type/arity", "let x: Line = Json.decode(text)?", "Json.decode(text, as: Line)?"],
  ["type/arity", "let x = Json.decode(text)?"],
  ["type/arity", "let x = Json.decode(text, as: List[Int, Int])?"],
  ["type/mismatch", "let x = Json.decode(text, as: 1)?"],
  ["type/unknown-name", "let x = Json.decode(text, as: Lnie)?", "as: Line"],
  ["type/unknown-name", "var h: Heap[Int] = Heap.new()", "[].to_heap()"],
  ["type/unknown-name", "var d: Deque[Int] = Deque()", "[].to_deque()"],
  ["type/unknown-name", "let h = Heap { items: [2, 1] }"],
  ["type/unknown-field", "let xs = [1].to_heap().items"],
  ["type/mismatch", "let h = [(n: Int) => n].to_heap()"],
  ["type/mismatch", 'let t = Ints.Node("a")'],
  ["type/unknown-name", "let t = Ints.Laef", "Ints.Leaf"],
  ["syntax/foreign", "let x = JSON.parse(text)?", "Json.decode(text, as: JsonValue)?"],
  ["syntax/foreign", "let x = Json.stringify([1])", "Json.encode([1])"],
  ["syntax/foreign", "let x = Time.now()", "Clock.now()"],
  ["syntax/foreign", "var d = [1].to_deque(); d.push(2)", "d.push_back(2)"],
  ["syntax/foreign", "var xs = [1]; xs.push_back(2)", "xs.push(2)"],
  ["type/regex", 'let b = Regex.test(r"(a)\\1", text)'],
  ["effect/unmarked-call", "let n = retry(3, () => risky()?)", "risky()?)?"],
])("%s: %s", (code, body, repair) => {
  const source = inFunction(body);
  const errors = compile(source).findings.filter(({ severity }) => severity === "error");
  expect(errors.map((error) => error.code)).toEqual([code]);
  if (typeof repair !== "string") return;
  const repaired = applyEdits(source, errors[0].edits);
  expect(repaired).toContain(repair);
  compileClean(repaired);
});
