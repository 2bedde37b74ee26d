// Calls of a function that meet its preconditions.
//
// Its examples and any `starts` come first. After them, each call is either new, at a size that grows as the sequence
// goes on, or a small change to an earlier one. Either way it is then repaired until it meets the `requires`.
import * as build from "../tree/build.ts";
import { reachableFrom } from "../tree/dependencies.ts";
import type { Expr, ExprOf, Local } from "../tree/expr.ts";
import { instantiate } from "../tree/instantiate.ts";
import { type FunctionDefinition, functionOf, type Program } from "../tree/program.ts";
import { bindTypes, FLOAT, type Id, INT, isLibraryId, STRING, substitute, type Type, typeKey } from "../tree/types.ts";
import { nodesOf, rootsOf } from "../tree/walk.ts";
import { ValueMaker } from "./generate.ts";
import { type Mutation, mutate } from "./mutate.ts";
import { allParts, keyOf, mapParts, partsOf } from "./parts.ts";
import { Random } from "./random.ts";
import { Requirements } from "./satisfy.ts";
import { type Evaluator, TRIAL_LIMITS } from "./trial.ts";

export type Call = ExprOf<"call">;

/** As it would be given from outside, where it needs no `?`. */
export function callOf(definition: FunctionDefinition, args: Expr[], typeArgs: Type[] = []): Call {
  const type = substitute(definition.result.type, bindTypes(definition.typeParams, typeArgs));
  const { id, effects, role } = definition;
  return { ...build.call(id, args, type, typeArgs), effects, isConstant: role === "constant" || undefined };
}

const LARGEST_SIZE = 12;
/** It gives up after this many tries in a row that gave nothing new. */
const PATIENCE = 60;

/**
 * At most `count` different calls, small ones first. Fewer where there are no more, or they are too hard to find.
 * With a higher `pace` they grow sooner.
 */
export function* callsOf(
  interpreter: Evaluator,
  program: Program,
  id: Id,
  {
    seed = 1,
    count = 200,
    pace = 1,
    starts = [],
  }: { seed?: number; count?: number; pace?: number; starts?: Call[] } = {},
): Generator<Call> {
  const source = new CallSource(interpreter, program, functionOf(program, id), new Random(seed));
  const examples = [...source.examples(), ...starts];
  const seen = new Set<string>();
  for (let misses = 0; seen.size < count && misses < PATIENCE; misses++) {
    const size = Math.min(LARGEST_SIZE, Math.floor(Math.sqrt((pace * seen.size) / 2) + misses / 5));
    const call = source.next(size, examples.shift());
    const key = call && call.typeArgs.map(typeKey) + keyOf(call);
    if (!key || seen.has(key)) continue;
    seen.add(key);
    source.accepted.push(call);
    misses = -1;
    yield call;
  }
}

class CallSource {
  readonly accepted: Call[] = [];
  private readonly constants: Expr[];
  private readonly requirements = new Map<string, Requirements>();
  private readonly mending = new Set<Id>();

  constructor(
    private readonly interpreter: Evaluator,
    private readonly program: Program,
    private readonly definition: FunctionDefinition,
    private readonly random: Random,
  ) {
    this.constants = this.findConstants();
  }

  examples(): Call[] {
    const { definition } = this;
    return definition.examples.flatMap(nodesOf).flatMap((node) => {
      if (node.kind !== "call" || node.callee !== definition.id) return [];
      const args = node.args.map(folded);
      return args.flatMap(allParts).every(isLiteral) ? [callOf(definition, args, node.typeArgs)] : [];
    });
  }

  next(size: number, example: Call | undefined): Call | undefined {
    const { definition, random } = this;
    const maker = new ValueMaker(this.program, random, {
      constants: this.constants,
      mend: (struct) => this.mend(struct, mutation),
    });
    const mutation: Mutation = { random, maker, size };
    const start = example ?? (random.chance(0.35) ? this.varied(mutation) : undefined) ?? this.fresh(mutation);
    if (!start) return undefined;
    const { typeParams, params, requires } = definition;
    const requirements = this.requirementsOf(definition.id, typeParams, start.typeArgs, params, requires);
    const args = requirements.satisfy(start.args, mutation);
    const isBuilt =
      args && this.interpreter.evaluate(build.tuple([...args, build.unit()]), TRIAL_LIMITS).kind === "value";
    return isBuilt ? { ...start, args } : undefined;
  }

