// Makes a checked expression fit a type, with every conversion spelled out. It builds new nodes and reports nothing,
// so that it can be tried.
import type { Expr, Statement } from "../../tree/expr.ts";
import { FLOAT, type FunctionType, innerTypes, mapInnerTypes, optionalOf, type Type } from "../../tree/types.ts";
import { fieldsOfType, sortedIds } from "../names/written-types.ts";
import { after, declared, hoist, isSimple, read } from "./build.ts";
import type { Context } from "./context.ts";
import { hasSameShape, isSubset } from "./solver.ts";

export function fit(cx: Context, expr: Expr, type: Type): Expr | undefined {
  const actual = cx.head(expr.type);
  if (actual.kind === "never") return expr;
  const target = cx.head(type);
  // `{}` is never the optional itself.
  const isWrapped = target.kind === "optional" && cx.solver.isBraces(actual);
  if (!isWrapped && cx.solver.unify(expr.type, type)) return expr;
  return (
    cx.solver.attempt(() => fitParts(cx, expr, target)) ?? cx.solver.attempt(() => convert(cx, expr, actual, target))
  );
}

export const fits = (cx: Context, expr: Expr, type: Type): boolean =>
  cx.solver.probe(() => fit(cx, expr, type) !== undefined);

export function fitAll(cx: Context, exprs: Expr[], typeAt: (index: number) => Type | undefined): Expr[] | undefined {
  return cx.solver.attempt(() => {
    const fitted: Expr[] = [];
    for (const [index, expr] of exprs.entries()) {
      const type = typeAt(index);
      const result = type && fit(cx, expr, type);
      if (!result) return undefined;
      fitted.push(result);
    }
    return fitted;
  });
}

/** The parts whose value is the value of `expr`. */
export function branchesOf(expr: Expr): Expr[] {
  if (expr.kind === "block") return expr.result ? [expr.result] : [];
  if (expr.kind === "if") return expr.otherwise ? [expr.body, expr.otherwise] : [];
  if (expr.kind === "match") return expr.arms.map(({ body }) => body);
  if (expr.kind === "try") return [expr.body, ...expr.catches.map(({ body }) => body)];
  return expr.kind === "handle" || expr.kind === "scope" ? [expr.body] : [];
}

function withBranches(expr: Expr, [first, ...rest]: Expr[], type: Type): Expr | undefined {
  if (!first) return undefined;
  switch (expr.kind) {
    case "block":
      return { ...expr, result: first, type };
    case "if":
      return { ...expr, body: first, otherwise: rest[0], type };
    case "match":
      return { ...expr, arms: expr.arms.map((arm, index) => ({ ...arm, body: rest[index - 1] ?? first })), type };
    case "try":
      return {
        ...expr,
        body: first,
        catches: expr.catches.map((each, index) => ({ ...each, body: rest[index] ?? first })),
        type,
      };
    case "handle":
    case "scope":
      return { ...expr, body: first, type };
    default:
      return undefined;
  }
}

/** A literal or a choice fits where its parts do. */
function fitParts(cx: Context, expr: Expr, type: Type): Expr | undefined {
  if (expr.kind === "int" && type.kind === "float") {
    return { kind: "float", value: Number(expr.value), type, span: expr.span };
  }
  if (expr.kind === "unary" && expr.operand.kind === "int" && type.kind === "float") {
    const operand = fit(cx, expr.operand, type);
    return operand && { ...expr, operand, type };
  }
  if (expr.kind === "some" && type.kind === "optional") {
    const value = fit(cx, expr.value, type.inner);
    return value && { ...expr, value, type };
  }
  if ((expr.kind === "list" || expr.kind === "tuple") && expr.kind === type.kind) {
    if (!hasSameShape(cx.head(expr.type), type) || expr.items.length === 0) return undefined;
    const items = fitAll(cx, expr.items, (index) => (type.kind === "tuple" ? type.items[index] : type.item));
    return items && { ...expr, items, type };
  }
  if (expr.kind === "map" && type.kind === "map" && expr.entries.length > 0) {
    const keys = fitAll(
      cx,
      expr.entries.map(({ key }) => key),
      () => type.key,
    );
    const values =
      keys &&
      fitAll(
        cx,
        expr.entries.map(({ value }) => value),
        () => type.value,
      );
    return values && { ...expr, entries: keys.map((key, index) => ({ key, value: values[index] ?? key })), type };
  }
  if (expr.kind === "record" && type.kind === "record" && hasSameShape(cx.head(expr.type), type)) {
    const values = fitAll(
      cx,
      expr.fields.map(({ value }) => value),
      (index) => type.fields[index]?.type,
    );
    return (
      values && {
        ...expr,
        fields: expr.fields.map(({ name, value }, index) => ({ name, value: values[index] ?? value })),
        type,
      }
    );
  }
  const branches = fitAll(cx, branchesOf(expr), () => type);
  return branches && withBranches(expr, branches, type);
}

