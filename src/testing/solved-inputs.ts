// Inputs from the solver, for preconditions that chance rarely meets.
//
// Each question asks for arguments that meet the `requires` and differ from all earlier answers. Left alone, the solver
// would give neighbours of its first answer, so a question also pushes a few numbers in a random direction, and is asked
// again without that if it then has no answer. A model is only a suggestion: the caller runs it.
import { type Call, callOf, type Random } from "../inputs/index.ts";
import { keyOf } from "../inputs/parts.ts";
import type { Expr } from "../tree/expr.ts";
import type { FunctionDefinition, Program } from "../tree/program.ts";
import { bindTypes, INT } from "../tree/types.ts";
import { nodesOf } from "../tree/walk.ts";
import { EFFORT, needsExactFloats } from "../verify/prove.ts";
import { Shapes } from "../verify/refute/shapes.ts";
import { plainSetting, unlessUnmodelled } from "../verify/settings.ts";
import { and, int, le, not, TRUE } from "../verify/smt/logic.ts";
import { withSession } from "../verify/smt/session.ts";
import type { Solver } from "../verify/smt/solver.ts";
import { IntSort, type Term } from "../verify/smt/term.ts";
import type { Execution } from "../verify/symbolic/execution.ts";
import { executeFunction } from "../verify/symbolic/function.ts";

const LARGEST_COLLECTION = 64;
const MOST_FAILED_NUDGES = 4;

const entryOf = (definition: FunctionDefinition) => ({ ...definition, body: undefined, ensures: [] });

/** At most `count` calls that the solver believes to meet the `requires`. */
export function solvedCalls(
  solver: Solver,
  program: Program,
  definition: FunctionDefinition,
  random: Random,
  count: number,
): Call[] {
  const literals = definition.requires.flatMap(nodesOf).map((node) => {
    const size = node.kind === "int" ? Number(node.value) : node.kind === "string" ? node.value.length : 0;
    return size < LARGEST_COLLECTION ? size : 0;
  });
  const hasCollections = definition.params.some(({ type }) => !["int", "bool", "float"].includes(type.kind));
  const sizes = hasCollections ? [...new Set([3, 6, Math.max(6, ...literals) + 1])] : [1];
  const found = new Map<string, Call>();
  for (const size of sizes) {
    const asker = () => askFor(solver, program, definition, random, size, count - found.size);
    for (const call of (found.size < count && unlessUnmodelled(asker)) || []) found.set(keyOf(call), call);
  }
  return [...found.values()];
}

function askFor(
  solver: Solver,
  program: Program,
  definition: FunctionDefinition,
  random: Random,
  size: number,
  count: number,
): Call[] {
  const typeArgs = definition.typeParams.map(() => INT);
  const setting = { ...plainSetting(program, definition), unroll: size, fuel: 4 };
  const { run, args } = executeFunction(setting, entryOf(definition), {
    types: bindTypes(definition.typeParams, typeArgs),
  });
  const shapes = new Shapes(run);
  const readers = definition.params.map((param) => shapes.of(run.typeOf(param), run.get(param), size));
  const { terms } = shapes;
  const numbers = terms.filter(({ sort }) => sort === IntSort);
  const exactFloats = needsExactFloats({ facts: run.facts, goal: TRUE });
  const effort = exactFloats ? EFFORT.floats : EFFORT.usual;
  const calls: Call[] = [];
  const claims: Term[] = [];
  return withSession(solver, run.theory.vocabulary, { exactFloats }, (session) => {
    const ask = (more: Term[]) => session.check({ facts: run.facts, claims: [...claims, ...more], effort });
    for (let failedNudges = 0; calls.length < count; ) {
      const isNudged = calls.length > 0 && numbers.length > 0 && failedNudges < MOST_FAILED_NUDGES + calls.length / 2;
      const nudged = isNudged && ask([nudge(numbers, random), nudge(numbers, random)]) === "possible";
      if (isNudged && !nudged) failedNudges++;
      const values = nudged || ask([]) === "possible" ? session.values(terms) : undefined;
      const model = new Map(terms.map(({ text }, at) => [text, values?.[at]]));
      const given = readers.flatMap((read) => (values && read(({ text }) => model.get(text))) ?? []);
      if (!values || given.length < args.length) break;
      calls.push(callOf(definition, given, typeArgs));
      claims.push(differsFrom(run, definition, given));
    }
    return calls;
  });
}

function nudge(numbers: Term[], random: Random): Term {
  const number = random.pick(numbers);
  const bound = random.between(0, 10 ** random.between(1, 4));
  if (!number) return TRUE;
  return random.chance(0.7) ? le(int(bound), number) : le(number, int(random.chance(0.5) ? bound : -bound));
}

/** Functions can't be compared, so only the other arguments count. */
function differsFrom(run: Execution, { params }: FunctionDefinition, given: Expr[]): Term {
  const same = params.map((param, at) => {
    const [type, value] = [run.typeOf(param), given[at]];
    if (!value || run.theory.sorts.hasFunctions(type)) return TRUE;
    const literal = run.within({ mode: "trust" }, () => run.evaluate(value));
    return run.theory.compare("==", type, run.get(param), literal);
  });
  return not(and(...same));
}

/** Whether the solver proves that no call but these meets the `requires`. */
export function areAllCalls(solver: Solver, program: Program, definition: FunctionDefinition, calls: Call[]): boolean {
  const proves = () => {
    const { run, entry } = executeFunction(plainSetting(program, definition), entryOf(definition));
    const isOpenEnded = definition.params.some(({ type }) => run.theory.sorts.hasFunctions(type));
    if (calls.length > 0 && (isOpenEnded || definition.typeParams.length > 0)) return false;
    const claims = calls.map(({ args }) => differsFrom(run, definition, args));
    const query = { facts: run.facts, claims, effort: EFFORT.usual };
    return !entry || withSession(solver, run.theory.vocabulary, {}, (session) => session.check(query) === "impossible");
  };
  return unlessUnmodelled(proves) ?? false;
}
