import { expect, test } from "vitest";
import { connect } from "../support/binary.ts";

const source = `
const USUAL: Int = 2
fn doubled(n: Int) -> Int { n * 2 }
struct Line { sku: String, quantity: Int = doubled(USUAL), invariant quantity > 0 }
struct Share { of: Int, invariant 100 / of > 1 }
struct Job { queues: List[Deque[Int]], due: Heap[(Int, String)] }
fn load[T](text: String) -> List[T] ! [ParseError] { Json.decode(text, as: List[T])? }
fn grown(heap: Heap[Int]) -> Heap[Int] { var own = heap; own.push(0); own }
fn flaky() -> Int ! [Timeout] uses [Random, Console] { print("."); if Random.int(1, 4) > 1 { throw Timeout }; 7 }
`;

const EXPRESSIONS = String.raw`
var h = [3, 1].to_heap(); h.push(2); let old = h; h.push(2); let more = grown(h); (h.pop(), h, old, more, h == old)
var d = [1].to_deque(); d.push_front(0); let items = d.to_list(); let old = d; d.pop_back(); d.push_back(5); (d, old, items)
var xs = [1]; xs.push(2); var d = xs.to_deque(); d.push_back(3); xs[0] = 9; (xs, d)
var xs = [1]; xs.push(2); var h = [xs].to_heap(); h.push(xs); xs.push(3); var top = h.pop()!; top.push(4); (xs, h, top)
var j = Job { queues: [[].to_deque()], due: [].to_heap() }; j.queues[0].push_back(1); j.due.push((1, "a")); let k = j; j.queues[0].push_back(2); j.due.pop(); (j, k)
var d = [none, some(1)].to_deque(); "${"$"}{d.first()} ${"$"}{d.pop_front()} ${"$"}{d}"
let lines: List[Line] = load("[{\"sku\": \"😀\"}]"); (lines, lines[0].sku.len(), Json.encode(lines))
Json.decode("{\"sku\": \"a\", \"quantity\": 0}", as: Line)
Json.decode("{\"of\": 0}", as: Share)
match Json.decode("[1, 2.0]", as: JsonValue) { Array([Int(n), Float(x)]) => n.to_float() + x, _ => 0.0 }
try { Csv.parse("a,b\n1") } catch e: ParseError { [[e.message]] }
(Regex.groups(r"(\w+)@(x)?", "to ada@y"), Regex.replace("a", "banana", "$0$0"), Regex.split(",", "a,b"))
Regex.test("(" + "", "a")
Time.format(Time.parse("2024-02-29") + 1.day, "%d %b") + Time.from_ms(0).year().to_string()
retry(20, flaky, delay: 1.ms)
retry(1, () => flaky() + flaky() + flaky())
`;

test("the library means the same, step for step, on both of run's back ends", async () => {
  const { call } = await connect();
  for (const expression of EXPRESSIONS.trim().split("\n")) {
    const [compiled, interpreted] = [
      await call("run", { source, expression, seed: 1, backend: "js" }),
      await call("run", { source, expression, seed: 1, backend: "interpreter" }),
    ];
    expect(interpreted.steps, expression).toBeGreaterThan(0);
    expect.soft(compiled, expression).toEqual({ ...interpreted, backend: "js" });
  }
});
