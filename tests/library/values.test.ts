import fc from "fast-check";
import { expect, test } from "vitest";
import * as deque from "../../src/runtime/library/deque.ts";
import * as heap from "../../src/runtime/library/heap.ts";
import { adopt, copyItems } from "../../src/runtime/lists.ts";
import { equal } from "../../src/runtime/order.ts";
import { keep, ownData } from "../../src/runtime/values.ts";
import { expectAll, interpret } from "../support/evaluate.ts";

const program = interpret(`
struct Job { queue: Deque[Int], due: Heap[(Int, String)] }
struct Line { sku: String, quantity: Int = 1, invariant quantity > 0 }
fn why(read: fn() ! [ParseError]) -> String { try { read(); "read" } catch e: ParseError { e.message } }
fn attempts(times: Int, good: Int) -> (Int, List[Duration]) {
  var calls = 0
  var waits = []
  let value = handle {
    try { retry(times, () => if Random.bool() { 7 } else { throw Timeout }, delay: 1.second, backoff: true) } catch _ { -1 }
  } with { Clock.sleep(wait) => waits.push(wait), Random.bool() => { calls += 1; calls == good } }
  (value, waits)
}`);

const steps = (names) => fc.array(fc.tuple(fc.constantFrom(...names, "keep", "read"), fc.nat(9)), { size: "large" });

/** Does the steps to a queue and to an array. What was kept on the way must not change. */
function follow(library, make, model, plan) {
  let queue = make(adopt([]));
  const items = [];
  const kept = [];
  for (const [name, x] of plan) {
    if (name === "keep") kept.push([keep(queue), [...items]]);
    else if (name === "read") expect(equal(queue, make(adopt([...items])))).toBe(true);
    else {
      queue = ownData(queue);
      expect(library[name](queue, x)).toBe(model[name](items, x));
    }
  }
  for (const [old, then] of [...kept, [queue, items]]) expect(copyItems(library.to_list(old))).toEqual(then);
}

