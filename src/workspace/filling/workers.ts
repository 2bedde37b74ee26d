// The slow parts of filling a hole, each in a worker, so that they block no other call.
import * as say from "../../diagnostics/wording/fill.ts";
import type { Workers } from "../../holes/choose.ts";
import type { SearchJob, SearchProgress, SearchResult } from "../../holes/search/job.ts";
import { exercise, verifyFunctions, warmProver } from "../proving/prover.ts";
import { Refusal } from "../refusal.ts";
import type { Workspace } from "../workspace.ts";

const POOL = {
  maxWorkers: 2,
  resourceLimits: { stackSizeMb: 64, maxOldGenerationSizeMb: 1536, maxYoungGenerationSizeMb: 96 },
};
/** The search watches the clock itself. This is for one that is stuck where it doesn't. */
const OVERTIME_MS = 2000;

export function workersOf(workspace: Workspace, signal: AbortSignal): Workers {
  return {
    verify: async (program, id) => (await verifyFunctions(workspace, program, [id], { signal }))[0],
    exercise: (program, id, options) => exercise(workspace, program, id, { signal, ...options }),
    async search(job, onProgress) {
      warmProver(workspace);
      const pool = workspace.pool<SearchJob, SearchResult, SearchProgress>("search", POOL);
      let tried = 0;
      const outcome = await pool.run(job, {
        signal,
        timeoutMs: job.timeoutMs + OVERTIME_MS,
        onProgress(progress) {
          tried = progress.tried;
          if (!signal.aborted) onProgress(progress);
        },
      });
      signal.throwIfAborted();
      if (outcome.kind === "done") return outcome.result;
      if (outcome.kind === "busy") throw new Refusal(say.SEARCH_BUSY);
      if (outcome.kind === "crashed") throw new Refusal(say.searchFailed(outcome.message));
      return { kind: outcome.kind === "memory" ? "exhausted" : "timeout", tried, elapsedMs: job.timeoutMs };
    },
  };
}
