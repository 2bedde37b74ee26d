// Guesses from what a loop's body tests and stores, for the facts that no clause of the function mentions.
import * as build from "../../tree/build.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import { freeLocals, rewriteExpr } from "../../tree/rewrite.ts";
import { BOOL, INT, type Type, typeKey } from "../../tree/types.ts";
import { type Claim, claimText } from "./claims.ts";
import { expressionsIn, keyOf, lengthOf, method, negated, plus, provided, substituted, unique } from "./expressions.ts";
import type { LoopView } from "./loop-view.ts";

const isScalar = ({ kind }: Type): boolean => /^(int|float|string|duration|datetime|parameter)$/.test(kind);

/** The conditions in the body, either way round, as they are written. */
function testsOf(view: LoopView): Expr[] {
  const conditions = view.inside.flatMap((node) =>
    node.kind === "if" || node.kind === "while" ? [node.condition] : [],
  );
  const tests = conditions.flatMap(expressionsIn).filter((expr) => expr.type.kind === "bool" && expr.kind !== "bool");
  return [...tests, ...tests.map(negated)];
}

const statementsOf = (view: LoopView): Expr[] =>
  unique([...testsOf(view), ...stores(view)].map((expr) => view.expanded(expr)));

export function fromBody(view: LoopView): Expr[] {
  const remembered = testedValues(view).map((expr) => view.expanded(expr));
  return [
    ...statementsOf(view),
    ...remembered,
    ...sources(view),
    ...strides(view),
    ...atFirst(view),
    ...remainders(view),
    ...aboutFloats(view),
  ];
}

/** What the body tests or stores at one index, said of every index. */
export function claimsInBody(view: LoopView): Claim[] {
  const { loop } = view;
  const index = view.binders.fresh("k", INT);
  const isCursor = ({ id }: Local) => view.changed.some((local) => local.id === id) || !view.canName({ id });
  return [...statementsOf(view), ...extremes(view)].flatMap((statement) => {
    const indexed = expressionsIn(statement).flatMap((expr) => (expr.kind === "index" ? [expr] : []));
    const [list] = indexed.flatMap(({ target }) => (target.type.kind === "map" ? [] : [target]));
    const ends = list ? [lengthOf(list)] : loop.kind === "forRange" ? [plus(loop.to, +loop.inclusive)] : [];
    const cursors = list ? indexed.flatMap((expr) => freeLocals(expr.index)) : view.cursors.flatMap(freeLocals);
    return cursors
      .filter((cursor) => isCursor(cursor) && freeLocals(statement).some(({ id }) => id === cursor.id))
      .filter(({ type }) => type.kind === "int")
      .flatMap((cursor) => {
        const body = substituted(statement, new Map([[cursor.id, build.local(index)]]));
        return ends.map((to): Claim => ({ axes: [{ index, from: build.int(0), to }], body }));
      });
  });
}

/** Where the body compares two items, one of them may be the largest or smallest of many. */
function extremes(view: LoopView): Expr[] {
  const other = build.local(view.binders.fresh("other", INT));
  return unique(testsOf(view).map((test) => view.expanded(test))).flatMap((test) => {
    if (test.kind !== "binary" || !/^[<>]=$/.test(test.operator)) return [];
    const { left, right } = test;
    if (left.kind !== "index" || right.kind !== "index" || keyOf(left.target) !== keyOf(right.target)) return [];
    if (left.index.type.kind !== "int") return [];
    return view.cursors.map((cursor) => ({
      ...test,
      left: { ...left, index: other },
      right: { ...right, index: cursor },
    }));
  });
}

/** After `if p(middle) { low = middle + 1 }`, `p(low - 1)`. */
function testedValues(view: LoopView): Expr[] {
  const tests = testsOf(view);
  return view.inside.flatMap((node) => {
    if (node.kind !== "assign" || node.place.steps.length > 0) return [];
    return (node.value.type.kind === "int" ? [0, 1, -1] : [0]).flatMap((shift) => {
      const source = plus(node.value, shift);
      if (source.kind !== "local") return [];
      const values = new Map([[source.local.id, plus(build.local(node.place.local), shift)]]);
      return tests.map((test) => substituted(test, values));
    });
  });
}

