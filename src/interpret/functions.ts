// Functions, lambdas and their calls.
import { type Callback, keep, type Value } from "../runtime/values.ts";
import type { Expr, ExprOf } from "../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../tree/program.ts";
import { compileCheck } from "./contracts.ts";
import { changesAfterEach, changesOf, factsOf, NO_VARIABLES, overlap } from "./facts.ts";
import {
  andThen,
  type Code,
  evaluateAll,
  type Flow,
  type Frame,
  frameOf,
  RETURN,
  type Result,
  Signal,
  TAIL_CALL,
  typeArgsOf,
  Wait,
} from "./flow.ts";
import { compileOperation } from "./handlers.ts";
import type { Machine } from "./machine.ts";
import { compileNativeCall } from "./natives.ts";
import { type Linker, type Routine, Scope } from "./scope.ts";

/** A body that takes its own `return`s and tail calls. */
export function compileBody(scope: Scope, expr: Expr): Flow {
  const body = scope.flow(expr, scope.allowsTailCalls);
  const { resultSlot } = scope;
  const later = (wait: Wait, frame: Frame) => wait.add((result) => conclude(result, frame));
  const conclude = (first: Result, frame: Frame): Result => {
    let result = first;
    while (result === TAIL_CALL) result = body(frame);
    return result === RETURN ? frame[resultSlot] : result instanceof Wait ? later(result, frame) : result;
  };
  if (!scope.allowsTailCalls && !factsOf(expr).signals) return body;
  return (frame) => {
    const result = body(frame);
    return typeof result === "object" && result instanceof Signal ? conclude(result, frame) : result;
  };
}

export function compileRoutine(linker: Linker, definition: FunctionDefinition): Routine {
  const scope = new Scope(linker, definition, definition.params);
  scope.moves = linker.ownership.movesOf(definition);
  const resultSlot = scope.declare(definition.result, scope.resultSlot);
  const requires = compileCheck(scope, "requires", definition.requires);
  const isTrusted = definition.role === "native" && !linker.checkLibraryContracts;
  const ensures = compileCheck(scope, "ensures", isTrusted ? [] : definition.ensures);
  scope.allowsTailCalls = !ensures && definition.role === "function";
  const unchecked = definition.body ? compileBody(scope, definition.body) : () => null;
  const checked: Flow = (frame) =>
    andThen(unchecked(frame), (value) => {
      frame[resultSlot] = value;
      ensures?.(frame);
      return value;
    });
  return { frameSize: scope.frameSize, resultSlot, requires, ensures, body: ensures ? checked : unchecked };
}

/** Ends a call: now, or once it has waited. */
function leave(machine: Machine, result: Result): Result {
  if (typeof result === "object" && result instanceof Wait) return leaveLater(machine, result);
  machine.depth--;
  return result;
}

const leaveLater = (machine: Machine, wait: Wait): Wait => wait.add((result) => leave(machine, result));

function functionCall(scope: Scope, node: ExprOf<"call">, args: Code[]): Flow {
  const { machine, linker } = scope;
  const site = scope.site(node.span);
  const typeArgs = scope.descriptorsOf(node.typeArgs);
  let routine: Routine | undefined;
  return (frame) => {
    routine ??= linker.routine(node.callee);
    const own = frameOf(routine.frameSize, typeArgs(frame));
    for (let index = 0; index < args.length; index++) own[index + 1] = (args[index] as Code)(frame);
    routine.requires?.(own, site);
    machine.step(1, site);
    machine.enter(site);
    return leave(machine, routine.body(own));
  };
}

/** Uses the frame again, which is safe because lambdas and tasks copy what they capture. */
function selfTailCall(scope: Scope, node: ExprOf<"call">, args: Code[]): Flow {
  const { machine, linker } = scope;
  const site = scope.site(node.span);
  const typeArgs = scope.descriptorsOf(node.typeArgs);
  let routine: Routine | undefined;
  return (frame) => {
    routine ??= linker.routine(node.callee);
    const values = evaluateAll(args, frame);
    frame[0] = typeArgs(frame) as unknown as Value;
    for (let index = 0; index < values.length; index++) frame[index + 1] = values[index];
    routine.requires?.(frame, site);
    machine.step(1, site);
    return TAIL_CALL;
  };
}

