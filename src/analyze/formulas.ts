// Conditions that are made up to be read by a person.

import { keyOf } from "../inputs/parts.ts";
import * as build from "../tree/build.ts";
import { conjunctsOf, oppositeOf } from "../tree/conditions.ts";
import type { BinaryOperator, Expr } from "../tree/expr.ts";
import { rewriteExpr } from "../tree/rewrite.ts";
import { BOOL, INT, innerTypes } from "../tree/types.ts";

export const isSized = ({ type }: Expr): boolean => ["list", "string", "map", "set"].includes(type.kind);

const method = (name: string, target: Expr, args: Expr[], type = BOOL): Expr =>
  build.call(`@${target.type.kind}.${name}`, [target, ...args], type, innerTypes(target.type));

export const lengthOf = (value: Expr): Expr => method("len", value, [], INT);
export const contains = (collection: Expr, item: Expr): Expr => method("contains", collection, [item]);

export function isFilled(value: Expr): Expr {
  if (value.kind === "range") return build.binary(value.inclusive ? "<=" : "<", value.from, value.to);
  return build.binary(">", lengthOf(value), build.int(0));
}

export function isPresent(optional: Expr): Expr {
  const inner = optional.type.kind === "optional" ? optional.type.inner : optional.type;
  return build.binary("!=", optional, build.none(inner));
}

/** Each part once, in order. */
export function allOf(conditions: Expr[]): Expr {
  const parts = conditions.flatMap(conjunctsOf).filter((part) => !(part.kind === "bool" && part.value));
  const [first = build.bool(true), ...rest] = new Map(parts.map((part) => [keyOf(part), part])).values();
  return rest.reduce((all, part) => build.binary("&&", all, part), first);
}

export function negated(condition: Expr): Expr {
  if (condition.kind === "unary") return condition.operand;
  if (condition.kind === "bool") return build.bool(!condition.value);
  if (condition.kind !== "binary") return build.not(condition);
  const { operator, left, right } = condition;
  if (operator === "||") return allOf([negated(left), negated(right)]);
  const opposite = oppositeOf(condition);
  return opposite ? { ...condition, operator: opposite } : build.not(condition);
}

export function implies(guard: Expr, body: Expr): Expr {
  if (guard.kind === "bool" && guard.value) return body;
  if (body.kind === "bool" && !body.value) return negated(guard);
  const isNested = body.kind === "binary" && body.operator === "==>";
  return isNested ? build.binary("==>", allOf([guard, body.left]), body.right) : build.binary("==>", guard, body);
}

/** Each way to leave one part out. */
export function* withOnePartLess(formula: Expr): Generator<Expr> {
  const parts = conjunctsOf(formula);
  if (parts.length > 1) {
    for (const at of parts.keys()) yield allOf(parts.toSpliced(at, 1));
    for (const [at, part] of parts.entries())
      for (const less of withOnePartLess(part)) yield allOf(parts.with(at, less));
  } else if (formula.kind === "binary" && formula.operator === "==>") {
    yield formula.right;
    yield negated(formula.left);
    for (const left of withOnePartLess(formula.left)) yield { ...formula, left };
    for (const right of withOnePartLess(formula.right)) yield { ...formula, right };
  } else if (formula.kind === "forall" || formula.kind === "exists") {
    for (const body of withOnePartLess(formula.body)) yield { ...formula, body };
  }
}

const MIRRORED: Partial<Record<BinaryOperator, BinaryOperator>> = { "<": ">", "<=": ">=" };

/** `0 <= i` becomes `i >= 0`, unless it starts a chain, and `a - b != 0` becomes `a != b`. */
export function tidied(formula: Expr): Expr {
  const starts = new Set<Expr>();
  return rewriteExpr(formula, {
    expr(expr) {
      if (expr.kind !== "binary") return undefined;
      const { left, right } = expr;
      if (
        expr.operator === "!=" &&
        right.kind === "int" &&
        right.value === 0n &&
        left.kind === "binary" &&
        left.operator === "-"
      )
        return { ...expr, left: left.left, right: left.right };
      const parts = conjunctsOf(expr);
      for (const [at, part] of parts.entries()) {
        const next = parts[at + 1];
        if (part.kind === "binary" && next?.kind === "binary" && keyOf(part.right) === keyOf(next.left))
          starts.add(part);
      }
      const operator = expr.left.kind === "int" && !starts.has(expr) ? MIRRORED[expr.operator] : undefined;
      return operator && { ...expr, operator, left: expr.right, right: expr.left };
    },
  });
}
