// A term is an expression that the search has built, with its value at each of a bank's points.
//
// Its cost is about twice its number of nodes: the usual ones count 2, and rarer ones more, so that of two
// expressions of one size the more ordinary comes first.
import type { Value } from "../../runtime/values.ts";
import type { Expr } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";
import type { Env } from "./stage.ts";
import { Failure, type Outcome } from "./values.ts";

export interface Operation {
  cost: number;
  /** One of function type is given a lambda. */
  params: Type[];
  /** Given an environment if it has no parameters, and their values otherwise. */
  apply(values: readonly Value[]): Outcome;
  build(args: Expr[], terms: readonly Term[]): Expr;
  /** For one with no parameters: the variables that it reads, a bit for each. */
  uses?: number;
  isCommutative?: boolean;
  /** For a lazy one: which argument is its value, given the first. For 0 it is `apply` of the first alone. */
  choose?(first: Value): number;
  /** For a recursive call, whose value depends on the answer: stands in for `apply` in a bank. */
  imagine?(values: readonly Value[]): Outcome;
  /** It is written in the function or its contract, so choosing it is no guess. */
  isQuoted?: boolean;
  /** For a lambda, whose one argument is its body. */
  isLambda?: boolean;
}

export interface Term {
  operation: Operation;
  args: readonly Term[];
  cost: number;
  uses: number;
  values: Outcome[];
}

/** In `uses`, marks a recursive call. The variables have the bits below it. */
export const RECURSES = 1 << 30;
export const bitOf = (variable: number): number => (variable < 30 ? 1 << variable : 1 << 29);

export const exprOf = ({ operation, args }: Term): Expr => operation.build(args.map(exprOf), args);

/** Its value anywhere, not only at a point. */
export function evaluate({ operation, args }: Term, env: Env): Outcome {
  const first = args[0];
  if (!first) return operation.apply(env);
  if (operation.isLambda) return closureOf(first, env);
  const values: Value[] = [];
  for (const arg of args) {
    const value = evaluate(arg, env);
    if (value instanceof Failure) return value;
    const chosen = operation.choose?.(value);
    if (chosen) return evaluate(args[chosen] as Term, env);
    values.push(value);
    if (chosen === 0) break;
  }
  return operation.apply(values);
}

/** Its parameters come after the variables of `env`. Whoever calls it catches the `Failure` that it may throw. */
export function closureOf(body: Term, env: Env): Value {
  let inner: Env | undefined;
  return (first: Value, second: Value) => {
    inner ??= [...env, undefined, undefined];
    inner[env.length] = first;
    inner[env.length + 1] = second;
    const value = evaluate(body, inner);
    if (value instanceof Failure) throw value;
    return value;
  };
}

/** The value that a term of these parts has at a point. */
export function valueAt(operation: Operation, args: readonly Term[], point: number, env: Env): Outcome {
  if (args.length === 0) return operation.imagine ? operation.imagine(env) : operation.apply(env);
  const first = (args[0] as Term).values[point];
  if (first instanceof Failure) return first;
  const chosen = operation.choose?.(first);
  if (chosen) return args[chosen]?.values[point];
  const values = [first];
  for (let at = 1; at < args.length && chosen === undefined; at++) {
    const value = (args[at] as Term).values[point];
    if (value instanceof Failure) return value;
    values.push(value);
  }
  return operation.imagine ? operation.imagine(values) : operation.apply(values);
}
