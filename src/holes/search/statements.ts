// Outlines for a hole that is a statement: a `var` gets a new value or one more item, or changes in a usual way if some
// condition holds.
import * as build from "../../tree/build.ts";
import type { Expr, ExprOf, Local, Statement } from "../../tree/expr.ts";
import { BOOL, type Type, UNIT } from "../../tree/types.ts";
import { negated } from "./grammar/negation.ts";
import { isSame } from "./grammar/universe.ts";

const MOST_VARIABLES = 3;
const span = build.NOWHERE;

const IN_PLACE = new Map([
  ["@list.append", "@list.push"],
  ["@map.with", "@map.insert"],
  ["@set.with", "@set.add"],
]);

export interface Outline {
  /** Of the hole inside it. */
  type: Type;
  around(inner: Expr): Expr;
  cost: number;
}

export function statementsFor({ scope }: ExprOf<"hole">): Outline[] {
  const newest = scope.findLast(({ mutable }) => !mutable);
  const variables = scope.filter(({ mutable }) => mutable).slice(-MOST_VARIABLES);
  return variables.toReversed().flatMap((variable) => {
    const own = build.local(variable);
    const { type } = variable;
    const becoming = (value: Expr) => block(changeOf(variable, value));
    const grown = (item: Expr) => (type.kind === "list" ? build.binary("+", own, build.list(type.item, [item])) : own);
    const item = newest && build.local(newest);
    const usual = [
      type.kind === "int" && build.binary("+", own, build.int(1)),
      item && type.kind === "list" && isSame(item.type, type.item) && grown(item),
      item && isSame(item.type, type) && ["int", "float", "string"].includes(type.kind) && build.binary("+", own, item),
      item && isSame(item.type, type) && item,
    ].filter((value) => typeof value === "object");
    return [
      { type, around: becoming, cost: 0 },
      ...(type.kind === "list" ? [{ type: type.item, around: (inner: Expr) => becoming(grown(inner)), cost: 4 }] : []),
      ...usual.map((value) => ({
        type: BOOL,
        around: (test: Expr) => becoming(build.conditional(test, value, own)),
        cost: 6,
      })),
    ];
  });
}

const block = (statements: Statement[]): Expr => ({ kind: "block", statements, type: UNIT, span });

/** `variable = value` as it would be written: nothing where it stays as it is, and in place where it only grows. */
function changeOf(variable: Local, value: Expr): Statement[] {
  const isOwn = (expr: Expr | undefined) => expr?.kind === "local" && expr.local.id === variable.id;
  const place = { local: variable, steps: [] };
  const does = (expr: Expr): Statement[] => [{ kind: "expression", value: expr, span }];
  const mutate = (callee: string, typeArgs: Type[], args: Expr[]) =>
    does({ kind: "mutate", callee, typeArgs, place, args, type: UNIT, span });
  if (isOwn(value)) return [];
  if (value.kind === "if" && value.otherwise) {
    const [yes, no] = [changeOf(variable, value.body), changeOf(variable, value.otherwise)];
    const [condition, body, rest] = yes.length > 0 ? [value.condition, yes, no] : [negated(value.condition), no, yes];
    return does({
      kind: "if",
      condition,
      body: block(body),
      otherwise: rest.length > 0 ? block(rest) : undefined,
      type: UNIT,
      span,
    });
  }
  const [added, more] =
    value.kind === "binary" && isOwn(value.left) && value.right.kind === "list" ? value.right.items : [];
  if (added && !more) return mutate("@list.push", [added.type], [added]);
  const inPlace = value.kind === "call" && isOwn(value.args[0]) ? IN_PLACE.get(value.callee) : undefined;
  if (value.kind === "call" && inPlace) return mutate(inPlace, value.typeArgs, value.args.slice(1));
  return [{ kind: "assign", place, value, span }];
}
