// A built module, as JavaScript calls it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { built, thrownBy, tsc } from "./support.ts";

const SOURCE = readFileSync(new URL("surface.mort", import.meta.url), "utf8");

let m = {};
beforeAll(async () => {
  m = await built(SOURCE);
});

test("only what is pub is exported, under names that JavaScript can take", () => {
  expect([m.hidden, m.then, m.open(), m.class(2), m.then$(), m.PRIMES]).toEqual([
    undefined,
    undefined,
    1,
    2,
    1,
    [2, 3, 5],
  ]);
});

test("an Int is a number until that would be inexact", () => {
  expect([m.square(3), m.square(3n), m.square(2 ** 40), m.square(-0)]).toEqual([9, 9, 2n ** 80n, 0]);
  expect(() => m.square(2 ** 53)).toThrow("square: n: expected an Int, which beyond 2^53 must be a bigint");
});

test("`int` can make it always a number, or always a bigint", async () => {
  const source = "pub fn square(n: Int) -> List[Int] { [n * n] }";
  const [small, big] = [await built(source, { int: "number" }), await built(source, { int: "bigint" })];
  expect([small.square(3), big.square(3)]).toEqual([[9], [9n]]);
  expect(() => small.square(2 ** 40)).toThrow(RangeError);
});

test("values come and go as plain data", () => {
  expect(m.withdraw({ owner: "a", balance: 5, more: 1 }, 2)).toStrictEqual({
    owner: "a",
    balance: 3,
    note: null,
    tags: [],
  });
  const shapes = [
    { kind: "Empty" },
    { kind: "Circle", value: 1.5 },
    { kind: "Rect", width: 1, height: 2 },
    { kind: "Line", _0: 1, _1: 2 },
  ];
  const event = { $kind: "Click", kind: "left" };
  expect(m.same_shapes(shapes, event)).toStrictEqual([shapes, event]);
  expect([...m.same_map({ b: 1, a: 2 })].flat()).toEqual(["a", 2, "b", 1]);
  const pair = [1, "Red"];
  expect(m.same_set([[2, "Green"], pair, [...pair]])).toEqual(new Set([pair, [2, "Green"]]));
  expect(m.named({ name: "a", age: 3 })).toStrictEqual({ name: "a" });
  expect([m.first_of([]), m.first_of([null]), m.first_of([4])]).toEqual([null, { some: null }, { some: 4 }]);
  expect(m.later(new Date(1000), 500)).toEqual(new Date(1500));
  expect([m.negated(0), m.width("a😀"), m.greet("x"), m.greet("x", "hi")]).toEqual([0, 2, "hello x", "hi x"]);
});

const account = { owner: "a" };
test.each([
  ["square", ["3"], 'square: n: expected an Int, found "3"'],
  ["square", [1.5], "n: expected an Int, found 1.5"],
  ["square", [], "n: expected an Int, found undefined"],
  ["negated", [1n], "x: expected a Float (a number), found 1n"],
  ["width", ["\ud800"], "text: expected a String without a lone surrogate"],
  ["owners", [[account, { owner: "b", tags: ["x", 1] }]], "accounts[1].tags[1]: expected a String, found 1"],
  ["owners", [[account, { owner: "b", balance: -1 }]], "accounts[1]: breaks Account's invariant `balance >= 0`"],
  ["owners", [[null]], "accounts[0]: expected an object with the keys [owner, balance, note, tags], found null"],
  ["grown", [Object.assign([1], { 2: 3 })], "xs[1]: expected an Int, found undefined"],
  ["grown", [{ length: 0 }], "xs: expected an array, found an object"],
  ["same_map", [new Map([["k", "v"]])], 'map["k"]: expected an Int'],
  ["same_map", [new Map([[1, 1]])], "map.keys(): expected a String"],
  ["same_set", [[[1, "Blue"]]], 'set[0][1]: expected one of "Red", "Green", found "Blue"'],
  ["same_shapes", [[{ kind: "toString" }]], 'shapes[0].kind: expected one of "Empty"'],
  ["later", [new Date(Number.NaN), 1], "time: expected a valid Date"],
  ["summed", [[], 3], "by: expected a function, found 3"],
  ["summed", [[], () => "1"], 'summed: by(…): expected an Int, found "1"'],
  ["least", [{ opaque: "Heap" }], "heap: expected a Heap"],
])("%s refuses a wrong argument, by its path (%#)", (name, args, message) => {
  const error = thrownBy(() => m[name](...args));
  expect(error.message).toContain(message);
  expect([error instanceof TypeError, error instanceof m.ArgumentError]).toEqual([true, true]);
});

