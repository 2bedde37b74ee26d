// Finds a constant that would do as a function's body.
//
// The candidates are the simplest values of the result's type, the literals in the contract, and their neighbours. One
// counts only if the examples pass with it and the solver proves the `ensures` of it for every input.
import { callsOf, generateValue, Random, tryCall } from "../inputs/index.ts";
import { keyOf } from "../inputs/parts.ts";
import { Interpreter } from "../interpret/interpreter.ts";
import * as build from "../tree/build.ts";
import { conjunctsOf } from "../tree/conditions.ts";
import { needsOf, reachableFrom } from "../tree/dependencies.ts";
import type { Expr } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import type { FunctionDefinition, Program } from "../tree/program.ts";
import { typeKey } from "../tree/types.ts";
import { nodesOf } from "../tree/walk.ts";
import { findUnproved } from "../verify/prove.ts";
import { plainSetting, unlessUnmodelled } from "../verify/settings.ts";
import { hasHoles } from "../verify/symbolic/calls.ts";
import { executeFunction } from "../verify/symbolic/function.ts";
import { truthOf } from "./samples.ts";
import type { Subject } from "./subject.ts";

const SAMPLES = 40;
const GENERATED = 24;
const MOST_PROOFS = 3;

export function constantThatFits({ solver, program, definition, ending }: Subject): Expr | undefined {
  if (!isMeantToVary(program, definition)) return undefined;
  const interpreter = new Interpreter(program);
  const calls = [...callsOf(interpreter, program, definition.id, { count: SAMPLES })];
  const withBody = (body: Expr) => {
    const stub = { ...definition, body };
    return { stub, program: new Map(program).set(stub.id, stub) };
  };
  const passes = (constant: Expr) => {
    const stubbed = new Interpreter(withBody(constant).program);
    return (
      calls.every((call) => tryCall(stubbed, call).kind === "finished") &&
      definition.examples.every((example) => truthOf(stubbed, example))
    );
  };
  const isProved = (constant: Expr) => {
    const { stub, program: changed } = withBody(constant);
    return unlessUnmodelled(
      () => findUnproved(solver, executeFunction(plainSetting(changed, stub, ending), stub).run).length === 0,
    );
  };
  if (calls.length < 2) return undefined;
  return constantsFor(program, definition).filter(passes).slice(0, MOST_PROOFS).find(isProved);
}

/** What a function with effects returns is not up to its arguments, and a lemma returns nothing. */
function isMeantToVary(program: Program, definition: FunctionDefinition): boolean {
  const { ensures, params, effects, result, id } = definition;
  const isCircular = reachableFrom(program, needsOf({ ...definition, body: undefined })).has(id);
  const hasOpenContract = hasHoles({ ...definition, body: undefined });
  const isWorthAsking = ensures.length > 0 && params.length > 0 && effects.length === 0 && result.type.kind !== "unit";
  return isWorthAsking && !isCircular && !hasOpenContract && !isPinned(definition);
}

/** A clause gives the one result that there is for each input. */
function isPinned({ ensures, result }: FunctionDefinition): boolean {
  const isResult = (side: Expr) => side.kind === "local" && side.local.id === result.id;
  const defines = (side: Expr, other: Expr) => isResult(side) && freeLocals(other).every(({ id }) => id !== result.id);
  return ensures.flatMap(conjunctsOf).some((clause) => {
    if (clause.kind !== "binary" || clause.operator !== "==") return isResult(clause);
    return defines(clause.left, clause.right) || defines(clause.right, clause.left);
  });
}

/** Shortest first. */
function constantsFor(program: Program, { ensures, examples, result: { type } }: FunctionDefinition): Expr[] {
  const written = [...ensures, ...examples].flatMap(nodesOf).flatMap((node) => {
    if (node.kind === "int")
      return [0n, 1n, -1n].flatMap((step) => [node.value + step, step - node.value]).map(build.int);
    return node.kind === "float" || node.kind === "string" ? [node] : [];
  });
  const random = new Random(1);
  const generated = Array.from({ length: GENERATED }, (_, at) =>
    generateValue(program, type, random, at >> 3, { constants: written }),
  );
  const empty =
    type.kind === "optional" ? build.none(type.inner) : type.kind === "list" ? build.list(type.item, []) : undefined;
  const simplest = [
    empty,
    build.int(0),
    build.int(1),
    build.float(0),
    build.bool(false),
    build.bool(true),
    build.string(""),
  ];
  const all = [...simplest, ...written, ...generated]
    .filter((it) => it !== undefined)
    .filter((it) => typeKey(it.type) === typeKey(type));
  return [...new Map(all.map((value) => [keyOf(value), value]))]
    .sort(([a], [b]) => a.length - b.length)
    .map(([, value]) => value);
}
