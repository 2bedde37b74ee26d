import { describe, expect, test } from "vitest";
import { parseExpression } from "../../src/syntax/parse.ts";
import { declarationsOf, findingsOf, sketch, sketchOf } from "./support.ts";

describe("expressions", () => {
  test.each([
    ["1 + 2 * 3 - 4", "(- (+ 1 (* 2 3)) 4)"],
    ["a ==> b ==> c || d && e", "(==> a (==> b (|| c (&& d e))))"],
    ["0 ≤ i < n ≠ m", "(comparison 0 [(<= i) (< n) (!= m)])"],
    ["a ?? b ?? 1..n + 1 |> f == c", "(comparison (|> (?? a (?? b (.. 1 (+ n 1)))) f) [(== c)])"],
    ["-x.y! * !z", "(* (- (force (member x y))) (! z))"],
    ["pair.0.1", "(member (member pair 0) 1)"],
    ["1..5", "(.. 1 5)"],
    ["1.5.hours + 5.minutes", "(+ (member 1.5 hours) (member 5 minutes))"],
    ["[0xFF, 1_000, 007, 2e9, 0xE]", "(list [255 1000 7 2e9 14])"],
    ["x! == y", "(comparison (force x) [(== y)])"],
    ["x != y", "(comparison x [(!= y)])"],
    ["f(x)?.g", "(member (call f [x]) g optional)"],
    ["f(x)? ?? ?hole", "(?? (mark (call f [x])) (hole hole))"],
    ["f()?..n", "(.. (mark (call f [])) n)"],
    ["draft(text, as: T,)", "(call draft [text (as T)])"],
    ["a && forall i in 0..n: p || q", "(&& a (quantifier forall i (.. 0 n) (|| p q)))"],
    ["x => total += x", "(lambda [x] (block [(assign total + x)]))"],
    ["((a, b), _: Int) => a", "(lambda [(tuple [a b]) (wildcard Int)] a)"],
    ["{}", "(block [])"],
    ["{ x }", "(block [x])"],
    ["{ x, y: 1 }", "(record [(x x) (y 1)])"],
    ['{ x: 1, "y": 2 }', '(map [(x 1) ((text "y") 2)])'],
    ["{ (1, 2): 3 }", "(map [((tuple [1 2]) 3)])"],
    ["{ let x: Int = 1 }", "(block [(let x Int 1)])"],
    ["{ forall x in xs: x }", "(block [(quantifier forall x xs x)])"],
    ["geo.Point { ..p, x }", "(struct geo.Point p [(x x)])"],
    ["if u == Low { x }", "(if (comparison u [(== Low)]) (block [x]))"],
    ["if u == Low { } else { x }", "(if (comparison u [(== Low)]) (block []) (block [x]))"],
    ["if p == P { x } { y }", "(if (comparison p [(== (struct P [(x x)]))]) (block [y]))"],
    ["if let P { x } = p { x }", "(if ((struct P [(x x)]) p) (block [x]))"],
    ["if m == {} { x }", "(if (comparison m [(== (block []))]) (block [x]))"],
    ["if if a { B } else { C } == D { x }", "(if (comparison (if a (block [B]) (block [C])) [(== D)]) (block [x]))"],
    ["match Point { x: 1 } { _ => 0 }", "(match (struct Point [(x 1)]) [(wildcard 0)])"],
    ["match LIMIT { n if ok => x => x }", "(match LIMIT [(n ok (lambda [x] x))])"],
    ["match x { n if (ok) => 1\n -1 | 2 => 2 }", "(match x [(n (group ok) 1) ((or [(literal (- 1)) (literal 2)]) 2)])"],
    [
      "match x { [a, .., some(b)] => (), () => () }",
      "(match x [((list [a] [(some b)] wildcard) unit) ((literal unit) unit)])",
    ],
    ["for i in 0..N where i > M { x }", "(block [(for i (.. 0 N) (comparison i [(> M)]) [] (block [x]))])"],
    [
      "while a\n invariant p == P { x }\n decreases a, b\n{ }",
      "(block [(while a [(invariant (comparison p [(== (struct P [(x x)]))])) (decreases [a b])] (block []))])",
    ],
    ["try { a } catch e: m.E { b }\ncatch _ { c }", "(try (block [a]) [(e m.E (block [b])) (_ (block [c]))])"],
    ["handle { a }\nwith { L.w(_) => n += 1 }", "(handle (block [a]) [(L.w [_] (block [(assign n + 1)]))])"],
    ["spawn [1][i]", "(spawn (index (list [1]) i))"],
    ["spawn[1]", "(index spawn 1)"],
    ["parallel_scope { await a + await spawn f() }", "(scope (block [(+ (await a) (await (spawn (call f []))))]))"],
    ["x ?? return", "(?? x return)"],
    ["𝑥 + e\u0301 + 名前", "(+ (+ 𝑥 e\u0301) 名前)"],
    ["match x { ǅa => 1, 𝐀 => 2, 名 => 3 }", "(match x [((variant ǅa) 1) ((variant 𝐀) 2) (名 3)])"],
  ])("%s", (code, tree) => expect(sketchOf(code)).toBe(tree));

  test.each(
    "type error cost test handle spawn await perform with requires ensures example invariant decreases as where uses const effect agent state send parallel_scope result class lambda __proto__".split(
      " ",
    ),
  )("`%s` is an ordinary name", (word) => {
    const source = `struct S {\n a: Int\n W: Int\n invariant W > 0 }
fn W(W: Int) -> Int
  requires W > 0
  requires 0 < W
  ensures W
{
  var W = S { W }.W
  W = W(W: W)
  if W { W }
  W
  for x in W where W { W }
  while W invariant W { match W { W if W => W } }
}`.replaceAll("W", word);
    expect(findingsOf(source)).toEqual([]);
    expect(declarationsOf(source).map((declaration) => declaration.clauses.length)).toEqual([1, 3]);
  });
});

