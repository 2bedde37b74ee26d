import { expect, test } from "vitest";
import { compile } from "../support/compile.ts";
import { applyEdits, compileClean, summary } from "./support.ts";

const PRELUDE = `struct Point { x: Int, y: Int }
struct User { name: String, email: String? = none }
enum Level { Low, Medium, High }
enum Shape { Circle(radius: Float), Rect(Float, Float) }
error Stop
effect Log { fn write(line: String)\n fn flush() }
fn risky(n: Int) -> Int ! [Stop] { n }
fn roll() -> Int uses [Random] { 4 }
fn draft(text: String, tone: String = "") -> String { text }
`;

const PARAMS =
  "count: Int, ratio: Float, text: String, xs: List[Int], m: Map[String, Int], o: Int?, p: Point, u: User?, level: Level";

/**
 * `code | program | repair`. A program that is no declaration is the body of a function with `PARAMS`. The repair is a
 * part of the text after the edits; without one there must be no edits.
 */
const MISTAKES = `
type/unknown-name | let n = cuont * 2; let k = n + n | count * 2
type/unknown-name | let n = cuont + cuont | count + count
type/unknown-name | let n = count * sum
type/unknown-name | let n = nope(text, as: Point)
type/unknown-name | let s: String = cuont
type/unknown-name | let n = xs.fitler(x => x > 0) | xs.filter(
type/unknown-name | let n = xs.frobnicate(x => x.a.b)
type/unknown-name | let s = darft("a") | draft("a")
type/unknown-name | let s = draft("a", tnoe: "b") | tone: "b"
type/unknown-name | let l: Level = Hihg | = High
type/unknown-name | let l = Level.Hihg | Level.High
type/unknown-name | let l = Levle.High | Level.High
type/unknown-name | let n = match level { Low => 1, Meduim => 2, High => 3 } | Medium => 2
type/unknown-name | let q = Piont { x: 1, y: 2 } | q = Point {
type/unknown-name | fn f(q: Piont) -> Int { q.x + 1 } | q: Point
type/unknown-name | fn f() uses [Consol] { println(1) } | [Console]
type/unknown-name | fn f() -> Int ! [Stpo] { risky(1)? } | Int ! [Stop] { risky
type/unknown-name | fn f() -> Int uses [Random] { Random.itn(1, 2) } | Random.int(
type/unknown-name | total = 0; total += 1; let n = total + 1 | var total = 0
type/unknown-name | fn f(n: Int) -> Int requires result > 0 { n }
type/unknown-name | fn f(n: Int) -> Int example f(n) == 1 { n }
type/unknown-name | fn f(rows: Int) cost <= O(rwos) {} | O(rows)
type/unknown-name | let g = (n: Int) => n; let k = count.g()
type/unknown-name | var ys = []; ys.push(nope); let n = ys[0].x
type/unknown-field | let n = p.z
type/unknown-field | let s = u?.nmae | u?.name
type/unknown-field | let v = User { nmae: "a" } | name: "a"
type/unknown-field | let nmae = "a"; let v = User { nmae } | name: nmae
type/unknown-field | let n = (1, 2).2
type/unknown-field | let s = try { risky(1); "" } catch e { e.message }
type/missing-field | let q = Point { x: 1 } | x: 1, y: ?y
type/missing-field | let q = Point {} | x: ?x, y: ?y
type/arity | let n = draft() | draft(?text)
type/arity | let n = xs.take() | take(?n)
type/arity | let n = xs |> take | take(?n)
type/arity | let n = draft("a", "b", "c")
type/arity | let s: Shape = Circle | Circle(?radius)
type/arity | let n = m.entries().map((k, v) => v) | ((k, v)) =>
type/arity | let n = xs.map((x, i) => x.a + i)
type/arity | let n = match Circle(1) { Circle(r) => r, Rect(w) => w } | Rect(w, _)
type/arity | fn f(ys: List) -> Int { ys.len() }
type/mismatch | let n = count + ratio | count.to_float() + ratio
type/mismatch | let n: Float = count + 1 | (count + 1).to_float()
type/mismatch | let n: Float = 1 / 2 | (1 / 2).to_float()
type/mismatch | let n = count.sqrt() | count.to_float().sqrt()
type/mismatch | let s = text + count | count.to_string()
type/mismatch | let ys = xs + 1 | xs + [1]
type/mismatch | var ys = xs; ys += 1 | ys += [1]
type/mismatch | var t = 0; t += ratio; let r: Float = t | var t = 0.0
type/mismatch | var t = count; t += ratio
type/mismatch | let ys = [1]; let zs: List[Int?] = ys
type/mismatch | let x = 1.5; let q = Point { x, y: 1 }
type/mismatch | let name = 1; let v = User { name } | name: name.to_string()
type/mismatch | if count { } | count != 0
type/mismatch | if o { } | o != none
type/mismatch | if !o { } | o == none
type/mismatch | let n = count ?? 0 | let n = count }
type/mismatch | let ys: List[Int?] = xs
type/mismatch | let n = if count > 0 { 1 } else { "a" }
type/mismatch | let n: Int = if count > 0 { 1 }
type/mismatch | let ys = [1, "a", "b"]
type/mismatch | let s: Set[Int] = [1] | [1].to_set()
type/mismatch | let n = xs.to_set().map(x => x) | .to_list().map
type/mismatch | let n = count.len()
type/mismatch | let n = (1, 2)[0] | (1, 2).0
type/mismatch | let n = p.x() | n = p.x }
type/mismatch | for i in count { } | 0..count
type/mismatch | let n = xs |> first ?? 0 | (xs |> first) ?? 0
type/mismatch | throw "no"
type/mismatch | let b = p == {x: 1}
type/mismatch | let g: fn() -> Int = roll
type/mismatch | let g: fn() -> Int = () => risky(1)?
type/mismatch | let b = roll == roll
type/mismatch | let s = [roll].to_set()
type/mismatch | let n = match count { "a" => 1, _ => 2 }
type/mismatch | let n = match o { some(a) | none => 1 }
type/mismatch | fn f(a: Int, b: Int) { a + b } | b: Int) -> Int {
type/mismatch | fn f(a: Int) -> Int { let b = a }
type/mismatch | fn f[T](a: T) -> Int { a }
type/mismatch | fn f(ys: List[Int]) cost <= O(ys) {} | O(ys.len())
type/mismatch | fn f(t: Map[fn() -> Int, Int]) {}
type/mismatch | fn same[T](a: T) -> Bool { a == a }\\nfn via[U](a: U) -> Bool { same([a]) }\\nfn f() -> Bool { via(draft) }
type/mismatch | struct R { g: fn() }\\nfn f(a: R) -> Bool { [a].contains(a) }
type/maybe-none | let n = o + 1 | o! + 1
type/maybe-none | let n = o + o | o! + o!
type/maybe-none | let b = o < 1 | o! < 1
type/maybe-none | let s = u.name | u!.name
type/maybe-none | let n = o.abs() | o!.abs()
type/maybe-none | let n = xs[m.get("a")] | m.get("a")!]
type/maybe-none | let n = text.to_int()? + 1 | to_int()! + 1
type/maybe-none | var n = o; n += 1 | n! += 1
type/maybe-none | var n = o; if n != none { n = none; let k = n + 1 } | n! + 1
type/maybe-none | var n = o; if n != none { for x in xs { let k = n + 1; n = none } } | n! + 1
type/maybe-none | var n = o; if n != none { try { n = none; risky(1) } catch e { let k = n + 1 } } | n! + 1
type/maybe-none | var n = o; handle { if n != none { roll(); let k = n + 1 } } with { Random.int(a, b) => { n = none; a } } | n! + 1
type/maybe-none | var n = o; if n != none && { n = none; true } { let k = n + 1 } | n! + 1
type/maybe-none | var n = o; while n == none { break }; let k = n + 1 | n! + 1
type/maybe-none | var v = u!; if v.email != none { v = u!; let k = v.email.len() } | v.email!.len()
type/maybe-none | if o != none || count > 0 { let k = o + 1 } | o! + 1
type/not-exhaustive | let n = match level { Low => 1 } | Low => 1, Medium => ?on_medium, High => ?on_high
type/not-exhaustive | let n = match level {\\n  Low => 1, // low\\n  High => 2\\n} | High => 2\\n  Medium => ?on_medium\\n}
type/not-exhaustive | let n = match (true, o) { (true, _) => 1, (false, some(n)) => n } | (false, none) =>
type/not-exhaustive | let n = match xs { [] => 0, [a] => a } | [_, _, ..] =>
type/not-exhaustive | let n = match count { 0 => 0, k if k > 0 => 1 } | _ => ?on_other
type/not-exhaustive | let n = match u { none => 0, some(User { email: none }) => 1 } | some(User { email: some(_) })
type/not-exhaustive | let [a] = xs
type/not-exhaustive | handle { Log.flush() } with { Log.write(_) => () } | Log.flush() => ?on_flush
type/immutable | let n = 0; n += 1; n = 2 | var n = 0
type/immutable | xs.push(1); xs[0] = 2 | var xs = xs; xs.push
type/immutable | for x in xs { x += 1 } | var x = x; x += 1
type/immutable | var t = 0; xs.each(x => { t += x })
type/immutable | var s = text; s[0] = "a"
type/immutable | [1].push(2)
type/immutable | const C = 1\\nfn f() { C = 2 }
type/duplicate | let a: Int = ?h; let b: Int = ?h | ?h_2
type/duplicate | let (a, a) = (1, 2)
type/duplicate | let q = Point { x: 1, x: 2, y: 3 }
type/duplicate | fn roll() {}
type/duplicate | enum E { A, A }
type/duplicate | fn f(a: Int, a: Int) {}
type/reserved-name | fn f(result: Int) -> Int ensures result > 0 { result + 1 } | f(value: Int) -> Int ensures result > 0 { value + 1 }
type/ambiguous | let g = a => { var b = a; b.nothing = 1 }
type/ambiguous | let g = a => a.nothing
type/ambiguous | enum Other { Low }\\nfn f() { let a = Low }
type/misplaced | break
type/misplaced | for x in xs { xs.each(y => { continue }) }
type/misplaced | handle { roll() } with { Random.int(a, b) => return }
type/misplaced | let b = forall x in xs: { return }
type/misplaced | @inline\\nfn f() {}
type/recursive | type A = List[B]\\ntype B = A?\\nfn f(a: A) -> Int { a.len() }
type/recursive | const A = B + 1\\nconst B = A
type/recursive | const A: Int = f()\\nfn f() -> Int { A }
type/recursive | fn f(n: Int = f()) -> Int { n }
type/recursive | struct K { g: fn(K) -> Int }
type/recursive | struct K { g: fn(List[J]) -> Int }\\nenum J { Wrap(K) }
type/recursive | struct Sink[T] { g: fn(T) }\\nenum K { Wrap(Sink[K]) }
type/recursive | effect Knot { fn get() -> (fn() -> Int uses [Knot]) }
effect/undeclared | println(1); println(2) | uses [Console] {
effect/undeclared | let ys = xs.map(x => x + roll()) | uses [Random] {
effect/undeclared | let g = () => roll(); g() | uses [Random] {
effect/undeclared | fn f() uses [Env] { Log.flush() } | uses [Env, Log]
effect/undeclared | parallel_scope { let t = spawn 1; await t } | uses [Spawn]
effect/undeclared | handle { roll() } with { Random.int(a, b) => roll() } | uses [Random] {
effect/undeclared-error | risky(1)?; risky(2)?; throw Stop | ! [Stop] {
effect/undeclared-error | fn f() uses [Env] { risky(1) } | ! [Stop] uses [Env] { risky(1)? }
effect/undeclared-error | try { risky(1) } catch e { throw e } | ! [Stop] {
effect/undeclared-error | fn f() ! [Timeout] { handle { try { roll() } catch e { 0 } } with { Random.int(a, b) => throw Stop } } | ! [Timeout, Stop]
effect/undeclared-error | fn f() uses [Spawn] { parallel_scope { try { await spawn risky(1) } catch e { 0 } } } | ! [Stop] uses
effect/unmarked-call | fn f() -> Int ! [Stop] { risky(1) + 1 } | risky(1)? + 1
effect/unmarked-call | fn f() -> Int ! [Stop] { 1 |> risky } | risky?
effect/unmarked-call | fn f(ys: List[Int]) -> Int ! [Stop] { ys.map(y => risky(y)?).sum() } | ?)?.sum()
effect/impure-contract | fn f() uses [Random] requires roll() > roll() {}
effect/impure-contract | fn f() ! [Stop] ensures risky(1)? > 0 {}
effect/impure-contract | var ys = xs; assert ys.pop() != none
effect/impure-contract | while false invariant roll() > 0 {}
effect/impure-constant | const C = roll()
effect/impure-constant | fn f(n: Int = roll()) {}\\nfn g() { f() }
effect/bad-handler | handle { Log.flush() } with { Log.write(_) => (), flush() => () } | Log.flush() =>
effect/bad-task | let t = spawn 1
effect/bad-task | fn f() uses [Spawn] { let t = parallel_scope { spawn 1 } }
effect/bad-task | fn f() uses [Spawn] { var n = 0; handle { parallel_scope { await spawn roll() } } with { Random.int(a, b) => { n += 1; n } } }
syntax/foreign | let n = xs.length | xs.len()
syntax/foreign | let n = xs.len + 1 | xs.len() + 1
syntax/foreign | let n = m.size() | m.len()
syntax/foreign | let b = xs.includes(1) | xs.contains(1)
syntax/foreign | let b = m.has("a") | m.contains("a")
syntax/foreign | let s = text.toUpperCase() | text.to_upper()
syntax/foreign | let b = text.startsWith("a") | text.starts_with("a")
syntax/foreign | var ys = xs; ys.add(1) | ys.push(1)
syntax/foreign | var k = m; k.set("a", 1) | k.insert("a", 1)
syntax/foreign | let n = xs.iter().sum() | n = xs.sum()
syntax/foreign | let n = xs.reduce((a, x) => a + x, 0) | xs.fold(0, (a, x) => a + x)
syntax/foreign | let n = o.unwrap_or(1) + 1 | (o ?? 1) + 1
syntax/foreign | let n = o.unwrap() | o!
syntax/foreign | let ys = xs[1..2] | xs.slice(1, 2)
syntax/foreign | fn f() uses [Console] { console.log("n", 1) } | println("n \${1}")
syntax/foreign | let n = Math.max(1, 2) + 1 | n = max(1, 2)
syntax/foreign | var ys = Vec.new(); ys.push(1) | ys = []
syntax/foreign | let b = o == null | o == none
syntax/foreign | let n: Int? = None | = none
syntax/foreign | let n = Some(1) | some(1)
syntax/foreign | let n = match o { Some(k) => k, _ => 0 } | some(k)
syntax/foreign | let b = True | = true
syntax/foreign | let s = str(count + 1) | (count + 1).to_string()
syntax/foreign | let q = Point(1, 2) | Point { x: 1, y: 2 }
syntax/foreign | let s = Circle { radius: 1.0 } | Circle(radius: 1.0)
syntax/foreign | let n = match p { Point(x, b) => x + b } | Point { x, y: b }
syntax/foreign | fn f(s: string) -> Int { s.len() } | s: String
syntax/foreign | fn f(n: i32) {} | n: Int
syntax/foreign | fn f(n: Vec[Int]) {} | n: List[Int]
syntax/foreign | fn f(n: Option[Int]) {} | n: Int?
syntax/foreign | fn f() -> Result[Int, Stop] { 1 }
syntax/foreign | fn f() uses [IO] { println(1) } | [Console]
syntax/foreign | var (a, b) = (1, 2); (a, b) = (b, a + b) | let (new_a, new_b) = (b, a + b); a = new_a; b = new_b
syntax/foreign | var ys = xs\\n  (ys[0], ys[1]) = (ys[1], ys[0]) | (ys[1], ys[0])\\n  ys[0] = new_item\\n  ys[1] = new_item_2
syntax/foreign | var q = p; let new_x = 1; match o { none => (q.x, _) = (new_x, 2), _ => {} } | { let (new_x_2, _) = (new_x, 2); q.x = new_x_2 },
syntax/foreign | var s = ""; s += text.repeat(count) | s += text.times(count)
syntax/foreign | let s = "repeat".repeat(2) + text | "repeat".times(2) + text
syntax/foreign | let s = draft(repeat("-", 3)) | draft(times("-", 3))
syntax/foreign | let ys = xs.compactMap(x => xs.get(x)) | xs.filter_map(
syntax/foreign | let s = text.removeprefix("a")
syntax/foreign | fn f() -> Never ! [Stop] { throw Stop }
type/unknown-name | let ys = xs.filter_not(x => x > 0)
type/unknown-name | let ys = xs.flatmap(x => [x]) | xs.flat_map(
type/mismatch | let n = xs.count(5) | xs.count(x => x == 5)
type/mismatch | let x = 1; let b = xs.any(x + 1) | xs.any(item => item == (x + 1))
type/mismatch | let ys = [0] * (count + 1) | ys = repeat(0, count + 1)
type/mismatch | let s = "-" * count | s = "-".times(count)
lint/repeated-text | let s = "a \${text.repeat(2)} \${repeat(text, 2)}" | a \${text.times(2)} \${repeat(text, 2)}
lint/missing-dollar | let s = "a {p.x} {other}" | a \${p.x} {other}
lint/needless-mark | let s = draft("a")? | draft("a") }
lint/needless-mark | let n = p?.x | p.x
lint/discarded | let ys = xs; ys.sort(); let n = 1 | var ys = xs; ys = ys.sort()
lint/discarded | var ys = xs; if true { ys.append(1) } | ys.push(1)
lint/unreachable | let n = match level { _ => 1, Low => 2 }
lint/unreachable | let n = try { count } catch _: Stop { 0 }
lint/unreachable | return; let n = 1
`;

