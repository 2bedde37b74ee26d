// The real tools, as commands.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/installation.ts";
import { folderWith, mortise } from "../support/binary.ts";

const WRONG = "fn total(xs: List[Int]) -> Int {\n\txs.length\n}\n";
const runSource = (source, ...flags) => mortise(["run", "--source", source, ...flags]);

test("check exits with 0, 1 or 2", () => {
  const cwd = folderWith({ "good.mort": "pub fn f() {}", "bad.mort": WRONG });
  const statusOf = (...args) => mortise(args, { cwd }).status;
  expect([statusOf("check", "good.mort"), statusOf("typecheck", "bad.mort"), statusOf("check", "gone.mort")]).toEqual([
    0, 1, 2,
  ]);
});

test("check shows the source beside the message, from a file and from stdin alike", () => {
  const fromFile = mortise(["check", "a.mort", "--text"], { cwd: folderWith({ "a.mort": WRONG }) }).stdout;
  expect(fromFile).toMatch(/--> a\.mort:2:\d+\n.*\n 2 \| {5}xs\.length\n {3}\| +\^+\n.* 2 \+ {5}xs\.len\(\)\n/s);
  expect(mortise(["check", "a.mort", "--source", "-", "--text"], { input: WRONG }).stdout).toBe(fromFile);
});

test("run prints the output and the value plainly, even in a pipe", () => {
  const source = 'fn f() -> List[Int] uses [Console] { println("hi"); [1, 2] }';
  expect(runSource(source, "--expression", "f()")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^hi\n\[1, ?2\]\n$/),
    stderr: "",
  });
  expect(runSource(source, "--expression", "f()", "--json").json).toMatchObject({
    ok: true,
    stdout: "hi\n",
    value: [1, 2],
  });
});

test("run keeps faults out of the program's output, and exits with main's code", () => {
  const faulty = runSource('fn main() uses [Console] { println("before"); assert 1 > 2 }');
  expect(faulty).toMatchObject({ status: 1, stdout: "before\n", stderr: expect.stringContaining("run/assert") });
  expect(runSource("fn main() -> Int { 3 }").status).toBe(3);
});

test("fill needs no path in a project", () => {
  const cwd = folderWith();
  cpSync(join(PACKAGE_ROOT, "examples/billing"), cwd, { recursive: true });
  const { status, json } = mortise(["fill", "discounted", "amount", "max(0, amount - coupon)", "--write"], { cwd });
  expect([status, json.attempts.map((attempt) => attempt.status)]).toEqual([0, ["rejected", "proved"]]);
  expect(readFileSync(join(cwd, "src/billing/invoice.mort"), "utf8")).toContain("  max(0, amount - coupon)\n");
});

test("explain takes a file, and one of its declarations", () => {
  const cwd = folderWith({ "a.mort": "pub fn f(x: Int) requires x > 0 {}\npub fn g() {}" });
  expect(mortise(["explain", "a.mort"], { cwd }).json.text).toMatch(/## f.*`x` is greater than `0`.*## g/s);
  expect(mortise(["explain", "g", "--path", "a.mort"], { cwd }).json.text).not.toContain("## f");
  expect(mortise(["explain", "gone.mort"], { cwd }).status).toBe(2);
});
