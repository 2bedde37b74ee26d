// Function values. A lambda that is still known where it is called is read there, with that call's arguments. One that
// has been stored or passed on has only its `cost`: the most that it takes on any arguments.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Expr, ExprOf } from "../../tree/expr.ts";
import type { Id, Type } from "../../tree/types.ts";
import { greatest, NOTHING, positive, product, rewrite, steps, sum, symbol, unknown } from "../algebra/bound.ts";
import { now } from "../algebra/linear.ts";
import { olderThan, Projection } from "../algebra/project.ts";
import type { Bound } from "../algebra/terms.ts";
import { armSymbol, type Context, type Outcomes } from "./context.ts";
import { bindAll } from "./contracts.ts";
import { fewer, type Outcome, type Path } from "./paths.ts";
import { atMost, type Frame, measure, type Value } from "./values.ts";

/** Reads a body with variables of its own. It takes its `return`s, and the caller's variables come back afterwards. */
export function runBody(cx: Context, path: Path, body: Expr, frame: Frame, vars: Path["vars"]): Outcomes {
  const [ended, exits] = cx.collect(() => cx.inFrame(frame, () => cx.evaluate(body, { ...path, vars })));
  const back = (inner: Path): Path => ({ ...inner, vars: path.vars });
  const outcomes = ended.map(([inner, value]): Outcome => [back(inner), value]);
  for (const exit of exits) {
    if (exit.kind === "return") outcomes.push([back(exit.path), exit.value]);
    else cx.leave(exit.kind, back(exit.path));
  }
  return fewer(outcomes);
}

/** The most that `work` takes on any of its paths, in the atoms that exist before `horizon`. */
export function worstCase(cx: Context, path: Path, horizon: number, span: Span, work: (path: Path) => Outcomes): Bound {
  const [outcomes, exits] = cx.collect(() => work({ ...path, cost: NOTHING, calls: [] }));
  const paths = [...outcomes.map(([end]) => end), ...exits.map((exit) => exit.path)];
  if (paths.some(({ calls }) => calls.length > 0)) return unknown({ kind: "recursion", span });
  return greatest(...paths.map(({ facts, cost }) => new Projection(facts, olderThan(horizon)).bound(cost)));
}

export function closureOf(cx: Context, path: Path, lambda: ExprOf<"lambda">): Value {
  const closure = { lambda, frame: cx.frame, vars: path.vars };
  const horizon = now();
  const site = cx.site(lambda.span);
  const cost = atMost(cx.obstacle("size", lambda.span), () =>
    cx.inFrame(closure.frame, () => {
      const worst = worstCase(cx, path, horizon, site, (start) => {
        const args = lambda.params.map(({ type }) => cx.any(type, lambda.span));
        return apply(cx, start, value, lambda.type, args, lambda.span);
      });
      // Which handlers are in force is known only where it is called.
      return rewrite(worst, (leaf) =>
        leaf.kind === "symbol" && leaf.name.startsWith(armSymbol("")) ? NOTHING : undefined,
      );
    }),
  );
  const value = { sizes: new Map([["cost", cost]]), closure };
  return value;
}

/** What each step may cost, where it may be an operation that an arm stands in for. */
export const withArms = (effects: readonly Id[]): Bound =>
  sum(steps(1), ...effects.map((effect) => symbol(armSymbol(effect))));

export function mayFail(cx: Context, path: Path, { errors, effects }: { errors: Id[]; effects: Id[] }): void {
  if (errors.length > 0 || (cx.interruptions > 0 && effects.length > 0)) cx.leave("throw", path);
  // A caller's arm may end the call here, and then nothing that is learnt later bounds what was spent.
  else if (effects.length > 0) cx.leave("stop", path);
}

export function apply(cx: Context, path: Path, callee: Value, type: Type, args: Value[], span: Span): Outcomes {
  if (callee.closure) {
    const { lambda, frame, vars } = callee.closure;
    const entered = cx.pay(path, lambda.forwards ? 0 : 1, span);
    const inner = { ...frame, depth: Math.max(frame.depth, cx.frame.depth) };
    return runBody(cx, entered, lambda.body, inner, new Map([...vars, ...bindAll(lambda.params, args)]));
  }
  if (type.kind !== "function") return cx.leave("stop", path);
  const paid = cx.pay(path, product(positive(measure(callee, "cost")), withArms(type.effects)), span);
  mayFail(cx, paid, type);
  return [[paid, cx.any(type.result, span)]];
}
