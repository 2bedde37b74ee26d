// How fast programs run: built and under `run`'s limits, beside the same algorithms in JavaScript and CPython.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { ENTRY_POINT } from "../src/workspace/installation.ts";
import { type Benchmark, median, type Row, runNode, withServer } from "./harness.ts";

const SIZES = {
  recursion: 37,
  integers: 200_000,
  floats: 1_000,
  sieve: 10_000_000,
  sort: 500_000,
  counting: 5_000_000,
  strings: 1_000_000,
  trees: 200_000,
  table: 2_000,
  structs: 20_000,
  pipeline: 1_000,
};
const ROUNDS = 5;
/** CPython takes most of the benchmark's time, and varies least. */
const PYTHON_ROUNDS = 1;
const SMALL_RUNS = 200;
const GROWTH_SIZE = 200_000;
/** Linear growth gives 10, and quadratic 100. A larger heap is slower to collect, and fits the caches worse. */
const GROWTH_RATIO = 25;

interface Sample {
  answer: unknown;
  ms: number;
  mb?: number;
}

const beside = (file: string): string => fileURLToPath(new URL(`run/${file}`, import.meta.url));
const sampled = (command: string, args: string[]): Sample =>
  JSON.parse(execFileSync(command, args, { encoding: "utf8" }));
const inNode = (module: string, name: string, size: number) =>
  sampled(process.execPath, [beside("time.js"), module, name, `${size}`]);

/** From request to answer. */
async function inServer(client: Client, path: string, expression: string, backend = "js"): Promise<Sample> {
  const start = performance.now();
  const { structuredContent } = await client.callTool({ name: "run", arguments: { path, expression, backend } });
  const result = structuredContent as { ok: boolean; value: unknown };
  if (!result.ok) throw new Error(`${expression} failed: ${JSON.stringify(result)}`);
  return { answer: result.value, ms: performance.now() - start };
}

function agree(name: string, samples: Sample[]): void {
  const answers = new Set(samples.map(({ answer }) => answer));
  if (answers.size !== 1) throw new Error(`the answers of ${name} differ: ${[...answers].join(", ")}`);
}

const timeOf = (samples: Sample[]): number => median(samples.map(({ ms }) => ms));
const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

async function measure(client: Client, cwd: string, name: string, size: number) {
  const samples = { built: [] as Sample[], run: [] as Sample[], js: [] as Sample[], python: [] as Sample[] };
  for (let round = 0; round < ROUNDS; round++) {
    samples.js.push(inNode(beside("workloads.js"), name, size));
    samples.built.push(inNode(join(cwd, "workloads/workloads.g.js"), name, size));
    samples.run.push(await inServer(client, "workloads.mort", `${name}(${size})`));
    if (round < PYTHON_ROUNDS) samples.python.push(sampled("python3", [beside("workloads.py"), name, `${size}`]));
  }
  agree(name, Object.values(samples).flat());
  const { built, run, js, python } = samples;
  return { name, built: timeOf(built), run: timeOf(run), js: timeOf(js), python: timeOf(python) };
}

async function speed(client: Client, cwd: string): Promise<Row[]> {
  const measured: Awaited<ReturnType<typeof measure>>[] = [];
  for (const [name, size] of Object.entries(SIZES)) measured.push(await measure(client, cwd, name, size));
  const compared = (ours: "built" | "run", theirs: "js" | "python", mean: number, each?: number): Row[] => {
    const peer = theirs === "js" ? "JavaScript" : "CPython";
    const row = (name: string, value: number, their: number, ratio?: number): Row => ({
      name: `${ours === "run" ? "`run`" : "Built"}: ${name}`,
      value,
      unit: "ms",
      peer: { name: peer, value: their },
      ...(ratio && { target: { ratio } }),
    });
    const meanOf = (who: typeof ours | typeof theirs) => geometricMean(measured.map((one) => one[who]));
    return [
      ...measured.map((one) => row(one.name, one[ours], one[theirs], each)),
      row("geometric mean", meanOf(ours), meanOf(theirs), mean),
    ];
  };
  return [...compared("built", "js", 1.5, 3), ...compared("built", "python", 0.2), ...compared("run", "js", 3)];
}

async function smallRun(client: Client): Promise<Row> {
  const samples: Sample[] = [];
  for (let n = 0; n < SMALL_RUNS; n++) {
    // A new expression each time, so that nothing of it is cached.
    const sample = await inServer(client, "workloads.mort", `recursion(10) + ${n}`);
    agree("a small run", [sample, { answer: 55 + n, ms: 0 }]);
    samples.push(sample);
  }
  return { name: "A small `run` in a warm server", value: timeOf(samples), unit: "ms", target: { below: 20 } };
}

async function growth(client: Client, cwd: string, name: string): Promise<Row[]> {
  const at = async (size: number) => {
    const built = [0, 1, 2].map(() => inNode(join(cwd, "growth/growth.g.js"), name, size));
    const interpreted = await inServer(client, "growth.mort", `${name}(${size})`, "interpreter");
    agree(name, [...built, interpreted, { answer: size, ms: 0 }]);
    // Under a few megabytes, the resident size says more about V8's young generation than about the program.
    return {
      time: timeOf(built),
      interpreted: interpreted.ms,
      memory: Math.max(8, median(built.map(({ mb = 0 }) => mb))),
    };
  };
  const [small, large] = [await at(GROWTH_SIZE), await at(10 * GROWTH_SIZE)];
  return (["time", "memory", "interpreted"] as const).map((measure) => ({
    name: `Ten times the input: ${name.replaceAll("_", " ")}, ${measure}`,
    value: large[measure],
    unit: measure === "memory" ? "MB" : "ms",
    peer: { name: "a tenth", value: small[measure] },
    target: { ratio: GROWTH_RATIO },
  }));
}

const benchmark: Benchmark = async ({ folder }) => {
  const sources = new Map(["workloads", "growth"].map((name) => [name, readFileSync(beside(`${name}.mort`), "utf8")]));
  const cwd = folder([...sources].map(([name, text]) => [`${name}.mort`, text]));
  for (const name of sources.keys()) runNode([ENTRY_POINT, "build", `${name}.mort`, "--out", name], { cwd });
  return withServer(cwd, async (client) => {
    const small = await smallRun(client);
    const rows = [...(await speed(client, cwd)), small];
    for (const name of sources.get("growth")?.match(/(?<=^pub fn )\w+/gm) ?? [])
      rows.push(...(await growth(client, cwd, name)));
    return rows;
  });
};

export default benchmark;
