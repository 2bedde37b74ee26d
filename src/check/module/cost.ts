// Resolves the names in a `cost` clause.
import { badCostTerm } from "../../diagnostics/wording/type-declarations.ts";
import { unknownName } from "../../diagnostics/wording/type-names.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Local } from "../../tree/expr.ts";
import type { CostBound, CostTerm } from "../../tree/program.ts";
import { isLibraryId } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { symbolOf } from "../names/scope.ts";
import { similarNames } from "../names/similar.ts";
import { isOpaque } from "../names/symbols.ts";

export function readCost(cx: Context, { bound, span }: Ast.Clause & { kind: "cost" }, params: Local[]): CostBound {
  const read = (term: Ast.CostTerm): CostTerm => {
    if (term.kind === "number") return { kind: "number", value: Number(term.digits) };
    if (term.kind === "log") return { kind: "log", operand: read(term.operand) };
    if (term.kind !== "name" && term.kind !== "size")
      return { kind: term.kind, left: read(term.left), right: read(term.right) };
    const param = params.findIndex(({ name }) => name === term.name);
    const type = params[param]?.type;
    if (!type) {
      if (term.kind === "size" && term.name === "result" && isLibraryId(cx.scope.name)) return { kind: "resultSize" };
      const name = { text: term.name, span: { start: term.span.start, end: term.span.start + term.name.length } };
      const [similar] = similarNames(
        term.name,
        params.map((each) => each.name),
      );
      if (term.kind === "size" || term.name !== "n") cx.report(unknownName(name, "parameter", similar));
      return { kind: "total" };
    }
    const isSized =
      ["list", "set", "map", "string"].includes(type.kind) ||
      (type.kind === "named" && isOpaque(symbolOf(cx.scope, type.id)));
    const isRight = term.kind === "size" ? isSized : type.kind === "int";
    if (!isRight && type.kind !== "unknown") {
      cx.report(
        badCostTerm(
          term.span,
          term.name,
          cx.show(type),
          isSized ? `${term.name}.len()` : type.kind === "int" ? term.name : undefined,
        ),
      );
    }
    return { kind: term.kind === "size" ? "size" : "magnitude", param };
  };
  return bound.kind === "steps"
    ? { kind: "steps", limit: Number(bound.digits), span }
    : { kind: "order", term: read(bound.term), span };
}
