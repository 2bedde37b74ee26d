import { expect, test } from "vitest";
import { statuses, verify } from "../support/verify.ts";

/** A function's name says what is expected of it: `ok_` is proved, and `bad_` must never be. */
function expectVerdicts(source) {
  const named = Object.entries(statuses(source)).filter(([name]) => /^(ok|bad)_/.test(name));
  const found = named.map(
    ([name, status]) => `${name} ${name.startsWith("bad") && status !== "proved" ? "-" : status}`,
  );
  expect(found).toEqual(named.map(([name]) => `${name} ${name.startsWith("ok") ? "proved" : "-"}`));
}

test("deques", () => {
  expectVerdicts(`
    fn ok_ends(d: Deque[Int]) -> Int ensures result == 1 { var q = d; q.push_front(1); q.push_back(2); q.pop_front()! }
    fn ok_back(d: Deque[Int]) -> Deque[Int] ensures result == d { var q = d; q.push_back(2); q.pop_back(); q }
    fn ok_drain(d: Deque[Int]) -> Int { var q = d; var n = 0; while let some(x) = q.pop_front() { n += x }; n }
    fn bad_ends(d: Deque[Int]) -> Int ensures result == 1 { var q = d; q.push_back(1); q.pop_front()! }
    fn bad_empty(d: Deque[Int]) -> Int { var q = d; q.pop_back()! }
    fn bad_endless(d: Deque[Int]) { var q = d; while let some(x) = q.pop_front() { q.push_back(x) } }
  `);
});

test("heaps", () => {
  expectVerdicts(`
    fn ok_least(h: Heap[Int], x: Int) -> Int ensures result <= x { var q = h; q.push(x); q.pop()! }
    fn ok_order(h: Heap[Int]) -> Bool requires h.len() > 1 ensures result { var q = h; q.pop()! <= q.pop()! }
    fn ok_drain(xs: List[Int]) -> Int { var q = xs.to_heap(); var n = 0; while !q.is_empty() { n += q.pop()! }; n }
    fn bad_last(h: Heap[Int], x: Int) -> Int ensures result == x { var q = h; q.push(x); q.pop()! }
    fn bad_layout() -> Bool ensures result { [1, 2].to_heap() != [2, 1].to_heap() }
    fn bad_pushes(h: Heap[Int]) -> Bool ensures result {
      var a = h; var b = h
      a.push(1); a.push(2); b.push(2); b.push(1)
      a != b
    }
  `);
});

test("a heap is refuted with an input", () => {
  const { verdicts } = verify("fn top(h: Heap[Int]) -> Int ensures result < 3 { h.peek() ?? 0 }");
  expect(verdicts.get("top").status).toBe("refuted");
});

test("what is decoded has its invariants, and the code that decoding runs must be safe", () => {
  expectVerdicts(`
    const USUAL: Int = 3
    struct Line { n: Int = USUAL, invariant n > 0 }
    struct Guarded { xs: List[Int], invariant xs.len() > 0, invariant xs[0] > 0 }
    struct Risky { xs: List[Int], invariant xs[0] > 0 }
    enum Wrapped { Some(List[Risky?]) }
    struct Divides { n: Int = 1 / 0 }
    fn liar() -> Int ensures result == 1 { 2 }
    struct Lies { n: Int = liar() }
    struct Inner { n: Int, invariant try { Json.decode("{\\"n\\":1}", as: Inner).n > 0 } catch _ { true } }
    struct Ring { n: Int, invariant bad_ring("{\\"n\\":1}") }
    fn ok_line(text: String) -> Int ! [ParseError] { 10 / Json.decode(text, as: Line)?.n }
    fn ok_items(text: String) -> List[Int] ! [ParseError] { Json.decode(text, as: List[Guarded])?.map(g => 1 / g.xs[0]) }
    fn ok_any(text: String) -> Bool { try { Json.decode(text, as: JsonValue) == JsonValue.Null } catch _ { false } }
    fn bad_bound(text: String) -> Int ! [ParseError] ensures result > 1 { Json.decode(text, as: Line)?.n }
    fn bad_types(text: String) -> Bool ! [ParseError] ensures result {
      Json.decode(text, as: {a: Int})?.a == Json.decode(text, as: {b: Int})?.b
    }
    fn bad_throws(text: String) -> Int ensures result > 0 { try { Json.decode(text, as: Line).n } catch _ { 0 } }
    fn bad_risky(text: String) -> Wrapped ! [ParseError] { Json.decode(text, as: Wrapped)? }
    fn bad_default(text: String) -> Divides ! [ParseError] { Json.decode(text, as: Divides)? }
    fn bad_leans(text: String) -> Lies ! [ParseError] { Json.decode(text, as: Lies)? }
    fn bad_inner(text: String) -> Inner ! [ParseError] { Json.decode(text, as: Inner)? }
    fn bad_ring(text: String) -> Bool { try { Json.decode(text, as: Ring).n > 0 } catch _ { true } }
    fn bad_generic[T](text: String) -> T ! [ParseError] { Json.decode(text, as: T)? }
    fn bad_units() -> Bool ensures result { Json.encode(0) == Json.encode(Time.from_ms(0)) }
  `);
});

