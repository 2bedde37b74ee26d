// Runs Exercism's cases against examples/exercism on each back end, through the built server's `run` and `build`.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { ENTRY_POINT, PACKAGE_ROOT } from "../../src/workspace/installation.ts";
import { type Case, type Outcome, parseExactly, readCases } from "./cases.ts";

const SOLUTIONS = join(PACKAGE_ROOT, "examples/exercism");
const DRIVER = join(PACKAGE_ROOT, "scripts/exercism/driver.py");
const USAGE = `Usage: npm run test:exercism -- FOLDER [EXERCISE...]
FOLDER is a checkout of github.com/exercism/problem-specifications, or holds each exercise's canonical data as EXERCISE.json.`;

function refuse(problem: string): never {
  console.error(`${problem}\n${USAGE}`);
  process.exit(2);
}

const [given, ...chosen] = process.argv.slice(2);
if (!given) refuse("No folder of cases was given. They are not part of this repository.");
// npm runs a script in the package's root, wherever it was called from.
const folder = resolve(process.env.INIT_CWD ?? ".", given);
const solved = readdirSync(SOLUTIONS)
  .filter((file) => file.endsWith(".mort"))
  .map((file) => basename(file, ".mort").replaceAll("_", "-"));

const exercises = (chosen.length > 0 ? chosen : solved).map((name) => {
  if (!solved.includes(name)) refuse(`There is no solution to ${name}. There are: ${solved.join(", ")}.`);
  const file = [`${name}.json`, `exercises/${name}/canonical-data.json`].map((at) => join(folder, at)).find(existsSync);
  const cases = file ? readCases(file) : [];
  if (cases.length === 0) refuse(`${folder} has no cases for ${name}.`);
  return { name, module: name.replaceAll("-", "_"), cases };
});

const project = mkdtempSync(join(tmpdir(), "mortise-exercism-"));
const client = new Client({ name: "mortise-exercism", version: "1" });

async function callTool(name: string, input: Record<string, unknown>): Promise<Record<string, unknown>> {
  const answer = await client.callTool({ name, arguments: input }, undefined, { timeout: 600_000 });
  return (answer.structuredContent ?? { ok: false, refused: answer.content }) as Record<string, unknown>;
}

type Backend = (module: string, cases: Case[]) => Promise<Outcome[]>;

const byRun =
  (backend: string): Backend =>
  async (module, cases) => {
    const outcomes: Outcome[] = [];
    for (const each of cases) {
      const input = { path: `${module}.mort`, function: each.function, args: JSON.stringify(each.args), backend };
      const answer = await callTool("run", input);
      const thrown = answer.thrown as { value: { message?: unknown } } | undefined;
      if (answer.backend !== backend || !(answer.ok || thrown)) outcomes.push({ failed: JSON.stringify(answer) });
      else outcomes.push(thrown ? { error: thrown.value.message } : { value: answer.value });
    }
    return outcomes;
  };

const byPython: Backend = async (module, cases) => {
  const built = await callTool("build", { path: `${module}.mort`, target: "python", out: "out" });
  if (!built.ok) return cases.map(() => ({ failed: JSON.stringify(built) }));
  const { status, stdout, stderr, error } = spawnSync(
    process.env.MORTISE_TEST_PYTHON ?? "python3",
    ["-B", DRIVER, join(project, "out"), module],
    {
      input: JSON.stringify(cases.map((each) => ({ ...each, expected: undefined }))),
      encoding: "utf8",
      timeout: 120_000,
    },
  );
  return status === 0 ? (parseExactly(stdout) as Outcome[]) : cases.map(() => ({ failed: error?.message ?? stderr }));
};

const backends = Object.entries({ interpreter: byRun("interpreter"), js: byRun("js"), python: byPython }).map(
  ([title, run]) => ({ title, run, passed: 0 }),
);
const printRow = (name: string, cells: (string | number)[]) =>
  console.log(name.padEnd(20) + cells.map((cell) => String(cell).padStart(13)).join(""));

try {
  cpSync(SOLUTIONS, project, { recursive: true });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [ENTRY_POINT, "mcp"], cwd: project, stderr: "ignore" }),
  );
  printRow("exercise", ["cases", ...backends.map(({ title }) => title)]);
  for (const { name, module, cases } of exercises) {
    const counts: number[] = [];
    for (const backend of backends) {
      const outcomes = await backend.run(module, cases);
      const wrong = [...cases.entries()].filter(([at, { expected }]) => !isDeepStrictEqual(outcomes[at], expected));
      for (const [at, { description, expected }] of wrong) {
        const [wanted, found] = [expected, outcomes[at]].map((outcome) => JSON.stringify(outcome));
        console.error(`${name} on ${backend.title}: ${description}\n  expected ${wanted}\n  found    ${found}`);
      }
      counts.push(cases.length - wrong.length);
      backend.passed += cases.length - wrong.length;
    }
    printRow(name, [cases.length, ...counts]);
  }
  const total = exercises.reduce((sum, { cases }) => sum + cases.length, 0);
  printRow("all", [total, ...backends.map(({ passed }) => passed)]);
  if (backends.some(({ passed }) => passed < total)) process.exitCode = 1;
} finally {
  await client.close();
  rmSync(project, { recursive: true, force: true, maxRetries: 3 });
}