  private fresh({ maker, random, size }: Mutation): Call | undefined {
    const { typeParams, params } = this.definition;
    const typeArgs = typeParams.map(() => (size < 3 || random.chance(0.7) ? INT : random.pick([FLOAT, STRING])));
    const types = params.map(({ type }) => substitute(type, bindTypes(typeParams, typeArgs)));
    // Collections are made first, so that numbers can be their indexes and items.
    const made = types.map((type) => (type.kind === "int" ? undefined : maker.make(type, size)));
    const args = types.flatMap((type, at) => made[at] ?? maker.make(type, size) ?? []);
    return args.length === params.length ? callOf(this.definition, args, typeArgs) : undefined;
  }

  private varied(mutation: Mutation): Call | undefined {
    const call = this.random.pick(this.accepted);
    if (!call) return undefined;
    for (const part of call.args.flatMap(allParts)) mutation.maker.remember(part);
    const chosen = this.random.below(call.args.length);
    return mapParts(call, (arg, at) => (at === chosen ? mutate(arg, mutation) : arg));
  }

  private mend(struct: Expr, mutation: Mutation): Expr {
    const { type } = struct;
    const definition = type.kind === "named" ? this.program.get(type.id) : undefined;
    if (type.kind !== "named" || definition?.kind !== "struct" || definition.invariants.length === 0) return struct;
    // A repair makes new values, which are mended in turn; for a recursive struct that has to end.
    if (this.mending.has(type.id)) return struct;
    const { id, typeParams, fields, invariants } = definition;
    this.mending.add(id);
    const values = this.requirementsOf(id, typeParams, type.args, fields, invariants).satisfy(
      partsOf(struct),
      mutation,
    );
    this.mending.delete(id);
    return mapParts(struct, (part, at) => values?.[at] ?? part);
  }

  private requirementsOf(id: Id, typeParams: string[], typeArgs: Type[], variables: Local[], clauses: Expr[]) {
    const key = `${id} ${typeArgs.map(typeKey)}`;
    const known = this.requirements.get(key);
    if (known) return known;
    const concrete = instantiate({ variables, clauses }, bindTypes(typeParams, typeArgs));
    const requirements = new Requirements(this.interpreter, concrete.variables, concrete.clauses);
    this.requirements.set(key, requirements);
    return requirements;
  }

  /** The literals in the function and in the definitions nearest to it. */
  private findConstants(): Expr[] {
    const near = [...reachableFrom(this.program, [this.definition.id]).values()].filter(({ id }) => !isLibraryId(id));
    const nodes = near.slice(0, 20).flatMap((definition) => rootsOf(definition).flatMap(nodesOf));
    const literals = nodes.flatMap((node) => (node.kind === "unary" ? folded(node) : node));
    const scalars = literals.filter((node) => node.kind === "int" || node.kind === "float" || node.kind === "string");
    return [...new Map(scalars.map((scalar) => [keyOf(scalar), scalar])).values()];
  }
}

/** With each negated number as one literal. */
function folded(expr: Expr): Expr {
  if (expr.kind === "unary" && expr.operand.kind === "int") return build.int(-expr.operand.value);
  if (expr.kind === "unary" && expr.operand.kind === "float") return build.float(-expr.operand.value);
  return mapParts(expr, folded);
}

const LITERALS = new Set("int float bool string unit none some list set tuple map struct record variant".split(" "));

function isLiteral(part: Expr): boolean {
  return (
    LITERALS.has(part.kind) || (part.kind === "call" && /^@(duration\.|Time\.from_ms|list\.to_set)/.test(part.callee))
  );
}
