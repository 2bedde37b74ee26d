// Calls. A pure call is a function symbol applied to its arguments, and what is known about it is stated for those
// arguments, on the path of the call: never as an axiom for all arguments, which one wrong callee could make false.
//
// What is stated is the callee's `ensures`, or its body if it has none and is known to terminate.
import { conjunctsOf } from "../../tree/conditions.ts";
import type { Expr, ExprOf } from "../../tree/expr.ts";
import { DECODE, type FunctionDefinition } from "../../tree/program.ts";
import { isLibraryId, type Type, typeKey, UNIT } from "../../tree/types.ts";
import { nodesOf, rootsOf } from "../../tree/walk.ts";
import { and, eq, FALSE, isLiteral, not, or, TRUE } from "../smt/logic.ts";
import type { Term } from "../smt/term.ts";
import { Unmodelled } from "../unmodelled.ts";
import { type Callee, calleeOf, checkRecursion, checkRequires, inCallee } from "./contracts.ts";
import { checkDecoding } from "./decoding.ts";
import type { Execution, Exit, Thrown } from "./execution.ts";
import { calledArguments, deferLambda, finishBody, isDeferred, visitItems } from "./lambdas.ts";
import { addAxioms, MODELS } from "./natives.ts";
import { finishCall, freshOutcome, type Outcome, outcomeOf } from "./outcomes.ts";
import { type Source, sourceOf } from "./sources.ts";
import { isRepeat, mayHoldEndless, real } from "./values.ts";

/** These call their function on every item before they return. */
const VISITS_ALL = new Set(["map", "filter", "each", "flat_map", "count"].map((name) => `@list.${name}`));
const DEEPEST_UNFOLDING = 64;

export function evaluateCall(run: Execution, call: ExprOf<"call">): Term {
  const called = calledArguments(run, call);
  const args = call.args.map((arg) =>
    arg.kind === "lambda" && called.includes(arg) ? deferLambda(run, arg) : run.evaluate(arg),
  );
  const callee = calleeOf(run, call, args);
  const { definition } = callee;
  const [type, argTypes] = [run.typeOf(call), call.args.map((arg) => run.typeOf(arg))];
  const isPure = call.effects.length === 0;
  const isPlain = isPure && (call.errors.length === 0 || called.length === 0);
  if (definition.broken) throw new Unmodelled(`\`${definition.name}\`, which has an error`);

  const isRecursive = run.setting.group.has(definition.id);
  // The library calls its arguments in plain sight; any other callee just relies on them.
  const takesFunctions = !isLibraryId(definition.id) && argTypes.some((inner) => run.theory.sorts.hasFunctions(inner));
  // Where nothing is checked, neither a falling measure nor a safe argument is.
  if (run.frame.mode === "narrow" && (isRecursive || takesFunctions)) {
    if (!isPure || call.errors.length > 0)
      throw new Unmodelled(`a call of \`${definition.name}\` in a measure or an invariant`);
    return pureOutcome(run, callee, argTypes, type).value;
  }
  if (isRecursive) checkRecursion(run, callee, run.site(call.span));
  checkRequires(run, callee, run.site(call.span));
  if (definition.id === DECODE) checkDecoding(run, type);
  if (!isSureToReturn(run, definition) || (takesFunctions && !run.setting.mustTerminate)) run.riskyCalls++;
  if (args.some((arg, index) => !isDeferred(arg) && mayHoldEndless(run, argTypes[index] ?? UNIT))) run.riskyCalls++;

  const outcome = isPlain ? undefined : freshOutcome(run, call, type);
  for (const arg of called) {
    const finished = outcome && VISITS_ALL.has(definition.id) ? returns(outcome) : undefined;
    visitItems(run, args[call.args.indexOf(arg)] ?? TRUE, itemsOf(run, argTypes[0] ?? UNIT, args[0] ?? TRUE), finished);
  }
  if (isPure && isLibraryId(definition.id) && definition.errors.length === 0) {
    // A function that threw for no item behaved, on the items that it saw, like one that never throws.
    if (outcome) finishCall(run, { ...outcome, value: run.theory.unit }, UNIT);
    return libraryValue(run, callee, argTypes, type);
  }
  const result = outcome ?? pureOutcome(run, callee, argTypes, type);
  describe(run, callee, result, isPure);
  return finishCall(run, result, type);
}

const returns = ({ throws }: Outcome): Term => and(...throws.map(({ when }) => not(when)));

function isSureToReturn({ setting }: Execution, { id }: FunctionDefinition): boolean {
  return isLibraryId(id) || (setting.group.has(id) ? setting.mustTerminate : setting.terminates(id));
}

/** What a higher-order library function hands to its argument: a list's items, or a map's values. */
function itemsOf(run: Execution, type: Type, value: Term): Source {
  const source = sourceOf(run, type, value);
  if (type.kind !== "map") return source;
  const { get } = run.theory.table(type);
  return { ...source, itemType: type.value, item: (key) => real(run, type.value, get(value, key)) };
}

