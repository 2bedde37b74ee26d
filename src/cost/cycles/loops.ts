// Puts each kind of loop, and each walk over a collection, in the form that `repeat` takes.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Expr, ExprOf, Local, Loop, Pattern } from "../../tree/expr.ts";
import { INT, type Type } from "../../tree/types.ts";
import { changedLocals, type Node, nodesOf } from "../../tree/walk.ts";
import { isConstant, minus, shift, ZERO } from "../algebra/linear.ts";
import type { Linear } from "../algebra/terms.ts";
import { allOf, type Context, fewerPaths, type Outcomes, pathsOf, split, withValue } from "../flow/context.ts";
import { assume, peek } from "../flow/contracts.ts";
import { elementOf } from "../flow/measures.ts";
import { assigned, knowing, type Path } from "../flow/paths.ts";
import { match } from "../flow/patterns.ts";
import { EMPTY, FALSE, intOf, intValue, lengthOf, lessElement, TRUE, type Value } from "../flow/values.ts";
import { type Repetition, repeat } from "./repeat.ts";

const MOST_UNROLLED = 12;

type Step = ReturnType<Repetition["round"]>;

/** A collection that is gone through, one element a round. */
export interface Source {
  value: Value;
  type: Type;
}

export interface Walk {
  span: Span;
  from: Linear;
  /** The first index that isn't reached. */
  to: Linear;
  sources: Source[];
  changed: ReadonlyMap<number, readonly string[]>;
  /** The variable that holds the index, where the program has one. */
  counter?: number;
  /** Its body has a loop that depends on the index. */
  isNest?: boolean;
  atHead?(head: Path): Path;
  /** The value of the whole where the elements run out. */
  ending(path: Path): Value;
  round(path: Path, index: Linear, elements: Value[]): Step;
}

/** Each source has a variable for what its elements still to come add up to: that is what pays for work on each. */
export function walk(cx: Context, entry: Path, { span, from, to, sources, ...own }: Walk): Outcomes {
  const counter = own.counter ?? cx.ghost();
  const changed = new Map(own.changed).set(counter, ["int"]);
  let start = assigned(entry, counter, intValue(from));
  const rests = sources.map(({ value, type }) => {
    const id = cx.ghost();
    changed.set(
      id,
      cx.measures(type).filter((key) => key.startsWith("sum/")),
    );
    start = assigned(start, id, value);
    return id;
  });
  const round = (given: Path): Step => {
    const head = own.atHead?.(given) ?? given;
    const index = intOf(head.vars.get(counter) ?? EMPTY);
    const { yes, no } = split(head, shift(minus(to, index), -1));
    const steps = yes.map((inside) => {
      let path = inside;
      const elements = sources.map(({ value, type }, position) => {
        const id = rests[position] as number;
        const [holding, element] = cx.element(path, value, type, span);
        const [rest, facts] = type.kind === "string" ? [value, []] : lessElement(path.vars.get(id) ?? EMPTY, element);
        path = assigned(knowing(holding, ...facts), id, rest);
        return element;
      });
      return own.round(path, index, elements);
    });
    return {
      again: steps.flatMap(({ again }) => again).map((path) => assigned(path, counter, intValue(shift(index, 1)))),
      done: [...no.map((path) => [path, own.ending(path)] as const), ...steps.flatMap(({ done }) => done)],
    };
  };
  const count = minus(to, from);
  if (own.isNest && !cx.isUnrolling && isConstant(count) && count.constant <= MOST_UNROLLED)
    return unrolled(cx, start, round);
  return repeat(cx, start, { span, obstacle: cx.obstacle("loop", span), changed, round });
}

/** A short loop is read round by round, so that an inner loop that depends on it isn't counted at its longest each time. */
function unrolled(cx: Context, start: Path, round: (head: Path) => Step): Outcomes {
  cx.isUnrolling = true;
  const ended: Outcomes[] = [];
  for (let paths = [start]; paths.length > 0; ) {
    const steps = paths.map(round);
    ended.push(...steps.map(({ done }) => done));
    paths = fewerPaths(
      steps.flatMap(({ again }) => again),
      1,
    );
  }
  cx.isUnrolling = false;
  return ended.flat();
}

const changedIn = (cx: Context, root: Node): Map<number, string[]> =>
  new Map(changedLocals(root).map(({ id, type }) => [id, cx.measures(type)]));

/** Takes the `break`s and `continue`s of `work`, which gives the paths that end a round and those that leave. */
function withJumps(cx: Context, work: () => [Path[], Path[]]): Step {
  const [[again, done], exits] = cx.collect(work);
  for (const exit of exits) {
    if (exit.kind === "continue") again.push(exit.path);
    else if (exit.kind === "break") done.push(exit.path);
    else cx.exits.push(exit);
  }
  return { again: fewerPaths(again, 12), done: withValue(done) };
}

const runAll = (cx: Context, paths: Path[], body: Expr, span: Span): Path[] =>
  paths.flatMap((path) => pathsOf(cx.evaluate(body, cx.pay(path, 1, span))));

