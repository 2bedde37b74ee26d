// A written `cost` clause as a bound, for given arguments.
import type { CostBound, CostTerm } from "../tree/program.ts";
import { greatest, log, positive, power, product, steps, sum } from "./algebra/bound.ts";
import { totalOf } from "./algebra/linear.ts";
import type { Bound } from "./algebra/terms.ts";
import { magnitude } from "./flow/arithmetic.ts";
import { EMPTY, intOf, lengthOf, type Value, weightOf } from "./flow/values.ts";

export function formulaOf(cost: CostBound, args: readonly Value[], result = EMPTY): Bound {
  const read = (term: CostTerm): Bound => {
    switch (term.kind) {
      case "number":
        return steps(term.value);
      case "magnitude":
        return greatest(steps(1), magnitude(intOf(args[term.param] ?? EMPTY)));
      case "size":
        return positive(lengthOf(args[term.param] ?? EMPTY));
      case "total":
        return positive(totalOf(args.map(weightOf)));
      case "resultSize":
        return positive(lengthOf(result));
      case "log":
        return log(read(term.operand));
      default:
        return { sum, product, power }[term.kind](read(term.left), read(term.right));
    }
  };
  return cost.kind === "steps" ? steps(cost.limit) : read(cost.term);
}
