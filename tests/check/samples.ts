export const PRELUDE = `
struct Point { x: Int, y: Int }
struct User { name: String, email: String? = none, home: Point? = none, tags: List[String] = [] }
struct Box[T] { value: T, more: List[T] = [] }
struct Rule { check: fn(Int) -> Bool }
enum Tree[T] { Leaf, Node(Tree[T], T, Tree[T]) }
enum Shape { Circle(radius: Float), Rect(w: Float, h: Float), Empty }
enum Stock { Empty, Full }
error Stop
effect Log { fn write(line: String) }
type Pair[T] = (T, T)
const LIMIT = 10
const HALF: Float = 1
fn put(tree: Tree[Int], x: Int) -> Tree[Int] { Node(tree, x, Leaf) }
fn risky(n: Int) -> Int ! [Stop] { if n > 3 { throw Stop }; n }
fn maybe(n: Int) -> Int? { if n > 0 { n } else { none } }
fn greet(who: {name: String}, mark: String = "!") -> String { who.name + mark }
fn mean(xs: List[Float]) -> Float { xs.sum() / xs.len().to_float() }
fn reverse(p: Point) -> Point { Point { x: p.y, y: p.x } }
fn loud(f: fn(Int) -> Int uses [Console]) -> Int uses [Console] { f(1) }
fn swap[T](p: Pair[T]) -> Pair[T] { (p.1, p.0) }
fn keyed(m: Map[String, Int]) -> Int { m.len() }
`;

