// Constructors for typed nodes that come from no source text.
import type { Span } from "../diagnostics/diagnostic.ts";
import type { BinaryOperator, Expr, ExprOf, Local, Statement } from "./expr.ts";
import { BOOL, FLOAT, type Id, INT, listOf, optionalOf, STRING, type Type, UNIT } from "./types.ts";

export const NOWHERE: Span = { start: 0, end: 0 };
const span = NOWHERE;

export const int = (value: bigint | number): Expr => ({ kind: "int", value: BigInt(value), type: INT, span });
/** Adding zero turns -0 into 0, the language's one zero. */
export const float = (value: number): Expr => ({ kind: "float", value: value + 0, type: FLOAT, span });
export const bool = (value: boolean): Expr => ({ kind: "bool", value, type: BOOL, span });
export const string = (value: string): Expr => ({ kind: "string", value, type: STRING, span });
export const unit = (): Expr => ({ kind: "unit", type: UNIT, span });
export const local = (local: Local): Expr => ({ kind: "local", local, type: local.type, span });
export const none = (inner: Type): Expr => ({ kind: "none", type: optionalOf(inner), span });
export const some = (value: Expr): Expr => ({ kind: "some", value, type: optionalOf(value.type), span });
export const list = (item: Type, items: Expr[]): Expr => ({ kind: "list", items, type: listOf(item), span });
export const not = (operand: Expr): Expr => ({ kind: "unary", operator: "!", operand, type: BOOL, span });

export function set(item: Type, items: Expr[]): Expr {
  return { kind: "set", items, type: { kind: "set", item }, span };
}

export function map(key: Type, value: Type, entries: { key: Expr; value: Expr }[]): Expr {
  return { kind: "map", entries, type: { kind: "map", key, value }, span };
}

export function tuple(items: Expr[]): Expr {
  return { kind: "tuple", items, type: { kind: "tuple", items: items.map((item) => item.type) }, span };
}

/** A struct, an error or a record, as `type` says. */
export function struct(type: Type, fields: { name: string; value: Expr }[]): Expr {
  return { kind: type.kind === "record" ? "record" : "struct", fields, type, span };
}

export function variant(type: Type, variant: string, args: Expr[]): Expr {
  return { kind: "variant", variant, args, type, span };
}

export const field = (target: Expr, name: string, type: Type): Expr => ({ kind: "field", target, name, type, span });
export const index = (target: Expr, index: Expr, type: Type): Expr => ({ kind: "index", target, index, type, span });

export function range(from: Expr, to: Expr, inclusive = false): Expr {
  return { kind: "range", from, to, inclusive, type: listOf(INT), span };
}

/** Without `type`, arithmetic has that of `left`, `??` that of `right`, and the rest are Bool. */
export function binary(operator: BinaryOperator, left: Expr, right: Expr, type?: Type): Expr {
  const usual = operator === "??" ? right.type : "+-*/%".includes(operator) ? left.type : BOOL;
  return { kind: "binary", operator, left, right, type: type ?? usual, span };
}

/** A call with no errors and no effects. */
export function call(callee: Id, args: Expr[], type: Type, typeArgs: Type[] = []): ExprOf<"call"> {
  return { kind: "call", callee, typeArgs, args, errors: [], effects: [], type, span };
}

export const duration = (ms: bigint | number): Expr => call("@duration.ms", [int(ms)], { kind: "duration" });
export const datetime = (ms: bigint | number): Expr => call("@Time.from_ms", [int(ms)], { kind: "datetime" });

export function quantifier(kind: "forall" | "exists", variable: Local, source: Expr, body: Expr): Expr {
  return { kind, pattern: { kind: "bind", local: variable }, source, body, type: BOOL, span };
}

/** A pure one. */
export function lambda(params: Local[], body: Expr): Expr {
  const types = params.map((param) => param.type);
  const type: Type = { kind: "function", params: types, result: body.type, errors: [], effects: [] };
  return { kind: "lambda", params, body, forwards: false, type, span };
}

export function conditional(condition: Expr, body: Expr, otherwise: Expr): Expr {
  return { kind: "if", condition, body, otherwise, type: body.type, span };
}

export const bind = (local: Local, value: Expr): Statement => ({
  kind: "let",
  pattern: { kind: "bind", local },
  value,
  span,
});

export function block(statements: Statement[], result: Expr): Expr {
  return { kind: "block", statements, result, type: result.type, span };
}
