// Calls as operations: of the library, of the program's own functions, of function-typed variables, and of the
// function itself. A generic function becomes one operation for each choice of types that stays within the universe.
import { IMPLEMENTATIONS } from "../../../interpret/library.ts";
import { keep, type Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr, Local } from "../../../tree/expr.ts";
import { instantiate } from "../../../tree/instantiate.ts";
import { type FunctionDefinition, functionOf } from "../../../tree/program.ts";
import { bindTypes, innerTypes, listOf, shortName, substitute, type Type } from "../../../tree/types.ts";
import type { Stage } from "../stage.ts";
import type { Operation } from "../term.ts";
import { FAULT, Failure } from "../values.ts";
import { interpreted } from "./data.ts";
import { GROWS_WITH_ARGUMENT, libraryCostOf } from "./library-costs.ts";
import { commutative } from "./operators.ts";
import { isNumeric, isOrdered, isSame, type Universe } from "./universe.ts";

const MOST_PARAMS = 4;
const LARGEST_GROWTH = 100;

export interface Callee {
  definition: FunctionDefinition;
  cost: number;
}

export function calleesOf({ program, place }: Stage): Callee[] {
  const own = place.callable.map((id) => ({ definition: functionOf(program, id), cost: 2 }));
  const library = [...program.values()].flatMap((definition) => {
    const cost = definition.kind === "function" && libraryCostOf(definition.id);
    if (!cost || (!definition.isPublic && definition.body)) return [];
    const isTooSlow = place.isConstantTime && definition.cost?.kind === "order";
    const isPlain =
      definition.effects.length + definition.errors.length === 0 && !definition.attributes.includes("mutates");
    return isPlain && !isTooSlow && !place.hidden.includes(definition.id) ? [{ definition, cost }] : [];
  });
  return [...own, ...library].filter(({ definition }) => definition.params.length <= MOST_PARAMS);
}

export function callsFor(stage: Stage, type: Type, callees: Callee[], universe: Universe): Operation[] {
  const callsOf = (wanted: Callee[], result: Type) =>
    wanted.flatMap(({ definition, cost }) =>
      choicesOfTypes(definition, result, universe).map((typeArgs) => callOf(stage, definition, typeArgs, cost)),
    );
  const named = (name: string) =>
    callees.filter(({ definition: { id } }) => id.startsWith("@") && shortName(id) === name);
  // A sum over a `map` is one idea, and as two calls it would wait for every list of its cost to be made.
  const sums = callsOf(named("sum"), type).flatMap((sum) =>
    callsOf(named("map"), listOf(type)).map((map) => after(sum, map)),
  );
  return [...callsOf(callees, type), ...sums];
}

/** `outer` of `inner`, at the cost of `inner` alone. */
function after(outer: Operation, inner: Operation): Operation {
  return {
    ...inner,
    apply(values) {
      const value = inner.apply(values);
      return value instanceof Failure ? value : outer.apply([value]);
    },
    build: (args, terms) => outer.build([inner.build(args, terms)], []),
  };
}

/** Extends `bindings` so that `pattern` becomes `type`, if it can. */
function unify(pattern: Type, type: Type, free: string[], bindings: Map<string, Type>): boolean {
  if (pattern.kind === "parameter" && free.includes(pattern.name)) {
    const known = bindings.get(pattern.name);
    bindings.set(pattern.name, known ?? type);
    return !known || isSame(known, type);
  }
  if (pattern.kind !== type.kind) return false;
  const [ours, theirs] = [innerTypes(pattern), innerTypes(type)];
  const isAlike =
    ours.length === theirs.length && ours.every((inner, at) => unify(inner, theirs[at] as Type, free, bindings));
  return isAlike && isSame(substitute(pattern, bindings), type);
}

const isBound = (type: Type, free: string[], bindings: Map<string, Type>): boolean =>
  type.kind === "parameter"
    ? bindings.has(type.name) || !free.includes(type.name)
    : innerTypes(type).every((inner) => isBound(inner, free, bindings));

