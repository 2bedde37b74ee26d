import type { Question } from "../../analyze/index.ts";
import type { ExerciseOptions } from "../../inputs/index.ts";
import type { Program } from "../../tree/program.ts";
import type { Id } from "../../tree/types.ts";
import type { Job } from "../../verify/plan.ts";

/** The worker has the library already, so `program` may leave it out. */
export type ProvingJob = { program: Program } & (
  | { kind: "verify"; job: Job }
  | { kind: "exercise"; id: Id; options: ExerciseOptions }
  | { kind: "analyze"; question: Question }
);
