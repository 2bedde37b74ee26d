// The steps that a library function's `cost` formula gives for some arguments.
import { log2 } from "../runtime/integers.ts";
import type { Int, Value } from "../runtime/values.ts";
import type { CostBound, CostTerm } from "../tree/program.ts";
import { sizeOf } from "./operators.ts";

type Formula = (args: Value[], result: Value) => number;

function compileTerm(term: CostTerm): Formula {
  switch (term.kind) {
    case "number":
      return () => term.value;
    case "magnitude":
      return (args) => Math.max(1, Math.abs(Number(args[term.param])));
    case "size":
      return (args) => sizeOf(args[term.param]);
    case "total":
      return (args) => args.reduce<number>((total, arg) => total + sizeOf(arg), 0);
    case "resultSize":
      return (_, result) => sizeOf(result);
    case "log": {
      const { operand } = term;
      // An Int may be beyond the largest double, while its logarithm is small.
      if (operand.kind === "magnitude") return (args) => Math.max(1, log2(args[operand.param] as Int));
      const inner = compileTerm(operand);
      return (args, result) => Math.max(1, Math.log2(inner(args, result)));
    }
    default: {
      const [left, right] = [compileTerm(term.left), compileTerm(term.right)];
      if (term.kind === "sum") return (args, result) => left(args, result) + right(args, result);
      if (term.kind === "power") return (args, result) => left(args, result) ** right(args, result);
      // Nothing times an Int too large for a double is still nothing.
      return (args, result) => left(args, result) * right(args, result) || 0;
    }
  }
}

const needsResult = (term: CostTerm): boolean =>
  term.kind === "resultSize" ||
  (term.kind === "log"
    ? needsResult(term.operand)
    : "left" in term && (needsResult(term.left) || needsResult(term.right)));

/** With `afterwards`, the steps depend on the result. */
export function compileCost(cost: CostBound | undefined): { steps: Formula; afterwards: boolean } {
  if (cost?.kind !== "order") return { steps: () => cost?.limit ?? 1, afterwards: false };
  const formula = compileTerm(cost.term);
  return { steps: (args, result) => Math.max(1, Math.ceil(formula(args, result))), afterwards: needsResult(cost.term) };
}
