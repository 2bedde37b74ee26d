// Parts of the contract and of the body, offered whole as if they were variables. An `ensures result == e` gives `e`,
// and `a ==> b` gives the condition to branch on. A part that speaks of one thing that the hole can't name, such as
// the `x` or the `xs[i]` of a quantifier, becomes the body of a lambda.
import { keyOf } from "../../../inputs/parts.ts";
import * as build from "../../../tree/build.ts";
import { isRepeatable } from "../../../tree/conditions.ts";
import type { Expr, Local } from "../../../tree/expr.ts";
import { freeLocals } from "../../../tree/names.ts";
import type { FunctionDefinition } from "../../../tree/program.ts";
import { rewriteExpr } from "../../../tree/rewrite.ts";
import { type Node, nodesOf } from "../../../tree/walk.ts";
import type { Place } from "../job.ts";
import { isSame } from "./universe.ts";

const MOST = 60;
const TRIVIAL = new Set(["int", "float", "bool", "string", "unit", "none", "local", "lambda", "some"]);
const JUMPS = new Set(["return", "throw", "break", "continue", "unreachable"]);

/** Far less than building it would, yet of two that would do, the smaller wins. */
const costOf = (nodes: number, usual: number) => Math.min(usual, nodes + 1) + +(nodes > 10) + +(nodes > 16);

export interface Quote {
  expr: Expr;
  cost: number;
}

export class Quotes {
  private readonly parts: Quote[];

  constructor(
    private readonly owner: FunctionDefinition,
    { contracts, callable, hole }: Place,
  ) {
    const isUsable = (node: Node): node is Expr =>
      "type" in node &&
      !TRIVIAL.has(node.kind) &&
      node.type.kind !== "unit" &&
      isRepeatable(node) &&
      nodesOf(node).every((inner) => {
        if (inner.kind !== "call") return !JUMPS.has(inner.kind);
        const isCallable = inner.callee.startsWith("@") || callable.includes(inner.callee);
        return isCallable && inner.errors.every((error) => hole.errors.includes(error));
      });
    const within = (roots: Node[], dearest: number) =>
      roots
        .flatMap((root) => nodesOf(root).slice(0, 400))
        .filter(isUsable)
        .map((expr) => ({ expr, cost: costOf(nodesOf(expr).length, dearest) }));
    // Where the body ends in a variable, the contract is about what that variable is meant to become.
    const returned =
      owner.body?.kind === "block" && owner.body.result?.kind === "local" ? owner.body.result : undefined;
    const expr = (part: Expr) => (part.kind === "local" && part.local.id === owner.result.id ? returned : undefined);
    this.parts = [
      ...within(
        contracts.map((clause) => rewriteExpr(clause, { expr })),
        3,
      ),
      ...within(owner.body ? [owner.body] : [], 5).slice(0, MOST / 2),
    ];
  }

  /** Those over `variables`, the last of which may stand for what a part can't name. */
  over(variables: Local[]): Quote[] {
    const known = new Set(variables.map(({ id }) => id));
    const newest = variables.at(-1);
    const quotes = this.parts.flatMap(({ expr, cost }) => {
      if (freeLocals(expr).every(({ id }) => known.has(id))) return [{ expr, cost }];
      const body = newest && newest.id < 0 ? this.abstracted(expr, newest, known) : undefined;
      return body ? [{ expr: body, cost }] : [];
    });
    return quotes.slice(0, MOST);
  }

  private abstracted(expr: Expr, param: Local, known: Set<number>): Expr | undefined {
    const foreign = new Set(
      freeLocals(expr)
        .map(({ id }) => id)
        .filter((id) => !known.has(id)),
    );
    if (foreign.has(this.owner.result.id)) return undefined;
    const isForeign = (part: Expr): boolean =>
      part.kind === "local" ? foreign.has(part.local.id) : part.kind === "index" && isForeign(part.index);
    const replaced: Expr[] = [];
    const body = rewriteExpr(expr, {
      expr: (part) => (isForeign(part) && replaced.push(part) ? build.local(param) : undefined),
    });
    const isOneThing =
      new Set(replaced.map(keyOf)).size === 1 && replaced.every(({ type }) => isSame(type, param.type));
    return isOneThing ? body : undefined;
  }
}
