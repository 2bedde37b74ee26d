// A callee's clauses, read at a call.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { Expr } from "../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";
import { bindTypes, type Id, type Type } from "../../tree/types.ts";
import { and, eq, FALSE, int, ite, le, lt, or, TRUE, ZERO } from "../smt/logic.ts";
import type { Term } from "../smt/term.ts";
import type { Execution, Frame } from "./execution.ts";

/** A function with its type arguments and arguments. */
export interface Callee {
  definition: FunctionDefinition;
  typeArgs: Type[];
  args: Term[];
}

export function calleeOf(run: Execution, call: { callee: Id; typeArgs: Type[] }, args: Term[]): Callee {
  const definition = functionOf(run.setting.program, call.callee);
  return { definition, typeArgs: call.typeArgs.map((type) => run.typeOf({ type })), args };
}

/** Runs `body` among the callee's parameters, and its `result` if one is given. */
export function inCallee<T>(
  run: Execution,
  callee: Callee,
  result: Term | undefined,
  frame: Partial<Frame>,
  body: () => T,
): T {
  const { definition, typeArgs, args } = callee;
  const values = new Map(definition.params.flatMap((param, index) => (args[index] ? [[param.id, args[index]]] : [])));
  if (result) values.set(definition.result.id, result);
  const types = bindTypes(definition.typeParams, typeArgs);
  const unfolding = [...run.frame.unfolding, definition.id];
  return run.withValues(values, { definition: definition.id, types, mode: "trust", unfolding, ...frame }, body);
}

/** The callee's own verification shows that each clause can be evaluated once those before it hold. */
export function checkRequires(run: Execution, callee: Callee, at: Site): void {
  if (run.frame.mode === "trust") return;
  for (const clause of callee.definition.requires) {
    const holds = inCallee(run, callee, undefined, {}, () => run.evaluate(clause));
    run.need("requires", holds, at, { definition: callee.definition.id, span: clause.span });
  }
}

/** No run evaluates a measure, so it has no obligations. Where it would fault it is -1, the same on every reading. */
export function evaluateMeasure(run: Execution, measure: Expr): Term {
  return run.forAll([], () => {
    const [exit] = run.attempt(TRUE, () => run.within({ mode: "narrow" }, () => run.evaluate(measure)));
    if (!exit) return int(-1);
    return ite(run.condition(exit), run.theory.magnitude(measure.type, run.typeOf(measure), exit.value), int(-1));
  });
}

/** In dictionary order, with the part that falls starting from at least zero. */
export function decreases(before: Term[], after: Term[]): Term {
  return before.reduceRight((later, old, index) => {
    const next = after[index];
    return next ? or(and(lt(next, old), le(ZERO, old)), and(eq(next, old), later)) : FALSE;
  }, FALSE);
}

export function measureOf(run: Execution, { id, decreases }: FunctionDefinition): Expr[] {
  return run.setting.hints.measures.get(id) ?? decreases;
}

/**
 * A call within the group may lean on its callee only by induction, so its measure must fall. That comes before the
 * callee's `requires` is read, because the `requires` may call into the group as well.
 */
export function checkRecursion(run: Execution, callee: Callee, at: Site): void {
  if (run.frame.mode !== "check" || !run.setting.mustTerminate) return;
  const measure = (expr: Expr) => inCallee(run, callee, undefined, {}, () => evaluateMeasure(run, expr));
  if (!run.frame.collect) run.setting.probe?.recurse?.(run, callee.definition, measure);
  const [written] = run.definition.decreases;
  const clause = written && { definition: run.definition.id, span: written.span };
  run.need("termination", decreases(run.measure, measureOf(run, callee.definition).map(measure)), at, clause);
}