test("what can't be decided names its cause", () => {
  const { verdicts } = verify(`
    struct Share { of: Int, invariant 100 / of > 1 }
    fn load[T](text: String) -> T ! [ParseError] { Json.decode(text, as: T)? }
    fn share(text: String) -> Share ! [ParseError] { Json.decode(text, as: Share)? }
  `);
  const named = { status: "unknown", reason: expect.stringContaining("Json.decode") };
  expect([verdicts.get("load"), verdicts.get("share")]).toMatchObject([named, named]);
});

test("patterns, rows and dates", () => {
  expectVerdicts(String.raw`
    const DIGITS: String = r"\d+"
    const OPEN: String = "("
    fn ok_literal(s: String) -> Bool { Regex.test(r"^\w+$", s) }
    fn ok_constant(s: String) -> String { if Regex.test(DIGITS, s) { Regex.find(DIGITS, s)! } else { "" } }
    fn ok_asked(p: String, s: String) -> Bool { Regex.is_valid(p) && Regex.test(p, s) }
    fn ok_rows(s: String) -> List[String] ! [ParseError] { Csv.parse(s)?.map(row => row[0]) }
    fn ok_month(t: DateTime) -> Int { 12 / t.month() }
    fn bad_unasked(p: String, s: String) -> Bool { Regex.test(p, s) }
    fn bad_constant(s: String) -> Bool { Regex.test(OPEN, s) }
    fn bad_rows(s: String) -> List[String] ! [ParseError] { Csv.parse(s)?.map(row => row[1]) }
    fn bad_hour(t: DateTime) -> Int { 12 / t.hour() }
  `);
});

test("retry, handlers, tasks and the world", () => {
  expectVerdicts(`
    fn fetch(n: Int) -> Int ! [NetError] uses [Random] requires n > 0 ensures result >= n {
      if Random.bool() { throw NetError }
      n
    }
    fn ok_retry() -> Int ! [NetError] uses [Clock, Random] ensures result >= 2 { retry(3, () => fetch(2)?)? }
    fn bad_retry() -> Int ! [NetError] uses [Clock, Random] { retry(3, () => fetch(0)?)? }
    fn bad_always() -> Int uses [Clock, Random] ensures result > 0 { try { retry(9, () => fetch(1)?) } catch _ { 0 } }
    fn bad_sleeps() -> Int uses [Random] ensures result == 0 {
      var n = 0
      handle { try { retry(3, () => fetch(1)?) } catch _ { 0 } } with { Clock.sleep(_) => { n += 1 } }
      n
    }
    fn bad_clock() -> Bool uses [Clock] ensures result { Clock.now() == Clock.now() }
    fn bad_file() -> Bool ! [IoError] uses [FileRead] ensures result { File.read("a")? == File.read("a")? }
    fn bad_arm() -> Int { handle { Random.int(1, 6) } with { Random.int(_, _) => 7 } }
    fn ok_arm() -> Int ensures result > 0 { handle { Random.int(1, 6) } with { Random.int(low, _) => low } }
    fn slow(n: Int) -> Int uses [Clock] ensures result == n { Clock.sleep(1.ms); n }
    fn ok_tasks() -> Int uses [Clock, Spawn] ensures result == 3 {
      parallel_scope { let a = spawn slow(1); let b = spawn slow(2); await a + await b }
    }
    fn never() -> Int uses [Clock] ensures false { while true { Clock.sleep(1.ms) } }
    fn bad_beside() uses [Clock, Spawn] { parallel_scope { let a = spawn never(); assert false } }
    fn bad_task() uses [Clock, Spawn] { parallel_scope { let a = spawn (1 / slow(0)) } }
  `);
});
