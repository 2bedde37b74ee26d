// Errors, handlers and tasks.
import type { ExprOf, HandlerArm } from "../../tree/expr.ts";
import { functionOf } from "../../tree/program.ts";
import { UNIT } from "../../tree/types.ts";
import { changedLocals, nodesOf } from "../../tree/walk.ts";
import { and, eq, implies, not, TRUE } from "../smt/logic.ts";
import { BoolSort, type Term } from "../smt/term.ts";
import { Unmodelled } from "../unmodelled.ts";
import { inCallee } from "./contracts.ts";
import type { Execution, Exit, Thrown } from "./execution.ts";
import { finishBody } from "./lambdas.ts";
import { unknownOutcome } from "./outcomes.ts";
import { hasEffects } from "./sources.ts";
import { anyValue, forget, real } from "./values.ts";

export function evaluateThrow(run: Execution, { value }: ExprOf<"throw">): never {
  const [type, thrown] = [run.typeOf(value), run.evaluate(value)];
  if (type.kind === "named") run.frame.throws.push({ state: run.state, value: thrown, error: type.id });
  else throwAny(run, type.kind === "caught" ? type.errors : []);
  return run.stop();
}

/** May throw any of the errors here. */
function throwAny(run: Execution, errors: string[]): void {
  unknownOutcome(run, { errors, effects: [] }, UNIT);
}

export function evaluateTry(run: Execution, { body, catches }: ExprOf<"try">): Term {
  let uncaught: Thrown[] = [];
  const exits = run.within({ throws: uncaught }, () => run.attempt(TRUE, () => run.evaluate(body)));
  for (const { error, local, body: handler } of catches) {
    const caught = uncaught.filter((thrown) => error === undefined || thrown.error === error);
    uncaught = uncaught.filter((thrown) => !caught.includes(thrown));
    const handle = () => {
      const value = run.join(caught.map((exit): Exit => (error ? exit : { ...exit, value: run.theory.unit })));
      if (local) run.set(local, error ? value : anyValue(run, run.typeOf(local)));
      return run.evaluate(handler);
    };
    exits.push(...run.attempt(TRUE, handle));
  }
  run.frame.throws.push(...uncaught);
  return run.join(exits);
}

/**
 * Each arm is checked once, in any state that the `handle` could be in. Its own branch stands for the runs in which
 * it throws, and so leaves the `handle`; in the body, every effect forgets what the arms assign to.
 */
export function evaluateHandle(run: Execution, expr: ExprOf<"handle">): Term {
  const { handled } = run.frame;
  for (const arm of expr.arms) {
    if (canBeOvertaken(run, expr, arm)) throw new Unmodelled("an arm that waits while tasks run, and reads a `var`");
    const isTaken = run.fresh(BoolSort);
    run.aside(isTaken, () => {
      forget(run, [...changedLocals(expr), ...handled]);
      checkArm(run, arm);
    });
    run.narrow(not(isTaken));
  }
  const assigned = expr.arms.flatMap((arm) => changedLocals(arm.body));
  return run.within({ handled: [...handled, ...assigned] }, () => run.evaluate(expr.body));
}

/** An arm that waits on a task's behalf lets the `handle`'s body go on, and change a variable that the arm reads. */
function canBeOvertaken(run: Execution, handle: ExprOf<"handle">, arm: HandlerArm): boolean {
  const inArm = nodesOf(arm.body);
  const changed = new Set([...changedLocals(handle.body), ...run.frame.handled].map(({ id }) => id));
  return (
    nodesOf(handle.body).some((node) => node.kind === "spawn") &&
    inArm.some((node) => node.kind === "await" || hasEffects(node)) &&
    inArm.some((node) => node.kind === "local" && changed.has(node.local.id))
  );
}

function checkArm(run: Execution, arm: HandlerArm): void {
  const definition = functionOf(run.setting.program, arm.operation);
  const types = [...definition.params, definition.result].map(({ type }) => type);
  // An arm that hands back a function which performs the operation again can loop with no recursion in sight.
  if (run.setting.mustTerminate && types.some((type) => run.theory.sorts.hasFunctions(type))) {
    throw new Unmodelled(`the termination of a handler for \`${definition.name}\`, which passes functions`);
  }
  if (definition.typeParams.length > 0) throw new Unmodelled(`a handler for the generic \`${definition.name}\``);
  const args = arm.params.map((param) => anyValue(run, run.typeOf(param)));
  const callee = { definition, typeArgs: [], args };
  for (const clause of definition.requires)
    run.assume(inCallee(run, callee, undefined, { mode: "narrow" }, () => run.evaluate(clause)));
  for (const [index, param] of arm.params.entries()) run.set(param, args[index] ?? run.theory.unit);
  const result = run.evaluate(arm.body);
  for (const clause of definition.ensures) {
    const holds = inCallee(run, callee, result, { mode: run.frame.mode }, () => run.evaluate(clause));
    run.need("ensures", holds, run.site(arm.span), { definition: definition.id, span: clause.span });
  }
}

/** A task that fails ends its scope wherever the scope's own code happens to be. */
export function evaluateScope(run: Execution, expr: ExprOf<"scope">): Term {
  const errors = nodesOf(expr.body).flatMap((node) =>
    node.kind === "spawn" && node.type.kind === "task" ? node.type.errors : [],
  );
  if (errors.length > 0) {
    const fails = run.fresh(BoolSort);
    run.aside(fails, () => {
      forget(run, [...changedLocals(expr), ...run.frame.handled]);
      throwAny(run, [...new Set(errors)]);
    });
    run.narrow(not(fails));
  }
  return run.evaluate(expr.body);
}

/** A task is whether it returns, and with what. The code that spawned it goes on either way. */
export function evaluateSpawn(run: Execution, expr: ExprOf<"spawn">): Term {
  const type = run.typeOf(expr);
  const task = run.fresh(run.theory.sorts.of(type));
  const part = (position: number) => run.theory.sorts.part(type, task, position);
  const body = () => {
    const returns: Exit[] = [];
    const frame = { returns, throws: [], handled: [] };
    const [exit] = run.attempt(TRUE, () => run.within(frame, () => run.join(finishBody(run, expr.body, returns))));
    if (exit) run.assume(implies(part(0), and(run.condition(exit), eq(part(1), exit.value))));
  };
  // What is learned from a task that may never end holds only if it does.
  run.forAll([], body, true, part(0));
  return task;
}

export function evaluateAwait(run: Execution, expr: ExprOf<"await">): Term {
  const [type, task] = [run.typeOf(expr.task), run.evaluate(expr.task)];
  const part = (position: number) => run.theory.sorts.part(type, task, position);
  run.aside(not(part(0)), () => throwAny(run, type.kind === "task" ? type.errors : []));
  run.narrow(part(0));
  return real(run, run.typeOf(expr), part(1));
}
