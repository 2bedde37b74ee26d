import { discardedResult, unreachableCode } from "../../diagnostics/wording/lint.ts";
import { reasons } from "../../diagnostics/wording/type.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Statement } from "../../tree/expr.ts";
import { NEVER, type Type, typeKey, UNIT } from "../../tree/types.ts";
import { between, declared, statementOf } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { coerce, diverges, inferTail, isUnit } from "../infer/expect.ts";
import { readType } from "../names/written-types.ts";
import { checkAssignment } from "./assignments.ts";
import { checkContract } from "./contracts.ts";
import { checkFor, checkWhile } from "./loops.ts";
import { assume, learn } from "./narrowing.ts";
import { checkCondition } from "./operators.ts";
import { bindCertain } from "./patterns.ts";
import { trace } from "./places.ts";

export function inferBlock(cx: Context, node: Ast.Block, hint?: Type): Expr {
  return cx.scoped((): Expr => {
    const { span } = node;
    const statements: Statement[] = [];
    let result: Expr | undefined;
    let ends = true;
    for (const [index, statement] of node.statements.entries()) {
      const next = node.statements[index + 1];
      if (statement.kind === "expression" && !next) {
        result = inferTail(cx, statement.value, hint);
        const [dropped] = result.kind === "block" && isUnit(cx, hint) ? result.statements : [];
        if (dropped?.kind === "expression" && dropped.span === result.span) warnIfDiscarded(cx, dropped.value);
      } else if (statement.kind === "while") {
        const { loop, isEndless } = checkWhile(cx, statement);
        statements.push(loop);
        ends &&= !isEndless;
      } else {
        const checked = checkStatement(cx, statement);
        statements.push(...checked);
        const last = checked.at(-1);
        const leaves = !!last && "value" in last && diverges(cx, last.value);
        if (leaves && ends && next)
          cx.report(unreachableCode(between(next.span, node.statements.at(-1)?.span ?? next.span)));
        ends &&= !leaves;
      }
    }
    if (result && (ends || !isUnit(cx, result.type)))
      return { kind: "block", statements, result, type: result.type, span };
    if (result) statements.push(statementOf(result));
    if (ends) return { kind: "block", statements, type: UNIT, span };
    return { kind: "block", statements, result: { kind: "unreachable", type: NEVER, span }, type: NEVER, span };
  });
}

function checkStatement(cx: Context, node: Exclude<Ast.Statement, { kind: "while" }>): Statement[] {
  switch (node.kind) {
    case "let":
      return [checkLet(cx, node)];
    case "assign":
      return checkAssignment(cx, node);
    case "for":
      return [checkFor(cx, node)];
    case "assert": {
      const condition = cx.hasFreeAsserts
        ? checkCondition(cx, node.condition, "`assert`")
        : checkContract(cx, node.condition, "assert");
      assume(cx, node.condition, true);
      return [{ kind: "assert", condition, span: node.span }];
    }
    case "expression": {
      const value = cx.infer(node.value, UNIT);
      warnIfDiscarded(cx, value);
      return [{ kind: "expression", value, span: node.span }];
    }
  }
}

function checkLet(cx: Context, node: Ast.Statement & { kind: "let" }): Statement {
  const annotated = node.type && readType(cx, node.type);
  const written = cx.infer(node.value, annotated);
  const isPresent = declared(written) !== written;
  // A copy of a narrowed optional starts as its value, and by a variable can turn out to be the optional after all.
  const type = annotated ?? (isPresent ? cx.variable(node) : written.type);
  const value = coerce(cx, written, type, () => reasons.annotation(node.type?.span));
  if (cx.solver.isBraces(value.type)) {
    cx.finally.push(() => cx.solver.unify(value.type, { kind: "map", key: UNIT, value: UNIT }));
  }
  const pattern = bindCertain(cx, node.pattern, type, { role: "variable", statement: node });
  if (isPresent && !node.type && pattern.kind === "bind" && value === declared(written))
    learn(cx, [`${pattern.local.id}.`]);
  return { kind: "let", pattern, value, span: node.span };
}

/** `xs.sort()` on a line of its own looks as if it changed `xs`. */
function warnIfDiscarded(cx: Context, value: Expr): void {
  const first = value.kind === "call" && value.effects.length + value.errors.length === 0 ? value.args[0] : undefined;
  const place = first && trace(cx, first);
  if (!first || !place || !("steps" in place) || value.kind !== "call" || isUnit(cx, value.type)) return;
  if (typeKey(cx.solver.resolve(value.type)) !== typeKey(cx.solver.resolve(first.type))) return;
  const keyword = cx.lookUp(place.local.name)?.statement?.span.start;
  const declaration =
    place.local.mutable || keyword === undefined ? undefined : { start: keyword, end: keyword + "let".length };
  const isChangeable = (place.local.mutable || !!declaration) && place.local.id >= (cx.frame.sealed?.floor ?? 0);
  cx.report(
    discardedResult(value.span, cx.source(value.span), cx.source(first.span), value.callee, isChangeable, declaration),
  );
}