test("a deque is an array with two ends, and a value", () => {
  const model = {
    push_front: (items, x) => items.unshift(x) && null,
    push_back: (items, x) => items.push(x) && null,
    pop_front: (items) => items.shift(),
    pop_back: (items) => items.pop(),
  };
  const property = fc.property(steps(Object.keys(model)), (plan) => follow(deque, deque.to_deque, model, plan));
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a heap is a sorted array, and a value", () => {
  const model = { push: (items, x) => items.push(x) && items.sort() && null, pop: (items) => items.shift() };
  const property = fc.property(steps(["push", "push", "pop"]), (plan) => follow(heap, heap.to_heap, model, plan));
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("changing a queue in a `var` takes work in proportion to the changes", () => {
  const loop = `{
    var job = Job { queue: (0..20000).to_deque(), due: [].to_heap() }
    for i in 0..20000 {
      job.queue.pop_front(); job.queue.push_front(i); job.queue.pop_back(); job.queue.push_back(i); job.queue.push_front(i)
      job.due.push((0 - i, "")); job.due.push((i, "")); job.due.pop(); assert job.due.peek() != none
    }
    job.queue.len() + job.due.len()
  }`;
  expect(program.show(loop, { work: 3_000_000 })).toBe("60000");
});

test("queues in programs", () => {
  expectAll(
    program,
    `
    { var h = [3, 1].to_heap(); let old = h; h.push(2); (h.pop(), h, old) } ~> (some(1), [2, 3].to_heap(), [1, 3].to_heap())
    { var h = [some(1), none].to_heap(); (h.pop(), h.pop(), h.pop()) } ~> (some(none), some(some(1)), none)
    { var xs = [1]; var d = [xs].to_deque(); d.push_front(xs); xs.push(2); d } ~> [[1], [1]].to_deque()
    [[2, 1, 3].to_heap(), [3, 2, 1].to_heap()].to_set().len() ~> 1
    Json.encode(Json.decode("[[3,1],[3,1]]", as: (Heap[Int], Deque[Int]))) ~> "[[1,3],[3,1]]"
  `,
  );
});

test("retry", () => {
  expectAll(
    program,
    `
    attempts(4, 3) ~> (7, [1.second, 2.seconds])
    attempts(3, 4) ~> (-1, [1.second, 2.seconds])
    (attempts(0, 1), attempts(1, 2)) ~> ((7, []), (-1, []))
    handle { retry(3, () => if 1 / 0 > 0 { throw Timeout }) } with { Clock.sleep(_) => () } ~> fault division
  `,
  );
});

test("JSON", () => {
  expectAll(
    program,
    String.raw`
    Json.decode("\u{FEFF}{\"b\": [1, 1.0, 1e2, null], \"a\": true}", as: JsonValue) ~> Object({"a": Bool(true), "b": Array([Int(1), Float(1.0), Float(100.0), Null])})
    Json.encode(Json.decode("[12345678901234567890, 1.0, {}]", as: JsonValue)) ~> "[12345678901234567890,1.0,{}]"
    Json.decode("[{\"sku\": \"a\"}]", as: List[Line]) ~> [Line { sku: "a", quantity: 1 }]
  `,
  );
});

test.each([
  ['[{"sku": "a"},\r\n {"sku": 1}]', "$[1].sku: expected a String, found 1"],
  ['[{"sku": "a", "quantity": 0}]', "$[0]: breaks Line's invariant `quantity > 0`"],
  ["[\r\n  {},\r\n]", "line 3, column 1: a comma can't stand before `]`"],
  ["[{'sku': 1}]", "line 1, column 3: expected a key in double quotes, found `'` (strings take plain double quotes"],
  ["```json\n[]\n```", "line 1, column 1: remove the Markdown code fence"],
  ["[] // done", "JSON has no comments"],
  ['["😀", NaN]', "column 7: expected a value, found `NaN`"],
  ['["a', "column 2: a string is never closed"],
  ["", "found the end of the text"],
  ["[".repeat(600), "nested more than 512 deep"],
])("JSON that is refused: %#", (text, cause) => {
  const read = `why(() => { Json.decode(${JSON.stringify(text)}, as: List[Line])?; () })`;
  expect(program.show(read)).toContain(cause);
});

test("CSV", () => {
  expectAll(
    program,
    String.raw`
    Csv.parse("\u{FEFF}a;b, c;d\r\n\r\n;;\r\n1,5; \"x\"\"\r\ny\" ;\r") ~> [["a", "b, c", "d"], ["1,5", "x\"\ny", ""]]
    (Csv.parse("sep=|\na|b,c"), Csv.parse("a\tb"), Csv.parse("a;b", separator: ","), Csv.parse("")) ~> ([["a", "b,c"]], [["a", "b"]], [["a;b"]], [])
    Csv.parse("title\na,b", ragged: true) ~> [["title"], ["a", "b"]]
    why(() => { Csv.parse("a,b\n\n1,2,3")?; () }).take(32) ~> "line 3: 3 fields separated by \","
    why(() => { Csv.parse("a\n\"b")?; () }) ~> "line 2: a quote is never closed"
    Csv.format([["a", "b;c"], ["", ""], ["\"", " "]]) ~> "a,\"b;c\"\n\"\",\n\"\"\"\", \n"
  `,
  );
});

test("CSV that is written can be read back", () => {
  const field = fc.string({ unit: fc.constantFrom("a", " ", ",", ";", "\t", '"', "\n", "sep=", "😀"), maxLength: 3 });
  const table = fc.nat(2).chain((more) => fc.array(fc.array(field, { minLength: more + 1, maxLength: more + 1 })));
  const property = fc.property(table, fc.constantFrom(",", ";", "\t"), (rows, separator) => {
    const literal = JSON.stringify(rows);
    expect(program.show(`Csv.parse(Csv.format(${literal}, ${JSON.stringify(separator)})) == ${literal}`)).toBe("true");
  });
  fc.assert(property, { seed: 3, numRuns: 80 });
});

test("times", () => {
  expectAll(
    program,
    String.raw`
    [" 2024-02-29 ", "2024-02-29 23:30", "2024-02-29T23:30:01.25-0130"].map(s => Time.parse(s)) ~> [2024-02-29T00:00:00Z, 2024-02-29T23:30:00Z, 2024-03-01T01:00:01.250Z]
    [Time.parse("1/2/2024", "%d/%m/%Y"), Time.parse("20240201", "%Y%m%d"), Time.parse("thu, 1 FEB 2024 02:00 +02", "%a, %d %b %Y %H:%M %z")].unique() ~> [2024-02-01T00:00:00Z]
    Time.format(Time.date(-44, 3, 15, 9)! + 5.ms, "%A %d %B %Y %H:%M:%S.%f %z 100%% %q") ~> "Thursday 15 March -0044 09:00:00.005 +0000 100% %q"
    (Time.date(2023, 2, 29), Time.date(2024, 1, 1, 24), Time.date(2024, pow(10, 400), 1)) ~> (none, none, none)
    { let t = Time.from_ms(-1); [t.year(), t.month(), t.day(), t.weekday(), t.hour(), t.minute(), t.second()] } ~> [1969, 12, 31, 3, 23, 59, 59]
    Time.parse("2024-03-01") - Time.parse("2024-02-01") ~> 29.days
    why(() => { Time.parse("2023-02-29")?; () }) ~> "\"2023-02-29\" names a date or time that doesn't exist"
    why(() => { Time.parse("1/2/24", "%d/%m/%Y")?; () }).drop(9) ~> "doesn't fit the format \"%d/%m/%Y\": expected %Y, found \"24\""
  `,
  );
});

test("filter_map leaves out only the outer none, and strip_prefix and strip_suffix go by code point", () => {
  expectAll(
    program,
    `["1", "x", "3"].filter_map(text => text.to_int()) ~> [1, 3]
    [0, 1, 2].filter_map(i => [none, some(1)].get(i)) ~> [none, some(1)]
    [0, 1].filter_map(i => [()].get(i)) ~> [()]
    handle { [1, 2].filter_map(i => [7].get(Random.int(0, i))) } with { Random.int(_, high) => high - 1 } ~> [7]
    ["😀a", "a😀", "😀"].map(text => text.strip_prefix("😀")) ~> [some("a"), none, some("")]
    ["😀a", "a😀", "😀"].map(text => text.strip_suffix("😀")) ~> [none, some("a"), some("")]
    "ab".strip_suffix("") ~> some("ab")`,
  );
});

test("a map whose keys aren't Strings says how it is written in JSON", () => {
  expectAll(
    program,
    `why(() => Json.decode("{}", as: Map[Int, Int])?).contains("an array of [key, value] pairs") ~> true`,
  );
});
