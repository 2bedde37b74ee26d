// Where Python's own meaning is near Mortise's, but not the same. Each table is run on all three back ends.
import { expect, test } from "vitest";
import { expectAll, interpret } from "../../support/evaluate.ts";
import { showOnPython } from "../../support/python.ts";

const SOURCE = `
struct Point { x: Int, y: Float }
struct Note { text: String, pair: (String, List[Int]), deep: List[Int]?? }
struct Range[T] { low: T, high: T, invariant low <= high }
enum Tree { Leaf, Node(Tree, Int) }
enum Shape { Dot, Line(Int), Box(Int, Int) }
error Stop { args: Int }
effect Peek { fn all() -> List[Tree]; fn keep(xs: List[Int]) -> Int }
fn shown[T](x: T) -> String { "\${[x]}" }
fn relayed[T](x: T) -> String { shown(some(x)) }
fn widened[T](range: Range[T], high: T) -> Range[T] { var own = range; own.high = high; own }
fn total(xs: List[Int], so_far: Int) -> Int { match xs { [] => so_far, [x, ..rest] => total(rest, so_far + x) } }
fn adders(n: Int, made: List[fn(Int) -> Int]) -> List[fn(Int) -> Int] { if n == 0 { made } else { adders(n - 1, made + [x => x + n]) } }
fn hop(n: Int) -> Int { for i in 0..2 { while true { if n > 0 { return hop(n - 1) }; break } }; n - 1 }
fn all_small(xs: List[Int]) -> Bool { xs.is_empty() || xs[0] < 1_000_000 && all_small(xs.tail()) }
fn height(n: Int) -> Int { if n == 0 { 0 } else { 1 + [n - 1].map(m => { let below = height(m); below }).sum() } }
fn chain(n: Int) -> Tree { var tree = Leaf; for i in 0..n { tree = Node(tree, i) }; tree }
fn size(shape: Shape) -> Int { match shape { Line(n) | Box(0, n) | Box(n, _) if n > 1 => n, Dot | Line(_) => 0, _ => -1 } }
`;
const program = interpret(SOURCE);

test("numbers and text", () => {
  expectAll(
    program,
    String.raw`
    (pow(10, 5000).to_string().len(), (0 - pow(7, 9000)).to_string().to_int() == 0 - pow(7, 9000), "0".times(5000).to_int()) ~> (5001, true, some(0))
    ${"9".repeat(4400)} + 1 == pow(10, 4400) ~> true
    [1e-7, 0.000001, 1e16, 123456789012345680000.0, 1.5e300, -1.0 * 0.0, 5e-324] ~> [1e-7, 0.000001, 10000000000000000.0, 123456789012345680000.0, 1.5e300, 0.0, 5e-324]
    [pow(10.0, 400.0), pow(-10.0, 401.0), pow(-8.0, 0.5), pow(1.0, nan), exp(1000.0), log(0.0), sin(inf), inf % 2.0, 2.0 % inf, -1.0 / 0.0] ~> [inf, -inf, nan, nan, inf, -inf, nan, nan, 2.0, -inf]
    (pow(10, 400).to_float(), [0.1, 0.2, 0.3].sum(), 0 - -7 / -2, -7 % 2 == 0, shift_left(0, pow(10, 30))) ~> (inf, 0.6000000000000001, -3, false, 0)
    ("\u{1F}a b".words(), "\u{1C}".is_space(), "²".is_digit(), "٣".to_int(), "1\n".to_int(), "a\u{B}b".lines(), "ΑΣ".to_lower()) ~> (["\u{1F}a", "b"], false, false, none, none, ["a\u{B}b"], "ας")
    Json.encode((1e21, 100.0, 1e-7, nan, pow(2, 53), "\u{7F}\u{1}é", {1: ()}, [some(none), some(some(1))])).len() ~> 90
    [1, 2][0 - 1] ~> fault index
    { var xs = [[1]]; xs[0 - 1][0] = 2 } ~> fault index
    "ab"[pow(10, 30)] ~> fault index
  `,
  );
});

