// Inference for a function's loops, in rounds of growing cost. The first round that proves everything ends it.
import type { Expr, Loop } from "../../tree/expr.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { needsExactFloats } from "../prove.ts";
import { siteKey } from "../refute/refuter.ts";
import type { Manner } from "../smt/session.ts";
import type { Solver } from "../smt/solver.ts";
import { TIER } from "../smt/vocabulary.ts";
import type { Setting } from "../symbolic/execution.ts";
import { type Candidates, findCandidates, viewsOf } from "./candidates.ts";
import { expressionsIn, isNonlinear, unique } from "./expressions.ts";
import { hornCandidates } from "./horn.ts";
import { type Chosen, chooseClauses } from "./houdini.ts";
import { loopMeasures } from "./measures.ts";
import type { Samples } from "./samples.ts";

const FOR_PRODUCTS: Manner[] = [{ tier: TIER.extra }, { tier: TIER.core }];

export function inferLoops(
  solver: Solver,
  setting: Setting,
  definition: FunctionDefinition,
  loops: Loop[],
  samples: Map<Loop, Samples>,
): Chosen {
  const views = viewsOf(setting.program, definition, loops);
  const unmeasured = views.filter(
    ({ loop }) => setting.mustTerminate && loop.kind === "while" && loop.decreases.length === 0,
  );
  const measures = new Map<Loop, Expr[]>(
    unmeasured.map((view) => [view.loop, loopMeasures(view, samples.get(view.loop))]),
  );
  const choose = (candidates: Candidates, manner: Manner = {}) =>
    chooseClauses(solver, setting, definition, candidates, measures, manner);
  const better = (old: Chosen, next: Chosen) =>
    next.unproved.length + next.unmeasured <= old.unproved.length + old.unmeasured ? next : old;
  const isComplete = ({ unproved, unmeasured }: Chosen) => unproved.length + unmeasured === 0;

  let best = choose(findCandidates(views, samples, false));
  if (isComplete(best)) return best;
  const all = findCandidates(views, samples, true);
  best = better(best, choose(all));
  if (isComplete(best)) return best;

  if (best.unproved.some(needsExactFloats)) best = better(best, choose(all, { exactFloats: true }));
  else if (best.nearMisses.some(({ expr }) => expressionsIn(expr).some(isNonlinear))) {
    for (const manner of FOR_PRODUCTS) if (!isComplete(best)) best = better(best, choose(all, manner));
  }
  if (isComplete(best)) return best;

  const open = new Set(best.unproved.map(siteKey));
  const withKnown = {
    ...setting,
    hints: { ...setting.hints, invariants: new Map([...setting.hints.invariants, ...best.invariants]) },
  };
  const solved = hornCandidates(solver, withKnown, definition, views, (obligation) => open.has(siteKey(obligation)));
  if (solved.size === 0) return best;
  const merged = loops.map((loop): [Loop, Expr[]] => [
    loop,
    unique([...(all.get(loop) ?? []), ...(solved.get(loop) ?? [])]),
  ]);
  return better(best, choose(new Map(merged)));
}
