// Random programs that copy, change and pass nested values, against a model that copies everything.
import fc from "fast-check";
import { expect, test } from "vitest";
import { interpret, LIMITS, summary } from "../support/evaluate.ts";
import { onPython } from "../support/python.ts";

const program = interpret(`
struct Box { rows: List[List[Int]], named: Map[Int, List[Int]], pair: (List[Int], Int), maybe: List[Int]? }
effect Poke { fn poke() -> List[Int] }
fn fresh() -> Box { Box { rows: [0..20, 0..20], named: {0: 0..20}, pair: (0..20, 0), maybe: 0..20 } }
fn same[T](x: T) -> T { x }
fn changed(xs: List[Int]) -> List[Int] { var ys = xs; ys[0] = -1; ys }
fn after_poke(xs: List[Int]) -> List[Int] uses [Poke] { let _ = Poke.poke(); xs }
fn grown(xs: List[Int], n: Int) -> List[Int] { var ys = xs; ys.push(n); ys[1] = n; ys }
fn twice(xs: List[Int], n: Int) -> List[Int] { grown(grown(xs, n), n) }
fn former(xs: List[Int], ignored: Int?) -> List[Int] { xs }
`);

const upTo20 = () => Array.from({ length: 20 }, (_, n) => n);
const freshBox = () => ({ rows: [upTo20(), upTo20()], named: [[0, upTo20()]], pair: [upTo20(), 0], maybe: upTo20() });

/** Each way to a list, as its text, and as the model's container and key. */
const PLACES = ["a", "b"].flatMap((name) => [
  [`${name}.rows[0]`, (state) => [state[name].rows, 0]],
  [`${name}.rows[1]`, (state) => [state[name].rows, 1]],
  [`${name}.named[0]`, (state) => [state[name].named[0], 1]],
  [`${name}.pair.0`, (state) => [state[name].pair, 0]],
  [`${name}.maybe!`, (state) => [state[name], "maybe"]],
]);
PLACES.push(["xs", (state) => [state, "xs"]]);

const get = (state, [, find]) => find(state)[0][find(state)[1]];
function set(state, [, find], list) {
  const [container, key] = find(state);
  container[key] = [...list];
}

function rotate(p, q) {
  p[2] = q[1];
  q[1] = p[3];
  p[3] = q[2];
}

/** Each gives a statement, and does the same to the model. `seen` collects values from along the way. */
const ACTIONS = [
  (s, p, _, n) => [`${p[0]}.push(${n})`, get(s, p).push(n)],
  (s, p, _, n) => [`${p[0]}[1] = ${n}`, get(s, p).splice(1, 1, n)],
  (s, p, _, n) => [`${p[0]}.insert(0, ${n})`, get(s, p).unshift(n)],
  (s, p) => [`let _ = ${p[0]}.pop()`, get(s, p).pop()],
  (s, p, q) => [`${p[0]} = ${q[0]}`, set(s, p, get(s, q))],
  (s, p, q) => [`${p[0]} = same(${q[0]}).tail()`, set(s, p, get(s, q).slice(1))],
  (s, p, q, n) => [`${p[0]} = ${q[0]}.append(${n})`, set(s, p, [...get(s, q), n])],
  (s, p, q) => [`${p[0]} = changed(${q[0]})`, set(s, p, get(s, q).with(0, -1))],
  (s, p, q, n) => [`${p[0]} = grown(${q[0]}, ${n})`, set(s, p, [...get(s, q), n].with(1, n))],
  (s, p, _, n) => [`${p[0]} = twice(${p[0]}, ${n})`, set(s, p, [...get(s, p), n, n].with(1, n))],
  (s, p, q) => [
    `${p[0]}[2] = ${q[0]}[1]\n${q[0]}[1] = ${p[0]}[3]\n${p[0]}[3] = ${q[0]}[2]`,
    rotate(get(s, p), get(s, q)),
  ],
  (s, p, q) => [`${p[0]} += ${q[0]}`, set(s, p, [...get(s, p), ...get(s, q)])],
  (s) => ["b = a", Object.assign(s, { b: structuredClone(s.a) })],
  (s) => ["a.rows = b.rows.reverse()", Object.assign(s.a, { rows: structuredClone(s.b.rows).reverse() })],
  (s) => ["a.named = b.named.without(1)", Object.assign(s.a, { named: structuredClone(s.b.named) })],
  (s, p) => [`seen.push(${p[0]})`, s.seen.push([...get(s, p)])],
  ...[
    (p) => `{ let old = same(${p}); let _ = ${p}.pop(); seen.push(old) }`,
    (p) => `{ let (old, _) = (${p}, 1); let _ = ${p}.pop(); seen.push(old) }`,
    (p) => `{ let old = () => ${p}; let _ = ${p}.pop(); seen.push(old()) }`,
    (p) => `{ let old = [0].map(_ => ${p}); let _ = ${p}.pop(); seen += old }`,
    (p) => `match some(${p}) { some(old) => { let _ = ${p}.pop(); seen.push(old) }, none => {} }`,
    (p) => `seen.push(former(${p}, ${p}.pop()))`,
    (p) => `seen.push(handle { after_poke(${p}) } with { Poke.poke() => { let _ = ${p}.pop(); ${p} } })`,
    (p) => `{ var old = []; for x in ${p} { if old.is_empty() { let _ = ${p}.pop() }; old.push(x) }; seen.push(old) }`,
  ].map((text) => (s, p) => [text(p[0]), s.seen.push([...get(s, p)]), get(s, p).pop()]),
];