function pureOutcome(run: Execution, { definition, typeArgs, args }: Callee, argTypes: Type[], type: Type): Outcome {
  const name = `${definition.id}[${typeArgs.map(typeKey)}]`;
  const sorts = args.map((arg) => arg.sort);
  return outcomeOf(run, definition.errors, type, (part, sort) => {
    const fun = run.theory.fun(`${part} of ${name}`, sorts, sort, (made) =>
      addAxioms(run.theory, definition.id, argTypes, made),
    );
    return fun(...args);
  });
}

function libraryValue(run: Execution, callee: Callee, argTypes: Type[], type: Type): Term {
  const { definition, args } = callee;
  const modelled = MODELS.get(definition.id)?.(run.theory, [argTypes[0] ?? UNIT, argTypes[1] ?? UNIT], ...args);
  if (modelled) return modelled;
  const formula = definingFormula(definition);
  if (formula) return inCallee(run, callee, undefined, {}, () => run.evaluate(formula));
  const outcome = pureOutcome(run, callee, argTypes, type);
  describe(run, callee, outcome, true);
  return finishCall(run, outcome, type);
}

/** The `e` of a library contract that is just `result == e`. The call is then that term, with no symbol of its own. */
function definingFormula({ id, ensures: [clause, ...more], result }: FunctionDefinition): Expr | undefined {
  if (clause?.kind !== "binary" || clause.operator !== "==" || more.length > 0) return undefined;
  const isCircular = nodesOf(clause.right).some(
    (node) => (node.kind === "call" && node.callee === id) || (node.kind === "local" && node.local.id === result.id),
  );
  return clause.left.kind === "local" && clause.left.local.id === result.id && !isCircular ? clause.right : undefined;
}

export const hasHoles = (definition: FunctionDefinition): boolean =>
  rootsOf(definition).some((root) => nodesOf(root).some((node) => node.kind === "hole"));

function isReadByBody(run: Execution, definition: FunctionDefinition, isPure: boolean): boolean {
  if (!definition.body || hasHoles(definition)) return false;
  if (run.setting.unroll !== undefined) return true;
  return isPure && definition.ensures.length === 0 && isSureToReturn(run, definition);
}

function describe(run: Execution, callee: Callee, outcome: Outcome, isPure: boolean): void {
  const { definition, args } = callee;
  const { fuel, unfolding } = run.frame;
  const depth = unfolding.filter((id) => id === definition.id).length;
  const byBody = isReadByBody(run, definition, isPure);
  // On literals, recursion can be followed to its end.
  const isFree = fuel > 0 && args.every(isLiteral) && run.hasRoom;
  const isAffordable = (depth < fuel || isFree) && unfolding.length < DEEPEST_UNFOLDING;
  const promises = run.setting.hints.promises.get(definition.id) ?? [];
  if (promises.length > 0 && fuel > 0) {
    const promised = { ...callee, definition: { ...definition, ensures: promises } };
    run.aside(returns(outcome), () => assumeEnsures(run, promised, outcome.value, isPure));
  }
  if (!byBody || !isAffordable) run.blindSpots.push({ term: outcome.value, callee: definition.id });
  if (!isAffordable) {
    run.isOutOfFuel ||= fuel > 0;
    // An input is only worth trying if the solver has seen all that it leads to.
    if (byBody && run.setting.unroll !== undefined && !run.isUnderBinder) run.assume(FALSE);
    return;
  }
  if (isRepeat(run, outcome.value.text, depth)) return;
  if (byBody) describeBody(run, callee, outcome);
  else run.aside(returns(outcome), () => assumeEnsures(run, callee, outcome.value, isPure));
}

function assumeEnsures(run: Execution, callee: Callee, result: Term, isPure: boolean): void {
  const { ensures, params, id } = callee.definition;
  // A function with effects may answer differently each time, so a library contract can't speak of its answers.
  const isUsable = (clause: Expr) =>
    isPure ||
    !isLibraryId(id) ||
    !nodesOf(clause).some(
      (node) => node.kind === "local" && node.type.kind === "function" && params.some((p) => p.id === node.local.id),
    );
  // The arm that answers a declared operation may be in code that nobody has verified.
  const mode = callee.definition.role === "operation" && !isLibraryId(id) ? "narrow" : "trust";
  inCallee(run, callee, result, { mode }, () => {
    real(run, run.typeOf(callee.definition.result), result);
    for (const clause of ensures.flatMap(conjunctsOf).filter(isUsable)) run.assume(run.evaluate(clause), result);
  });
}

/** The call ends in one of the ways in which its body does. */
function describeBody(run: Execution, callee: Callee, outcome: Outcome): void {
  const { body } = callee.definition;
  const [returned, throws]: [Exit[], Thrown[]] = [[], []];
  const frame = { returns: returned, throws, collect: undefined };
  const exits = run.attempt(TRUE, () =>
    inCallee(run, callee, undefined, frame, () => run.join(body ? finishBody(run, body, returned) : [])),
  );
  const ends = exits.map((exit) => and(run.condition(exit), returns(outcome), eq(outcome.value, exit.value)));
  for (const thrown of throws) {
    const ours = outcome.throws.find(({ error }) => error === thrown.error);
    if (ours) ends.push(and(run.condition(thrown), ours.when, eq(ours.value, thrown.value)));
  }
  run.assume(or(...ends), outcome.value);
}
