// Guesses at a loop's invariants. Most are wrong; runs and then the solver sort them out.
//
// The best guess is a goal cut down to the work done so far: a bound replaced by the counter, or a list by its scanned
// part. Beside those stand bounds between the loop's quantities.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { freeLocals, rewriteExpr } from "../../tree/rewrite.ts";
import { localsOf } from "../../tree/walk.ts";
import { isCollection } from "../theory/theory.ts";
import { expressionsIn, inOrder, isCostly, keyOf, method, negated, plus, substituted, unique } from "./expressions.ts";
import { onCopies } from "./goals.ts";
import type { LoopView } from "./loop-view.ts";

/** For each two quantities, the bounds from one by the other, strongest first. */
export function boundsOf(view: LoopView): Expr[][] {
  const { moving, fixed } = view.quantities;
  const literals = view.everywhere.flatMap((node) => (node.kind === "int" ? [node.value] : []));
  const constants = view.everywhere.flatMap((node) =>
    node.kind === "call" && node.args.length === 0 && node.type.kind === "int" && view.canState(node) ? [node] : [],
  );
  const numbers = [...new Set([0n, 1n, -1n, ...literals])]
    .slice(0, 10)
    .sort((a, b) => (a < b ? -1 : 1))
    .map(build.int);
  const atMost = (a: Expr, b: Expr) => build.binary("<=", a, b);
  const ladder = (a: Expr, b: Expr) => [build.binary("<", a, b), atMost(a, b), atMost(a, plus(b, 1))];
  return moving.flatMap((quantity) => [
    numbers.toReversed().map((number) => atMost(number, quantity)),
    numbers.map((number) => atMost(quantity, number)),
    ...moving.filter((other) => other !== quantity).map((other) => ladder(quantity, other)),
    ...unique([...fixed, ...constants]).flatMap((other) => [ladder(quantity, other), ladder(other, quantity)]),
  ]);
}

/** `expr` with the occurrences of `part` replaced: all of them, and where there are several, each alone. */
function replacements(expr: Expr, part: Expr, by: Expr): Expr[] {
  const replace = (only?: number) => {
    let seen = 0;
    const isPart = (each: Expr) => each.kind === part.kind && keyOf(each) === keyOf(part);
    const result = rewriteExpr(expr, { expr: (each) => (isPart(each) && (only ?? seen) === seen++ ? by : undefined) });
    return { result, seen };
  };
  const { result, seen } = replace();
  return [result, ...Array.from({ length: seen > 1 && seen < 5 ? seen : 0 }, (_, only) => replace(only).result)];
}

/** `expr` with the whole of `collection`, wherever it isn't just indexed, replaced by a part of it. */
function onPart(expr: Expr, collection: Expr, side: "take" | "drop", cursor: Expr): Expr {
  const partOf = (whole: Expr) => method(side, whole, [cursor], whole.type);
  const isIt = (each: Expr) => each.kind === collection.kind && keyOf(each) === keyOf(collection);
  const isOrdered = collection.type.kind === "list" || collection.type.kind === "string";
  return rewriteExpr(expr, {
    expr: (each, inside) => {
      if (each.kind === "index" && isIt(each.target)) return each;
      if (side === "take" && each.kind === "call" && /\.len$/.test(each.callee) && each.args.every(isIt)) return cursor;
      if (isOrdered) return isIt(each) ? partOf(each) : undefined;
      if ((each.kind === "forall" || each.kind === "exists") && isIt(each.source)) {
        return { ...inside(), source: partOf(inOrder(each.source)) } as Expr;
      }
      const isListing =
        each.kind === "call" && /\.(keys|values|entries|to_list)$/.test(each.callee) && each.args.every(isIt);
      return isListing ? partOf(each) : undefined;
    },
  });
}

/** `expr` as it would be true part of the way through, if the loop has come as far as `cursor`. */
export function soFar(view: LoopView, expr: Expr, cursor: Expr): Expr[] {
  const parts = unique(
    expressionsIn(expr).filter((part) => /^(local|field|call)$/.test(part.kind) && view.canState(part)),
  );
  const isLength = (part: Expr) => part.kind !== "call" || /\.len$/.test(part.callee);
  const isEnd = (part: Expr) => part.kind === "call" || !view.changes(part) || view.isPosition(part);
  const bounds = parts.filter(
    (part) => part.type.kind === "int" && isLength(part) && keyOf(part) !== keyOf(cursor) && isEnd(part),
  );
  const collections = parts.filter((part) => isCollection(part.type) && part.kind !== "call" && view.walks(part));
  const variants = [
    ...bounds.flatMap((bound) => replacements(expr, bound, cursor)),
    ...collections.flatMap((collection) => [
      onPart(expr, collection, "take", cursor),
      onPart(expr, collection, "drop", cursor),
    ]),
    collections
      .filter((collection) => !view.changes(collection))
      .reduce((whole, each) => onPart(whole, each, "take", cursor), expr),
  ];
  if (expr.kind === "exists" && expr.source.kind === "range") {
    const { source } = expr;
    variants.push(
      { ...expr, source: build.range(source.from, cursor) },
      { ...expr, source: { ...source, from: cursor } },
    );
  }
  return variants;
}

