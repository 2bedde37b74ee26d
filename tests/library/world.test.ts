import { existsSync, linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatorOf, randomInt } from "../../src/runtime/random.ts";
import { decodeText } from "../../src/runtime/world/decode.ts";
import { connect, folderWith, mortise } from "../support/binary.ts";

const FILES = ["FileRead", "FileWrite"];

/** What an expression gives over MCP: its value, its error's message, or its diagnostic's code. */
async function runnerIn(root, flags = []) {
  const { call } = await connect(root, flags);
  return async (expression, allow = FILES) => {
    const { value, thrown, diagnostics } = await call("run", { source: "fn main() {}", expression, allow });
    return diagnostics?.[0]?.code ?? thrown?.value.message ?? value;
  };
}

test("files need both `allow` and the owner's grant, and stay in the granted folders", async () => {
  const top = folderWith({
    "project/mortise.toml": '[grants]\neffects = ["FileRead", "FileWrite"]\nfolders = ["data"]',
    "project/data/a.txt": "a",
    "project/data-2/b.txt": "b",
    "outside/secret.txt": "secret",
  });
  const data = join(top, "project/data");
  symlinkSync(join(top, "outside"), join(data, "out"));
  symlinkSync(join(top, "outside/new.txt"), join(data, "dangling"));
  for (let n = 0; n < 60; n++) symlinkSync(n ? `chain${n - 1}` : "dangling", join(data, `chain${n}`));
  const run = await runnerIn(join(top, "project"));

  expect(await run('File.read("data/a.txt")', [])).toBe("run/denied");
  expect(await run('Env.get("HOME")', ["Env"])).toBe("run/denied");
  expect(
    await run('File.write("data/new/c.txt", "é"); (File.read("data/new/../new/c.txt"), File.list("data/new"))'),
  ).toEqual(["é", ["c.txt"]]);
  expect(await run('File.remove("data/new/c.txt"); File.exists("data/new/c.txt")')).toBe(false);
  expect(await run('File.read("data/none")')).toBe(`can't read "data/none": there is no such file or folder`);
  const paths = ["data-2/b.txt", "data/../data-2", "data/out/secret.txt", "data/out/no/such", join(top, "outside")];
  for (const path of [...paths, "data/dangling", "data/chain59"]) {
    for (const call of [
      "read(P)",
      "list(P)",
      "exists(P)",
      'write(P, "x")',
      ...(paths.includes(path) ? ["remove(P)"] : []),
    ])
      expect(await run(`File.${call.replace("P", JSON.stringify(path))}`), `${call} ${path}`).toBe("run/denied");
  }
  expect(await run('File.remove("data/out")')).toBe(null);
  expect([existsSync(join(top, "outside/secret.txt")), existsSync(join(top, "outside/new.txt"))]).toEqual([
    true,
    false,
  ]);
});

test("the owner's files can't be changed under any name", async () => {
  const root = folderWith({ "mortise.toml": "", "real.lock": "{}", "src/main.mort": "" });
  symlinkSync("mortise.toml", join(root, "link"));
  symlinkSync("real.lock", join(root, ".mcp.json"));
  linkSync(join(root, "mortise.toml"), join(root, "twin"));
  const run = await runnerIn(root, ["--allow", FILES.join()]);
  const names = ["mortise.toml", "mortise.lock", ".mortise/cache/x", "src/../MORTISE.lock.", "src/mortise.toml"];
  for (const path of [...names, ".claude/settings.json", ".git/config", "link", "twin", "real.lock", "../x"])
    expect(await run(`File.write("${path}", "x")`), path).toBe("run/denied");
  expect(await run('File.remove("mortise.toml")')).toBe("run/denied");
  expect(await run('File.write("notes.txt", File.read("mortise.toml") + "x")')).toBe(null);
  expect([readFileSync(join(root, "mortise.toml"), "utf8"), readFileSync(join(root, "notes.txt"), "utf8")]).toEqual([
    "",
    "x",
  ]);
});

