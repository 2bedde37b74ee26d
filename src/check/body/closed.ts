// Constants and defaults: closed, pure expressions that are checked once, when other code first needs them.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { reasons } from "../../diagnostics/wording/type.ts";
import { circular } from "../../diagnostics/wording/type-declarations.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import { substitute, type Type, type TypeBindings, UNKNOWN } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import type { Context, Infer, PurePlace } from "../infer/context.ts";
import { check } from "../infer/expect.ts";
import { finish } from "../infer/finish.ts";
import { solve } from "../infer/passes.ts";
import type { ConstantSymbol, DeclaredSymbol, Slot } from "../names/symbols.ts";
import { quietReader, readType } from "../names/written-types.ts";
import { isInDefault, pureSink } from "./behaviour.ts";

export function checkClosed(cx: Context, place: PurePlace, node: Ast.Expr, type?: Type, typeSpan?: Span): Expr {
  return cx.within(cx.sealedFrame("contract"), pureSink(place), () =>
    type ? check(cx, node, type, () => reasons.annotation(typeSpan)) : cx.infer(node),
  );
}

interface Closed {
  value: Expr;
  isBroken: boolean;
}

const results = new WeakMap<Ast.Expr, WeakMap<DeclaredSymbol, Closed>>();
/** What is being checked right now, outermost first, and whether it has turned out to need itself. */
const active: { node: Ast.Expr; isCircular: boolean }[] = [];

/** Undefined for an expression that needs itself. */
function closedValue(
  infer: Infer,
  owner: DeclaredSymbol,
  place: PurePlace,
  node: Ast.Expr,
  type?: Type,
): Closed | undefined {
  const known = results.get(node)?.get(owner);
  if (known) return known;
  const position = active.findIndex((entry) => entry.node === node);
  if (position >= 0) {
    for (const entry of active.slice(position)) entry.isCircular = true;
    return undefined;
  }
  const entry = { node, isCircular: false };
  active.push(entry);
  try {
    const setting = { scope: owner.home, text: owner.text, typeParams: owner.typeParams, infer };
    const { cx, value } = solve(setting, (inner) => checkClosed(inner, place, node, type));
    const closed = { value, isBroken: finish(cx, [value]).isBroken };
    if (entry.isCircular) return undefined;
    results.set(node, (results.get(node) ?? new WeakMap()).set(owner, closed));
    return closed;
  } finally {
    active.pop();
  }
}

export function constantType(infer: Infer, symbol: ConstantSymbol): Type | undefined {
  const { type, value } = symbol.declaration;
  return type ? readType(quietReader(symbol), type) : closedValue(infer, symbol, "constant", value)?.value.type;
}

export function useConstant(cx: Context, symbol: ConstantSymbol, span: Span): Expr {
  // A constant that needs itself is reported with the module's other cycles.
  const type = constantType(cx.setting.infer, symbol) ?? UNKNOWN;
  return {
    kind: "call",
    callee: symbol.id,
    isConstant: true,
    typeArgs: [],
    args: [],
    errors: [],
    effects: [],
    type,
    span,
  };
}

/** A copy of a default for one call or literal, with that one's span, type arguments and locals. */
export function defaultFor(cx: Context, owner: DeclaredSymbol, slot: Slot, bindings: TypeBindings, span: Span): Expr {
  const closed = slot.default && closedValue(cx.setting.infer, owner, "default", slot.default, slot.type);
  if (!closed) {
    const isInside = owner.home === cx.scope && isInDefault(cx.sink);
    return isInside ? cx.fail(circular(span, slot.name, "default"), span) : cx.invalid(span);
  }
  if (closed.isBroken || nodesOf(closed.value).some(({ kind }) => kind === "hole")) return cx.invalid(span);
  const locals = new Map<Local, Local>();
  const copy = (part: unknown, key?: string): unknown => {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map((item) => copy(item, key));
    if (key === "span") return span;
    if (key === "type" || key === "typeArgs") return substitute(part as Type, bindings);
    if (!("mutable" in part))
      return Object.fromEntries(Object.entries(part).map(([name, inner]) => [name, copy(inner, name)]));
    const old = part as Local;
    const local = locals.get(old) ?? cx.newLocal(old.name, substitute(old.type, bindings), old.mutable);
    locals.set(old, local);
    return local;
  };
  return copy(closed.value) as Expr;
}
