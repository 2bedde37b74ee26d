// Guesses at a loop's invariants. Most are wrong; runs and then the solver sort them out.
//
// The best guess is a goal cut down to the work done so far: a bound replaced by the counter, or a list by its scanned
// part. Beside those stand bounds between the loop's quantities, and what its body tests or stores, said of every
// earlier round.
import * as build from "../../tree/build.ts";
import type { Expr } from "../../tree/expr.ts";
import { freeLocals, rewriteExpr } from "../../tree/rewrite.ts";
import { BOOL, INT, typeKey } from "../../tree/types.ts";
import { isCollection } from "../theory/theory.ts";
import { expressionsIn, inOrder, keyOf, lengthOf, method, negated, plus, substituted, unique } from "./expressions.ts";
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
  const bounds = parts.filter((part) => part.type.kind === "int" && isLength(part) && keyOf(part) !== keyOf(cursor));
  const collections = parts.filter((part) => isCollection(part.type) && part.kind !== "call");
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
  if ((expr.kind === "forall" || expr.kind === "exists") && expr.source.kind === "range") {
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
  return goals.flatMap((goal) => [goal, ...cursors.flatMap((cursor) => soFar(view, goal, cursor))]);
}

/** The calls in the goals that give an Int, as they would be part of the way through: what a variable may equal. */
export function specifiedQuantities(view: LoopView, goals: Expr[]): Expr[] {
  const calls = unique(
    goals
      .flatMap(expressionsIn)
      .filter((expr) => expr.kind === "call" && expr.type.kind === "int" && !/\.len$/.test(expr.callee)),
  );
  const stated = calls.filter((call) => view.canState(call));
  const cursors = [0, 1, -1].flatMap((shift) => view.cursors.map((cursor) => plus(cursor, shift)));
  const isScan = (call: Expr) => freeLocals(call).some(({ type }) => isCollection(type));
  const partial = stated.flatMap((call) =>
    (isScan(call) ? view.cursors : cursors).flatMap((cursor) => (view.changes(call) ? [] : soFar(view, call, cursor))),
  );
  return unique([...stated, ...stated.map((call) => onCopies(view, call)), ...partial]);
}

/** What the body tests or stores, said of all the indexes before or after a cursor. */
export function fromBody(view: LoopView): Expr[] {
  const conditions = view.inside.flatMap((node) =>
    node.kind === "if" || node.kind === "while" ? [node.condition] : [],
  );
  const tests = conditions.flatMap(expressionsIn).filter((expr) => expr.type.kind === "bool" && expr.kind !== "bool");
  const statements = [...tests, ...tests.map(negated), ...stores(view)].map((expr) => view.expanded(expr));
  const k = view.binders.fresh("k", INT);
  const quantified = unique(statements).flatMap((statement) => {
    const indexed = expressionsIn(statement).flatMap((expr) => (expr.kind === "index" ? [expr] : []));
    const indexes = indexed.flatMap(({ index }) => freeLocals(index)).filter(({ type }) => type.kind === "int");
    return unique([...view.cursors, ...indexes.map(build.local)]).flatMap((index) => {
      if (index.kind !== "local" || !freeLocals(statement).some(({ id }) => id === index.local.id)) return [];
      const body = substituted(statement, new Map([[index.local.id, build.local(k)]]));
      return rangesOf(
        view,
        indexed.map(({ target }) => target),
      ).map((range) => build.quantifier("forall", k, range, body));
    });
  });
  return [...statements, ...quantified, ...quantified.map(negated), ...aboutItems(view), ...strides(view)];
}

function rangesOf(view: LoopView, lists: Expr[]): Expr[] {
  const { loop, cursors, origins } = view;
  const starts = cursors.flatMap((cursor) => (cursor.kind === "local" && origins.get(cursor.local.id)) || []);
  const firsts = [build.int(0), ...(loop.kind === "forRange" ? [loop.from] : []), ...starts];
  const lasts = [
    ...lists.filter(({ type }) => type.kind !== "map").map(lengthOf),
    ...starts.map((start) => plus(start, 1)),
  ];
  return unique(
    cursors.flatMap((cursor) => [
      ...firsts.map((first) => build.range(first, cursor)),
      ...lasts.flatMap((last) => [build.range(cursor, last), build.range(plus(cursor, 1), last)]),
    ]),
  );
}