test("equality, order and keys", () => {
  expectAll(
    program,
    `
    ([0.0 / 0.0] == [inf - inf], (1, nan) == (1, 0.0 / 0.0), Point { x: 1, y: nan } == Point { x: 1, y: inf - inf }) ~> (true, true, true)
    [nan, 0.0 / 0.0, 0.0, -1.0 * 0.0, inf - inf].to_set() ~> [0.0, nan].to_set()
    { var m = {[nan]: 1}; m[[inf - inf]] += 1; var key = m.keys()[0]; key.push(1.0); (m, key) } ~> ({[nan]: 2}, [nan, 1.0])
    [{1: [2].to_set()}, {1: [1, 3].to_set()}, {1: [2].to_set()}].to_set() ~> [{1: [1, 3].to_set()}, {1: [2].to_set()}].to_set()
    ([1, 2].to_set() < [2].to_set(), [[1].to_deque(), [1].to_deque()].to_set().len(), [Box(0, 0), Line(9), Dot].sort()) ~> (true, 1, [Dot, Line(9), Box(0, 0)])
    { var h = [2.0, 1.0].to_heap(); h.push(nan); h.push(0.5); (h.pop(), h) } ~> (some(0.5), [1.0, 2.0, nan].to_heap())
    ([some(some(1)), some(none), none].sort(), [()].first(), {1: ()}.get(1), [none].first() ?? some(2)) ~> ([none, some(none), some(some(1))], some(()), some(()), none)
    [relayed(1.minute), relayed(60_000), relayed(()), relayed([1].get(5))] ~> ["[some(1.minute)]", "[some(60000)]", "[some(())]", "[some(none)]"]
    widened(Range { low: 1.0, high: 2.0 }, nan) ~> fault invariant
    widened(Range { low: [1.0], high: [2.0] }, [nan]).high ~> [nan]
  `,
  );
});

test("variables, closures and the order of evaluation", () => {
  expectAll(
    program,
    `
    { var fs = []; var n = 0; for i in 0..3 { let twice = 2 * i; n += 1; fs.push(() => (i, twice, n)) }; fs.map(f => f()) } ~> [(0, 0, 1), (1, 2, 2), (2, 4, 3)]
    adders(3, []).map(f => f(0)) ~> [3, 2, 1]
    { let x = 1; let f = { let x = 2; () => x }; let g = { let x = 3; x }; (x, f(), g) } ~> (1, 2, 3)
    { let f = try { if true { throw Stop { args: 4 } }; () => 0 } catch e: Stop { () => e.args }; f() } ~> 4
    { var n = 1; (n, { n += 1; n }, n + { n *= 5; n }, n) } ~> (1, 2, 12, 10)
    { var xs = [0, 0]; var i = 0; xs[i] = { i += 1; 7 }; xs } ~> [7, 0]
    { var xs = [[1]]; xs[5][0] = 1 / xs[0][0] / (xs[0][0] - 1) } ~> fault division
    { var n = 0; try { n = parallel_scope { let _ = spawn { if true { throw Stop { args: 1 } } }; 5 } } catch _ {}; n } ~> 0
    { var a = Note { text: "a", pair: ("b", [1]), deep: some(some([2])) }; let b = a; a.text += a.text; a.pair.0 += "c"; a.pair.1.push(a.pair.1.len()); a.deep!!.push(3); (a, b.pair, b.deep) } ~> (Note { text: "aa", pair: ("bc", [1, 1]), deep: some(some([2, 3])) }, ("b", [1]), some(some([2])))
    { var xs = [1]; var kept = []; handle { xs.push(Peek.keep(xs)) } with { Peek.keep(ys) => { kept = ys; 2 }, Peek.all() => [] }; (xs, kept) } ~> ([1, 2], [1])
    { var ts = [Leaf]; handle { ts += Peek.all() } with { Peek.all() => ts, Peek.keep(_) => 0 }; ts } ~> [Leaf, Leaf]
    [Line(2), Box(0, 3), Box(4, 1), Line(1), Box(1, 1)].map(size) ~> [2, 3, 4, 0, -1]
    { var n = 0; match n { 0 if { n += 1; false } => -1, 0 if [1].any(m => m == n) => n, _ => -2 } } ~> 1
    { var seen = []; for i in 5..2 invariant i == 5 { seen.push(i) }; for x in [7, 8] invariant seen.len() == loop_index { seen.push(x); continue }; seen } ~> [7, 8]
    (hop(5000), total(0..5000, 0), all_small(0..5000)) ~> (-1, 12497500, true)
    ${Array.from({ length: 150 }, (_, n) => `[${n}].len()`).join(" + ")} ~> 150
  `,
  );
});

test("recursion goes 100,000 calls deep, and a runaway is a fault", () => {
  const source = `${SOURCE}\nfn dive(n: Int) -> Int { 1 + dive(n + 1) }`;
  const deep = [
    "height(100_000)",
    "(chain(30_000) == chain(30_000), chain(30_000) < chain(30_001))",
    "[chain(30_000)].to_set().to_string().len()",
    "dive(0)",
  ];
  expect(showOnPython(source, deep)).toEqual(["100000", "(true, true)", "378905", "fault depth"]);
}, 60_000);
