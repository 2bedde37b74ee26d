// `mortise check` beside `tsc`, on one program written in both languages.
import { existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ENTRY_POINT } from "../src/workspace/installation.ts";
import { type Benchmark, inTurns, runNode } from "./harness.ts";
import { generateProject } from "./project/generate.ts";

const ROUNDS = 5;
const require = createRequire(import.meta.url);
const TSC = require.resolve("typescript/bin/tsc");

const benchmark: Benchmark = async ({ folder }) => {
  const project = generateProject();
  const mortise = folder(project.mortise);
  const typescript = folder(project.typescript);
  runNode([TSC, "--init"], { cwd: typescript });
  const cache = join(mortise, ".mortise");
  const check = () => runNode([ENTRY_POINT, "check"], { cwd: mortise });

  const { tsc, cold, cached } = inTurns(ROUNDS, {
    tsc: () => runNode([TSC, "--noEmit", "--declaration", "false", "--declarationMap", "false"], { cwd: typescript }),
    cold() {
      rmSync(cache, { recursive: true, force: true });
      return check();
    },
    cached() {
      if (!existsSync(cache)) throw new Error("the cold check left no cache");
      return check();
    },
  });
  const peer = (value: number) => ({ name: `tsc ${require("typescript/package.json").version}`, value });
  return [
    { name: "Cold check", value: cold.wallMs, unit: "ms", peer: peer(tsc.wallMs), target: { ratio: 2 } },
    { name: "Cold check, CPU time", value: cold.cpuMs, unit: "ms", peer: peer(tsc.cpuMs) },
    { name: "Cold check, peak memory", value: cold.peakMb, unit: "MB", peer: peer(tsc.peakMb), target: { below: 400 } },
    { name: "From the disk cache", value: cached.wallMs, unit: "ms", peer: peer(tsc.wallMs), target: { ratio: 0.4 } },
    { name: "From the disk cache, CPU time", value: cached.cpuMs, unit: "ms", peer: peer(tsc.cpuMs) },
  ];
};

export default benchmark;