describe("line ends", () => {
  test.each([
    ["a +\n b", "a + b"],
    ["a\n .b\n ?.c\n |> d\n && e\n || f\n ==> g\n ?? h", "a.b?.c |> d && e || f ==> g ?? h"],
    ["f(a\n + b,\n [c\n - d])", "f(a + b, [c - d])"],
    ["a\n-b\n(c)\n[d]\n!e", "a; -b; (c); [d]; !e"],
    ["a!\nb?\nc", "a!; b?; c"],
    ["let x =\n 1 // why\n\n;; x", "let x = 1; x"],
    ["if a\n{ b }\nelse\n{ c }", "if a { b } else { c }"],
    ["f(x => { a\n b })", "f(x => { a; b })"],
    ["return\na", "return; a"],
    ["Low\n{ a }", "Low; { a }"],
    ["a /* b /* c */\n */ d /* src/*.mort */", "a; d"],
    ["P {\n a: 1\n b\n}", "P { a: 1, b }"],
    ["match a {\n B\n | C =>\n 1,\n (d, e) => 2\n [] => 3\n}", "match a { B | C => 1, (d, e) => 2, [] => 3 }"],
    ["a ??\n b", "a ?? b"],
  ])("%j", (spread, dense) => {
    expect(parseExpression(spread).findings).toEqual([]);
    expect(sketchOf(spread)).toBe(sketchOf(dense));
  });
});

describe("strings", () => {
  test.each([
    ['"a\\n\\u{1F600}\\$\\"{"', ['a\n😀$"{']],
    ['"a ${"b ${c}"} $d"', ["a ", '(text "b " c)', " $d"]],
    ['"${{"}": 1}}"', ['(map [((text "}") 1)])']],
    ['r"\\d${x}"', ["\\d${x}"]],
    ['""', []],
    ['"""\n    a "q"\n\n      ${b}\\n\n    c\n  """', ['a "q"\n\n  ', "b", "\n\nc"]],
    ['"""say "x""""', ['say "x"']],
    ['r"""\n  \\a\n  """', ["\\a"]],
    ['"""\n  \u{1F3FF}${a}\n  """', ["\u{1F3FF}", "a"]],
  ])("%s", (code, parts) => {
    expect(parseExpression(code).expr.parts.map(sketch)).toEqual(parts);
  });

  test.each(['"\\u{D800}"', '"\\u{110000}"', '"\\uD800"', '"\\q"'])("%s is refused", (code) => {
    expect(parseExpression(code).findings).toMatchObject([{ code: "syntax/bad-escape" }]);
  });
});

