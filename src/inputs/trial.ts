// Runs one call and says what it shows.
import type { Site } from "../diagnostics/diagnostic.ts";
import type { Fault, Limits, Outcome } from "../interpret/outcome.ts";
import type { Expr } from "../tree/expr.ts";
import { ENTRY, type Program } from "../tree/program.ts";

/** What inputs need of the interpreter. */
export interface Evaluator {
  readonly program: Program;
  evaluate(expr: Expr, limits: Limits): Outcome;
}

export type Trial =
  /** It returned or threw. */
  | { kind: "finished"; outcome: Exclude<Outcome, { kind: "fault" }> }
  /** The entry's own `requires`, or an argument's struct invariant, was false or couldn't be evaluated. */
  | { kind: "illegal"; fault: Fault }
  | { kind: "fault"; fault: Fault }
  /** It met a hole, a denied effect or a limit. */
  | { kind: "inconclusive"; fault: Fault };

/** Enough for any small input, and little enough to try hundreds. */
export const TRIAL_LIMITS: Limits = { steps: 20_000, depth: 300, work: 400_000 };

const BUGS = new Set(["requires", "ensures", "invariant", "assert", "index", "division", "unwrap"]);

export const isBug = (fault: Fault): boolean => BUGS.has(fault.kind);

export function tryCall(interpreter: Evaluator, call: Expr, limits: Limits = TRIAL_LIMITS): Trial {
  const outcome = interpreter.evaluate(call, limits);
  if (outcome.kind !== "fault") return { kind: "finished", outcome };
  const { fault } = outcome;
  if (!isBug(fault)) return { kind: "inconclusive", fault };
  return { kind: isAtTheDoor(interpreter.program, call, fault) ? "illegal" : "fault", fault };
}

/** The fault came before the callee's body began. */
function isAtTheDoor(program: Program, call: Expr, fault: Fault): boolean {
  if (fault.at.definition === ENTRY) return fault.kind === "requires" || fault.kind === "invariant";
  const outermost: Site = fault.trace.findLast((site) => site.definition !== ENTRY) ?? fault.at;
  const definition = program.get(outermost.definition);
  if (definition?.kind !== "function") return true;
  if (call.kind !== "call" || call.callee !== definition.id) return false;
  return definition.requires.some(({ span }) => span.start <= outermost.span.start && outermost.span.end <= span.end);
}
