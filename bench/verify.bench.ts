// `verify` on ten of the examples, beside Dafny on the same programs with the invariants that it needs.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { ENTRY_POINT } from "../src/workspace/installation.ts";
import { runDafny } from "./dafny/run.ts";
import { type Bench, type Benchmark, median, type Row, runNode, withServer } from "./harness.ts";

/** From easy to hard. */
const PROGRAMS = [
  "linear_search",
  "long_division",
  "euclid",
  "prefix_sums",
  "binary_search",
  "split_bill",
  "pair_sum",
  "search_tree",
  "insertion_sort",
  "merge_sort",
];
/** What a running server has verified before it is timed. */
const WARM_UP = ["cheapest", "gcd_remainders", "palindrome", "partition", "scopes", "simplifier"];
const ROUNDS = 3;
const EDITS = 11;
const LIMIT_MS = 3000;
/** For stopping the solver and sending the answer. */
const GRACE_MS = 200;
/** Nobody knows whether these are sums of three cubes. */
const OPEN_CASES = [114, 390, 627, 633, 732, 921, 975];

const fileOf = (name: string) => `${name}.mort`;
const examples = (names: string[]) =>
  names.map((name): [string, string] => [
    fileOf(name),
    readFileSync(new URL(`../examples/verified/${fileOf(name)}`, import.meta.url), "utf8"),
  ]);

interface Answer {
  ok: boolean;
  total: number;
  reverified: number;
  functions: { status: string }[];
}

/** How long a call takes, as its client sees it. */
async function timeCall(client: Client, name: string, input: object, isRight: (answer: Answer) => boolean) {
  const start = performance.now();
  const result = await client.callTool({ name, arguments: { ...input } });
  const elapsed = performance.now() - start;
  if (result.isError || !isRight(Object(result.structuredContent))) {
    throw new Error(`wrong answer to ${name} ${JSON.stringify(input)}: ${JSON.stringify(result.content)}`);
  }
  return elapsed;
}

const isProved = ({ ok }: Answer) => ok;
const isProvedAfresh = ({ ok, total, reverified }: Answer) => ok && reverified === total;

function timeCold({ folder }: Bench, names: string[]): number {
  return runNode([ENTRY_POINT, "verify", "."], { cwd: folder(examples(names)) }).wallMs;
}

/** A server of its own for each program, so that not even a helper that two of them share is remembered. */
function timeWarm({ folder }: Bench, name: string): Promise<number> {
  return withServer(folder(examples([...WARM_UP, name])), async (client) => {
    for (const other of WARM_UP) await timeCall(client, "verify", { path: fileOf(other) }, isProved);
    return timeCall(client, "verify", { path: fileOf(name) }, isProvedAfresh);
  });
}

async function besideDafny(bench: Bench, version: string): Promise<Row[]> {
  const samples = PROGRAMS.map((name) => ({ name, cold: [] as number[], warm: [] as number[], dafny: [] as number[] }));
  const together = { cold: [] as number[], dafny: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, cold, warm, dafny } of samples) {
      cold.push(timeCold(bench, [name]));
      dafny.push(runDafny([name]).wallMs);
      warm.push(await timeWarm(bench, name));
    }
    together.cold.push(timeCold(bench, PROGRAMS));
    together.dafny.push(runDafny(PROGRAMS).wallMs);
  }
  const row = (name: string, value: number, peer: number, ratio: number): Row => ({
    name,
    value,
    unit: "ms",
    peer: { name: version, value: peer },
    target: { ratio },
  });
  const total = (of: "cold" | "warm" | "dafny") => samples.reduce((sum, sample) => sum + median(sample[of]), 0);
  const rowsOf = (label: string, of: "cold" | "warm", ratio: number) => [
    ...samples.map((sample) => row(`${label}: ${sample.name}`, median(sample[of]), median(sample.dafny), ratio)),
    row(`${label}: the sum of the ten`, total(of), total("dafny"), ratio),
  ];
  return [
    ...rowsOf("Cold", "cold", 1),
    row("Cold: all ten in one process", median(together.cold), median(together.dafny), 1),
    ...rowsOf("Running server", "warm", 0.2),
  ];
}

async function afterEdits({ folder }: Bench): Promise<Row[]> {
  const root = folder(examples(PROGRAMS));
  const path = join(root, fileOf("binary_search"));
  const original = readFileSync(path, "utf8");
  return withServer(root, async (client) => {
    await timeCall(client, "verify", { path: "." }, isProved);
    const measure = async (name: string, line: (turn: number) => string, expected: number): Promise<Row> => {
      const times: number[] = [];
      for (let turn = 1; turn <= EDITS; turn++) {
        writeFileSync(path, original.replace("  var low", `  ${line(turn)}\n$&`));
        times.push(await timeCall(client, "verify", { path: "." }, (it) => it.ok && it.reverified === expected));
      }
      return { name, value: median(times), unit: "ms" };
    };
    return [
      await measure("All ten after an edit of one body: 1 function verified again", (turn) => `assert ${turn} > 0`, 1),
      await measure("All ten after an edit of a comment: none verified again", (turn) => `// ${turn}`, 0),
    ];
  });
}

async function impossibleQuery({ folder }: Bench): Promise<Row[]> {
  const cubes = OPEN_CASES.map(
    (n) => `fn never_${n}(x: Int, y: Int, z: Int)\n  ensures x * x * x + y * y * y + z * z * z != ${n}\n{\n}\n`,
  );
  const root = folder([["cubes.mort", cubes.join("\n")], ...examples(["cheapest", "long_division"])]);
  return withServer(root, async (client) => {
    await timeCall(client, "verify", { path: fileOf("cheapest") }, isProved);
    const isUnknown = ({ functions }: Answer) =>
      functions.length === cubes.length && functions.every(({ status }) => status === "unknown");
    const other = { path: fileOf("long_division") };
    const [stuck, checked, proved] = await Promise.all([
      timeCall(client, "verify", { path: "cubes.mort", timeout_ms: LIMIT_MS }, isUnknown),
      timeCall(client, "typecheck", other, isProved),
      timeCall(client, "verify", other, isProvedAfresh),
    ]);
    const meanwhile = { unit: "ms", target: { below: Math.round(stuck) } } as const;
    return [
      {
        name: `Impossible query, limit ${LIMIT_MS} ms`,
        value: stuck,
        unit: "ms",
        target: { below: LIMIT_MS + GRACE_MS },
      },
      { name: "Meanwhile: `typecheck`", value: checked, ...meanwhile },
      { name: "Meanwhile: `verify` of another file", value: proved, ...meanwhile },
    ];
  });
}

const benchmark: Benchmark = async (bench) => {
  // First, so that a missing Dafny is reported at once. It also brings both into the system's file cache.
  const { version } = runDafny(PROGRAMS.slice(0, 1));
  timeCold(bench, PROGRAMS.slice(0, 1));
  return [...(await besideDafny(bench, version)), ...(await afterEdits(bench)), ...(await impossibleQuery(bench))];
};

export default benchmark;