test("no variable sees another's change", () => {
  // Few places in each program, so that its statements meet.
  const script = fc.shuffledSubarray(PLACES, { minLength: 1, maxLength: 3 }).chain((places) => {
    const place = fc.constantFrom(...places);
    return fc.array(fc.tuple(fc.constantFrom(...ACTIONS), place, place), { minLength: 8, maxLength: 16 });
  });
  const texts = [];
  const property = fc.property(fc.noBias(script), (steps) => {
    const state = { a: freshBox(), b: freshBox(), xs: upTo20(), seen: [] };
    const statements = steps.map(([action, p, q], n) => action(state, p, q, 100 + n)[0]);
    const start = "var a = fresh()\nvar b = a\nvar xs = a.rows[0]\nvar seen: List[List[Int]] = []";
    const text = `{\n${start}\n${statements.join("\n")}\n(a, b, xs, seen)\n}`;
    expect(program.outcome(text).value.json(), text).toEqual([state.a, state.b, state.xs, state.seen]);
    texts.push(text);
  });
  fc.assert(property, { seed: 5, numRuns: 100, endOnFailure: true });
  const expressions = texts.slice(0, 60).map(program.expression);
  const [outcomes] = onPython([{ program: program.program, expressions, twice: true }]);
  for (const [at, expression] of expressions.entries()) {
    expect(outcomes[at].shown, texts[at]).toBe(summary(program.interpreter.evaluate(expression, LIMITS)));
  }
});

test("a value can go into one of its own parts", () => {
  const nodes = interpret("struct Node { children: List[Node] }");
  const text =
    "{ var n = Node { children: [] }; n.children.push(n); n.children.push(n); n.children.map(c => c.children.len()) }";
  expect(nodes.show(text)).toBe("[0, 1]");
});

