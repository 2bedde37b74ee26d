// What one run gets, given who asks for it.
import type { Circumstances } from "../../diagnostics/wording/run.ts";
import type { ToolContext } from "../../toolkit/tool.ts";
import type { Id } from "../../tree/types.ts";
import type { RunJob } from "./job.ts";
import { ceilingOf, grantedTo, lowered } from "./limits.ts";

export function allowanceFor(
  { workspace, caller }: ToolContext,
  effects: Id[],
  asked: { allow?: string[]; max_steps?: number; timeout_ms?: number },
): Pick<RunJob, "limits" | "granted" | "files"> & { circumstances: Circumstances } {
  const { allow = [] } = asked;
  const manifest = workspace.manifest();
  const ceiling = ceilingOf(manifest, caller);
  const limits = lowered(ceiling, asked);
  const granted = caller === "person" ? effects : grantedTo(effects, allow, manifest);
  const { folders } = manifest.grants;
  const isConfined = caller === "agent" && granted.some((effect) => effect.startsWith("File"));
  const files = isConfined ? { root: workspace.root, folders: folders.length > 0 ? folders : ["."] } : undefined;
  const circumstances = {
    lowered: { max_steps: limits.max_steps < ceiling.max_steps, timeout_ms: limits.timeout_ms < ceiling.timeout_ms },
    withheld: effects
      .filter((effect) => !granted.includes(effect))
      .map((effect) => ({
        effect,
        allowed: allow.includes(effect),
        granted: manifest.grants.effects.includes(effect),
      })),
  };
  return { limits, granted, files, circumstances };
}
