// A running server's `typecheck` of the whole project, as its client times it, after one function was edited on disk.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, median, quantile, type Row, withServer } from "./harness.ts";
import { generateProject } from "./project/generate.ts";

const EDITS = 200;
const BODY_START = /^(?:(?:pub )?fn .*)?\{\n/gm;

function withStatement(text: string, choice: number, statement: string): string {
  const bodies = [...text.matchAll(BODY_START)].map((match) => match.index + match[0].length);
  const at = bodies[choice % bodies.length];
  return `${text.slice(0, at)}  ${statement}\n${text.slice(at)}`;
}

async function measure(label: string, root: string, names: Iterable<string>): Promise<Row[]> {
  const files = [...names].filter((name) => name.endsWith(".mort")).map((name) => join(root, name));
  const times = await withServer(root, async (client) => {
    const check = async (expected: boolean) => {
      const start = performance.now();
      const result = await client.callTool({ name: "typecheck", arguments: {} });
      const elapsed = performance.now() - start;
      if (Object(result.structuredContent).ok !== expected) throw new Error(`wrong answer: ${JSON.stringify(result)}`);
      return elapsed;
    };
    const edit = (turn: number, statement: string) => {
      // The strides are primes, so the edits spread over every module and function.
      const path = files[(turn * 101) % files.length] ?? "";
      writeFileSync(path, withStatement(readFileSync(path, "utf8"), turn * 7919, statement));
    };
    await check(true);
    const samples: number[] = [];
    for (let turn = 1; turn <= EDITS; turn++) {
      edit(turn, `assert ${turn} > 0`);
      samples.push(await check(true));
    }
    edit(0, 'assert "the server sees every edit"');
    await check(false);
    return samples;
  });
  return [
    { name: `After an edit, ${label}: median`, value: median(times), unit: "ms", target: { below: 10 } },
    { name: `After an edit, ${label}: 90th percentile`, value: quantile(times, 0.9), unit: "ms" },
  ];
}

const benchmark: Benchmark = async ({ folder }) => {
  const { mortise, oneFile, modules } = generateProject();
  return [
    ...(await measure(`${modules} modules`, folder(mortise), mortise.keys())),
    ...(await measure("one file", folder(oneFile), oneFile.keys())),
  ];
};

export default benchmark;
