// Function values.
//
// A lambda must be safe for every argument that it can be given. Where it goes straight to a library function, or into
// a `let` that is only ever called, those arguments are in sight, and it is checked on them. Any other lambda is checked
// on all values of its parameters' types.
//
// As a value, a pure lambda is a function symbol for its shape, applied to what it captures. So `x => x > limit` in a
// contract and `y => y > limit` in the body are one term, and counting with either gives the same number.
import type { Expr, ExprOf, Local } from "../../tree/expr.ts";
import type { FunctionType, Type } from "../../tree/types.ts";
import { nodesOf, rootsOf } from "../../tree/walk.ts";
import { and, eq, implies, TRUE } from "../smt/logic.ts";
import { BoolSort, isSame, rewrite, type Term, variable } from "../smt/term.ts";
import type { Execution, Exit, Frame, Thrown } from "./execution.ts";
import { unknownOutcome } from "./outcomes.ts";
import type { Source } from "./sources.ts";
import { forget, hasUnrealValues, mayHoldEndless, real } from "./values.ts";

interface Closure {
  lambda: ExprOf<"lambda">;
  type: FunctionType;
  captured: ReadonlyMap<number, Term>;
  /** One made in `narrow` mode stays in it, since nothing has checked it. */
  scope: Pick<Frame, "definition" | "types"> & { mode?: "narrow" };
}

/** The lambdas that are checked where they are called. By identity: lambdas with one value can differ in their faults. */
const closures = new WeakMap<Term, Closure>();

function functionType(type: Type): FunctionType {
  if (type.kind !== "function") throw new Error("not a function");
  return type;
}

function closureOf(run: Execution, lambda: ExprOf<"lambda">): Closure {
  const { definition, types, mode } = run.frame;
  const scope = mode === "narrow" ? { definition, types, mode } : { definition, types };
  return { lambda, type: functionType(run.typeOf(lambda)), captured: run.state.values, scope };
}

/** Runs the body from the present state, and leaves that state as it is. */
function runBody(run: Execution, closure: Closure, args: Term[], frame: Partial<Frame> = {}) {
  const returns: Exit[] = [];
  const throws: Thrown[] = [];
  const exits = run.attempt(TRUE, () => {
    run.state = { path: run.state.path, values: closure.captured };
    return run.within({ ...closure.scope, handled: [], returns, throws, ...frame }, () => {
      for (const [index, param] of closure.lambda.params.entries()) run.set(param, args[index] ?? run.theory.unit);
      return run.join(finishBody(run, closure.lambda.body, returns));
    });
  });
  return { exit: exits[0], throws };
}

/** The ways in which a function's body gives its result. */
export function finishBody(run: Execution, body: Expr, returns: Exit[]): Exit[] {
  const last = run.attempt(TRUE, () => run.evaluate(body));
  return [...returns, ...last];
}

function termOf(run: Execution, closure: Closure): Term {
  const { theory } = run;
  const { type } = closure;
  const sort = theory.sorts.of(type);
  if (type.errors.length > 0 || type.effects.length > 0) return run.fresh(sort);
  const sorts = type.params.map((param) => theory.sorts.of(param));
  const { params, body } = run.forAll(
    sorts,
    (params) => {
      run.state = { ...run.state, path: [] };
      return { params, body: runBody(run, closure, params, { mode: "trust", fuel: 0 }).exit?.value };
    },
    false,
  );
  if (!body) return run.fresh(sort);

  const renamed = sorts.map((paramSort, index) => variable(`p${index}`, paramSort));
  const captures: { value: Term; slot: Term }[] = [];
  const isOutside = (v: Term) => body.free.some((free) => isSame(free, v)) && !params.some((p) => isSame(p, v));
  // A lambda is applied to many items, and to compare each two of those by their parts would drown the solver.
  const plain = rewrite(body, ({ op, args: [a, b] }) => (op.startsWith("equal!") && a && b ? eq(a, b) : undefined));
  const shape = rewrite(plain, (term) => {
    const param = renamed[params.findIndex((candidate) => isSame(candidate, term))];
    if (param || (term.args.length === 0 && !term.fun && term.free.length === 0) || !term.free.every(isOutside))
      return param;
    const slot = variable(`c${captures.length}`, term.sort);
    captures.push({ value: term, slot });
    return slot;
  });
  const slots = captures.map(({ slot }) => slot);
  const make = theory.fun(
    `lambda ${shape.text}`,
    slots.map((slot) => slot.sort),
    sort,
    (make) => {
      const applied = theory.application(type)(make(...slots), ...renamed);
      theory.vocabulary.add([...slots, ...renamed], [[applied]], eq(applied, shape));
    },
  );
  return make(...captures.map(({ value }) => value));
}