function convert(cx: Context, expr: Expr, actual: Type, target: Type): Expr | undefined {
  if (target.kind === "optional") {
    if (declared(expr) !== expr && cx.solver.unify(declared(expr).type, target)) return declared(expr);
    const value = fit(cx, expr, target.inner);
    return value && { kind: "some", value, type: target, span: expr.span };
  }
  if (target.kind === "function" && actual.kind === "function") return widenFunction(cx, expr, actual, target);
  return target.kind === "record" ? project(cx, expr, actual, target) : undefined;
}

/** A struct or a larger record, cut down to a record's fields. */
function project(cx: Context, expr: Expr, actual: Type, target: Type & { kind: "record" }): Expr | undefined {
  const available = fieldsOfType(cx.scope, actual);
  const has = (name: string, type: Type) =>
    available?.some((field) => field.name === name && cx.solver.unify(field.type, type));
  if (!available || !target.fields.every(({ name, type }) => has(name, type))) return undefined;
  const { span } = expr;
  const statements: Statement[] = [];
  const whole = isSimple(expr) ? expr : hoist(cx, expr, statements);
  const fields = target.fields.map(({ name, type }) => ({
    name,
    value: { kind: "field", target: { ...whole }, name, type, span } satisfies Expr,
  }));
  return after(statements, { kind: "record", fields, type: target, span });
}

/** A function that does less than its place allows. */
function widenFunction(cx: Context, expr: Expr, actual: FunctionType, target: FunctionType): Expr | undefined {
  if (!isSubset(actual.effects, target.effects) || !isSubset(actual.errors, target.errors)) return undefined;
  const { span } = expr;
  const behaviour = { errors: target.errors, effects: target.effects };
  if (!cx.solver.unify({ ...actual, ...behaviour }, target)) return undefined;
  if (expr.kind === "lambda") return { ...expr, type: target };
  const statements: Statement[] = [];
  const callee = isSimple(expr) ? expr : hoist(cx, expr, statements);
  const params = target.params.map((type, index) => cx.newLocal(`$arg${index}`, type));
  const body: Expr = {
    kind: "apply",
    callee,
    args: params.map((param) => read(param, span)),
    type: target.result,
    span,
  };
  return after(statements, { kind: "lambda", params, body, forwards: true, type: target, span });
}

/** The type that values of both types are most likely to fit. */
export function widest(cx: Context, first: Type, second: Type): Type {
  const [a, b] = [cx.head(first), cx.head(second)];
  if (a === b || b.kind === "never" || b.kind === "unknown") return a.kind === "never" ? second : first;
  if (a.kind === "never" || a.kind === "unknown") return second;
  if (a.kind === "optional" || b.kind === "optional") {
    return optionalOf(widest(cx, a.kind === "optional" ? a.inner : first, b.kind === "optional" ? b.inner : second));
  }
  if (a.kind === "int" && b.kind === "float") return FLOAT;
  if (a.kind === "function" && b.kind === "function") {
    return { ...a, errors: sortedIds([...a.errors, ...b.errors]), effects: sortedIds([...a.effects, ...b.effects]) };
  }
  const others = hasSameShape(a, b) ? innerTypes(b) : [];
  return others.length === 0 ? first : mapInnerTypes(a, (inner) => widest(cx, inner, others.shift() ?? inner));
}
