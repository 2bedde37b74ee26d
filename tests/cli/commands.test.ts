import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { paintFor, wantsJson } from "../../src/cli/format.ts";
import { commandLine } from "../../src/cli/main.ts";
import { statusLine } from "../../src/cli/status-line.ts";
import { ANSI, PLAIN } from "../../src/diagnostics/paint.ts";
import { VERSION } from "../../src/generated/version.ts";
import { tools } from "../../tools/index.ts";
import { mortise } from "../support/binary.ts";
import { PROBE, start } from "../support/wire.ts";

const probe = (args, options = {}) => mortise(["probe", ...args], { command: PROBE, ...options });

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

test("arguments and flags become the tool's input", () => {
  const { json } = probe(["echo", "a.mort", "--max-items", "1_000", "--tags", "a,b", "--tags", "c"]);
  expect(json.value).toEqual({ act: "echo", path: "a.mort", max_items: 1000, tags: ["a,b", "c"] });
});

test("a dash reads the program from stdin, in any encoding that a file may have", () => {
  const input = Buffer.from("\ufeffé\r\n", "utf16le");
  expect(probe(["echo", "-"], { input }).json.value).toEqual({ act: "echo", source: "é\n" });
  expect(probe(["echo", "a.mort", "--source", "-"], { input: "x" }).json.value).toEqual({
    act: "echo",
    path: "a.mort",
    source: "x",
  });
  expect(probe(["echo", "-"], { input: Buffer.from([0x61, 0xff]) })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("UTF-8"),
  });
});

test.for([
  [["echo", "--max-items", "many"], '--max-items must be a whole number, not "many"'],
  [["echo", "a", "--path", "b"], "one argument too many"],
  [["echo", "-", "--source", "x"], "either on standard input"],
  [["crash"], "Internal error in probe"],
])("probe %j exits with 2, and says why on stderr and in JSON", ([args, reason]) => {
  const result = probe(args);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  expect(result.json).toEqual({ ok: false, error: expect.stringContaining(reason) });
});

test.for([
  [[], "Usage: mortise"],
  [["explian"], "Did you mean explain?"],
  [["explain", "--jsno"], "Did you mean --json?"],
  [["explain", "--json", "--text"], "cannot be used with"],
  [["explain", "a", "b"], "too many arguments"],
])("mortise %j is bad usage", ([args, reason]) => {
  expect(mortise(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(reason) });
});

test("help and --version", () => {
  expect(mortise(["--version"])).toMatchObject({ status: 0, stdout: `${VERSION}\n` });
  expect(mortise(["help", "mcp"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--http") });
});

test("a pipe gets JSON unless a flag says otherwise", () => {
  const explain = (...flags) => mortise(["explain", "sort", ...flags], { env: { NO_COLOR: "1" } }).stdout;
  expect(JSON.parse(explain()).ok).toBe(true);
  expect(explain("--text")).toMatch(/^# sort\n/);
  expect(explain("--ansi")).toContain(ANSI.bold("# sort"));
  expect(wantsJson({ json: true }, true)).toBe(true);
});

test("a terminal gets colour, unless --text or NO_COLOR says otherwise", () => {
  const terminal = { isTTY: true };
  vi.stubEnv("TERM", "xterm").stubEnv("NO_COLOR", "");
  expect([paintFor({}, terminal), paintFor({ text: true }, terminal)]).toEqual([ANSI, PLAIN]);
  vi.stubEnv("NO_COLOR", "1");
  expect([paintFor({}, terminal), paintFor({ ansi: true }, terminal)]).toEqual([PLAIN, ANSI]);
});

test.for([
  [true, "\r\x1b[K[1/2] provi\r\x1b[K"],
  [false, ""],
])("progress is drawn and erased only on a terminal (%s)", ([isTTY, expected]) => {
  vi.useFakeTimers().stubEnv("TERM", "xterm");
  let written = "";
  const status = statusLine({ isTTY, columns: 12, write: (text) => (written += text) });
  status.show({ done: 1, total: 2, message: "proving f" });
  vi.advanceTimersToNextTimer();
  status.close();
  expect(written).toBe(expected);
});

test("a long report is neither cut nor lost in a pipe", () => {
  expect(probe(["flood"]).json.items).toHaveLength(50_000);
});

test("a closed pipe ends it quietly, and Ctrl+C at once", async () => {
  const [unread, hanging] = [["flood"], ["hang"]].map((args) => start(["probe", ...args], { command: PROBE }));
  unread.child.stdout.destroy();
  await hanging.logged("hanging");
  hanging.child.kill("SIGINT");
  expect(await Promise.all([unread.exited, hanging.exited])).toEqual([0, "SIGINT"]);
  expect(unread.seen.stderr).toBe("");
});

test("docs/cli.md names every command and every option of the server", () => {
  const doc = readFileSync(new URL("../../docs/cli.md", import.meta.url), "utf8");
  const { commands } = commandLine(tools);
  for (const command of commands) expect(doc).toContain(`mortise ${command.name()}`);
  for (const { long } of commands.find((command) => command.name() === "mcp").options)
    expect(doc).toContain(`\`${long}`);
});
