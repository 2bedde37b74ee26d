// The way from a function's entry to one of its nodes, in terms of the parameters.
//
// It walks down to the node, putting each variable's value in its place, and notes the branches, loops and cases that it
// enters. Wrapping those around a condition at the node gives its weakest precondition, where the code is simple
// enough. Where it isn't, the result is a guess: a branch on a changing variable is left out, and a changed variable in
// the condition is taken at its last known value. Whoever uses the result has to check it.
import * as build from "../tree/build.ts";
import { conjunctsOf, isRepeatable } from "../tree/conditions.ts";
import type { Expr, Local, MatchArm, Pattern } from "../tree/expr.ts";
import { freeLocals } from "../tree/names.ts";
import type { Program } from "../tree/program.ts";
import { rewriteExpr } from "../tree/rewrite.ts";
import { BOOL, INT, typeKey } from "../tree/types.ts";
import { changedLocals, childrenOf, isLoop, leaves, localsOf, type Node, nodesOf } from "../tree/walk.ts";
import { allOf, implies, isFilled, negated } from "./formulas.ts";
import { definedness } from "./hazards.ts";
import { partsMatched } from "./matching.ts";

type Gate = { kind: "guard"; condition: Expr } | { kind: "each" | "case"; pattern: Pattern; source: Expr };

/** Values are put in by copying, so a chain of `let`s could double the size at each one. */
const MOST_NODES = 80;

/** From `root` down to the first node that is wanted. */
export function pathTo(root: Node, isWanted: (node: Node) => boolean): Node[] | undefined {
  for (const child of childrenOf(root)) {
    const path = pathTo(child, isWanted);
    if (path) return [root, ...path];
  }
  return isWanted(root) ? [root] : undefined;
}

export class Approach {
  private readonly gates: Gate[] = [];
  private readonly values = new Map<number, Expr>();
  /** The variables that may have changed since they had their `values`. */
  private readonly stale = new Set<number>();

  constructor(
    private readonly program: Program,
    params: Local[],
    path: Node[],
  ) {
    this.keep(params);
    for (const [at, child] of path.entries()) {
      const parent = path[at - 1];
      if (parent) this.enter(parent, child);
    }
  }

  /** That `condition` holds whenever the node is reached; or with `isUnconditional`, whichever branches are taken. */
  always(condition: Expr, isUnconditional = false): Expr | undefined {
    const known = this.resolve(condition, true);
    const gates = this.gates.filter(({ kind }) => !isUnconditional || kind !== "guard");
    const safe = known && conjunctsOf(known).reduceRight((formula, part) => this.defined(part, formula), known);
    return safe && gates.reduceRight((body, gate) => this.wrap(gate, body, "forall"), safe);
  }

  /** That the node is reached. */
  sometimes(): Expr {
    return this.gates.reduceRight((body, gate) => this.wrap(gate, body, "exists"), build.bool(true));
  }

  private wrap(gate: Gate, body: Expr, kind: "forall" | "exists"): Expr {
    const under = (guard: Expr) => (kind === "forall" ? implies(guard, body) : allOf([guard, body]));
    if (gate.kind === "guard") return this.defined(gate.condition, under(gate.condition));
    const { pattern, source } = gate;
    if (gate.kind === "case") {
      const arms = [
        { pattern, body },
        { pattern: { kind: "wildcard" } as const, body: build.bool(kind === "forall") },
      ];
      return this.defined(source, { kind: "match", subject: source, arms, type: BOOL, span: build.NOWHERE });
    }
    const isUsed = freeLocals(body).some(({ id }) => localsOf(pattern).some((local) => local.id === id));
    return this.defined(
      source,
      isUsed ? { kind, pattern, source, body, type: BOOL, span: build.NOWHERE } : under(isFilled(source)),
    );
  }

  /** A clause has to be safe to evaluate by itself. */
  private defined(part: Expr, formula: Expr): Expr {
    return allOf([...definedness(this.program, part), formula]);
  }

  private resolve(expr: Expr, acceptsStale = false): Expr | undefined {
    const isKnown = ({ id }: Local) => this.values.has(id) && (acceptsStale || !this.stale.has(id));
    const isImpure = (node: Node) => leaves(node) || (node.kind === "call" && node.errors.length > 0);
    if (!freeLocals(expr).every(isKnown) || !isRepeatable(expr) || nodesOf(expr).some(isImpure)) return undefined;
    const resolved = substituted(expr, this.values);
    return nodesOf(resolved).length <= MOST_NODES ? resolved : undefined;
  }

  private keep(locals: Local[]): void {
    for (const local of locals) this.values.set(local.id, build.local(local));
  }

  private guard(condition: Expr, holds = true): void {
    const known = this.resolve(condition);
    if (known) this.gates.push({ kind: "guard", condition: holds ? known : negated(known) });
  }