test.each([
  ["try { m = failing(m)? } catch e { }; m", "[1, 2]"],
  ["let before = m; m = bump(m); (before, m)", "([1, 2], [2, 2])"],
  ["let other = bump(m); (m, other)", "([1, 2], [2, 2])"],
  ["m = both(m, m); m", "[3, 2]"],
  ["var seen = []; for _ in 0..2 { seen.push(bump(m)) }; seen", "[[2, 2], [2, 2]]"],
  ["for x in m { m = bump(m); m[1] += x }; m", "[3, 5]"],
  ["for _ in 0..1 { m = first_of(bump(m), if true { break } else { 0 }) }; m", "[1, 2]"],
  ["let before = () => m; m = bump(m); before()", "[1, 2]"],
  ["(0..2).fold([0, 0], (acc, i) => if i == 0 { m } else { bump(acc) }) + m", "[2, 2, 1, 2]"],
  ["var seen = []; for _ in 0..2 { seen += (0..2).fold([0], (acc, _) => bump(acc) + acc) }; seen.len()", "8"],
  ["let (a, b) = doubled(bump([0, 0])); var c = a; c[0] = 7; (b, c)", "([2, 0], [7, 0])"],
  ["m = checked(m); m", "[2, 2]"],
  ["var rows = [m]; rows[0][1] = 5; rows = with_old_row(rows); rows", "[[9, 5], [1, 5]]"],
  ["var other = same(m); other[0] = 7; (m, other)", "([1, 2], [7, 2])"],
  ["let made = bump(bump([0, 0])); var other = made; other[0] = 7; (made, other)", "([2, 0], [7, 0])"],
])("a value isn't moved while something can see it: %s", (statements, shown) => {
  const moving = interpret(`
    error Stop
    fn same(xs: List[Int]) -> List[Int] { xs }
    fn first_of(xs: List[Int], n: Int) -> List[Int] { xs }
    fn bump(xs: List[Int]) -> List[Int] { var ys = xs; ys[0] += 1; ys }
    fn doubled(xs: List[Int]) -> (List[Int], List[Int]) { var ys = xs; ys[0] += 1; (ys, ys) }
    fn both(xs: List[Int], old: List[Int]) -> List[Int] { var ys = xs; ys[0] += 1; ys[0] += old[0]; ys }
    fn failing(xs: List[Int]) -> List[Int] ! [Stop] { var ys = xs; ys[0] = 9; throw Stop }
    fn checked(xs: List[Int]) -> List[Int] ensures result[0] == xs[0] + 1 { var ys = xs; ys[0] += 1; ys }
    fn with_old_row(rows: List[List[Int]]) -> List[List[Int]] {
      let old = rows[0]
      var changed = rows
      changed[0][0] = 9
      changed.push(old)
      changed
    }
  `);
  expect(moving.show(`{ var m = [0, 2]; m[0] = 1; ${statements} }`)).toBe(shown);
});

test("a false assertion shows its variables as they were", () => {
  const { fault } = program.outcome("{ var xs = [0, 0]; xs[0] = 1; assert grown(xs, 5).is_empty() }");
  expect(fault.observed).toBe("xs = [1, 0]");
});

// Copies count as work, so a low limit on work shows that there are none.
test.each([
  "var xs = []; for i in 0..20000 { xs.push(i); xs[0] = xs[xs.len() - 1] + size(xs) }",
  "var g = [0..20000]; for i in 0..20000 { let row = size(g[0]); g[0][i] = row }",
  "var m = {}; for i in 0..20000 { m[i] = m.len() + (m.get(i - 1) ?? 0) }",
  "var m = {0: [0]}; for i in 0..20000 { var xs = m[0]; xs.push(i); m[0] = xs }",
  "var q = 0..20000; for i in 0..20000 { q = q.tail(); q.push(i) }",
  "var dp = 0..20000; for i in 1..20000 { dp[i] = [i].map(j => dp[j - 1]).sum() }",
  "var b = Box { items: [] }; for i in 0..20000 { b.items.push(i); b.items[0] = b.items.last() ?? 0 }",
  "var m = {0: 0}; for i in 0..20000 { m = put(m, i) }",
  "var m = {0: 0}; for i in 0..20000 { m = put(put(m, -i), i) }",
  "var m = {0: 0}; for i in 0..20000 { m = put(m, m.len()) }",
  "let m = put_all({0: 0}, 20000)",
  "let m = (0..20000).fold({0: 0}, (m, i) => put(m, i))",
  "let m = (0..20000).fold({0: 0}, (m, i) => { var r = m; r[i] = i; r })",
  "let (_, m) = memoized(0, 20000, {})",
])("%s takes linear time", (statements) => {
  const sized = interpret(`
    struct Box { items: List[Int] }
    fn size(xs: List[Int]) -> Int { xs.len() }
    fn put(m: Map[Int, Int], k: Int) -> Map[Int, Int] { if m.contains(k) { return m }; var r = m; r[k] = k; r }
    fn memoized(from: Int, to: Int, memo: Map[Int, Int]) -> (Int, Map[Int, Int]) {
      if to - from < 2 { return (1, memo) }
      let (left, after_left) = memoized(from, (from + to) / 2, memo)
      let (right, after_right) = memoized((from + to) / 2, to, after_left)
      var r = after_right
      r[(from + to) / 2] = left + right
      (left + right, r)
    }
    fn put_all(m: Map[Int, Int], n: Int) -> Map[Int, Int] { if n == 0 { m } else { put_all(put(m, n), n - 1) } }
  `);
  expect(sized.show(`{ ${statements} }`, { work: 100_000 })).toBe("()");
});