describe("declarations", () => {
  test.each([
    [
      "fn f(x: T?? = 1) -> T??\n{ x }",
      "(function [] f [] [(x (optional (optional T)) 1)] (optional (optional T)) [] (block [x]))",
    ],
    ["fn f() -> {a: Int}\n ! [E]\n uses [X] { x }", "(function [] f [] [] (record [(a Int)]) [E] [X] [] (block [x]))"],
    ["fn f() requires n < LIMIT { n }", "(function [] f [] [] [(requires (comparison n [(< LIMIT)]))] (block [n]))"],
    [
      "fn f() ensures r == P { x: 1 } { n }",
      "(function [] f [] [] [(ensures (comparison r [(== (struct P [(x 1)]))]))] (block [n]))",
    ],
    [
      "fn f() ensures r == P { x }\n{ n }",
      "(function [] f [] [] [(ensures (comparison r [(== (struct P [(x x)]))]))] (block [n]))",
    ],
    [
      "fn f() cost <= O(n log n + 2^xs.len()) {}",
      "(function [] f [] [] [(cost (order (sum (product n (log n)) (power 2 (size xs)))))] (block []))",
    ],
    ["@unbounded\npub fn f[T]() {}", "(function isPublic [unbounded] f [T] [] [] (block []))"],
    [
      "struct P {\n a: T??\n b: fn(A) -> B uses [X]\n}",
      "(struct [] P [] [(a (optional (optional T))) (b (function [A] B [X]))] [])",
    ],
    ["enum T[A] { L, N(left: T[A], A), }", "(enum [] T [A] [(L []) (N [(left (named T [A])) A])])"],
    ["error E", "(error [] E [] [] [])"],
    ["type C = (Int, ())", "(alias [] C [] (tuple [Int (tuple [])]))"],
    ["const P: P = P { x }", "(constant [] P P (struct P [(x x)]))"],
    [
      "effect L {\nfn a()\nfn b() -> Int ensures result > 0\n}",
      "(effect [] L [(function [] a [] [] []) (function [] b [] [] Int [(ensures (comparison result [(> 0)]))])])",
    ],
    ['test "a b" { assert x }', "(test a b (block [(assert x)]))"],
    ["import a.b.{C, d as e}", "(import a.b [C (d e)])"],
    ["import a.b as c", "(import a.b c)"],
  ])("%s", (source, tree) => {
    expect(findingsOf(source)).toEqual([]);
    expect(declarationsOf(source).map(sketch)).toEqual([tree]);
  });

  test("keep their docs and spans", () => {
    const source = "/// One.\n/// Two.\n@unbounded\npub fn f(\n  /// Why.\n  a: Int) requires a > 0 { a }";
    const [declaration] = declarationsOf(source);
    const textOf = ({ start, end }) => source.slice(start, end);
    expect([declaration.doc, declaration.params[0].doc]).toEqual(["One.\nTwo.", "Why."]);
    expect(textOf(declaration.span)).toBe(source.slice(source.indexOf("@")));
    expect(textOf(declaration.signature)).toBe("pub fn f(\n  /// Why.\n  a: Int)");
    expect(textOf(declaration.clauses[0].span)).toBe("requires a > 0");
  });

  test("may share a line, or be indented", () => {
    const source =
      "error A error B; type C = Int const D = 1 fn e() {} struct F {}\n  fn g() {}\n  const h = 2\n  import i";
    expect(findingsOf(source)).toEqual([]);
    expect(declarationsOf(source)).toHaveLength(9);
  });
});
