// What a run may spend, and what it may touch.
import type { ResourceLimits } from "node:worker_threads";
import type { Id } from "../../tree/types.ts";
import type { Manifest } from "../manifest.ts";

/** Infinite where there is none. */
export type RunLimits = Required<Manifest["limits"]>;

export const DEFAULT_LIMITS: RunLimits = {
  timeout_ms: 10_000,
  max_steps: 1_000_000_000,
  memory_mb: 512,
  max_depth: 100_000,
  max_output_bytes: 2 ** 20,
};

const NONE = Number.POSITIVE_INFINITY;

/** The most that a call may ask for. A person can stop a program, and needs no limit on its time or output. */
export function ceilingOf({ limits }: Manifest, caller: "agent" | "person"): RunLimits {
  const owners = { ...DEFAULT_LIMITS, ...limits };
  return caller === "agent" ? owners : { ...owners, timeout_ms: NONE, max_steps: NONE, max_output_bytes: NONE };
}

export function lowered(ceiling: RunLimits, asked: { timeout_ms?: number; max_steps?: number }): RunLimits {
  return {
    ...ceiling,
    timeout_ms: Math.min(ceiling.timeout_ms, asked.timeout_ms ?? NONE),
    max_steps: Math.min(ceiling.max_steps, asked.max_steps ?? NONE),
  };
}

/** A call deep inside loops and matches takes dozens of JavaScript frames. Stack that isn't reached is never touched. */
const STACK_BYTES_PER_CALL = 8192;
const LARGEST_STACK_MB = 4000;

/**
 * The worker watches its own memory, and so can report where it ran out. V8's limit lies well beyond, because one
 * large allocation past it ends the whole process.
 */
export const resourcesFor = ({ memory_mb, max_depth }: RunLimits): ResourceLimits => ({
  maxOldGenerationSizeMb: 3 * memory_mb + 1024,
  // Each minor collection walks the whole stack, so deep recursion needs them to be rare.
  maxYoungGenerationSizeMb: 96,
  stackSizeMb: Math.min(LARGEST_STACK_MB, 16 + Math.ceil((max_depth * STACK_BYTES_PER_CALL) / 2 ** 20)),
});

const ALWAYS_ALLOWED: Id[] = ["Console", "Clock", "Random", "Spawn", "Agents"];

/** Of the effects that an entry declares, those that an agent's call may use. */
export const grantedTo = (declared: Id[], allow: Id[], { grants }: Manifest): Id[] =>
  declared.filter(
    (effect) => ALWAYS_ALLOWED.includes(effect) || (allow.includes(effect) && grants.effects.includes(effect)),
  );