/** Each store as an equation, and each changed list as equal to its origin at a cursor. */
function stores(view: LoopView): Expr[] {
  const itemOf = (list: Expr, index: Expr) =>
    list.type.kind === "list" ? [build.index(list, index, list.type.item)] : [];
  const equal = (items: Expr[], value: Expr) => items.map((item) => build.binary("==", item, value));
  const written = view.inside.flatMap((node) => {
    if (node.kind !== "assign" && node.kind !== "mutate") return [];
    const [list, [step, ...deeper]] = [build.local(node.place.local), node.place.steps];
    if (node.kind === "assign")
      return step?.kind === "index" && deeper.length === 0 ? equal(itemOf(list, step.index), node.value) : [];
    const [pushed] = node.callee === "@list.push" && !step ? node.args : [];
    return pushed
      ? view.cursors.flatMap((at) => equal([...itemOf(list, at), ...itemOf(list, plus(at, 1))], pushed))
      : [];
  });
  const untouched = view.changed.flatMap((local) => {
    const origin = view.origins.get(local.id);
    if (!origin || origin.kind === "list") return [];
    const [filler] = origin.kind === "call" && origin.callee === "@list.repeat" ? origin.args : [];
    return view.cursors.flatMap((at) =>
      (filler ? [filler] : itemOf(origin, at)).flatMap((value) => equal(itemOf(build.local(local), at), value)),
    );
  });
  return [...written, ...untouched];
}

/** Where a changing value or collection has its items from, and how those compare with the items at the cursors. */
function aboutItems(view: LoopView): Expr[] {
  const { places, cursors } = view;
  const itemKey = ({ type }: Expr) =>
    type.kind === "map" ? typeKey(type.key) : "item" in type ? typeKey(type.item) : undefined;
  const has = (collection: Expr, item: Expr) => method("contains", collection, [item], BOOL);
  const all = (collection: Expr, body: (item: Expr) => Expr) => {
    const { type } = collection;
    const source = type.kind === "map" ? method("keys", collection, [], { kind: "list", item: type.key }) : collection;
    const item = view.binders.fresh("x", "item" in source.type ? source.type.item : INT);
    return build.quantifier("forall", item, source, body(build.local(item)));
  };
  return places.flatMap((whole) => {
    const { type } = whole;
    if (type.kind !== "list") return [];
    const scanned = [whole, ...cursors.map((cursor) => method("take", whole, [cursor], type))];
    const changing = places.filter((place) => view.changes(place) && place !== whole);
    const values = changing.filter((place) => typeKey(place.type) === itemKey(whole));
    const collections = changing.filter((place) => itemKey(place) === itemKey(whole));
    const belowNext = (built: Expr, cursor: Expr) =>
      build.binary(
        "==>",
        build.binary("<", cursor, lengthOf(whole)),
        all(built, (x) => build.binary("<=", x, build.index(whole, cursor, type.item))),
      );
    return [
      ...values.flatMap((value) => [
        has(whole, value),
        ...cursors.map((cursor) => build.binary("==", value, build.index(whole, cursor, type.item))),
        ...scanned.flatMap((part) =>
          (["<=", ">="] as const).map((operator) => all(part, (x) => build.binary(operator, x, value))),
        ),
      ]),
      ...collections.flatMap((built) => [
        ...scanned.flatMap((part) => [all(built, (x) => has(part, x)), all(part, (x) => has(built, x))]),
        ...(type.item.kind === "int" ? cursors.map((cursor) => belowNext(built, cursor)) : []),
      ]),
    ];
  });
}

/** A variable that moves in steps of `n` keeps its remainder. */
function strides(view: LoopView): Expr[] {
  return view.inside.flatMap((node) => {
    if (node.kind !== "assign" || node.place.steps.length > 0 || node.value.kind !== "binary") return [];
    const { operator, right } = node.value;
    if (right.kind !== "int" || right.value < 2n || (operator !== "+" && operator !== "-")) return [];
    const [now, origin] = [build.local(node.place.local), view.origins.get(node.place.local.id)];
    const moved = origin && (origin.kind === "int" ? plus(now, -origin.value) : build.binary("-", now, origin));
    return moved ? [build.binary("==", build.binary("%", moved, right), build.int(0))] : [];
  });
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
  return [...flags, ...flags.map(negated), ...started];
}