/** An expression, and its type. */
const TABLE = `
var xs = []; xs.push(1); xs ~> List[Int]
var xs = []; xs.push(1); xs.push(none); xs ~> List[Int?]
var xs = []; xs.push(1); xs.push(2.5); xs ~> List[Float]
var xs = []; let n = xs.sum(); xs.push(2.5); n ~> Float
var ps = []; for i in 0..3 { if i > 0 { println(ps[i - 1].x) }; ps.push(Point { x: i, y: 0 }) }; ps ~> List[Point]
var m = {}; m["a"] = (m.get("a") ?? 0) + 1; m ~> Map[String, Int]
var m = {}; let n = m.get("a") ?? 0; m["a"] = n; m ~> Map[String, Int]
var m = {}; if m.contains(1) { m[1] += 0.5 } else { m[1] = 0.5 }; m ~> Map[Int, Float]
var m = {}; m[1] = (m.get(1) ?? 0) + 0.5; m ~> Map[Int, Float]
var m = {}; m[1] = (m.get(1) ?? []) + ["a"]; m ~> Map[Int, List[String]]
var m = {}; if !m.contains(1) { m[1] = [] }; m[1].push("a"); m ~> Map[Int, List[String]]
var m = {}; m[1] = {}; m[1].add("a"); m ~> Map[Int, Set[String]]
var s = {}; s.add(1); s ~> Set[Int]
var s = {}; if !s.contains("a") { s.add("a") }; s ~> Set[String]
var s = {}; s.insert(1); s.len() ~> Int
var s = {}; for x in s { println(x + 1) }; s = [1].to_set(); s ~> Set[Int]
var m = {}; m ~> Map[Unit, Unit]
var best = none; best = 1; best ~> Int?
var best = none; for p in [Point { x: 1, y: 2 }] { if best == none || p.x > best.x { best = p } }; best ~> Point?
var best = none; for x in [1.5] { match best { some(b) if b > x => (), _ => { best = x } } }; best ~> Float?
[3, 1, 2].fold(Leaf, put) ~> Tree[Int]
[1].fold([], (acc, x) => acc + [x]) ~> List[Int]
[1.5].fold(0, (acc, x) => acc + x) ~> Float
["a"].fold({}, (acc, x) => acc.with(x, 1)) ~> Map[String, Int]
["a"].fold({}, (acc, x) => acc.with(x)) ~> Set[String]
[1].fold(none, (best, x) => if best == none || x > best { x } else { best }) ~> Int?
[1].fold((0, []), ((n, xs), x) => (n + x, xs + [x])) ~> (Int, List[Int])
let f = x => x + 1; f ~> fn(Int) -> Int
let f = x => x * 2; f(2.5) ~> Float
let f = (a, b) => a + b; f("a", "b") ~> String
let f = s => s.len(); f("a") ~> Int
let f = p => p.x; f ~> fn(Point) -> Int
let twice = (f, x) => f(f(x)); twice(n => n + 1, 1) ~> Int
let f = x => { if x > 0 { return 1 }; none }; f(1) ~> Int?
[none, 1] ~> List[Int?]
[(1, none), (2.5, "a")] ~> List[(Float, String?)]
[[], [1]] ~> List[List[Int]]
[none].first() ~> Unit??
if true { 1 } else { none } ~> Int?
if true { -1 } else { 2.5 } ~> Float
match 1 { 0 => none, 1 => 2, _ => unreachable() } ~> Int?
[x => x + 1, x => { println(x); x }] ~> List[fn(Int) -> Int uses [Console]]
pow(2, 3) ~> Int
pow(2, 0.5) ~> Float
max(0, 1.5) + abs(-2.0) + sqrt(2) + 2 * pi ~> Float
[].sum() + [1].max()! ~> Int
[1, 2].mean() + mean([1, 2]) ~> Float
(Point { x: 1, y: 2 }.reverse(), [1].reverse(), reverse("a")) ~> (Point, List[Int], String)
["a"].map(len) + [-1].map(abs) ~> List[Int]
[1].map(to_string) + [User { name: "a" }].map(greet) ~> List[String]
[1.0].map(Circle) ~> List[Shape]
[1].map(some) ~> List[Int?]
[1].each(println) ~> Unit
[1].each(maybe) ~> Unit
[1].map(risky) ~> List[Int]
[1, 2].fold(0, max) ~> Int
loud(x => x) + loud(abs) + { let f = (x: Int) => x; loud(f) } ~> Int
Rule { check: n => n > 0 }.check(1) ~> Bool
let len = 3; let sum = [len].sum(); [sum].len() + len([1]) ~> Int
Box { value: 1, more: [2.5] } ~> Box[Float]
let b: Box[Int?] = Box { value: 1 }; b ~> Box[Int?]
let p = Point { y: 1, x: 2 }; Point { ..p, x: 3 } ~> Point
Rect(h: 1, w: 2) ~> Shape
let s: Stock = Empty; s == Empty && Shape.Empty != Circle(1) ~> Bool
match Circle(1) { Circle(radius: r) | Rect(r, _) => r, Empty => 0 } ~> Float
match maybe(1) { 1 | LIMIT => "a", some(_) => "b", none => "c" } ~> String
match [1] { [] => 0, [x] => x, [x, .., y] => x + y } ~> Int
match (true, false) { (true, _) | (_, true) => 1, (false, false) => 0 } ~> Int
match Point { x: 1, y: 2 } { Point { x, y: 0 } => x, Point { y } => y } ~> Int
greet(mark: "?", who: {name: "a", age: 1}) ~> String
let k = "a"; keyed({k: 1}) + keyed({}) ~> Int
swap((1, 2)) ~> (Int, Int)
5.minutes * 2 + 3 * 1.second - 250.ms ~> Duration
Time.from_ms(0) + 1.day - Time.from_ms(1) ~> Duration
LIMIT.to_float() + HALF ~> Float
let u: User? = none; u?.home?.x ~> Int?
let u: User? = none; u?.email ~> String?
let u: User? = none; u?.name.len() ~> Int?
maybe(1) ?? maybe(2) ?? 0 ~> Int
maybe(1) ?? maybe(2) ~> Int?
maybe(1) ?? throw Stop ~> Int
maybe(1) == 1 && 1 != maybe(2) && maybe(1) < maybe(2) ~> Bool
risky(1)?.to_string() ~> String
1 |> risky? |> maybe ~> Int?
[1] |> map(n => risky(n)?)? ~> List[Int]
2 |> (x => x * 2) ~> Int
let n = maybe(1); if n != none && n > 0 { n + 1 } else { 0 } ~> Int
let n = maybe(1); n == none || n > 0 ~> Bool
let n = maybe(1); n != none ==> n > 0 ~> Bool
let n = maybe(1); if !(n == none) { (n!, n ?? 0, n?.abs(), [n]) } else { unreachable() } ~> (Int, Int, Int?, List[Int])
let n = maybe(1); assert n != none; let m = n; (m + 1, m ?? 0) ~> (Int, Int)
let n = maybe(1); assert n != none; var m = n; while m != none { m = maybe(m - 1) }; m ~> Int?
var n = maybe(1); while n == none { n = maybe(2) }; n + 1 ~> Int
var n = maybe(1); if n != none { n += 1 }; n ~> Int?
var u = User { name: "a" }; if u.home != none { u.home.x += 1; u.name = "b"; u.home.y } else { 0 } ~> Int
var t = 0; for n in [none, 1] where n != none { t += n }; t ~> Int
var t = 0; for n in [none, 1] { if n == none { continue }; t += n }; t ~> Int
var xs = [1]; var t = 0; while let some(x) = xs.pop() { t += x }; if let [a, ..] = xs { a } else { t } ~> Int
var t = ""; for (k, v) in {"a": 1} invariant loop_index >= 0 { t += k }; for c in t { t += c }; t ~> String
var g = [[1]]; g[risky(0)][risky(0)] += 1; g[0] += [2]; g ~> List[List[Int]]
0 <= risky(1) < risky(2) <= 9 ~> Bool
try { risky(1) } catch e { println(e); throw e } ~> Int
var lines = []; handle { Log.write("a"); 1 } with { Log.write(line) => lines.push(line) } ~> Int
handle { println(1) } with { Console.println(text) => () } ~> Unit
parallel_scope { var ts = []; for n in 0..2 { ts.push(spawn risky(n)) }; ts.map(t => await t) } ~> List[Int]
var n = 0; while true { n += 1; if n > 3 { return n } } ~> Int
var xs = [1]; if true { xs.pop() }; match 1 { 0 => xs.pop(), _ => {} }; xs ~> List[Int]
main.Point { x: 1, y: 2 }.x + main.LIMIT ~> Int
`;

export const EXPRESSIONS = TABLE.trim()
  .split("\n")
  .map((line) => {
    const [text, type] = line.split(" ~> ");
    return { text, type };
  });
