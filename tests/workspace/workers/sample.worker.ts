import { threadId } from "node:worker_threads";
import { serve } from "../../../src/workspace/workers/serve.ts";

serve(async (job, report) => {
  if (job === "throw") throw new Error("it broke");
  if (job === "exit") process.exit(3);
  if (job === "print") console.log("from the worker");
  if (job === "count") for (const step of [1, 2, 3]) report(step);
  if (job === "hoard") for (const hoard = []; ; ) hoard.push(new Array(10_000).fill(hoard.length));
  if (job === "spin") for (report("spinning"); ; );
  return threadId;
});
