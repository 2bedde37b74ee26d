// Checking contracts while running. A false clause is reported with the values of the variables that it mentions.
import type { Expr, Local, Loop } from "../tree/expr.ts";
import { localsOf, nodesOf } from "../tree/walk.ts";
import type { Frame } from "./flow.ts";
import { compileHeads } from "./heads.ts";
import type { BugKind } from "./outcome.ts";
import type { Check, Scope } from "./scope.ts";

export const mentionedIn = (clause: Expr): Local[] =>
  nodesOf(clause).flatMap((node) => (node.kind === "local" ? [node.local] : []));

/** A false `forall` leaves its variables at the case that failed. */
export function witnessesOf(clause: Expr): Local[] {
  if (clause.kind === "forall") return [...localsOf(clause.pattern), ...witnessesOf(clause.body)];
  return clause.kind === "binary" && clause.operator === "==>" ? witnessesOf(clause.right) : [];
}

/** The comparisons that, by being false, make the whole clause false with nothing more to evaluate. */
function decidingParts(clause: Expr | undefined): Expr[] {
  switch (clause?.kind) {
    case "binary":
      if (clause.operator === "&&") return [clause.left, clause.right].flatMap(decidingParts);
      if (clause.operator === "==>") return decidingParts(clause.right);
      return clause.operator === "||" || clause.operator === "??" ? [] : [clause];
    case "forall":
      return decidingParts(clause.body);
    case "block":
      return decidingParts(clause.result);
    case "if":
      return [clause.body, clause.otherwise].flatMap(decidingParts);
    case "match":
      return clause.arms.flatMap((arm) => decidingParts(arm.body));
    default:
      return [];
  }
}

function compileClause(scope: Scope, clause: Expr) {
  const { machine } = scope;
  const { deciding } = scope.linker;
  if (deciding) for (const part of decidingParts(clause)) deciding.add(part);
  const shown = [...mentionedIn(clause).filter((local) => scope.knows(local)), ...witnessesOf(clause)];
  const holds = scope.code(clause);
  const observed = (frame: Frame): string => {
    const values = shown
      .filter((local) => !local.name.startsWith("$"))
      .map(
        (local) => `${local.name} = ${machine.show(frame[scope.slotOf(local)], scope.descriptorOf(local.type)(frame))}`,
      );
    return [...new Set(values)].join(", ") || "the condition is false";
  };
  return { holds, observed, site: scope.site(clause.span) };
}

export function compileCheck(scope: Scope, kind: BugKind, conditions: Expr[]): Check | undefined {
  if (conditions.length === 0) return undefined;
  const { machine } = scope;
  const clauses = conditions.map((condition) => compileClause(scope, condition));
  // Where a call is to blame, it is on the stack while the clause runs, but isn't among the calls that led to it.
  const ownFrames = kind === "requires" ? 1 : 0;
  return (frame, at) => {
    machine.checking++;
    for (const { holds, observed, site } of clauses) {
      if (at && ownFrames > 0) machine.enter(at, ownFrames);
      const held = holds(frame);
      machine.depth -= ownFrames;
      if (!held) throw machine.fault(kind, at ?? site, observed(frame), site);
    }
    machine.checking--;
  };
}

/** What is due at the head of a loop. */
export function compileLoopHead(scope: Scope, loop: Loop): (frame: Frame) => void {
  const { machine } = scope;
  const invariants = compileCheck(scope, "invariant", loop.invariants);
  const headAt = compileHeads(scope);
  return (frame) => {
    machine.observer?.loopHead(loop, () => headAt(frame));
    invariants?.(frame);
  };
}
