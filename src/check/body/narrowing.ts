// What is known not to be none. A fact is a path from a local, such as `3.address.zip.`; assigning to the path or to
// a prefix of it ends the fact.
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { ungrouped } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";

export function pathOf(cx: Context, node: Ast.Expr): string | undefined {
  if (node.kind === "group") return pathOf(cx, node.inner);
  if (node.kind === "force") return pathOf(cx, node.operand);
  if (node.kind === "name") {
    const binding = cx.lookUp(node.name);
    return binding && `${binding.local.id}.`;
  }
  const prefix = node.kind === "member" ? pathOf(cx, node.target) : undefined;
  return node.kind === "member" && prefix ? `${prefix}${node.name.text}.` : undefined;
}

/** `expr`, unwrapped if it is known not to be none. */
export function narrow(cx: Context, node: Ast.Expr, expr: Expr): Expr {
  if (cx.narrowed.length === 0) return expr;
  const type = cx.head(expr.type);
  if (type.kind !== "optional" || !cx.narrowed.includes(pathOf(cx, node) ?? "")) return expr;
  return { kind: "unwrap", value: expr, narrowed: true, type: type.inner, span: expr.span };
}

/** `a?.b` that isn't none says the same of `a`. */
function presentPaths(cx: Context, node: Ast.Expr): string[] {
  const inner = ungrouped(node);
  const own = inner.kind === "force" ? undefined : pathOf(cx, inner);
  const outer = inner.kind === "member" && inner.optional ? presentPaths(cx, inner.target) : [];
  return own ? [own, ...outer] : outer;
}

function factsOf(cx: Context, node: Ast.Expr, truth: boolean): string[] {
  if (node.kind === "group") return factsOf(cx, node.inner, truth);
  if (node.kind === "unary") return node.operator === "!" ? factsOf(cx, node.operand, !truth) : [];
  if (node.kind === "comparison") {
    const [link, more] = node.links;
    if (!link || more || link.operator !== (truth ? "!=" : "==")) return [];
    if (link.operand.kind === "none") return presentPaths(cx, node.first);
    return node.first.kind === "none" ? presentPaths(cx, link.operand) : [];
  }
  if (node.kind !== "binary" || !["&&", "||", "==>"].includes(node.operator)) return [];
  const left = factsOf(cx, node.left, node.operator === "==>" ? !truth : truth);
  const right = factsOf(cx, node.right, truth);
  const bothHold = truth === (node.operator === "&&");
  return bothHold ? [...left, ...right] : left.filter((fact) => right.includes(fact));
}

const without = (facts: readonly string[], assigned: readonly string[]): readonly string[] =>
  facts.filter((fact) => !assigned.some((path) => fact.startsWith(path)));

export function learn(cx: Context, facts: readonly string[]): void {
  if (facts.length > 0) cx.narrowed = [...new Set([...cx.narrowed, ...without(facts, cx.volatile)])];
}

/** Goes on where `condition` came out as `truth`. */
export function assume(cx: Context, condition: Ast.Expr, truth: boolean): void {
  const facts = factsOf(cx, condition, truth);
  if (facts.length > 0) learn(cx, without(facts, assignedPaths(cx, condition)));
}

export function forget(cx: Context, assigned: readonly string[]): void {
  cx.narrowed = without(cx.narrowed, assigned);
}

/** For code that may run at any point after, or again after, `syntax`. */
export function forgetAssignedIn(cx: Context, syntax: object): void {
  if (cx.narrowed.length > 0) forget(cx, assignedPaths(cx, syntax));
}

/** By name, so an inner variable's assignments also count for the one that it shadows. */
export function assignedPaths(cx: Context, syntax: object): string[] {
  const paths: string[] = [];
  const pending: unknown[] = [syntax];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part !== "object" || part === null) continue;
    const statement = part as Ast.Statement;
    const path = statement.kind === "assign" ? pathOf(cx, statement.target) : undefined;
    if (path && cx.locals[Number.parseInt(path, 10)]?.mutable) paths.push(path);
    for (const inner of Object.values(part)) pending.push(inner);
  }
  return paths;
}

/** Gathers what holds at the end of every branch that has an end. */
export class Merge {
  private facts: readonly string[] | undefined;

  constructor(private readonly cx: Context) {}

  /** `branch` is absent for the way around all the branches. */
  add(branch?: Expr): void {
    if (branch && this.cx.head(branch.type).kind === "never") return;
    const { narrowed } = this.cx;
    this.facts = this.facts?.filter((fact) => narrowed.includes(fact)) ?? narrowed;
  }

  finish(): void {
    this.cx.narrowed = this.facts ?? this.cx.narrowed;
  }
}
