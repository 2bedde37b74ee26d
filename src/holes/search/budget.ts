import { costFindings } from "../../cost/index.ts";
import { isError } from "../../diagnostics/diagnostic.ts";
import type { Expr } from "../../tree/expr.ts";
import { functionOf, type Program } from "../../tree/program.ts";
import type { SearchJob } from "./job.ts";
import { filledWith } from "./sketches.ts";

/** Whether a filling breaks a cost bound that held without it. */
export function isOverBudget({ program, place }: Pick<SearchJob, "program" | "place">, filling: Expr): boolean {
  const bounded = [place.owner, ...place.callers].filter((id) => functionOf(program, id).cost);
  const errors = (within: Program) => bounded.flatMap((id) => costFindings(within, id)).filter(isError).length;
  return bounded.length > 0 && errors(filledWith(program, place, filling)) > errors(program);
}