/** What a `for` adds to a collection: each round's is there, and each that is there is some earlier round's. */
function sources(view: LoopView): Expr[] {
  const { loop, binders } = view;
  if (loop.kind === "while") return [];
  const round = binders.fresh("k", INT);
  const earlier = build.range(loop.kind === "forRange" ? loop.from : build.int(0), build.local(loop.counter));
  const inRound = (expr: Expr) => substituted(view.expanded(expr), new Map([[loop.counter.id, build.local(round)]]));
  return view.inside.flatMap((node) => {
    if (node.kind !== "assign" && node.kind !== "mutate") return [];
    const { local, steps } = node.place;
    const [collection, [step]] = [build.local(local), steps];
    const isStore = node.kind === "assign" && local.type.kind === "map" && steps.length === 1 && step?.kind === "index";
    const isAddition =
      node.kind === "mutate" && !step && /^@(list\.push|set\.add|(map|set)\.insert)$/.test(node.callee);
    const parts = (isStore ? [step.index, node.value] : isAddition ? node.args : []).map(inRound);
    const [key, value] = parts;
    if (!key) return [];
    const from = (source: Expr, made: Expr) => {
      const item = binders.fresh("x", made.type);
      const isMade = build.quantifier("exists", round, earlier, build.binary("==", build.local(item), made));
      return build.quantifier("forall", item, source, isMade);
    };
    const keys = value ? method("keys", collection, [], { kind: "list", item: key.type }) : collection;
    return [
      build.quantifier("forall", round, earlier, method("contains", collection, [key], BOOL)),
      ...(value ? [from(collection, build.tuple(parts))] : []),
      from(keys, key),
    ];
  });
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
export function aboutItems(view: LoopView): Expr[] {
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
    const values = changing.filter((place) => typeKey(place.type) === itemKey(whole) && !view.isPosition(place));
    const collections = changing.filter((place) => itemKey(place) === itemKey(whole));
    return [
      ...values.flatMap((value) => [
        ...[whole, ...cursors.map((cursor) => method("take", whole, [plus(cursor, 1)], type))].map((part) =>
          has(part, value),
        ),
        ...cursors.map((cursor) => build.binary("==", value, build.index(whole, cursor, type.item))),
        ...(isScalar(type.item) ? (["<=", ">="] as const) : []).map((operator) =>
          all(whole, (x) => build.binary(operator, x, value)),
        ),
      ]),
      ...collections.flatMap((built) => [
        ...scanned.map((part) => all(built, (x) => has(part, x))),
        all(whole, (x) => has(built, x)),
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

/** Where the body adds up the items of a list, their sum so far. */
export function runningTotals(view: LoopView): Expr[] {
  const added = view.inside.flatMap((node) =>
    node.kind === "assign" && node.value.kind === "binary" && /^[+-]$/.test(node.value.operator)
      ? [view.expanded(node.value.right)]
      : [],
  );
  return added.flatMap((item) =>
    item.kind === "index" &&
    item.type.kind === "int" &&
    item.target.type.kind === "list" &&
    view.canState(item) &&
    !view.changes(item.target)
      ? [build.call("@list.sum", [method("take", item.target, [item.index], item.target.type)], INT)]
      : [],
  );
}

/** Until the first round, each variable is what it started as. */
function atFirst(view: LoopView): Expr[] {
  const { loop, origins } = view;
  const isAtStart = (local: Local, start = origins.get(local.id)) =>
    start && isScalar(local.type) ? [build.binary("==", build.local(local), start)] : [];
  const [isFirst] =
    loop.kind === "while"
      ? view.cursors.flatMap(freeLocals).flatMap((cursor) => isAtStart(cursor))
      : isAtStart(loop.counter, loop.kind === "forRange" ? loop.from : build.int(0));
  return isFirst ? view.changed.flatMap((local) => isAtStart(local)).map((is) => build.binary("==>", isFirst, is)) : [];
}

/** A claim about a list that is pushed to, said of the item that comes next. */
export function ofNextItem(view: LoopView, claims: Claim[]): Expr[] {
  const pushes = view.inside.flatMap((node) =>
    node.kind === "mutate" && node.callee === "@list.push" && node.place.steps.length === 0
      ? node.args.map((item) => ({ list: build.local(node.place.local), item: view.expanded(item) }))
      : [],
  );
  return pushes.flatMap(({ list, item }) =>
    claims.flatMap(({ axes, body }) =>
      axes.flatMap((axis) => {
        const end = lengthOf(list);
        const isNext = (expr: Expr) =>
          expr.kind === "index" && keyOf(expr.target) === keyOf(list) && keyOf(expr.index) === keyOf(end);
        return [0, -1].flatMap((shift) => {
          const at = substituted(body, new Map([[axis.index.id, plus(end, shift)]]));
          if (!expressionsIn(at).some(isNext)) return [];
          const next = rewriteExpr(at, { expr: (expr) => (isNext(expr) ? item : undefined) });
          const others = axes
            .filter((other) => other !== axis)
            .map((other) => ({ ...other, from: build.int(0), to: end }));
          const claim = claimText({ axes: others, body: next });
          const reads = expressionsIn(item).flatMap((expr) =>
            expr.kind === "index" && expr.target.type.kind !== "map"
              ? [build.binary("<", expr.index, lengthOf(expr.target))]
              : [],
          );
          return [provided(reads, claim), provided([build.binary(">", end, build.int(0)), ...reads], claim)];
        });
      }),
    ),
  );
}

/** A Float that changes may stay a number, or on one side of zero or of where it started. */
function aboutFloats(view: LoopView): Expr[] {
  return view.places
    .filter((place) => place.type.kind === "float" && view.changes(place))
    .flatMap((value) => {
      const origin = value.kind === "local" ? view.origins.get(value.local.id) : undefined;
      const ends = [build.float(0), ...(origin ? [origin] : [])];
      return [
        build.not(build.call("@float.is_nan", [value], BOOL)),
        ...ends.flatMap((end) => [build.binary("<=", end, value), build.binary("<=", value, end)]),
      ];
    });
}

/** A list that is used up from one end is what is left of its origin. */
function remainders(view: LoopView): Expr[] {
  return view.changed.flatMap((local) => {
    const [rest, origin] = [build.local(local), view.origins.get(local.id)];
    if (origin?.kind !== "local" || (local.type.kind !== "list" && local.type.kind !== "string")) return [];
    const gone = build.binary("-", lengthOf(origin), lengthOf(rest));
    const parts = [method("take", origin, [lengthOf(rest)], local.type), method("drop", origin, [gone], local.type)];
    return parts.map((part) => build.binary("==", rest, part));
  });
}
