// Finding a part of a variable once, for several statements in a row: `p[i].x += p[i].v; p[i].y += p[i].w`.
//
// A statement is *tame* if it only computes with numbers, strings and the like, and stores one. It keeps nothing and
// replaces no container. So through a run of tame statements, a container that was made owned stays so and stays where
// it is, and one that was only read stays until something in its variable is made owned.
import { mayBeOwned } from "../../interpret/facts.ts";
import type { Expr, Local, PlaceStep, Statement } from "../../tree/expr.ts";
import { childrenOf, nodesOf } from "../../tree/walk.ts";
import type { Js } from "./text.ts";

function isTameExpr(expr: Expr): boolean {
  const parts = childrenOf(expr) as Expr[];
  if (expr.kind === "call") {
    const keepsNothing = expr.callee.endsWith(".len") && expr.callee.startsWith("@");
    const isSealed = (arg: Expr) => !mayBeOwned(arg.type) && arg.type.kind !== "function";
    return expr.effects.length === 0 && (keepsNothing || parts.every(isSealed)) && parts.every(isTameExpr);
  }
  if (expr.kind === "binary") return parts.every((part) => !mayBeOwned(part.type) && isTameExpr(part));
  if (expr.kind === "block" && expr.statements.length > 0) return false;
  return TAME.has(expr.kind) && parts.every(isTameExpr);
}

const TAME = new Set(["int", "float", "bool", "string", "local", "field", "item", "index", "unary", "if", "block"]);

export const isTame = (statement: Statement): boolean =>
  (statement.kind === "let" || statement.kind === "assign") &&
  (childrenOf(statement) as Expr[]).every((part) => !mayBeOwned(part.type) && isTameExpr(part));

/** Equal for indexes that have the same value throughout a run. */
function indexKey(index: Expr): string | undefined {
  if (index.kind === "int") return `${index.value}`;
  if (index.kind === "local") return index.local.mutable ? undefined : `#${index.local.id}`;
  if (index.kind !== "binary") return undefined;
  const [left, right] = [indexKey(index.left), indexKey(index.right)];
  return left && right && `(${left}${index.operator}${right})`;
}

export const rootKey = ({ id }: Local): string => `#${id}:`;

export function stepKey(above: string | undefined, step: PlaceStep | Expr): string | undefined {
  const own = step.kind === "field" ? step.name : step.kind === "index" ? indexKey(step.index) : undefined;
  return above && own && `${above}${own}/`;
}

export function pathKey(expr: Expr): string | undefined {
  if (expr.kind === "local") return rootKey(expr.local);
  return expr.kind === "field" || expr.kind === "index" ? stepKey(pathKey(expr.target), expr) : undefined;
}

/** The containers that one run has found. */
export class Paths {
  private readonly found = new Map<string, { js: Js; isOwned: boolean }>();
  private readonly reads = new Map<string | undefined, number>();

  constructor(run: Statement[]) {
    for (const node of run.flatMap(nodesOf)) {
      if (node.kind === "index") this.reads.set(pathKey(node), (this.reads.get(pathKey(node)) ?? 0) + 1);
    }
  }

  isReadAgain(key: string): boolean {
    return (this.reads.get(key) ?? 0) > 1;
  }

  read(key: string | undefined): Js | undefined {
    return this.found.get(key ?? "")?.js;
  }

  owned(key: string | undefined): Js | undefined {
    return this.found.get(key ?? "")?.isOwned ? this.read(key) : undefined;
  }

  note(key: string | undefined, js: Js, isOwned: boolean): void {
    if (key) this.found.set(key, { js, isOwned });
  }

  /** Something in the variable is about to be made owned, which may replace what was only read. */
  changing(local: Local): void {
    for (const [key, { isOwned }] of this.found) if (!isOwned && key.startsWith(rootKey(local))) this.found.delete(key);
  }
}
