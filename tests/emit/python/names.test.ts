// A program's names and text stay names and text.
import { expect, test } from "vitest";
import { BUILTINS } from "../../../src/emit/python/runtime.ts";
import { PYTHON_RUNTIME } from "../../../src/generated/python.ts";
import { folderWith } from "../../support/binary.ts";
import { expectAll, interpret } from "../../support/evaluate.ts";
import { pythonModule, runPython } from "../../support/python.ts";

test("keywords, dunder names and names that Python takes for the same", () => {
  const program = interpret(`
struct Odd { class: Int, class_: Int, __class__: Int, _shape: Int, mro: Int, ﬁ: Int, fi: Int, 𠀀: Int }
enum Maybe { None, Some(Int), True }
error Exception { args: Int, __cause__: Int }
fn lambda(len: List[Int], range: Int, _index: Int, isinstance: Maybe) -> Int {
  let ª = 1; let a = 2; let _lambda = 3
  var total = match isinstance { Maybe.Some(n) => n, _ => 0 }
  for i in 0..range { total += len[i - _index] }
  total + len.len() + 10 * ª + 100 * a + 1000 * _lambda
}`);
  expectAll(
    program,
    String.raw`
    Odd { class: 1, class_: 2, __class__: 3, _shape: 4, mro: 5, ﬁ: 6, fi: 7, 𠀀: 8 } ~> Odd { class: 1, class_: 2, __class__: 3, _shape: 4, mro: 5, ﬁ: 6, fi: 7, 𠀀: 8 }
    (lambda([5], 1, 0, Maybe.Some(1)), [some(Maybe.None), none].first(), [Maybe.True]) ~> (3217, some(some(None)), [True])
    try { throw Exception { args: 1, __cause__: 2 } } catch e { "${"$"}{e}" } ~> "Exception { args: 1, __cause__: 2 }"
    { let x = "'"; "{x}${"$"}{x}\"\"\"\\N{DASH}\u{0}${"$"}{{"}": 1}}" } ~> "{x}'\"\"\"\\N{DASH}\u{0}{\"}\": 1}"
  `,
  );
});

test("documentation stays a docstring", () => {
  const doc = String.raw`"""; raise SystemExit(9) # \N{x} "a"" ${"\u2028\f"} \ """"`;
  const source = `/// ${doc}\npub fn f(s: String) -> Int requires s != "\\"\\"\\"\\\\" { 1 }\n/// ${doc}\npub struct S { n: Int }`;
  const cwd = folderWith({ "m.py": pythonModule(source, { source: 'a"""\n\\' }) });
  const { stdout } = runPython(["-c", "import json, m; print(json.dumps([m.S.__doc__, m.f.__doc__, m.f('')]))"], {
    cwd,
  });
  expect(JSON.parse(stdout)).toEqual([doc, expect.stringContaining(String.raw`s != "\"\"\"\\"`), 1]);
});

test("a public name may be any that Python or the runtime has", () => {
  const builtins: string[] = JSON.parse(
    runPython(["-c", "import builtins, json; print(json.dumps(dir(builtins)))"]).stdout,
  );
  const imported = [
    ...PYTHON_RUNTIME.join("\n").matchAll(/^(?:from \w\S* )?import (.*)|^(?:class|def) ([A-Za-z]\w*)/gm),
  ];
  const names = new Set([
    ...builtins,
    ...imported.flatMap(([, list, own]) => own ?? list.split(", ")),
    "handling",
    "annotations",
  ]);
  for (const name of ["print", "ParseError", "IoError", "Heap", "None", "True", "False"]) names.delete(name);
  const declarations = [...names]
    .filter((name) => /^[A-Za-z]/.test(name))
    .map((name) => (/^[A-Z]/.test(name) ? `pub struct ${name} { n: Int }` : `pub fn ${name}(n: Unit) -> Int { 7 }`));
  const source = `${declarations.join("\n")}
struct Line { tags: Set[List[Float]] = [[nan]].to_set(), at: DateTime?, invariant tags.len() < 9 }
fn main() -> Int ! [ParseError] uses [Console, Clock, Spawn, Random, FileRead] {
  var lines = Json.decode("[{\\"at\\": \\"2030-01-31\\"}]", as: List[Line])?
  lines[0].tags.add([1.5])
  let found = parallel_scope { let a = spawn { Clock.sleep(Random.int(1, 1).ms()); Regex.find_all("a\\\\.", "a.a") }; await a }
  println((lines, found, Csv.parse("a;b")?, Time.format(Time.parse("1 May", "%d %B")?), try { File.read("")? } catch _ { "no" }))
  [1][lines.len()]
}`;
  const uses = [
    ...PYTHON_RUNTIME.join("\n")
      .replace(/"""[\s\S]*?"""|#.*|(?<!f)"(?:[^"\\\n]|\\.)*"/g, "")
      .matchAll(/(?<![\w.]|def )[A-Za-z]\w*(?=[([,):])/g),
  ];
  const { stdout, stderr } = runPython(["-"], { input: pythonModule(source) });
  expect(
    uses
      .map(([name]) => name)
      .filter((name) => builtins.includes(name) && !BUILTINS.has(name) && !/^(None|True|False)$/.test(name)),
  ).toEqual([]);
  expect({ stdout, stderr }).toEqual({
    stdout: `([Line { tags: [[1.5], [nan]].to_set(), at: some(2030-01-31T00:00:00Z) }], ["a."], [["a", "b"]], "1970-05-01T00:00:00Z", "no")\n`,
    stderr: "error[run/index]: An index is beyond the end of its list or string.\n",
  });
}, 60_000);
