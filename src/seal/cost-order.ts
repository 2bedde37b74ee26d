// Whether one declared cost bound is certainly within another.
import { orderIsWithin, orderOfTerm, TOTAL, VARIABLE } from "../cost/order.ts";
import type { CostBound, FunctionDefinition } from "../tree/program.ts";
import { innerTypes, type Type } from "../tree/types.ts";

const COLLECTIONS = ["list", "string", "map", "set"];

const hasSize = (type: Type): boolean =>
  [...COLLECTIONS, "named", "parameter"].includes(type.kind) ||
  (type.kind !== "function" && innerTypes(type).some(hasSize));

export function costIsWithin(bound: CostBound, limit: CostBound, { params }: FunctionDefinition): boolean {
  if (bound.kind === "steps") return limit.kind === "order" || bound.limit <= limit.limit;
  if (limit.kind === "steps") return false;
  const fits = (total: string) => orderIsWithin(orderOfTerm(bound.term, total), orderOfTerm(limit.term));
  // `n` is within a constant factor of the largest of its parts.
  const parts = params.flatMap(({ type }, index) => {
    const holdsMore = COLLECTIONS.includes(type.kind) ? innerTypes(type).some(hasSize) : hasSize(type);
    return [
      ...(COLLECTIONS.includes(type.kind) ? [VARIABLE.size(index)] : []),
      ...(holdsMore ? [VARIABLE.size(index, "held")] : []),
    ];
  });
  return fits(TOTAL) || (parts.length > 0 && parts.every(fits));
}
