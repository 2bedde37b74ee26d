// Which of the invariants that the verifier inferred will hold however the holes are filled.
//
// The verifier ends a path at a hole. So what it finds of a loop is known only for runs that have passed no hole, and
// is true in general only if no run can come from a hole to that loop's head.
import type { Expr, Loop } from "../tree/expr.ts";
import { isLoop, loopsOf, nodesOf } from "../tree/walk.ts";
import type { Inferred } from "../verify/verdict.ts";
import { type Hole, holesOf } from "./find.ts";
import { isResult } from "./goal.ts";

export function lastingInvariants({ definition, module }: Hole, inferred: Inferred[]): Map<Loop, Expr[]> {
  const lasting = new Map<Loop, Expr[]>();
  if (inferred.length === 0) return lasting;
  const passable = holesOf([module]).filter((hole) => hole.definition === definition && !isResult(hole));
  const leadsTo = (loop: Loop) => (hole: Hole) =>
    hole.node.span.start < loop.span.end ||
    hole.path.some(
      (node) => (isLoop(node) || node.kind === "lambda" || node.kind === "handle") && nodesOf(node).includes(loop),
    );
  const loops = loopsOf(definition);
  for (const { keyword, expressions, loop: position } of inferred) {
    const loop = keyword === "invariant" ? loops[position ?? -1] : undefined;
    if (loop && !passable.some(leadsTo(loop))) lasting.set(loop, [...(lasting.get(loop) ?? []), ...expressions]);
  }
  return lasting;
}
