import { missingDollar } from "../../diagnostics/wording/lint.ts";
import { reasons } from "../../diagnostics/wording/type.ts";
import { duplicate, holeInDefault } from "../../diagnostics/wording/type-declarations.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { listOf, STRING, type Type, UNIT } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { diverges, join } from "../infer/expect.ts";
import { lookUp } from "../names/scope.ts";
import { UNRESOLVED } from "../names/written-types.ts";
import { freeHoleName, inferShown } from "./arguments.ts";
import { allowedAt, isInDefault } from "./behaviour.ts";

const BRACED_NAME = /(?<![$\\]|\\u)\{(([\p{L}_][\p{L}\p{N}_]*)(?:\.[\p{L}\p{N}_]+(?:\(\))?)*)\}/gu;

export function inferText(cx: Context, node: Ast.Expr & { kind: "text" }): Expr {
  const { span } = node;
  const pieces = node.parts.filter((part) => typeof part === "string");
  if (!node.raw && pieces.some((piece) => piece.includes("{"))) {
    for (const { 0: braced, 2: name = "", index } of cx.source(span).matchAll(BRACED_NAME)) {
      const isInScope = cx.lookUp(name) || lookUp(cx.scope, name)?.kind === "constant";
      if (!isInScope || !pieces.some((piece) => piece.includes(braced))) continue;
      cx.report(missingDollar({ start: span.start + index, end: span.start + index + braced.length }, braced));
    }
  }
  const text = (value: string): Expr => ({ kind: "string", value, type: STRING, span });
  if (pieces.length === node.parts.length) return text(pieces.join(""));
  const parts = node.parts
    .filter((part) => part !== "")
    .map((part) => (typeof part === "string" ? text(part) : inferShown(cx, part)));
  return { kind: "template", parts, type: STRING, span };
}

/** Items of one type. Where there are none, later use tells the type. */
function inferItems(cx: Context, node: object, slot: string, items: Ast.Expr[], hint: Type | undefined) {
  const inferred = items.map((item) => cx.infer(item, hint));
  if (!inferred.every((item) => diverges(cx, item))) {
    return join(cx, inferred, hint, (first) => reasons.item(slot, first.span, cx.show(first.type)));
  }
  const type = cx.variable(node, slot);
  if (hint) cx.solver.unify(type, hint);
  return { exprs: inferred, type };
}

export function inferList(cx: Context, node: Ast.Expr & { kind: "list" }, hint?: Type): Expr {
  const wanted = cx.wanted(hint);
  const { exprs, type } = inferItems(cx, node, "item", node.items, wanted?.kind === "list" ? wanted.item : undefined);
  return { kind: "list", items: exprs, type: listOf(type), span: node.span };
}

export function inferTuple(cx: Context, node: Ast.Expr & { kind: "tuple" }, hint?: Type): Expr {
  const wanted = cx.wanted(hint);
  const items = node.items.map((item, index) =>
    cx.infer(item, wanted?.kind === "tuple" ? wanted.items[index] : undefined),
  );
  return { kind: "tuple", items, type: { kind: "tuple", items: items.map(({ type }) => type) }, span: node.span };
}

export function inferMap(
  cx: Context,
  node: Ast.Expr,
  entries: { key: Ast.Expr; value: Ast.Expr }[],
  hint?: Type,
): Expr {
  const wanted = cx.wanted(hint);
  const shape = wanted?.kind === "map" ? wanted : undefined;
  const keys = inferItems(
    cx,
    node,
    "key",
    entries.map(({ key }) => key),
    shape?.key,
  );
  const values = inferItems(
    cx,
    node,
    "value",
    entries.map(({ value }) => value),
    shape?.value,
  );
  return {
    kind: "map",
    entries: keys.exprs.map((key, index) => ({ key, value: values.exprs[index] ?? key })),
    type: { kind: "map", key: keys.type, value: values.type },
    span: node.span,
  };
}

/** `{}`: a map, a set or a block. Where the place doesn't say which, later use does. */
export function inferBraces(cx: Context, node: Ast.Expr, hint?: Type): Expr {
  const wanted = cx.wanted(hint);
  const { span } = node;
  if (wanted?.kind === "map") return { kind: "map", entries: [], type: wanted, span };
  if (wanted?.kind === "set") return { kind: "set", items: [], type: wanted, span };
  if (wanted && wanted.kind !== "unknown") return { kind: "block", statements: [], type: UNIT, span };
  const type = cx.variable(node);
  cx.solver.restrictToBraces(type);
  return { kind: "map", entries: [], type, span };
}

export function inferHole(cx: Context, node: Ast.Expr & { kind: "hole" }, hint?: Type): Expr {
  const { name, span } = node;
  if (isInDefault(cx.sink)) return cx.fail(holeInDefault(span), span);
  const earlier = cx.holes.get(name);
  if (earlier)
    return cx.fail(duplicate({ text: `?${name}`, span }, "hole", earlier, `?${freeHoleName(cx, name)}`), span);
  cx.holes.set(name, span);
  const type = cx.variable(node);
  if (hint) cx.solver.unify(type, hint);
  const { errors, effects } = allowedAt(cx.sink);
  const known = (ids: string[]) => ids.filter((id) => id !== UNRESOLVED);
  return { kind: "hole", name, scope: cx.visibleLocals(), errors: known(errors), effects: known(effects), type, span };
}
