import { workerScript } from "../installation.ts";
import { startEarly } from "../workers/start.ts";

export const PROVER = { name: "prove", resourceLimits: { stackSizeMb: 256, maxOldGenerationSizeMb: 2048 } };

export const startProverEarly = (): void => startEarly(workerScript(PROVER.name), PROVER.resourceLimits);
