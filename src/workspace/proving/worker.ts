import { setFlagsFromString } from "node:v8";
import { workerScript } from "../installation.ts";
import { startEarly } from "../workers/start.ts";

export const PROVER = {
  name: "prove",
  resourceLimits: { stackSizeMb: 256, maxOldGenerationSizeMb: 2048, maxYoungGenerationSizeMb: 96 },
};

/**
 * How much of a function V8 runs before it optimises it. By default it takes on much of Z3 during the first proofs, which
 * pays in a server but not in one command.
 */
const TIERING_BUDGET = 40_000_000;

export function startProverEarly(): void {
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  startEarly(workerScript(PROVER.name), PROVER.resourceLimits);
}
