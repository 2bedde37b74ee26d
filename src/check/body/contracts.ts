import { reasons } from "../../diagnostics/wording/type.ts";
import { misplacedClause } from "../../diagnostics/wording/type-declarations.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { INT } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { coerce } from "../infer/expect.ts";
import { pureSink } from "./behaviour.ts";
import { assume } from "./narrowing.ts";
import { checkCondition, perhaps } from "./operators.ts";

const purely = <T>(cx: Context, place: "contract" | "example", action: () => T): T =>
  cx.within(cx.sealedFrame("contract"), pureSink(place), action);

/** What comes after a contract may assume it. */
export function checkContract(cx: Context, condition: Ast.Expr, keyword: string): Expr {
  const checked = purely(cx, keyword === "example" ? "example" : "contract", () =>
    checkCondition(cx, condition, `\`${keyword}\``),
  );
  assume(cx, condition, true);
  return checked;
}

export function checkClauses(
  cx: Context,
  clauses: Ast.Clause[],
  kind: "requires" | "ensures" | "example" | "invariant",
): Expr[] {
  return clauses.flatMap((clause) => (clause.kind === kind ? [checkContract(cx, clause.condition, kind)] : []));
}

/** A measure is an Int, or something that has a size. */
export function checkMeasures(cx: Context, clauses: Ast.Clause[]): Expr[] {
  const measures = clauses.flatMap((clause) => (clause.kind === "decreases" ? clause.measures : []));
  return measures.map((node) => {
    const measure = perhaps(cx, () => purely(cx, "contract", () => cx.infer(node, INT)));
    const isSized = ["list", "set", "map", "string", "named", "optional", "duration"].includes(
      cx.head(measure.type).kind,
    );
    return isSized ? measure : coerce(cx, measure, INT, reasons.measure);
  });
}

export function allowClauses(cx: Context, clauses: Ast.Clause[], allowed: Ast.Clause["kind"][], owner: string): void {
  for (const { kind, span } of clauses)
    if (!allowed.includes(kind)) cx.report(misplacedClause(span, kind, owner, allowed));
}
