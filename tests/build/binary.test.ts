// Executables, and `bench`, which times the same script.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mortise } from "../support/binary.ts";

const SOURCE = `error Empty { what: String }

pub fn scaled(xs: List[Int], name: String, by: Int = 2) -> (String, Int) ! [Empty]
  requires by != 0
{
  if xs.is_empty() { throw Empty { what: name } }
  (name, xs.sum() * by)
}

pub fn depth(n: Int) -> Int { if n == 0 { 0 } else { 1 + depth(n - 1) } }

fn at(xs: List[Int], i: Int) -> Int { xs[i] }
pub fn outer(i: Int) -> Int { at([1], i) + 1 }

fn main() -> Int ! [IoError] uses [Console, Env, Clock, FileRead] {
  Clock.sleep(1.ms)
  println("\${Env.args()} \${read_line()} \${File.read("note.txt")?}")
  3
}`;

test("an executable needs no Node, and behaves as run does", () => {
  const cwd = folderWith({ "app.mort": SOURCE, "note.txt": "noted" });
  expect(mortise(["compile", "app.mort", "-o", "bin/tool", "--keep-checks"], { cwd }).json.files).toEqual(["bin/tool"]);
  expect(readdirSync(join(cwd, "bin"))).toEqual(["tool"]);
  const run = (...args) => {
    const { status, stdout, stderr } = spawnSync(join(cwd, "bin/tool"), args, {
      cwd,
      env: {},
      input: "é\n",
      encoding: "utf8",
    });
    return [status, stdout + stderr];
  };
  expect(run("at", "--version")).toEqual([3, '["at", "--version"] some("é") noted\n']);
  expect(run("scaled", "-1,-2", "7")).toEqual([0, '("7", -6)\n']);
  expect(run("app.depth", "100000")).toEqual([0, "100000\n"]);
  expect(run("scaled", "", "a")).toEqual([1, 'error: Empty { what: "a" } was thrown\n']);
  expect(run("scaled", "1", "a", "0")).toEqual([1, expect.stringMatching(/^error\[run\/requires\].*by != 0/)]);
  expect(run("scaled", "1,x", "a")).toEqual([2, expect.stringContaining('xs[1]: expected an Int, found "x"')]);
  expect(run("outer", "2")).toEqual([
    1,
    expect.stringMatching(/run\/index.*\n {2}at at \(app\.mort:12\)\n {2}at outer \(app\.mort:13\)\n$/),
  ]);
  expect(run("depth", "-1")).toEqual([1, expect.stringContaining("error[run/depth]")]);
});

test("bench times a function, or says why it can't", () => {
  const cwd = folderWith({ "app.mort": SOURCE });
  const bench = (...args) => mortise(["bench", "app.mort", ...args, "--keep-checks", "--time-ms", "20"], { cwd });
  const { json } = bench("scaled", "-1,2", "a", "--runs", "7");
  expect(json).toMatchObject({ ok: true, value: '("a", 2)', calls: 7 });
  expect(json.min_ms <= json.median_ms && json.median_ms <= json.max_ms).toBe(true);
  expect(bench("outer", "5")).toMatchObject({ status: 1, stdout: expect.stringContaining("run/index") });
  expect(bench("outer", "x").status).toBe(2);
});