  private each(pattern: Pattern, over: Expr): void {
    const source = this.resolve(over, true);
    if (!source) return;
    this.gates.push({ kind: "each", pattern, source });
    this.keep(localsOf(pattern));
  }

  private bind(pattern: Pattern, value: Expr): void {
    const known = this.resolve(value, true);
    const isStale = this.resolve(value) === undefined;
    const parts = new Map(known && partsMatched(this.program, pattern, known)?.values);
    for (const { id } of localsOf(pattern)) {
      const part = parts.get(id);
      if (part) this.values.set(id, part);
      else this.values.delete(id);
      if (isStale) this.stale.add(id);
      else this.stale.delete(id);
    }
  }

  private enter(parent: Node, child: Node): void {
    const siblings = childrenOf(parent);
    for (const earlier of parent.kind === "block" ? siblings.slice(0, siblings.indexOf(child)) : []) this.pass(earlier);
    const isBody = "body" in parent && child === parent.body;
    if (isBody && parent.kind === "forEach") this.each(parent.pattern, parent.source);
    if (isBody && (parent.kind === "forall" || parent.kind === "exists")) this.each(parent.pattern, parent.source);
    if (isBody && parent.kind === "forRange")
      this.each(
        { kind: "bind", local: { ...parent.counter, type: INT } },
        build.range(parent.from, parent.to, parent.inclusive),
      );
    // With its first values, the condition tells whether the loop runs at all.
    if (isBody && parent.kind === "while") this.guard(parent.condition);
    if (isLoop(parent)) this.forget(parent);
    if (parent.kind === "if" && child !== parent.condition) this.guard(parent.condition, isBody);
    if (parent.kind === "binary" && child === parent.right && ["&&", "||", "==>"].includes(parent.operator))
      this.guard(parent.left, parent.operator !== "||");
    if (parent.kind === "binary" && child === parent.right && parent.operator === "??")
      this.enterArm(parent.left, [], { pattern: { kind: "none" }, body: child });
    if (parent.kind === "match") {
      const at = parent.arms.findIndex(({ guard, body }) => child === guard || child === body);
      const arm = parent.arms[at];
      if (arm) this.enterArm(parent.subject, parent.arms.slice(0, at), arm);
      if (arm?.guard && child === arm.body) this.guard(arm.guard);
    }
    if (parent.kind === "call" && parent.callee.startsWith("@list.") && child.kind === "lambda") {
      const [[list], item] = [parent.args, child.params.at(-1)];
      if (item && list?.type.kind === "list" && typeKey(list.type.item) === typeKey(item.type))
        this.each({ kind: "bind", local: item }, list);
    }
  }

  private enterArm(subject: Expr, earlier: MatchArm[], { pattern }: MatchArm): void {
    const source = this.resolve(subject);
    if (!source) return;
    for (const arm of earlier) {
      const test = partsMatched(this.program, arm.pattern, source)?.test;
      this.bind(arm.pattern, subject);
      const guard = arm.guard ? this.resolve(arm.guard) : build.bool(true);
      if (test && guard) this.gates.push({ kind: "guard", condition: negated(allOf([test, guard])) });
    }
    const test = partsMatched(this.program, pattern, source)?.test;
    this.gates.push(test ? { kind: "guard", condition: test } : { kind: "case", pattern, source });
    if (test) this.bind(pattern, subject);
    else this.keep(localsOf(pattern));
  }

  /** Goes past a statement that ended normally. */
  private pass(statement: Node): void {
    if (statement.kind === "assign" && statement.place.steps.length === 0)
      return void this.bind({ kind: "bind", local: statement.place.local }, statement.value);
    const inner = statement.kind === "expression" ? statement.value : statement;
    if (inner.kind === "if" && leaves(inner.body) !== leaves(inner.otherwise))
      this.guard(inner.condition, !leaves(inner.body));
    if (statement.kind === "let") this.bind(statement.pattern, statement.value);
    this.forget(statement);
  }

  private forget(node: Node): void {
    for (const { id } of changedLocals(node)) this.stale.add(id);
  }
}

/** With the values in place of the variables, and with a block of plain `let`s, as in a chain, written out. */
function substituted(root: Expr, values: ReadonlyMap<number, Expr>): Expr {
  return rewriteExpr(root, {
    expr(expr) {
      if (expr.kind === "local") return values.get(expr.local.id);
      // The test that narrowed a variable says nothing about the value that is put in its place.
      if (expr.kind === "unwrap") return { ...expr, value: substituted(expr.value, values), narrowed: false };
      if (expr.kind !== "block" || !expr.result) return undefined;
      const inner = new Map(values);
      for (const statement of expr.statements) {
        if (statement.kind !== "let" || statement.pattern.kind !== "bind") return undefined;
        inner.set(statement.pattern.local.id, substituted(statement.value, inner));
      }
      return substituted(expr.result, inner);
    },
  });
}