test("the server's command line can name folders", async () => {
  const [root, other] = [folderWith({ "a.txt": "a" }), folderWith({ "b.txt": "b" })];
  const run = await runnerIn(root, ["--allow", "FileRead", "--allow-folder", other]);
  expect(await run(`File.read(${JSON.stringify(join(other, "b.txt"))})`)).toBe("b");
  expect(await run('File.read("a.txt")')).toBe("run/denied");
  expect(await run(`File.remove(${JSON.stringify(join(other, "b.txt"))})`)).toBe("run/denied");
});

test("a person's run has the files and arguments that the person has", () => {
  const main = "fn main() ! [IoError] uses [Env, FileRead, Console] { for p in Env.args() { print(File.read(p)?) } }";
  const other = join(folderWith({ "b.txt": "b" }), "b.txt");
  const cwd = folderWith({ "main.mort": main, "a.txt": "a" });
  expect(mortise(["run", "main.mort", "main", "a.txt", other], { cwd })).toMatchObject({ status: 0, stdout: "ab" });
});

test.each(["js", "interpreter"])("tasks wait at once, and are cancelled, on %s", async (backend) => {
  const source = `fn after(wait: Duration, word: String) uses [Clock, Console] { Clock.sleep(wait); print(word) }
fn fail() ! [Timeout] uses [Clock] { Clock.wait_until(Clock.now() + 5.ms); throw Timeout }`;
  const { call } = await connect();
  const run = (expression, more = {}) => call("run", { source, expression, backend, ...more });
  const both = 'parallel_scope { let a = spawn after(300.ms, "a"); let b = spawn after(1.ms, "b"); print("c") }';
  expect((await run(both)).stdout).toBe("cba");
  // One after the other, these would pass the time limit.
  expect((await run('parallel_scope { for _ in 0..400 { let t = spawn after(50.ms, "x") } }')).stdout).toHaveLength(
    400,
  );
  const failing = await run('parallel_scope { let a = spawn after(99.weeks, "a"); let b = spawn fail() }');
  expect(failing).toMatchObject({ thrown: { name: "Timeout" }, stdout: "" });
  expect((await run("Clock.sleep(1.day)", { timeout_ms: 50 })).diagnostics[0].code).toBe("run/timeout");
  expect((await run('Http.get("https://example.invalid")')).diagnostics[0].code).toBe("run/denied");
  expect((await run('handle { Http.get("a") } with { Http.get(url) => url + "!" }')).value).toBe("a!");
});

test("a run's seed repeats it", async () => {
  const { call } = await connect();
  const expression = "(Random.int(0, pow(10, 30)), Random.float(), Random.bool())";
  const run = (seed) => call("run", { source: "fn main() {}", expression, seed });
  const first = await run(undefined);
  expect((await run(first.seed)).value).toEqual(first.value);
  expect((await run(first.seed + 1)).value).not.toEqual(first.value);
});

test("random numbers reach both ends, about equally often", () => {
  const next = generatorOf(1);
  const counts = [0, 0, 0, 0, 0];
  for (let round = 0; round < 5000; round++) counts[Number(randomInt(-2, 2, next)) + 2]++;
  expect(counts.map((count) => Math.abs(count - 1000) < 120)).toEqual([true, true, true, true, true]);
});

test("a file's encoding comes from its mark, and is otherwise UTF-8", () => {
  const text = "é😀\r\n";
  const wide = () => Buffer.from(`\uFEFF${text}`, "utf16le");
  const widest = () => Buffer.from(Uint32Array.from(`\uFEFF${text}`, (char) => char.codePointAt(0)).buffer);
  const forms = [Buffer.from(text), Buffer.from(`\uFEFF${text}`), wide(), wide().swap16(), widest(), widest().swap32()];
  expect(forms.map(decodeText)).toEqual(forms.map(() => text));
  expect(() => decodeText(Buffer.from("a\r\nb\r\né", "latin1"))).toThrow("line 3 isn't UTF-8");
  expect(() => decodeText(Buffer.from("plain", "utf16le"))).toThrow("without a byte-order mark");
  expect(() => decodeText(wide().subarray(0, 6))).toThrow("cut short");
});