/** The lists that a body reads at its counter and doesn't change, where their elements have sizes to add up. */
function indexedBy(cx: Context, path: Path, counter: Local | undefined, body: Expr): Source[] {
  const changed = changedLocals(body);
  const sources = nodesOf(body).flatMap((node) => {
    if (node.kind !== "index" || node.target.kind !== "local" || node.index.kind !== "local") return [];
    const { id, type } = node.target.local;
    const value = path.vars.get(id);
    const isSteady = node.index.local.id === counter?.id && !changed.some((local) => local.id === id);
    const hasSums = type.kind === "list" && cx.measures(type).some((key) => key.startsWith("sum/"));
    // A round may be past the end of the list, and what holds of its elements says nothing of that one.
    return value && isSteady && hasSums && !cx.promised.has(value) ? [[id, { value, type }] as const] : [];
  });
  return [...new Map(sources).values()];
}

const hasRangeOver = (body: Expr, counter: Local | undefined): boolean =>
  nodesOf(body)
    .flatMap((node) => (node.kind === "forRange" ? [node.from, node.to].flatMap(nodesOf) : []))
    .some((node) => node.kind === "local" && node.local.id === counter?.id);

type Over = Pick<Walk, "span" | "changed" | "counter" | "atHead" | "ending">;

/** `counter` is the variable that gets each index, if there is one. */
function overRange(
  cx: Context,
  path: Path,
  range: { from: Expr; to: Expr; inclusive: boolean; counter?: Local; body: Expr },
  rest: Over,
  round: (path: Path, element: Value) => Step,
): Outcomes {
  return cx.operands([range.from, range.to], path).flatMap(([start, [from = EMPTY, to = EMPTY]]) => {
    const sources = indexedBy(cx, start, range.counter, range.body);
    return walk(cx, start, {
      ...rest,
      from: intOf(from),
      to: shift(intOf(to), range.inclusive ? 1 : 0),
      sources,
      isNest: hasRangeOver(range.body, range.counter),
      round(inside, index, elements) {
        sources.forEach(({ value }, position) => {
          cx.visited.set(value, [...(cx.visited.get(value) ?? []), { index, element: elements[position] as Value }]);
        });
        return round(inside, intValue(index));
      },
    });
  });
}

function overElements(
  cx: Context,
  path: Path,
  { pattern, source, body }: { pattern: Pattern; source: Expr; body: Expr },
  rest: Over,
  round: (bound: Path[]) => Step,
): Outcomes {
  const each = (type: Type) => (inside: Path, element: Value) =>
    round(match(cx, inside, pattern, element, type, source.span).yes);
  if (source.kind === "range" && rest.counter === undefined) {
    const counter = pattern.kind === "bind" ? pattern.local : undefined;
    return overRange(cx, path, { ...source, counter, body }, rest, each(INT));
  }
  const { type } = source;
  return cx.evaluate(source, path).flatMap(([start, value]) =>
    walk(cx, start, {
      ...rest,
      from: ZERO,
      to: lengthOf(value),
      sources: [{ value, type }],
      round: (inside, _, [element = EMPTY]) => each(elementOf(type))(inside, element),
    }),
  );
}

export function executeLoop(cx: Context, loop: Loop, path: Path): Path[] {
  const { span, body } = loop;
  const atHead = (head: Path) => assume(cx, head, loop.invariants);
  if (loop.kind === "while") {
    const hasHole = nodesOf(loop).some(({ kind }) => kind === "hole");
    const outcomes = repeat(cx, path, {
      span,
      obstacle: cx.obstacle(hasHole ? "hole" : "loop", span),
      changed: changedIn(cx, loop),
      hints: (head) => loop.decreases.map((measure) => intOf(peek(cx, measure, head) ?? EMPTY)),
      round: (head) =>
        withJumps(cx, () => {
          const { yes, no } = cx.test(loop.condition, atHead(head));
          return [runAll(cx, yes, body, span), no];
        }),
    });
    return pathsOf(outcomes);
  }
  const rest = { span, changed: changedIn(cx, body), counter: loop.counter.id, atHead, ending: () => EMPTY };
  const round = (paths: Path[]) => withJumps(cx, () => [runAll(cx, paths, body, span), []]);
  return pathsOf(
    loop.kind === "forRange"
      ? overRange(cx, path, loop, rest, (inside) => round([inside]))
      : overElements(cx, path, loop, rest, round),
  );
}

export function evaluateQuantifier(cx: Context, node: ExprOf<"forall" | "exists">, path: Path): Outcomes {
  const { span, body } = node;
  const isForall = node.kind === "forall";
  const rest = { span, changed: changedIn(cx, body), ending: () => (isForall ? TRUE : FALSE) };
  return overElements(cx, path, node, rest, (paths) => {
    const { yes, no } = allOf(paths.map((each) => cx.test(body, cx.pay(each, 1, span))));
    return isForall ? { again: yes, done: withValue(no, FALSE) } : { again: no, done: withValue(yes, TRUE) };
  });
}
