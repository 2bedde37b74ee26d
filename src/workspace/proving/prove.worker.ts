import { setTimeout } from "node:timers/promises";
import { answer } from "../../analyze/index.ts";
import { libraryDefinitions } from "../../check/check.ts";
import { exerciseFunction } from "../../inputs/index.ts";
import { verifyGroup } from "../../verify/group.ts";
import { serve } from "../workers/serve.ts";
import type { ProvingJob } from "./jobs.ts";
import { loadZ3 } from "./z3.ts";

// The solver is compiled on other threads while this one checks the library.
const [solver, library] = await Promise.all([loadZ3(), setTimeout(0).then(libraryDefinitions)]);

serve((work: ProvingJob) => {
  const program = new Map([...library, ...work.program]);
  if (work.kind === "analyze") return answer(program, work.question, solver);
  return work.kind === "verify"
    ? verifyGroup(program, work.job, solver)
    : exerciseFunction(program, work.id, work.options);
});
