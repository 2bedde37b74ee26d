// Calls of the library: its `requires`, its steps, its implementation, and when asked for its `ensures`.
import type { Site } from "../diagnostics/diagnostic.ts";
import { callWaiting } from "../runtime/effects/callbacks.ts";
import type { Descriptor, Value } from "../runtime/values.ts";
import type { ExprOf } from "../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../tree/program.ts";
import { type Id, isLibraryId } from "../tree/types.ts";
import { andThen, type Code, evaluateAll, type Flow, type Frame, frameOf, type Result } from "./flow.ts";
import { IMPLEMENTATIONS, type Implementation } from "./library.ts";
import { compileCost } from "./native-costs.ts";
import type { Routine, Scope } from "./scope.ts";

type NativeCall = ExprOf<"call" | "mutate">;

/** The frame in which a bodiless function's contracts are checked, after checking its `requires`. */
export function admitArguments(routine: Routine, args: Value[], typeArgs: Descriptor[], at: Site): Frame {
  const frame = frameOf(routine.frameSize, typeArgs);
  for (let index = 0; index < args.length; index++) frame[index + 1] = args[index];
  routine.requires?.(frame, at);
  return frame;
}

export function checkResult(scope: Scope, routine: Routine, frame: Frame, result: Value, call: Site): Value {
  frame[routine.resultSlot] = result;
  scope.machine.enter(call);
  routine.ensures?.(frame);
  scope.machine.depth--;
  return result;
}

function implementationOf(id: Id): Implementation {
  const implementation = IMPLEMENTATIONS.get(id);
  if (!implementation) throw new Error(`${id} has no implementation`);
  return implementation;
}

const takesCallback = ({ params }: FunctionDefinition): boolean => params.some(({ type }) => type.kind === "function");

function checksEnsures(scope: Scope, node: NativeCall, definition: FunctionDefinition): boolean {
  const isPlain = node.kind === "call" && node.effects.length === 0 && node.errors.length === 0;
  return (
    scope.linker.checkLibraryContracts && definition.ensures.length > 0 && isPlain && !isLibraryId(scope.definition.id)
  );
}

/** A call on arguments that are evaluated already. */
export function compileNative(scope: Scope, node: NativeCall): (args: Value[], frame: Frame) => Result {
  const { machine, linker } = scope;
  const definition = functionOf(linker.program, node.callee);
  const implementation = implementationOf(node.callee);
  const site = scope.site(node.span);
  const typeArgs = scope.descriptorsOf(node.typeArgs);
  const cost = compileCost(definition.cost);
  const ensures = checksEnsures(scope, node, definition);
  const hasContract = ensures || definition.requires.length > 0;
  // Found on first use, since a contract may call its own function.
  let routine: Routine | undefined;
  const needsTypes = implementation.length > definition.params.length;
  const callsBack = takesCallback(definition);
  const waits = callsBack && node.kind === "call" && node.effects.length > 0;

  const finish = (result: Value, args: Value[], contract: Frame | undefined): Value => {
    if (callsBack) machine.depth--;
    if (cost.afterwards) machine.step(cost.steps(args, result), site);
    return ensures && routine && contract ? checkResult(scope, routine, contract, result, site) : result;
  };
  const finishWaiting = (args: Value[]) =>
    andThen(callWaiting(node.callee, implementation, args), (result) => finish(result, args, undefined));

  return (args, frame) => {
    if (hasContract) routine ??= linker.routine(node.callee);
    const contract = routine && admitArguments(routine, args, typeArgs(frame), site);
    machine.step(cost.afterwards ? 0 : cost.steps(args, null), site);
    if (callsBack) machine.enter(site);
    if (waits) return finishWaiting(args);
    return finish(needsTypes ? implementation(...args, ...typeArgs(frame)) : implementation(...args), args, contract);
  };
}

export function compileNativeCall(scope: Scope, node: ExprOf<"call">, args: Code[]): Flow {
  const { machine } = scope;
  const definition = functionOf(scope.linker.program, node.callee);
  const implementation = implementationOf(node.callee);
  const site = scope.site(node.span);
  const [first, second] = args;
  const isBare = !definition.cost && definition.requires.length === 0 && !checksEnsures(scope, node, definition);
  // Calls such as `xs.len()` are so common that they skip the array of arguments.
  if (isBare && first && args.length === implementation.length && args.length <= 2) {
    return (frame) => {
      const a = first(frame);
      const b = second?.(frame);
      machine.step(1, site);
      return implementation(a, b);
    };
  }
  const call = compileNative(scope, node);
  return (frame) => call(evaluateAll(args, frame), frame);
}
