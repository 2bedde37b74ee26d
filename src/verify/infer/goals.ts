// The conditions that a loop is probably working toward, or keeping: the function's own clauses in the loop's variables.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { instantiate } from "../../tree/instantiate.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { rewriteExpr } from "../../tree/rewrite.ts";
import { bindTypes, isLibraryId, typeKey } from "../../tree/types.ts";
import { isLoop, nodesOf } from "../../tree/walk.ts";
import { expressionsIn, isClauseLike, negated, substituted, unique } from "./expressions.ts";
import type { LoopView } from "./loop-view.ts";

/** The expressions whose value `expr` can have. */
function resultsOf(expr: Expr | undefined): Expr[] {
  if (!expr) return [];
  if (expr.kind === "block") return resultsOf(expr.result);
  if (expr.kind === "if") return [expr.body, expr.otherwise].flatMap(resultsOf);
  return expr.kind === "match" ? expr.arms.flatMap((arm) => resultsOf(arm.body)) : [expr];
}

/** The `ensures`, said of each thing that the function returns, and of each variable that could become it. */
function postconditions(view: LoopView, isThorough: boolean): Expr[] {
  const { body, ensures, result } = view.definition;
  const returned = view.everywhere.flatMap((node) => (node.kind === "return" ? resultsOf(node.value) : []));
  const results = [...resultsOf(body), ...returned].map((expr) => view.expanded(expr));
  const inside = results.flatMap(expressionsIn).filter((expr) => expr.kind === "local");
  const others = isThorough ? view.places.filter((place) => view.changes(place) && !view.isPosition(place)) : [];
  const sameType = (expr: Expr) => typeKey(expr.type) === typeKey(result.type);
  const values = unique([...results.filter(isClauseLike), ...[...inside, ...others].filter(sameType)]);
  return [
    ...values.flatMap((value) => ensures.map((clause) => substituted(clause, new Map([[result.id, value]])))),
    ...ensures,
  ];
}

/** A callee's clauses or body, said of a call's arguments, and of `result`. */
function atCall(view: LoopView, call: Expr, pick: (callee: FunctionDefinition) => Expr[], result?: Expr): Expr[] {
  const callee = call.kind === "call" ? view.program.get(call.callee) : undefined;
  if (call.kind !== "call" || callee?.kind !== "function") return [];
  const args = new Map(callee.params.flatMap(({ id }, index) => (call.args[index] ? [[id, call.args[index]]] : [])));
  if (result) args.set(callee.result.id, result);
  return pick(callee)
    .filter(isClauseLike)
    .map((clause) => {
      const typed = instantiate(clause, bindTypes(callee.typeParams, call.typeArgs));
      return substituted(view.binders.renamed(typed), args);
    });
}

const ownBody = ({ id, body }: FunctionDefinition): Expr[] => (body && !isLibraryId(id) ? [body] : []);

/** A set or map that is to equal what the library makes is built by keeping that function's promises. */
const promisesOf = (view: LoopView, call: Expr, value: Expr): Expr[] =>
  call.type.kind === "set" || call.type.kind === "map" ? atCall(view, call, ({ ensures }) => ensures, value) : [];

/** With each parameter replaced by the `var` that starts as it. */
export function onCopies(view: LoopView, expr: Expr): Expr {
  return rewriteExpr(expr, {
    expr: (part) => {
      const copy = part.kind === "local" || part.kind === "field" ? view.copyOf(part) : undefined;
      return copy && build.local(copy);
    },
  });
}

/** A condition, and the smaller ones that it is made of, either way round where a part can be false. */
function piecesOf(view: LoopView, goal: Expr, depth = 0): Expr[] {
  const inner = (...parts: Expr[]) => parts.flatMap((part) => piecesOf(view, part, depth));
  if (goal.kind === "binary") {
    const { operator, left, right } = goal;
    if (operator === "&&") return inner(left, right);
    if (operator === "==>" && left.kind !== "bool") return [goal, ...inner(right, negated(left))];
    if (operator === "||") return [goal, ...inner(left, right)];
    if (operator === "==" && left.kind === "bool") return inner(left.value ? right : negated(right));
    if (operator === "==>" && left.kind === "bool") return left.value ? inner(right) : [];
    const promised = operator === "==" && depth === 0 ? promisesOf(view, right, left) : [];
    if (promised.length > 0) return [goal, ...promised.flatMap((clause) => piecesOf(view, clause, depth + 1))];
    if (operator === "==" && left.type.kind === "bool")
      return [goal, ...inner(left, negated(left), right, negated(right))];
  }
  if (goal.kind === "if" && goal.otherwise) return [goal, ...inner(...resultsOf(goal))];
  if (goal.kind === "block" && goal.statements.length === 0 && goal.result) return inner(goal.result);
  const isNegative = goal.kind === "unary";
  const bodies = depth < 2 ? atCall(view, isNegative ? goal.operand : goal, ownBody) : [];
  const pieces = bodies.flatMap((body) => piecesOf(view, isNegative ? negated(body) : body, depth + 1));
  // A quantifier can be cut down more finely than the call that it stands in.
  return pieces.length === 1 && pieces[0]?.kind === "forall" ? pieces : [goal, ...pieces];
}

/** `outer` are the guesses for the loops around this one, which it has to keep or restore. */
export function goalsOf(view: LoopView, outer: Expr[], isThorough: boolean): Expr[] {
  const { definition, loop } = view;
  const body = definition.body ? nodesOf(definition.body) : [];
  const stated = body.flatMap((node) => {
    if (node.kind === "assert") return [node.condition];
    if (isLoop(node) && node !== loop) return node.invariants;
    return node.kind === "call" ? atCall(view, node, ({ requires }) => requires) : [];
  });
  const kept = definition.requires.map((clause) => onCopies(view, clause)).filter((clause) => view.changes(clause));
  const goals = [...postconditions(view, isThorough), ...stated, ...kept, ...outer].map((goal) => view.expanded(goal));
  return unique(goals.filter(isClauseLike).flatMap((goal) => piecesOf(view, goal)));
}
