// What Claude Code waits for: the server's list of tools, and the hook before each write.
import { join } from "node:path";
import { ENTRY_POINT } from "../src/workspace/installation.ts";
import { type Benchmark, inTurns, median, runNode, withServer } from "./harness.ts";
import { generateProject } from "./project/generate.ts";

const STARTS = 11;
const HOOK_ROUNDS = 31;

async function timeToTools(cwd: string): Promise<number> {
  const start = performance.now();
  return withServer(cwd, async (client) => {
    const { tools } = await client.listTools();
    if (!tools.some(({ name }) => name === "typecheck")) throw new Error("the server lists no typecheck");
    return performance.now() - start;
  });
}

const benchmark: Benchmark = async ({ folder }) => {
  const cwd = folder([...generateProject().mortise, ["empty.cjs", ""]]);
  const starts: number[] = [];
  while (starts.length < STARTS) starts.push(await timeToTools(cwd));

  const hook = (file: string, status: number) => {
    const tool_input = { file_path: join(cwd, file), content: "" };
    const input = JSON.stringify({ hook_event_name: "PreToolUse", cwd, tool_name: "Write", tool_input });
    return () => runNode([ENTRY_POINT, "hook"], { cwd, input, status });
  };
  const { bare, refusing, passing } = inTurns(HOOK_ROUNDS, {
    bare: () => runNode(["empty.cjs"], { cwd }),
    refusing: hook("src/new.ts", 2),
    passing: hook("src/new.mort", 0),
  });
  const besideNode = { unit: "ms", peer: { name: "bare node", value: bare.wallMs }, target: { ratio: 2 } } as const;
  return [
    { name: "Server start to `tools/list`", value: median(starts), unit: "ms", target: { below: 500 } },
    { name: "PreToolUse hook, refusing", value: refusing.wallMs, ...besideNode },
    { name: "PreToolUse hook, passing", value: passing.wallMs, ...besideNode },
  ];
};

export default benchmark;
