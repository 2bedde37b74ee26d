import { describe, expect, test } from "vitest";
import { parseExpression } from "../../src/syntax/parse.ts";
import { applied, findingsOf, inBody } from "./support.ts";

/** Each line is `wrong ~> right`, with ⏎ for a line end. */
const pairs = (table) =>
  table
    .trim()
    .split("\n")
    .map((line) => line.replaceAll("⏎", "\n").replaceAll("ˋ", "`").replaceAll("＄", "$").split(" ~> "));

const STATEMENTS = pairs(String.raw`
x > 0 ? 1 : 2 ~> if x > 0 { 1 } else { 2 }
let y = (a) ? -1 : f(b, c) ~> let y = if a { -1 } else { f(b, c) }
g(a ? [1] : [], 2) ~> g(if a { [1] } else { [] }, 2)
a ? b : c ? d : e ~> if a { b } else { if c { d } else { e } }
let y = a⏎    ? b⏎    : c ~> let y = if a { b } else { c }
return a?b:c ~> return if a { b } else { c }
"＄{a ? "x" : "y"}" ~> "＄{if a { "x" } else { "y" }}"
let y = a if c else b ~> let y = if c { a } else { b }
x > 0 and x < 9 ~> x > 0 && x < 9
if a or b and not c { 1 } ~> if a || b && !c { 1 }
if (a) and (b) { 1 } ~> if (a) && (b) { 1 }
not x == y ~> !(x == y)
not (x || y) ~> !(x || y)
if not xs.is_empty() { 1 } ~> if !xs.is_empty() { 1 }
x === 1 ~> x == 1
x !== 1 ~> x != 1
x <> 1 ~> x != 1
x is not none ~> x != none
x is null ~> x == none
if x + 1 in xs { 1 } ~> if xs.contains(x + 1) { 1 }
if x !in 1..=n { f(x) } ~> if !(1..=n).contains(x) { f(x) }
x! in xs ~> xs.contains(x!)
match x { "0"..="9" => a, _ => b } ~> match x { c if "0" <= c <= "9" => a, _ => b }
match x { -9..-1 => n, _ => b } ~> match x { value if -9 <= value < -1 => n, _ => b }
x not in 0..5 ~> !(0..5).contains(x)
let mut n = 0 ~> var n = 0
const n = 0 ~> let n = 0
val n = 0 ~> let n = 0
const [a, b] = xs ~> let [a, b] = xs
n := 0 ~> var n = 0
let a, b = pair ~> let (a, b) = pair
return a, b ~> return (a, b)
const x = f(null, nil, undefined) ~> let x = f(none, none, none)
const nil = null.f(undefined()) ?? nil ~> let nil = null.f(undefined()) ?? nil
match x { null => 0, _ => 1 } ~> match x { none => 0, _ => 1 }
if a { 1 } elif b { 2 } ~> if a { 1 } else if b { 2 }
if a { 1 }⏎  elif b { 2 } ~> if a { 1 }⏎  else if b { 2 }
i++ ~> i += 1
p.n--; 1 ~> p.n -= 1; 1
++xs[0] ~> xs[0] += 1
xs ++ ys ~> xs + ys
2 * x.y ** (n - 1) + 1 ~> 2 * pow(x.y, n - 1) + 1
x ** 2 > 1 ? a : b ~> if pow(x, 2) > 1 { a } else { b }
x ||= y ~> x = x || y
a & 0xFF ~> bit_and(a, 0xFF)
a | b & c ~> bit_or(a, bit_and(b, c))
a ^ b ~> bit_xor(a, b)
1 << n + 1 ~> shift_left(1, n + 1)
(n >> 1) == 0 ~> (shift_right(n, 1)) == 0
a > 0 & b > 0 ~> a > 0 && b > 0
~a ~> bit_xor(a, -1)
f(+1) ~> f(1)
x as Float / 2.0 ~> x.to_float() / 2.0
f(&x, &mut y) ~> f(x, y)
f(*x) ~> f(x)
x ?: 0 ~> x ?? 0
for (const x of xs) { f(x) } ~> for x in xs { f(x) }
for (const [k, v] of m) { f(k) } ~> for (k, v) in m { f(k) }
for (x in xs) { f(x) } ~> for x in xs { f(x) }
for x of xs { f(x) } ~> for x in xs { f(x) }
for i, x in xs.enumerate() { f(x) } ~> for (i, x) in xs.enumerate() { f(x) }
for _, x := range xs { f(x) } ~> for x in xs { f(x) }
for (let i = 0; i < xs.len(); i++) { f(i) } ~> for i in 0..xs.len() { f(i) }
for i := 1; i <= n; i += 2 { f(i) } ~> for i in (1..=n).step_by(2) { f(i) }
for (var i = n - 1; i >= 0; i--) { f(i) } ~> for i in (0..=n - 1).reverse() { f(i) }
for i in 0..<n { f(i) } ~> for i in 0..n { f(i) }
for i in 1...n { f(i) } ~> for i in 1..=n { f(i) }
for (i in 0 until n) { f(i) } ~> for i in 0 .. n { f(i) }
loop { break } ~> while true { break }
for { break } ~> while true { break }
xs.map(|x| x + 1) ~> xs.map(x => x + 1)
xs.fold(0, |a, &b| a + b) ~> xs.fold(0, (a, b) => a + b)
retry(3, || f()) ~> retry(3, () => f())
xs.map(lambda x: x + 1) ~> xs.map(x => x + 1)
[lambda: 1, lambda a, b: a] ~> [() => 1, (a, b) => a]
xs.map(x -> x) ~> xs.map(x => x)
xs.fold(0, (a, b) -> a + b) ~> xs.fold(0, (a, b) => a + b)
xs.map(function (x) { return x }) ~> xs.map((x) => { return x })
xs.map(fn(x: Int) -> Int { x }) ~> xs.map((x: Int) => { x })
let g = (x: Int): Int => x ~> let g = (x: Int) => x
fn g(x: Int) -> Int { x } ~> let g = (x: Int) => { x }
xs.map { x -> x + 1 } ~> xs.map(x => x + 1)
xs.filter { it > 0 } ~> xs.filter(it => it > 0)
xs.fold(0) { a, b in a + b } ~> xs.fold(0, (a, b) => a + b)
assert a > 0 -> b ~> assert a > 0 ==> b
'it\'s "{"' ~> "it's \"{\""
ˋa "b" ＄{x + "c"}ˋ ~> "a \"b\" ＄{x + "c"}"
f"a {x} {{b}} {y:.2f}" ~> "a ＄{x} {b} ＄{to_fixed(y, 2)}"
“a” ~> "a"
"\u00e9\uD83D\uDE00" ~> "\u{E9}\u{1F600}"
1 # it's a { comment ~> 1 // it's a { comment
a − b ~> a - b
Shape::Circle(1.0) ~> Shape.Circle(1.0)
match s { Shape::Empty => 1 } ~> match s { Shape.Empty => 1 }
throw new Timeout() ~> throw Timeout()
raise Timeout ~> throw Timeout
switch (x) { case 1: case 2: f(); break; default: g(); h() } ~> match x {⏎    1 | 2 => f()⏎    _ => { g(); h() }⏎  }
switch s {⏎  case .Low, .High: return 1⏎  default: return 2⏎  } ~> match s {⏎    Low | High => return 1⏎    _ => return 2⏎  }
when (x) { 1, 2 -> a; else -> b } ~> match x { 1 | 2 => a; _ => b }
match x { 1 => a⏎ else => b } ~> match x { 1 => a⏎ _ => b }
match x { Low => a⏎ .High => b } ~> match x { Low => a⏎ High => b }
match x { case 1 => a, case _ => b } ~> match x {⏎    1 => a⏎    _ => b⏎  }
match x { 1: a, _: b } ~> match x { 1 => a, _ => b }
match x { 1..=5 => a, _ => b } ~> match x { n if 1 <= n <= 5 => a, _ => b }
match x { n where n > 0 => a } ~> match x { n if n > 0 => a }
match xs { [x, ...rest] => x } ~> match xs { [x, ..rest] => x }
[...xs, 1] ~> xs + [1]
Point { ...p, x: 1 } ~> Point { ..p, x: 1 }
Point { x = 1 } ~> Point { x: 1 }
draft(text, tone="warm") ~> draft(text, tone: "warm")
try { f() } catch (e) { 0 } ~> try { f() } catch e { 0 }
try { f() } catch (e: Timeout) { 0 } ~> try { f() } catch e: Timeout { 0 }
try { f() } catch Timeout { 0 } ~> try { f() } catch _: Timeout { 0 }
try { f() } catch { 0 } ~> try { f() } catch _ { 0 }
let x = try fetch(url) ~> let x = fetch(url)?
xs[1:3] ~> xs.slice(1, 3)
xs[:-1] ~> xs.take(xs.len() - 1)
xs[1..] ~> xs.drop(1)
xs[::-1] ~> xs.reverse()
[x * 2 for x in xs if x > 0] ~> xs.filter(x => x > 0).map(x => x * 2)
sum(a * b for a, b in pairs) ~> sum(pairs.map(((a, b)) => a * b))
let s = {1, 2} ~> let s = [1, 2].to_set()
println!("{} and {x}", a + 1) ~> println("＄{a + 1} and ＄{x}")
let s = format!("{:?}", a) ~> let s = "＄{a}"
vec![1, 2] ~> [1, 2]
vec![0; n] ~> repeat(0, n)
assert_eq!(a, b) ~> assert a == b
assert!(a) ~> assert a
todo!() ~> ?todo
assert a, "why" ~> assert a
if x = 1 { 2 } ~> if x == 1 { 2 }
if (x = 1) { 2 } ~> if (x == 1) { 2 }
if (x > 0) return 1 ~> if (x > 0) { return 1 }
if (a) f(); else g() ~> if (a) { f() } else { g() }
if a then b else c ~> if a { b } else { c }
if a: return 1 ~> if a { return 1 }
guard x > 0 else { return 0 } ~> if !(x > 0) { return 0 }
guard let y = x else { return 0 } ~> let y = x ?? { return 0 }
.5 + 1. ~> 0.5 + 1.0
10n + 2f ~> 10 + 2.0
250ms ~> 250.ms
let xs = List<Int>() ~> let xs = List()
let xs: List<Int>= [] ~> let xs: List[Int]= []
let match = f(x)⏎  match match { _ => match.len() } ~> let match_ = f(x)⏎  match match_ { _ => match_.len() }
let exists = f(x)⏎  if exists { 1 } ~> let exists_ = f(x)⏎  if exists_ { 1 }
`).map(([wrong, right]) => [inBody(wrong), inBody(right)]);

