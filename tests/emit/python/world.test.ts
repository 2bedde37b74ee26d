// Scripts, tasks and the real world.
import { expect, test } from "vitest";
import { folderWith, mortise } from "../../support/binary.ts";
import { onPython, pythonModule, runPython } from "../../support/python.ts";

test("a script reads its input, arguments and files, and passes on its exit code", () => {
  const source = `
fn why(act: fn() ! [IoError] uses [FileRead, FileWrite]) -> String uses [FileRead, FileWrite] { try { act(); "done" } catch e: IoError { e.message } }
fn main() -> Int ! [IoError] uses [Console, Env, FileRead, FileWrite] {
  while let some(line) = read_line() { print([line]) }
  File.write("new/a.txt", "é\\r\\n")?
  println((Env.args(), Env.get("GREETING"), Env.get("a=\\u{0}"), File.read("new/a.txt")?, File.read("wide.txt")?, File.list("new")?))
  println((File.exists("new")?, File.exists("wide.txt/x")?))
  println(why(() => File.remove("new")?))
  println(why(() => { File.read("old.txt")?; () }))
  3
}`;
  // Named as a standard module that it imports.
  const cwd = folderWith({
    "math.py": pythonModule(source),
    "wide.txt": Buffer.from("\uFEFF😀", "utf16le"),
    "old.txt": Buffer.from("a\n\xe9", "latin1"),
  });
  const env = { ...process.env, GREETING: "hi", PYTHONIOENCODING: "ascii" };
  const { stdout, stderr, status } = runPython(["math.py", "-x"], { cwd, env, input: "\uFEFFé\r\n\nb\rc" });
  expect({ stderr, status }).toEqual({ stderr: "", status: 3 });
  expect(stdout.split("\n")).toEqual([
    String.raw`["é"][""]["b\rc"](["-x"], some("hi"), none, "é\r\n", "😀", ["a.txt"])`,
    "(true, false)",
    `can't remove "new": the folder isn't empty`,
    expect.stringContaining(`can't read "old.txt": line 2 isn't UTF-8`),
    "",
  ]);
});

test.each([
  ["fn main() ! [Timeout] { throw Timeout }", 1, 'error: main threw Timeout { message: "" }\n'],
  ["fn main() -> Int { 1 / [0][0] }", 1, "error[run/division]: Division by zero.\n"],
  ["fn main() -> Int { 256 }", 255, ""],
])("%s ends with the code %i", (source, status, stderr) => {
  expect(runPython(["-"], { input: pythonModule(source) })).toMatchObject({ status, stderr });
});

test("tasks take turns while they wait, and a failure cancels the rest", () => {
  const program = `
error Stop { code: Int }
effect Ask { fn number() -> Int }
fn note(name: String, wait: Duration) -> Int uses [Clock, Console] { print(name); Clock.sleep(wait); print(name.to_upper()); 1 }
fn failing() -> Int ! [Stop] uses [Clock] { Clock.sleep(1.ms); throw Stop { code: 2 } }
fn faulty() -> Int uses [Clock] { Clock.sleep(1.ms); [1][1] }
fn both() -> Int uses [Clock, Console, Spawn] { parallel_scope { let a = spawn note("a", 1.hour); let b = spawn note("b", 1.hour); await a + await b } }`;
  // An hour's wait that wasn't cancelled, or that held up the others, would never let the test end.
  const cases = [
    [
      'parallel_scope { let a = spawn note("a", 300.ms); let b = spawn note("b", 1.ms); print("!"); await a + await b }',
      "2",
      /^ab!(BA|AB)$/,
    ],
    ['{ parallel_scope { let _ = spawn note("a", 1.ms) }; print("!") }', "()", /^aA!$/],
    [
      "parallel_scope { let a = spawn both(); let b = spawn failing(); await a + await b }",
      "throws Stop { code: 2 }",
      /^ab$/,
    ],
    ["parallel_scope { let b = spawn failing(); try { await b } catch e: Stop { e.code } }", "2", /^$/],
    ['parallel_scope { let _ = spawn faulty(); note("a", 1.hour) }', "fault index", /^a$/],
    ['parallel_scope { let _ = spawn note("a", 1.hour); failing()? }', "throws Stop { code: 2 }", /^a$/],
    [
      "handle { parallel_scope { let a = spawn Ask.number(); await a } } with { Ask.number() => failing()? }",
      "throws Stop { code: 2 }",
      /^$/,
    ],
    [
      "parallel_scope { var all = []; for i in 0..50 { all.push(spawn { Clock.sleep(1.ms); i }) }; var n = 0; for t in all { n += await t }; n }",
      "1225",
      /^$/,
    ],
  ];
  const [outcomes] = onPython([{ program, expressions: cases.map(([text]) => text) }]);
  expect(outcomes).toEqual(cases.map(([, shown, stdout]) => ({ shown, stdout: expect.stringMatching(stdout) })));
}, 60_000);

test("a project's modules become one, and names that meet are told apart", () => {
  const cwd = folderWith({
    "mortise.toml": "",
    "src/a.mort": "pub struct Item { n: Int }\npub fn total() -> Item { Item { n: 1 } }\n",
    "src/b.mort": 'pub struct Item { s: String }\npub fn total() -> Item { Item { s: "b" } }\n',
    "src/main.mort": "import a\nimport b\nfn main() uses [Console] { println((a.total(), b.total())) }\n",
  });
  expect(mortise(["build", "--target", "python", "--name", "app", "--keep-checks"], { cwd }).status).toBe(0);
  const { stdout } = runPython(["-c", "import app; app.main(); print(app.total(), app.b_total())"], {
    cwd: `${cwd}/out`,
  });
  expect(stdout).toBe(`(Item { n: 1 }, Item { s: "b" })\nItem(n=1) b_Item(s='b')\n`);
}, 60_000);