function choicesOfTypes(definition: FunctionDefinition, result: Type, universe: Universe): Type[][] {
  const { typeParams, params } = definition;
  const { type: given } = definition.result;
  if (given.kind !== "parameter" && given.kind !== result.kind) return [];
  const start = new Map<string, Type>();
  if (!unify(definition.result.type, result, typeParams, start)) return [];
  let choices = [start];
  const options = universe.all();
  for (const { type } of params) {
    const wanted = type.kind === "function" ? type.result : type;
    choices = choices.flatMap((bindings) =>
      isBound(wanted, typeParams, bindings)
        ? universe.has(substitute(wanted, bindings))
          ? [bindings]
          : []
        : options.flatMap((option) => {
            if (wanted.kind !== "parameter" && wanted.kind !== option.kind) return [];
            const extended = new Map(bindings);
            return unify(wanted, option, typeParams, extended) ? [extended] : [];
          }),
    );
  }
  const isTakenByLambda = ({ type }: Local) =>
    type.kind !== "function" || (type.params.length > 0 && type.params.length <= 2);
  return choices
    .filter((bindings) => bindings.size === typeParams.length && params.every(isTakenByLambda))
    .map((bindings) => typeParams.map((name) => bindings.get(name) as Type))
    .filter((typeArgs) => makesSense(definition.id, typeArgs, result));
}

/** The library is more general than people's use of it: anything can be sorted, printed or folded. */
function makesSense(id: string, [first, second]: Type[], result: Type): boolean {
  if (!first || !id.startsWith("@")) return true;
  const name = shortName(id);
  if (name === "to_string") return first.kind === "int" || first.kind === "float";
  if (id.startsWith("@any.")) return isNumeric(first) || first.kind === "parameter";
  if (name === "join") return first.kind === "string" || first.kind === "int";
  if (/^(min|max|sort|sort_desc)$/.test(name)) return isOrdered(first);
  if (name === "fold") return isNumeric(result) || result.kind === "named";
  return !second || !/^(min|max|sort|unique)_by/.test(name) || isOrdered(second);
}

export function callExpr(definition: FunctionDefinition, typeArgs: Type[], args: Expr[]): Expr {
  const { id, typeParams, errors, role } = definition;
  const type = substitute(definition.result.type, bindTypes(typeParams, typeArgs));
  return { ...build.call(id, args, type, typeArgs), errors, isConstant: role === "constant" || undefined };
}

function callOf(stage: Stage, definition: FunctionDefinition, typeArgs: Type[], cost: number): Operation {
  const bindings = bindTypes(definition.typeParams, typeArgs);
  const params = definition.params.map(({ type }) => substitute(type, bindings));
  const make = (args: Expr[]) => callExpr(definition, typeArgs, args);
  const implementation = definition.role === "native" ? IMPLEMENTATIONS.get(definition.id) : undefined;
  if (!implementation) return interpreted(stage, cost, params, make);

  // A `requires` is evaluated and not checked, since most terms break it and a fault is slow to make.
  const contract =
    definition.requires.length > 0
      ? instantiate({ params: definition.params, requires: definition.requires }, bindings)
      : definition;
  const requires = contract.requires.map((clause) => stage.prepare(contract.params, clause));
  const descriptors = implementation.length > params.length ? typeArgs.map((type) => stage.descriptors.of(type)) : [];
  const grows = GROWS_WITH_ARGUMENT.test(definition.id) && params[1]?.kind === "int";
  const apply = (values: readonly Value[]) => {
    if (grows && (values[1] as number) > LARGEST_GROWTH) return FAULT;
    for (const holds of requires) if (holds(values) !== true) return FAULT;
    try {
      stage.machine.worked += 8;
      return keep(descriptors.length > 0 ? implementation(...values, ...descriptors) : implementation(...values));
    } catch (error) {
      if (error instanceof RangeError && stage.machine.depth > 0) throw error;
      return stage.failureOf(error);
    }
  };
  const operation = { cost, params, apply, build: make };
  return /^@(any\.(min|max)|int\.(gcd|bit_.*))$/.test(definition.id) ? commutative(operation) : operation;
}
