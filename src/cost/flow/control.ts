// Branches, errors, handlers and tasks.
import type { ExprOf } from "../../tree/expr.ts";
import { functionOf } from "../../tree/program.ts";
import { changedLocals } from "../../tree/walk.ts";
import { greatest, NOTHING, rewrite, sum, unknown } from "../algebra/bound.ts";
import { now } from "../algebra/linear.ts";
import type { Bound } from "../algebra/terms.ts";
import { worstCase } from "./closures.ts";
import {
  allOf,
  armSymbol,
  type Context,
  fewerPaths,
  type Outcomes,
  splitOnFlag,
  truthOf,
  withValue,
} from "./context.ts";
import { bindAll } from "./contracts.ts";
import { assigned, type Outcome, type Path } from "./paths.ts";
import { match } from "./patterns.ts";
import { partOf } from "./values.ts";

export function evaluateLazy(cx: Context, { operator, left, right }: ExprOf<"binary">, path: Path): Outcomes {
  if (operator === "??") {
    return cx.evaluate(left, path).flatMap(([after, value]) => {
      const { yes, no } = splitOnFlag(after, value, "some");
      return [...withValue(yes, partOf(value, "?")), ...no.flatMap((each) => cx.evaluate(right, each))];
    });
  }
  const { yes, no } = cx.test(left, path);
  const decided = operator === "||" ? { yes, no: [] } : operator === "&&" ? { yes: [], no } : { yes: no, no: [] };
  const rest = allOf([decided, ...(operator === "||" ? no : yes).map((each) => cx.test(right, each))]);
  return truthOf({ yes: fewerPaths(rest.yes, 4), no: fewerPaths(rest.no, 4) });
}

export function evaluateIf(cx: Context, { condition, body, otherwise }: ExprOf<"if">, path: Path): Outcomes {
  const { yes, no } = cx.test(condition, path);
  return [
    ...yes.flatMap((each) => cx.evaluate(body, each)),
    ...(otherwise ? no.flatMap((each) => cx.evaluate(otherwise, each)) : withValue(no)),
  ];
}

export function evaluateMatch(cx: Context, { subject, arms }: ExprOf<"match">, path: Path): Outcomes {
  return cx.evaluate(subject, path).flatMap(([start, value]) => {
    let open = [start];
    return arms.flatMap(({ pattern, guard, body }) => {
      const matched = allOf(open.map((each) => match(cx, each, pattern, value, subject.type, subject.span)));
      const guarded = guard ? allOf(matched.yes.map((each) => cx.test(guard, each))) : { yes: matched.yes, no: [] };
      open = fewerPaths([...matched.no, ...guarded.no], 3);
      return guarded.yes.flatMap((each) => cx.evaluate(body, each));
    });
  });
}

/** Errors aren't told apart: each may be caught by every `catch`, or by none. */
export function evaluateTry(cx: Context, node: ExprOf<"try">, path: Path): Outcomes {
  const [outcomes, exits] = cx.collect(() => cx.evaluate(node.body, path));
  cx.exits.push(...exits);
  const thrown = fewerPaths(
    exits.flatMap((exit) => (exit.kind === "throw" ? [exit.path] : [])),
    2,
  );
  const caught = node.catches.flatMap(({ local, body }) =>
    thrown.flatMap((each) => cx.evaluate(body, local ? assigned(each, local.id, cx.any(local.type, body.span)) : each)),
  );
  return [...outcomes, ...caught];
}

export function interruptible(cx: Context, work: () => Outcomes): Outcomes {
  cx.interruptions++;
  const outcomes = work();
  cx.interruptions--;
  return outcomes;
}

/**
 * Each operation has put a symbol for its arm into the cost, and here the arm's worst case takes that symbol's place.
 * Nothing is known of a variable that an arm changes, nor in an arm of one that the body changes.
 */
export function evaluateHandle(cx: Context, node: ExprOf<"handle">, path: Path): Outcomes {
  const changedByArms = node.arms.flatMap((arm) => changedLocals(arm.body)).filter(({ id }) => path.vars.has(id));
  const changedByBody = changedLocals(node.body);
  const unsure = (locals: { id: number }[]) => ({
    ...cx.frame,
    volatile: new Set([...cx.frame.volatile, ...locals.map(({ id }) => id)]),
  });
  const armCosts = new Map<string, Bound>();
  for (const { operation, params, body, span } of node.arms) {
    const cost = worstCase(cx, path, now(), cx.site(span), (start) => {
      const args = bindAll(
        params,
        params.map(({ type }) => cx.any(type, span)),
      );
      const vars = new Map([...start.vars, ...args]);
      return cx.inFrame(unsure([...changedByArms, ...changedByBody]), () => cx.evaluate(body, { ...start, vars }));
    });
    for (const effect of functionOf(cx.program, operation).effects) {
      armCosts.set(armSymbol(effect), greatest(armCosts.get(armSymbol(effect)) ?? NOTHING, cost));
    }
  }
  const [outcomes, exits] = cx.collect(() =>
    interruptible(cx, () =>
      cx.inFrame(unsure(changedByArms), () => cx.evaluate(node.body, { ...path, cost: NOTHING })),
    ),
  );
  const finished = (end: Path): Path => {
    const own = rewrite(end.cost, (leaf) => (leaf.kind === "symbol" ? armCosts.get(leaf.name) : undefined));
    // A recursive call's operations aren't in the cost yet.
    const hidden = end.calls.length > path.calls.length ? unknown(cx.obstacle("recursion", node.span)) : NOTHING;
    const after = { ...end, cost: sum(path.cost, own, hidden) };
    return changedByArms.reduce((each, { id, type }) => assigned(each, id, cx.any(type, node.span)), after);
  };
  for (const exit of exits) cx.leave(exit.kind, finished(exit.path), exit.value);
  return outcomes.map(([end, value]): Outcome => [finished(end), value]);
}

/** A task's steps count in full, wherever it is awaited. Its error surfaces later, so the path goes on after one. */
export function evaluateSpawn(cx: Context, node: ExprOf<"spawn">, path: Path): Outcomes {
  const [outcomes, exits] = cx.collect(() => cx.evaluate(node.body, path));
  return [...outcomes, ...exits.map((exit): Outcome => [exit.path, cx.any(node.type, node.span)])];
}
