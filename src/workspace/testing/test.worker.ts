import { libraryDefinitions } from "../../check/check.ts";
import { type PropertyJob, type PropertyResult, testProperty } from "../../testing/property.ts";
import type { Solver } from "../../verify/smt/solver.ts";
import { serve } from "../workers/serve.ts";

const library = libraryDefinitions();
let solver: Promise<Solver> | undefined;

function loadSolver(): Promise<Solver> {
  solver ??= import("../proving/z3.ts").then(({ loadZ3 }) => loadZ3());
  return solver;
}

serve<PropertyJob, PropertyResult>((job) =>
  testProperty({ ...job, program: new Map([...library, ...job.program]) }, loadSolver),
);