const rows = MISTAKES.trim().split("\n");

test.each(rows)("%s", (row) => {
  const [code, program, repair] = row.replaceAll("\\n", "\n").split(/(?<!\(a\)) \| /);
  const isDeclaration = /^(fn|struct|enum|const|type|effect) |^@/.test(program);
  const source = PRELUDE + (isDeclaration ? program : `fn f(${PARAMS}) { ${program} }`);
  const { findings, module } = compile(source);
  const isLint = code.startsWith("lint/");
  const relevant = findings.filter(({ severity }) => isLint || severity === "error");
  expect(
    relevant.map((finding) => finding.code),
    summary(findings).join("\n"),
  ).toEqual([code]);
  const [{ suggestion, edits }] = relevant;
  expect(suggestion).toBeTruthy();
  if (isDeclaration && code !== "type/duplicate" && !isLint)
    expect(module.definitions.some(({ definition }) => definition.broken)).toBe(true);
  if (!isDeclaration) expect(module.definitions.at(-1).definition.broken).toBe(!isLint);
  if (repair === undefined) return expect(edits).toBeUndefined();
  const repaired = applyEdits(source, edits ?? []);
  expect(repaired.slice(PRELUDE.length)).toContain(repair);
  expect(summary(compileClean(repaired).findings.filter((finding) => finding.code === code))).toEqual([]);
});