const DECLARATIONS = pairs(`
fn a(xs: List<Int>) -> Map<String, List<Int>> { 1 } ~> fn a(xs: List[Int]) -> Map[String, List[Int]] { 1 }
fn a<T>(xs: Vec<T>) -> Option<T> { 1 } ~> fn a[T](xs: List[T]) -> T? { 1 }
fn a<T: Ord + Clone>(x: &T) {} ~> fn a[T](x: T) {}
fn a(xs: Int[], ys: Int[][]) {} ~> fn a(xs: List[Int], ys: List[List[Int]]) {}
fn a(xs: [Int], m: [String: Int]) {} ~> fn a(xs: List[Int], m: Map[String, Int]) {}
fn a(x: Int | null) {} ~> fn a(x: Int?) {}
fn a(x?: Int) {} ~> fn a(x: Int? = none) {}
fn a(f: (Int) -> Int, g: (x: Int) => Bool) {} ~> fn a(f: fn(Int) -> Int, g: fn(Int) -> Bool) {}
fn a(f: fn(x: Int) -> Int) {} ~> fn a(f: fn(Int) -> Int) {}
fn a(mut n: Int) {} ~> fn a(n: Int) {}
fn a(Int n) {} ~> fn a(n: Int) {}
fn a(): Int { 1 } ~> fn a() -> Int { 1 }
fn a() => Int { 1 } ~> fn a() -> Int { 1 }
def a(x: Int) -> Int { x } ~> fn a(x: Int) -> Int { x }
export async function a(x: number): Promise<string[]> { x } ~> pub fn a(x: Int) -> List[String] { x }
func a(xs []int, m map[string]int) int { 1 } ~> fn a(xs: List[Int], m: Map[String, Int]) -> Int { 1 }
fun a(x: Int): Int = x * 2 ~> fn a(x: Int) -> Int { x * 2 }
def a(x: int) -> int:⏎    return x ~> fn a(x: Int) -> Int {⏎    return x⏎}
pub(crate) fn a() {} ~> pub fn a() {}
private fn a() {} ~> fn a() {}
fn a() -> Int throws Timeout, NetError { 1 } ~> fn a() -> Int ! [Timeout, NetError] { 1 }
fn a() throws Timeout -> Int { 1 } ~> fn a() -> Int ! [Timeout] { 1 }
fn a() -> Int ! Timeout { 1 } ~> fn a() -> Int ! [Timeout] { 1 }
fn a() uses Console, Clock { 1 } ~> fn a() uses [Console, Clock] { 1 }
fn a() -> Int uses [Clock] ! [Timeout] { 1 } ~> fn a() -> Int ! [Timeout] uses [Clock] { 1 }
fn a(n: Int) requires: n > 0 { 1 } ~> fn a(n: Int) requires n > 0 { 1 }
fn a(n: Int) -> Int ensures result = n { n } ~> fn a(n: Int) -> Int ensures result == n { n }
fn a(n: Int) cost O(n ** 2) { 1 } ~> fn a(n: Int) cost <= O(n ^ 2) { 1 }
fn a(xs: List[Int]) cost <= O(xs.size()) { 1 } ~> fn a(xs: List[Int]) cost <= O(xs.len()) { 1 }
fn a(in: Int) -> Int { for x in 0..in { f(in) } } ~> fn a(in_: Int) -> Int { for x in 0..in_ { f(in_) } }
fn match(x: Int) -> Int { x } ~> fn match_(x: Int) -> Int { x }
struct A { for: Int } ~> struct A { for_: Int }
export interface User { name: string; age?: number } ~> pub struct User { name: String; age: Int? = none }
class User { name: String } ~> struct User { name: String }
data class P(val x: Int, val y: Int) ~> struct P { x: Int, y: Int }
type P struct { x int } ~> struct P { x: Int }
struct P { pub x: Int } ~> struct P { x: Int }
enum E { case Low, High } ~> enum E { Low, High }
enum E { Circle { r: Float } } ~> enum E { Circle(r: Float) }
let limit = 5 ~> const limit = 5
use billing::types::{Order, Item}; ~> import billing.types.{Order, Item}
use crate::billing::invoice; ~> import billing.invoice;
from billing.types import Order, Item ~> import billing.types.{Order, Item}
import { Order } from "./billing/types.js"; ~> import billing.types.{Order};
import * as inv from './billing/invoice' ~> import billing.invoice as inv
package main⏎fn a() {} ~> ⏎fn a() {}
#[derive(Debug)]⏎struct P {} ~> ⏎struct P {}
# a comment⏎fn a() {} ~> // a comment⏎fn a() {}
`);

