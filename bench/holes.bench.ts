// `fill` with no candidates on two sets of holes, and `holes` on files of ten, as a running server's client times them.
import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { encode } from "gpt-tokenizer";
import { type Benchmark, median, quantile, type Row, withServer } from "./harness.ts";
import { isRight, type Task, tasksIn } from "./holes/suite.ts";

const WARM_UP = "fn f(a: Int, b: Int) -> Int ensures result >= a && result >= b && result <= max(a, b) { ?h }";
const HOLES_IN_A_FILE = 10;
const ROUNDS = 5;

async function timed(client: Client, name: string, input: Record<string, unknown>) {
  const start = performance.now();
  const { structuredContent, isError, content } = await client.callTool({ name, arguments: input });
  if (isError) throw new Error(`${name} was refused: ${JSON.stringify(content)}`);
  return { ms: performance.now() - start, result: Object(structuredContent) };
}

async function measureFilling(client: Client, label: string, tasks: Task[]): Promise<Row[]> {
  const runs: { ms: number; outcome: string }[] = [];
  for (const task of tasks) {
    const { ms, result } = await timed(client, "fill", { source: task.source, hole: "h" });
    const chosen: string | undefined = result.chosen;
    const outcome = chosen === undefined ? "not found" : isRight(task, chosen) ? "right" : "wrong";
    if (outcome !== "right") console.log(`${label}, ${outcome}: ${task.title}${chosen ? `: ${chosen}` : ""}`);
    runs.push({ ms, outcome });
  }
  const times = runs.map(({ ms }) => ms);
  const share = (wanted: string) => (100 * runs.filter(({ outcome }) => outcome === wanted).length) / runs.length;
  const title = `${label} (${tasks.length} holes)`;
  return [
    { name: `${title}: filled rightly`, value: share("right"), unit: "%", target: { atLeast: 80 } },
    { name: `${title}: filled wrongly`, value: share("wrong"), unit: "%" },
    { name: `${title}: median, misses included`, value: median(times), unit: "ms", target: { below: 500 } },
    { name: `${title}: 90th percentile`, value: quantile(times, 0.9), unit: "ms" },
  ];
}

/** Ten tasks in one file, with a number after each declared name so that they don't clash. */
function fileOf(tasks: Task[], round: number): string {
  const programs = tasks.map(({ source }, at) => {
    const declared = [...source.matchAll(/^(?:fn|struct|enum|error|const) (\w+)/gm)].map(([, name]) => name);
    const variants = [...source.matchAll(/^enum .*\{(.*)\}/gm)].flatMap(
      ([, list]) => list?.replace(/\(.*?\)/g, "").match(/\w+/g) ?? [],
    );
    const names = [...declared, ...variants].map((name = "") =>
      /^[a-z]/.test(name) ? `(?<!\\.)\\b${name}(?=\\()` : `\\b${name}\\b`,
    );
    return source.replace(new RegExp(names.join("|"), "g"), `$&${round}x${at}`);
  });
  return programs.join("\n");
}

async function measureReports(client: Client, tasks: Task[]): Promise<Row[]> {
  const files = Math.floor(tasks.length / HOLES_IN_A_FILE);
  const [times, sizes]: [number[], number[]] = [[], []];
  for (let round = 0; round <= ROUNDS; round++) {
    for (let file = 0; file < files; file++) {
      const source = fileOf(tasks.filter((_, at) => at % files === file).slice(0, HOLES_IN_A_FILE), round);
      // An agent has checked a file by the time that it asks for the holes. No report is cached.
      await timed(client, "typecheck", { source });
      const { ms, result } = await timed(client, "holes", { source });
      if (!result.ok || result.holes.length !== HOLES_IN_A_FILE)
        throw new Error(`wrong answer: ${JSON.stringify(result.diagnostics)}`);
      if (round === 0) continue;
      times.push(ms);
      sizes.push(...result.holes.map((report: unknown) => encode(JSON.stringify(report)).length));
    }
  }
  return [
    { name: "`holes` on a file of ten: median", value: median(times), unit: "ms", target: { below: 200 } },
    { name: "`holes` on a file of ten: 90th percentile", value: quantile(times, 0.9), unit: "ms" },
    { name: "One report: median", value: median(sizes), unit: "tokens", target: { below: 500 } },
    { name: "One report: largest", value: Math.max(...sizes), unit: "tokens" },
  ];
}

const benchmark: Benchmark = ({ folder }) =>
  withServer(folder([]), async (client) => {
    await timed(client, "fill", { source: WARM_UP, hole: "h" });
    const tuned = tasksIn("main.txt");
    return [
      ...(await measureFilling(client, "Main set", tuned)),
      ...(await measureFilling(client, "Later set", tasksIn("later.txt"))),
      ...(await measureReports(client, tuned)),
    ];
  });

export default benchmark;
