// What every benchmark shares: running a process, taking turns with a peer, and the rows of the report.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { getDefaultEnvironment, StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { ENTRY_POINT } from "../src/workspace/installation.ts";

export interface Row {
  name: string;
  value: number;
  unit: "ms" | "MB" | "%" | "tokens";
  peer?: { name: string; value: number };
  /** The most or the least that `value` may be, or the most times the peer's. */
  target?: { below: number } | { atLeast: number } | { ratio: number };
}

export interface Bench {
  /** A new folder with these files, removed when the benchmark ends. */
  folder(files: Iterable<[string, string]>): string;
}

/** The default export of a `*.bench.ts`. It throws if an answer is wrong: a wrong answer's speed means nothing. */
export type Benchmark = (bench: Bench) => Promise<Row[]>;

export function writeFolder(files: Iterable<[string, string]>): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mortise-bench-")));
  for (const [name, text] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share + 0.5)] ?? Number.NaN;
}

export const median = (values: number[]): number => quantile(values, 0.5);

export interface Usage {
  wallMs: number;
  cpuMs: number;
  peakMb: number;
}

interface NodeOptions {
  cwd: string;
  input?: string;
  status?: number;
}

const USAGE_REPORTER = fileURLToPath(new URL("report-usage.cjs", import.meta.url));

/** Runs `node ...args` to its end, and throws unless it exits with `status`. */
export function runNode(args: string[], { cwd, input = "", status = 0 }: NodeOptions): Usage {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["--require", USAGE_REPORTER, ...args], {
    cwd,
    input,
    // As the server gets it: a variable such as NODE_EXTRA_CA_CERTS would slow every start and flatter each ratio.
    env: getDefaultEnvironment(),
    encoding: "utf8",
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  });
  const wallMs = performance.now() - start;
  if (run.status !== status) {
    throw new Error(`node ${args.join(" ")} exited with ${run.status}:\n${run.stdout.slice(0, 2000)}${run.stderr}`);
  }
  const usage: NodeJS.ResourceUsage = JSON.parse(run.output[3] ?? "");
  return { wallMs, cpuMs: (usage.userCPUTime + usage.systemCPUTime) / 1000, peakMb: usage.maxRSS / 1024 };
}

/** Medians over rounds in which each contender runs once, so that a busy moment hits all alike. One more round warms up. */
export function inTurns<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => Usage>,
): Record<Name, Usage> {
  const runs = Object.entries<() => Usage>(contenders).map(([name, run]) => ({ name, run, samples: [] as Usage[] }));
  for (let round = 0; round <= rounds; round++) for (const { run, samples } of runs) samples.push(run());
  const medians = runs.map(({ name, samples }) => {
    const of = (field: keyof Usage) => median(samples.slice(1).map((sample) => sample[field]));
    return [name, { wallMs: of("wallMs"), cpuMs: of("cpuMs"), peakMb: of("peakMb") }];
  });
  return Object.fromEntries(medians);
}

/** Starts `mortise mcp` in a folder, and stops it when `use` is done. */
export async function withServer<Result>(cwd: string, use: (client: Client) => Promise<Result>): Promise<Result> {
  const client = new Client({ name: "bench", version: "1" });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [ENTRY_POINT, "mcp"], cwd, stderr: "ignore" }),
  );
  try {
    return await use(client);
  } finally {
    await client.close();
  }
}
