// Hands each kind of expression to its rule.
import type * as Ast from "../../syntax/ast.ts";
import type { Expr } from "../../tree/expr.ts";
import { BOOL, FLOAT, INT, optionalOf, type Type, UNIT } from "../../tree/types.ts";
import type { Context } from "../infer/context.ts";
import { once } from "../names/symbols.ts";
import { inferIf, inferMatch, inferQuantifier } from "./branches.ts";
import { inferCall, inferPipe } from "./calls.ts";
import { inferAwait, inferHandle, inferPerform, inferScope, inferSpawn } from "./handlers.ts";
import { inferLoopJump, inferReturn, inferThrow, inferTry } from "./jumps.ts";
import { inferLambda } from "./lambdas.ts";
import { inferBraces, inferHole, inferList, inferMap, inferText, inferTuple } from "./literals.ts";
import { inferForce, inferIndex, inferMark, inferMember } from "./members.ts";
import { inferArithmetic, inferComparison, inferFallback, inferLogical, inferRange, inferUnary } from "./operators.ts";
import { inferName } from "./references.ts";
import { inferBlock } from "./statements.ts";
import { inferRecord, inferStruct } from "./structs.ts";

/** Where a map is expected, the keys of `{k: v}` are variables. */
const asEntries = once((node: Ast.Expr & { kind: "record" }) =>
  node.fields.map(({ name, value }) => ({
    key: { kind: "name", name: name.text, span: name.span } satisfies Ast.Expr,
    value,
  })),
);

export function infer(cx: Context, node: Ast.Expr, hint?: Type): Expr {
  const { span } = node;
  switch (node.kind) {
    case "int":
      return { kind: "int", value: BigInt(node.digits), type: INT, span };
    case "float":
      return { kind: "float", value: Number(node.digits), type: FLOAT, span };
    case "bool":
      return { kind: "bool", value: node.value, type: BOOL, span };
    case "unit":
      return { kind: "unit", type: UNIT, span };
    case "none":
      return { kind: "none", type: optionalOf(cx.variable(node)), span };
    case "text":
      return inferText(cx, node);
    case "name":
      return inferName(cx, node, hint);
    case "hole":
      return inferHole(cx, node, hint);
    case "group":
      return infer(cx, node.inner, hint);
    case "list":
      return inferList(cx, node, hint);
    case "tuple":
      return inferTuple(cx, node, hint);
    case "map":
      return inferMap(cx, node, node.entries, hint);
    case "record":
      return cx.wanted(hint)?.kind === "map" ? inferMap(cx, node, asEntries(node), hint) : inferRecord(cx, node, hint);
    case "struct":
      return inferStruct(cx, node, hint);
    case "member":
      return inferMember(cx, node, hint);
    case "call":
      return inferCall(cx, node, hint);
    case "index":
      return inferIndex(cx, node);
    case "mark":
      return inferMark(cx, node, hint);
    case "force":
      return inferForce(cx, node);
    case "unary":
      return inferUnary(cx, node, hint);
    case "binary":
      return inferBinary(cx, node, hint);
    case "comparison":
      return inferComparison(cx, node);
    case "lambda":
      return inferLambda(cx, node, hint);
    case "quantifier":
      return inferQuantifier(cx, node);
    case "block":
      return node.statements.length === 0 ? inferBraces(cx, node, hint) : inferBlock(cx, node, hint);
    case "if":
      return inferIf(cx, node, hint);
    case "match":
      return inferMatch(cx, node, hint);
    case "try":
      return inferTry(cx, node, hint);
    case "throw":
      return inferThrow(cx, node);
    case "return":
      return inferReturn(cx, node);
    case "break":
    case "continue":
      return inferLoopJump(cx, node);
    case "handle":
      return inferHandle(cx, node, hint);
    case "perform":
      return inferPerform(cx, node, hint);
    case "scope":
      return inferScope(cx, node, hint);
    case "spawn":
      return inferSpawn(cx, node);
    case "await":
      return inferAwait(cx, node);
    case "invalid":
      return cx.invalid(span);
  }
}

function inferBinary(cx: Context, node: Ast.Expr & { kind: "binary" }, hint?: Type): Expr {
  const { operator } = node;
  switch (operator) {
    case "&&":
    case "||":
    case "==>":
      return inferLogical(cx, node, operator);
    case "??":
      return inferFallback(cx, node, hint);
    case "|>":
      return inferPipe(cx, node, hint);
    case "..":
    case "..=":
      return inferRange(cx, node);
    default:
      return inferArithmetic(cx, node, operator, hint);
  }
}