test("a broken requires is a Fault, and a declared error an Error of its own class", () => {
  const fault = thrownBy(() => m.withdraw(account, 0));
  expect(fault).toBeInstanceOf(m.Fault);
  expect(fault).toMatchObject({
    kind: "requires",
    clause: "amount > 0",
    message: expect.stringMatching(/^withdraw: .*amount = 0/),
  });
  const error = thrownBy(() => m.withdraw(account, 3));
  for (const type of [m.Insufficient, m.MortiseError, Error]) expect(error).toBeInstanceOf(type);
  expect(error).toMatchObject({ name: "Insufficient", message: "missing: 3", missing: 3, data: { missing: 3 } });
  expect(thrownBy(() => m.decoded("[1,"))).toBeInstanceOf(m.ParseError);
});

test("the caller's data is neither changed nor kept", () => {
  const xs = [1, 2];
  const pick = m.picker(xs);
  expect([m.grown(Object.freeze([1, 2])), m.grown(xs), xs]).toEqual([
    [9, 2, 1],
    [9, 2, 1],
    [1, 2],
  ]);
  xs[0] = 7;
  expect([pick(0), pick(5)]).toEqual([1, null]);
  expect(() => pick("0")).toThrow("arg1: expected an Int");
  expect(m.summed(xs, (given) => given.push(0))).toBe(3 + 2);
});

test("a getter is read once, so what was checked is what is used", () => {
  let reads = 0;
  const shifting = Object.defineProperty({ owner: "a" }, "balance", { get: () => (reads++ === 0 ? 5 : -5) });
  expect([m.withdraw(shifting, 1).balance, reads]).toEqual([4, 1]);
});

test("names that every object has are ordinary fields and keys", () => {
  const odd = m.same_odd(JSON.parse('{"__proto__": 1, "new": true}'));
  expect(Object.entries(odd).flat()).toEqual(["__proto__", 1, "constructor", null, "new", true]);
  expect(Object.getPrototypeOf(odd)).toBe(Object.prototype);
  expect(m.same_map(JSON.parse('{"__proto__": 1}')).get("__proto__")).toBe(1);
});

test("a tree may be deeper than the stack and share its parts, but not contain itself", () => {
  const leaf = { kind: "Leaf" };
  const grown = (height, right) => {
    let tree = leaf;
    for (let value = 0; value < height; value++) tree = { kind: "Node", left: tree, value, right: right(tree) };
    return tree;
  };
  const heightOf = (tree) => {
    let height = 0;
    for (let node = tree; node.kind === "Node"; node = node.left) height++;
    return height;
  };
  expect(heightOf(m.same_tree(grown(30_000, () => leaf)))).toBe(30_000);
  expect(heightOf(m.same_tree(grown(80, (tree) => tree)))).toBe(80);
  for (const period of [1, 1000]) {
    const loop = grown(period, () => leaf);
    let last = loop;
    while (last.left !== leaf) last = last.left;
    last.left = loop;
    expect(() => m.same_tree(loop)).toThrow(/^same_tree: tree.*: the value contains itself$/);
  }
});

test("a type parameter takes any value: plain data by content, the rest by identity", () => {
  const [one, other] = [new URL("a:b"), new URL("a:b")];
  const data = { z: [1n, undefined, new Date(0)], a: new Map([[1, new Set(["s"])]]) };
  const swapped = m.swap({ first: one, second: data });
  expect(swapped.second).toBe(one);
  expect(swapped.first).toStrictEqual(data);
  expect(swapped.first.z).not.toBe(data.z);
  expect(m.distinct([{ a: 1, b: 2 }, { b: 2, a: 1 }, one, other, one, 1, "1"]).length).toBe(5);
  expect(m.sorted(["b", 10, 9.5, "a", null])).toEqual([null, 9.5, 10, "a", "b"]);
  expect([m.shown("a"), m.shown([1, "a"])]).toEqual(["a", '[1, "a"]']);
});

test("an opaque value can be passed back, as its own type only", () => {
  const heap = m.heap_of([3, 1, 2]);
  expect(m.least(heap)).toBe(1);
  expect(() => m.least_text(heap)).toThrow(m.ArgumentError);
});