/** Computed once in each run, so that no run's work depends on those before it. */
function constant(scope: Scope, node: ExprOf<"call">): Flow {
  const { machine } = scope;
  const compute = functionCall(scope, node, []);
  return (frame) => {
    const known = machine.constants.get(node.callee);
    if (known !== undefined || machine.constants.has(node.callee)) return known;
    machine.checking++;
    const value = keep(compute(frame) as Value);
    machine.checking--;
    machine.constants.set(node.callee, value);
    return value;
  };
}

export function compileCall(scope: Scope, node: ExprOf<"call">, tail: boolean): Flow {
  const { role, params } = functionOf(scope.linker.program, node.callee);
  if (role === "constant") return constant(scope, node);
  if (role === "operation") return scope.operands(node.args, (args) => compileOperation(scope, node, args));
  if (role !== "native") {
    const call = tail && node.callee === scope.definition.id ? selfTailCall : functionCall;
    const after = changesAfterEach(node.args);
    const flows = node.args.map((arg, position) => {
      const later = after[position] ?? NO_VARIABLES;
      const isTaken = scope.linker.ownership.consumes(node.callee, position) && !overlap(factsOf(arg).reads, later);
      return isTaken ? scope.taken(arg) : scope.held(arg, later);
    });
    return scope.inOrder(node.args, flows, (args) => call(scope, node, args));
  }
  const build = (args: Code[]) => compileNativeCall(scope, node, args);
  if (changesOf(node.args).size > 0) return scope.operands(node.args, build);
  // The library never keeps a callback, so one that is written in place needs only to borrow what it captures.
  const args = node.args.map((arg, index) =>
    arg.kind === "lambda" && params[index]?.type.kind === "function"
      ? compileLambda(scope, arg, true)
      : scope.flow(arg),
  );
  return scope.inOrder(node.args, args, build);
}

/** Makes the frame of a nested scope, with the values that it captures. */
export function compileCapture(scope: Scope, inner: Scope, borrows: boolean): (frame: Frame) => Frame {
  const captures = inner.captures.map(({ local, from, to }) => ({
    from,
    to,
    keeps: !borrows || scope.volatile.has(local.id),
  }));
  return (frame) => {
    const own = frameOf(inner.frameSize, typeArgsOf(frame));
    for (const { from, to, keeps } of captures) own[to] = keeps ? keep(frame[from]) : frame[from];
    return own;
  };
}

type Closure = Callback & { forwards?: true };

export function compileLambda(scope: Scope, node: ExprOf<"lambda">, borrows = false): Code {
  const { machine } = scope;
  const site = scope.site(node.span);
  const inner = scope.nested(node.params);
  const body = compileBody(inner, node.body);
  const capture = compileCapture(scope, inner, borrows);
  const { forwards, params } = node;
  return (frame) => {
    const captured = capture(frame);
    // It gives a `Wait` only if it has effects, and then only code that expects one calls it.
    const closure: Closure = (...args) => {
      const own = captured.slice();
      for (let index = 0; index < params.length; index++) own[index + 1] = args[index];
      if (!forwards) machine.step(1, site);
      return body(own) as Value;
    };
    if (forwards) closure.forwards = true;
    return closure;
  };
}

export function compileApply(scope: Scope, node: ExprOf<"apply">): Flow {
  const { machine } = scope;
  const site = scope.site(node.span);
  return scope.operands([node.callee, ...node.args], ([callee, ...args]) => (frame) => {
    const closure = callee(frame) as Closure;
    const values = evaluateAll(args, frame);
    if (closure.forwards) return closure(...values);
    machine.enter(site);
    return leave(machine, closure(...values));
  });
}