test("lambdas that each leave a tuple whole are mended in one round", () => {
  const source =
    "fn f(m: List[List[Int]]) -> List[List[Int]] { m.enumerate().map((r, row) => row.enumerate().map((c, x) => r * c * x)) }";
  const edits = compile(source).findings.flatMap((finding) => finding.edits ?? []);
  compileClean(applyEdits(source, edits));
});

test("a hole beside an error keeps its type", () => {
  const { module } = compile("fn f() -> Int { let s: String = ?text; nope(?inner) }");
  expect(JSON.stringify(module.definitions[0].definition.body)).toMatch(/"name":"text".*"name":"inner"/);
});

test("a mismatch says why the type was expected", () => {
  const source = 'fn f() -> Int {\n  let n = 1\n  "a"\n}';
  const [{ message, span, labels }] = compile(source).findings;
  expect(message).toBe("The function's result must be `Int`, but this is `String`.");
  expect([span, labels[0].span].map(({ start, end }) => source.slice(start, end))).toEqual(['"a"', "Int"]);
});

test("a chain too long for the stack is an error, not a crash", () => {
  const { findings, program } = compile(`fn f(a: Int) -> Int { ${Array(20_000).fill("a").join(" + ")} }`);
  expect(findings.map(({ code }) => code)).toEqual(["syntax/too-deep"]);
  expect(program.get("main.f").broken).toBe(true);
});