test("a callback's declared error can be caught by the program, and any other passes through", () => {
  const throwing = (error) => () => {
    throw error;
  };
  expect(m.summed([], throwing(new m.Missing({ name: "four" })))).toBe(4);
  const foreign = new SyntaxError("mine");
  expect(thrownBy(() => m.summed([], throwing(foreign)))).toBe(foreign);
});

test("the caller handles declared effects, and is held to their contracts", () => {
  expect(m.total(["a", "bc"], { Store: { load: (key) => key.length } })).toBe(3);
  expect(m.loader("ab")({ Store: { load: (key) => key.length } })).toBe(2);
  expect(() => m.total([])).toThrow("total: handlers.Store.load: expected a function, found undefined");
  expect(thrownBy(() => m.total(["a"], { Store: { load: () => -1 } }))).toMatchObject({ kind: "ensures" });
  const load = (name) => {
    throw new m.Missing({ name });
  };
  expect(thrownBy(() => m.total(["a"], { Store: { load } }))).toMatchObject({
    name: "Missing",
    message: "it is missing",
    data: { name: "a" },
  });
});

test("a built-in operation is real unless the caller answers it", () => {
  const lines = [];
  const Console = { println: (line) => lines.push(line) };
  expect([1, 2, 3, 4, 5, 6]).toContain(m.roll({ Console }));
  expect([m.roll({ Console, Random: { int: () => 4 } }), lines[1]]).toEqual([4, "rolled 4"]);
  expect(() => m.roll({ Console, Random: { int: () => 7 } })).toThrow(m.Fault);
});

test("a function that can wait gives a promise, and its handlers may too", async () => {
  expect(await m.page("abc", { Http: { get: async (url) => url + url } })).toBe(6);
  const get = () => Promise.reject(new m.Timeout());
  await expect(m.page("abc", { Http: { get } })).rejects.toBeInstanceOf(m.Timeout);
  const waiting = await built(SOURCE, { async: ["Store"] });
  expect(await waiting.total(["a", "bc"], { Store: { load: async (key) => key.length } })).toBe(3);
  expect(() => m.total(["a"], { Store: { load: async () => 1 } })).toThrow("--async Store");
});

const USE = `import * as m from "./out/main.g.js";
const account: m.Account = m.withdraw({ owner: "a", tags: ["x"] as const }, 1n);
const note: string | null = account.note;
const shape: m.Shape | undefined = m.same_shapes([{ kind: "Circle", value: 1 }], { $kind: "Idle" })[0][0];
const area: number = shape?.kind === "Rect" ? shape.width * shape.height : 0;
const swapped: m.Pair<string, number> = m.swap({ first: 1, second: "a" });
const counts: Map<string, m.Int> = m.same_map({ a: 1 });
const size: Promise<m.Int> = m.page("u", { Http: { get: async (url) => url } });
m.total(["a"], { Store: { load: (key) => key.length } }), m.roll(), m.class(1), m.least(m.heap_of([]));
const missing: m.Int = new m.Insufficient({ missing: 1 }).missing;
const path = (error: unknown) => (error instanceof m.ArgumentError ? error.path : error instanceof m.ParseError);
const dated: m.Date.Input = { inputs: [{ on: true }], at: new Date() };
// @ts-expect-error
m.withdraw({ balance: 1 }, 1);
// @ts-expect-error
m.same_set([[1, "Blue"]]);
// @ts-expect-error
m.total(["a"]);
// @ts-expect-error
m.least_text(m.heap_of([]));
// @ts-expect-error
m.hidden();
`;

test("the declarations hold under tsc --strict, and have the contracts", () => {
  m.$project.write({ "use.ts": USE });
  const options = ["--module", "preserve", "--moduleResolution", "bundler", "--lib", "es2020", "--skipDefaultLibCheck"];
  expect(tsc(m.$project.root, "--strict", "--noEmit", ...options, "use.ts")).toMatchObject({ stdout: "", status: 0 });
  const declarations = readFileSync(join(m.$project.root, "out/main.g.d.ts"), "utf8");
  expect(declarations).toMatch(
    /Takes `amount` out\.\n \*\n \* - requires `amount > 0`\n \* - ensures `result\.balance ==/,
  );
});