/** For a lambda whose callers are all in sight. */
export function deferLambda(run: Execution, lambda: ExprOf<"lambda">): Term {
  const closure = closureOf(run, lambda);
  const term = termOf(run, closure);
  closures.set(term, closure);
  return term;
}

export const isDeferred = (fun: Term): boolean => closures.has(fun);

/** Whether `local` is only called, or handed to the library, which keeps no function. */
export function isOnlyCalled(run: Execution, local: Local): boolean {
  const definition = run.setting.program.get(run.frame.definition);
  if (!definition || local.mutable) return false;
  const nodes = rootsOf(definition).flatMap(nodesOf);
  const harmless = new Set(
    nodes.flatMap((node) =>
      node.kind === "apply" ? [node.callee] : node.kind === "call" ? calledArguments(run, node) : [],
    ),
  );
  return nodes.every((node) => node.kind !== "local" || node.local.id !== local.id || harmless.has(node));
}

/** The arguments that a higher-order library function calls on the items of its first. */
export function calledArguments(run: Execution, call: ExprOf<"call">): Expr[] {
  const callee = run.setting.program.get(call.callee);
  if (callee?.kind !== "function" || !/^@(list|map)\./.test(callee.id)) return [];
  return call.args.filter((_, index) => callee.params[index]?.type.kind === "function");
}

/** Marks bound variables as real values of their types; the solver's sorts have more. */
function realGuard(run: Execution, types: Type[], variables: Term[]): Term {
  const guards = variables.flatMap((v, index) => {
    const type = types[index];
    return type && hasUnrealValues(run, type) ? [run.theory.fun("real", [v.sort], BoolSort)(v)] : [];
  });
  return and(...guards);
}

const asReal = (run: Execution, types: Type[], variables: Term[]): Term[] =>
  variables.map((v, index) => (types[index] ? real(run, types[index], v) : v));

export function evaluateLambda(run: Execution, lambda: ExprOf<"lambda">): Term {
  const closure = closureOf(run, lambda);
  const { params } = closure.type;
  // In `narrow` mode nothing is known of a body that might never be called.
  if (run.frame.mode !== "narrow" && run.frame.fuel > 0) {
    run.forAll(
      params.map((param) => run.theory.sorts.of(param)),
      (variables) => {
        run.aside(realGuard(run, params, variables), () => runBody(run, closure, asReal(run, params, variables)));
      },
    );
  }
  return termOf(run, closure);
}

/**
 * Checks a library function's argument on each of `items`, which it gets as its last parameter. `finished` is the
 * condition under which the library function has called it on them all and returned.
 */
export function visitItems(run: Execution, fun: Term, items: Source, finished: Term | undefined): void {
  const closure = closures.get(fun);
  if (!closure || run.frame.fuel === 0) return;
  const { type } = closure;
  const others = type.params.slice(0, -1);
  run.forAll([items.cursor, ...others.map((param) => run.theory.sorts.of(param))], ([cursor = TRUE, ...variables]) => {
    run.aside(and(items.has(cursor), realGuard(run, others, variables)), () => {
      const args = [...asReal(run, others, variables), items.item(cursor)];
      const { exit } = runBody(run, closure, args);
      if (!exit || type.effects.length > 0 || type.errors.length === 0) return;
      // One that can throw is only known by what it gives where it doesn't.
      const applied = run.theory.application(type)(fun, ...args);
      run.assume(implies(run.condition(exit), eq(applied, exit.value)));
      if (finished && others.length === 0) run.assume(implies(finished, run.condition(exit)));
    });
  });
}

export function applyFunction(run: Execution, fun: Term, calleeType: Type, args: Term[]): Term {
  const closure = closures.get(fun);
  const type = functionType(calleeType);
  // A library contract takes every function for pure; one that isn't is known there only as `visitItems` left it.
  if (closure && closure.type.errors.length <= type.errors.length) {
    const { exit, throws } = runBody(run, closure, args);
    const resume = ({ state, value }: Exit) => {
      run.state = { path: state.path, values: run.state.values };
      if (type.effects.length > 0) forget(run, run.frame.handled);
      return value;
    };
    for (const thrown of throws) {
      for (const outer of run.attempt(TRUE, () => resume(thrown)))
        run.frame.throws.push({ ...outer, error: thrown.error });
    }
    return exit ? resume(exit) : run.stop();
  }
  if (!run.setting.mustTerminate || mayHoldEndless(run, type)) run.riskyCalls++;
  if (type.errors.length > 0 || type.effects.length > 0) return unknownOutcome(run, type, type.result);
  return real(run, type.result, run.theory.application(type)(fun, ...args));
}