export function fromGoals(view: LoopView, goals: Expr[], shifts: number[]): Expr[] {
  const cursors = view.cursors.flatMap((cursor) => shifts.map((shift) => plus(cursor, shift)));
  return goals.flatMap((goal) => [
    goal,
    asScanned(view, goal),
    ...cursors.flatMap((cursor) => soFar(view, goal, cursor)),
  ]);
}

/** A bound on what is spent so far often has to count what is still in hand. */
export function withSlack(view: LoopView, goals: Expr[]): Expr[] {
  const amounts = view.quantities.moving.filter((amount) => amount.kind !== "call" && !view.isPosition(amount));
  const bounds = goals.filter(
    (goal) => goal.kind === "binary" && /^[<>]/.test(goal.operator) && goal.left.type.kind === "int",
  );
  return fromGoals(view, bounds, [0]).flatMap((bound) => {
    if (bound.kind !== "binary" || !view.changes(bound) || !isCostly(bound)) return [];
    const side = bound.operator.startsWith("<") ? "left" : "right";
    return amounts.map((amount) => ({ ...bound, [side]: build.binary("+", bound[side], amount) }));
  });
}

/** Each quantified goal as it stands, but with its condition cut down to the work so far. */
export function inBodies(view: LoopView, goals: Expr[]): Expr[] {
  return goals.flatMap((goal) => {
    if (goal.kind !== "forall" || (!view.changes(goal.body) && !view.changes(goal.source))) return [];
    const bodies = view.changes(goal.source) ? view.cursors.flatMap((cursor) => soFar(view, goal.body, cursor)) : [];
    return [...bodies, asScanned(view, goal.body)].map((body) => ({ ...goal, body }));
  });
}

/** `expr` with each list that the loop reads at a cursor replaced by its part before that cursor. */
function asScanned(view: LoopView, expr: Expr): Expr {
  const reads = view.inside.flatMap((node) =>
    node.kind === "index" && view.isCursor(node.index) && !view.changes(node.target) ? [node] : [],
  );
  const cursors = new Map(reads.map((read) => [keyOf(read.target), read]));
  return [...cursors.values()].reduce((part, { target, index }) => onPart(part, target, "take", index), expr);
}

/** The calls in the goals that give an Int, as they would be part of the way through: what a variable may equal. */
export function specifiedQuantities(view: LoopView, goals: Expr[]): Expr[] {
  const boundIds = new Set(
    goals
      .flatMap(expressionsIn)
      .flatMap((expr) => ("source" in expr && expr.source.kind === "range" ? localsOf(expr.pattern) : []))
      .map(({ id }) => id),
  );
  const calls = unique(
    goals
      .flatMap(expressionsIn)
      .filter((expr) => expr.kind === "call" && expr.type.kind === "int" && !/\.len$/.test(expr.callee)),
  );
  const stated = calls.filter((call) => view.canState(call));
  const atCursors = calls.flatMap((call) => {
    const [index, other] = freeLocals(call).filter((local) => !view.canName(local));
    if (
      index?.type.kind !== "int" ||
      other ||
      !boundIds.has(index.id) ||
      expressionsIn(call).some(({ kind }) => kind === "index")
    )
      return [];
    return view.landmarks.flatMap((cursor) =>
      [0, -1].map((shift) => substituted(call, new Map([[index.id, plus(cursor, shift)]]))),
    );
  });
  const cursors = [0, 1, -1].flatMap((shift) => view.cursors.map((cursor) => plus(cursor, shift)));
  const isScan = (call: Expr) => freeLocals(call).some(({ type }) => isCollection(type));
  const partial = stated.flatMap((call) =>
    (isScan(call) ? view.cursors : cursors).flatMap((cursor) => (view.changes(call) ? [] : soFar(view, call, cursor))),
  );
  const all = [...stated, ...partial];
  return unique([...all, ...all.map((call) => onCopies(view, call)), ...atCursors]);
}

/** The cases that a loop can be in: its flags set or not, and before or after its first round. */
export function casesOf(view: LoopView): Expr[] {
  const flags = view.places.flatMap((place) => {
    const { type } = place;
    if (!view.changes(place)) return [];
    if (type.kind === "bool") return [place];
    if (type.kind === "optional") return [build.binary("!=", place, build.none(type.inner))];
    const origin = place.kind === "local" ? view.origins.get(place.local.id) : undefined;
    const isSentinel = origin?.kind === "unary" || (origin?.kind === "int" && origin.value < 0n);
    return origin && isSentinel ? [build.binary("!=", place, origin)] : [];
  });
  const started = view.cursors.map((cursor) => build.binary(">", cursor, build.int(0)));
  const goesOn = view.loop.kind === "while" && view.canState(view.loop.condition) ? [view.loop.condition] : [];
  return [...flags, ...flags.map(negated), ...started, ...goesOn];
}
