import { answer } from "../../analyze/index.ts";
import { libraryDefinitions } from "../../check/check.ts";
import { exerciseFunction } from "../../inputs/index.ts";
import { verifyGroup } from "../../verify/group.ts";
import { serve } from "../workers/serve.ts";
import type { ProvingJob } from "./jobs.ts";
import { loadZ3 } from "./z3.ts";

const solver = await loadZ3();
const library = libraryDefinitions();

serve((work: ProvingJob) => {
  const program = new Map([...library, ...work.program]);
  if (work.kind === "analyze") return answer(program, work.question, solver);
  return work.kind === "verify"
    ? verifyGroup(program, work.job, solver)
    : exerciseFunction(program, work.id, work.options);
});