const WITHOUT_EDITS = [
  ...[
    "do { f() } while c",
    "x ^ 2",
    "x as Shape",
    "x instanceof Shape",
    "f(i++)",
    "f(...xs)",
    "xs[::2]",
    'f"{x:>8}"',
  ].map(inBody),
  inBody("for (let i = 0; i < n; i++) { i += 1 }"),
  inBody("fn g(n: Int) -> Int { g(n) }"),
  inBody("try { f() } catch e { 0 } finally { g() }"),
  "class A {\n  area(): number { return 1 }\n}",
  "impl A {\n  fn area(self) -> Int { 1 }\n}",
  "struct A {\n  fn area() -> Int { 1 }\n}",
  "fn area(self) -> Int { 1 }",
  "var count = 0",
  "type Shape = Circle | Square",
  "enum E { A = 1, B = 2 }",
  "fn a() -> Result<Int, E> { 1 }",
];

describe("another language's habit", () => {
  test.each([...STATEMENTS, ...DECLARATIONS])("is one error, whose edits give what was meant: %s", (wrong, right) => {
    const findings = findingsOf(wrong);
    expect(applied(wrong, findings)).toBe(right);
    expect(findings.map((finding) => finding.code)).toEqual(["syntax/foreign"]);
    expect(findingsOf(right)).toEqual([]);
  });

  test.each(WITHOUT_EDITS)("has advice but no edit where the repair isn't mechanical: %s", (source) => {
    expect(findingsOf(source)).toMatchObject([
      { code: "syntax/foreign", suggestion: expect.any(String), edits: undefined },
    ]);
  });

  test("is reported on every line of a function, and each error's edits work alone", () => {
    const source = inBody("const a = 'x'\n  let mut b = a === 'y' ? 1 : 2\n  b++\n  if a and b { null }");
    const findings = findingsOf(source);
    expect(findings.map((finding) => finding.line)).toEqual([2, 3, 4, 5]);
    expect(applied(source, findings)).toBe(
      inBody('let a = "x"\n  var b = if a == "y" { 1 } else { 2 }\n  b += 1\n  if a && b { none }'),
    );
    for (const finding of findings) expect(findingsOf(applied(source, [finding]))).toHaveLength(3);
  });

  test("a whole Python function is mended in one round", () => {
    const source = `def sign(x: int) -> int:
    # zero stays
    if x > 0 and x != 5:
        return 1
    elif not x == 0:
        try:
            return f(x)
        except Timeout as e:
            return -1
    else:
        return 0

def other() -> int:
    return 1
`;
    const mended = applied(source, findingsOf(source));
    expect(findingsOf(mended)).toEqual([]);
    expect(mended).toMatchInlineSnapshot(`
      "fn sign(x: Int) -> Int {
          // zero stays
          if x > 0 && x != 5 {
              return 1
          }
          else if !(x == 0) {
              try {
                  return f(x)
              }
              catch e: Timeout {
                  return -1
              }
          }
          else {
              return 0
          }
      }

      fn other() -> Int {
          return 1
      }
      "
    `);
  });

  test.each([
    "let loop = 1; let new = loop; not(new)",
    "a--b",
    "let switch = 1; switch",
    "format => { let vec = x; vec![0] }",
  ])("is not seen in ordinary names: %s", (code) => expect(parseExpression(code).findings).toEqual([]));
});
