// Tells a function that runs away from one that is only slow on a large input.
//
// A call that passed the trial's limits is shrunk until it barely does. If the function is merely slow, that call ends
// soon after the limit. If it is still going at a hundred times the limit, and no number at hand explains that, it ran away.
import type { Fault, Limits } from "../interpret/outcome.ts";
import { reachableFrom } from "../tree/dependencies.ts";
import type { Expr } from "../tree/expr.ts";
import { functionOf } from "../tree/program.ts";
import { isLibraryId } from "../tree/types.ts";
import { type Node, nodesOf, rootsOf } from "../tree/walk.ts";
import type { Call } from "./calls.ts";
import { allParts } from "./parts.ts";
import { shrink } from "./shrink.ts";
import { type Evaluator, type Trial, tryCall } from "./trial.ts";

const PATIENT_LIMITS: Limits = { steps: 2_000_000, depth: 100_000, work: 20_000_000 };
/** Counting to a number above this may honestly take more steps than those limits allow. */
const LARGE = 10_000n;
const TRIES = 300;

export const hitLimit = (trial: Trial): boolean =>
  trial.kind === "inconclusive" && trial.fault.kind !== "hole" && trial.fault.kind !== "denied";

/** `call` passed the trial's limits. Gives a small call that runs away, if that leads to one. */
export function findRunaway(interpreter: Evaluator, call: Call): { call: Expr; fault: Fault } | undefined {
  const { program } = interpreter;
  if (functionOf(program, call.callee).attributes.includes("unbounded")) return undefined;
  let tried = 0;
  const isStillLong = (trial: Trial) => {
    tried++;
    return hitLimit(trial);
  };
  const small = shrink(interpreter, program, call, isStillLong, { tries: TRIES });
  // Where shrinking was cut short, the call may be far past the limit and yet end.
  if (tried >= TRIES || allParts(small).some(isLarge)) return undefined;
  const trial = tryCall(interpreter, small, PATIENT_LIMITS);
  if (trial.kind !== "inconclusive" || !hitLimit(trial)) return undefined;
  return countsFar(interpreter, call) ? undefined : { call: small, fault: trial.fault };
}

export function isLarge(node: Node): boolean {
  return (node.kind === "int" || node.kind === "float") && (node.value > LARGE || node.value < -LARGE);
}

/** Some loop or range that the call can reach has a large constant in its bounds. */
function countsFar({ program }: Evaluator, call: Call): boolean {
  const own = [...reachableFrom(program, [call.callee]).values()].filter(({ id }) => !isLibraryId(id));
  const bounds = own
    .flatMap((definition) => rootsOf(definition).flatMap(nodesOf))
    .flatMap((node) => {
      if (node.kind === "range" || node.kind === "forRange") return [node.from, node.to];
      return node.kind === "while" ? [node.condition] : [];
    });
  return bounds.flatMap(nodesOf).some((node) => {
    const callee = node.kind === "call" ? program.get(node.callee) : undefined;
    const isConstant = callee?.kind === "function" && callee.role === "constant";
    return isConstant ? rootsOf(callee).flatMap(nodesOf).some(isLarge) : isLarge(node);
  });
}
