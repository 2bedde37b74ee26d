// Conditions on a value, as the search reads them: split as finely as they can be, evaluated, and searched for an
// equation that gives the value away.
import type { Value } from "../../../runtime/values.ts";
import * as build from "../../../tree/build.ts";
import type { Expr, Local } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import type { Compiled, Env, Stage } from "../stage.ts";
import { Failure, type Outcome } from "../values.ts";
import type { Wish } from "./want.ts";

/** Conditions that together say the same. */
export function splitClause(clause: Expr): Expr[] {
  const under = (condition: Expr, claim: Expr) =>
    splitClause(claim).map((part) => build.binary("==>", condition, part));
  if (clause.kind === "block" && clause.statements.length === 0 && clause.result) return splitClause(clause.result);
  if (clause.kind === "if" && clause.otherwise) {
    return [...under(clause.condition, clause.body), ...under(build.not(clause.condition), clause.otherwise)];
  }
  if (clause.kind !== "binary") return [clause];
  if (clause.operator === "&&") return [clause.left, clause.right].flatMap(splitClause);
  return clause.operator === "==>" ? under(clause.left, clause.right) : [clause];
}

export const mentions = (expr: Expr, { id }: Local): boolean => freeLocals(expr).some((local) => local.id === id);

/** Reads clauses over the hole's variables and one `subject`. */
export class Clauses {
  private readonly compiled = new Map<Expr, Compiled>();

  constructor(
    private readonly stage: Stage,
    readonly subject: Local,
  ) {}

  /** Whether a clause needs no other variables than those. */
  canRead(clause: Expr): boolean {
    return freeLocals(clause).every(
      ({ id }) => id === this.subject.id || this.stage.place.hole.scope.some((it) => it.id === id),
    );
  }

  hold(clauses: Expr[], env: Env, value: Value): boolean {
    return clauses.every((clause) => this.evaluate(clause, env, value) === true);
  }

  /** What the clauses make of a point, if they are all that is wanted there. */
  wishOf(role: Wish["role"], clauses: Expr[], env: Env): Wish {
    const judge = (outcome: Outcome) => !(outcome instanceof Failure) && this.hold(clauses, env, outcome);
    const [forced] = clauses.flatMap((clause) => this.forcedBy(clause, env));
    const isPossible = forced && judge(forced.value);
    const expected = isPossible ? { value: forced.value as Value } : undefined;
    return { role, clauses, env, judge, expected, mustThrow: forced && !isPossible };
  }

  private forcedBy(clause: Expr, env: Env): { value: Outcome }[] {
    const isSubject = (expr: Expr) => expr.kind === "local" && expr.local.id === this.subject.id;
    const known = (expr: Expr) =>
      mentions(expr, this.subject) ? [] : [{ value: this.evaluate(expr, env, undefined) }];
    if (isSubject(clause)) return [{ value: true }];
    if (clause.kind === "unary") return isSubject(clause.operand) ? [{ value: false }] : [];
    if (clause.kind !== "binary") return [];
    const { operator, left, right } = clause;
    if (operator === "==>") return known(left)[0]?.value === true ? this.forcedBy(right, env) : [];
    if (operator !== "==") return [];
    return isSubject(left) ? known(right) : isSubject(right) ? known(left) : [];
  }

  private evaluate(expr: Expr, env: Env, value: Value): Outcome {
    const { stage } = this;
    const run = this.compiled.get(expr) ?? stage.prepare([...stage.place.hole.scope, this.subject], expr);
    this.compiled.set(expr, run);
    const outcome = run([...env, value]);
    stage.rest(6);
    return outcome;
  }
}
