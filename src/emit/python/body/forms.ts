// How each node of the typed tree is written (see body.ts).
import type { Expr, ExprOf, Statement } from "../../../tree/expr.ts";
import { innerTypes, UNKNOWN } from "../../../tree/types.ts";
import {
  at,
  atom,
  type Code,
  call,
  compare,
  integer,
  LEVEL,
  list,
  member,
  method,
  NONE,
  not,
  string,
  subscript,
  tuple,
} from "../text/code.ts";
import { ifElse } from "../text/lines.ts";
import { mayBeNone } from "../types.ts";
import { type Body, DISCARD, type Target, type Unit } from "./body.ts";
import { branch, ifValue, partsOf, writeIf, writeLet, writeMatch, writeStatements, writeTry } from "./branches.ts";
import { callValue, isSelfCall, writeTailCall } from "./calls.ts";
import { functionValue, lambdaOf, spawnValue, writeHandle, writeScope } from "./closures.ts";
import { writeChecks } from "./contracts.ts";
import { fault, floatValue, indexValue, mapValue, rangeOf, setValue, structValue, templateValue } from "./data.ts";
import { quantifierValue, writeLoop } from "./loops.ts";
import { binaryValue } from "./operators.ts";
import { writeAssign, writeMutate } from "./places.ts";

function value(body: Body, node: Expr): Code {
  switch (node.kind) {
    case "int":
      return integer(node.value);
    case "float":
      return floatValue(body, node.value);
    case "bool":
      return atom(node.value ? "True" : "False");
    case "string":
      return string(node.value);
    case "unit":
    case "none":
      return NONE;
    case "template":
      return templateValue(body, node);
    case "local":
      return body.read(node.local);
    case "some":
      return mayBeNone(node.value.type) ? body.call("_some", body.value(node.value)) : body.value(node.value);
    case "list":
      return list(body.operands(node.items));
    case "tuple":
      return tuple(body.operands(node.items));
    case "set":
      return setValue(body, node);
    case "map":
      return mapValue(body, node);
    case "range":
      return body.call("list", rangeOf(body, node));
    case "struct":
    case "record":
      return structValue(body, node);
    case "variant": {
      const args = body.operands(node.args);
      return node.type.kind === "named" ? call(body.globals.className(node.type.id, node.variant), ...args) : NONE;
    }
    case "field":
      return member(body.value(node.target), body.globals.attribute(node.target.type, node.name));
    case "item":
      return subscript(body.value(node.target), `${node.position}`);
    case "index":
      return indexValue(body, node);
    case "unwrap": {
      const optional = body.value(node.value);
      const isKnown = node.narrowed && node.value.kind === "local" && !body.facts.volatile.has(node.value.local.id);
      return isKnown ? body.inside(optional, node.type) : body.call("_unwrap", optional);
    }
    case "unary": {
      const operand = body.value(node.operand);
      return node.operator === "!" ? not(operand) : { text: `-${at(operand, LEVEL.prefix)}`, level: LEVEL.prefix };
    }
    case "binary":
      return binaryValue(body, node);
    case "call":
      return callValue(body, node);
    case "apply": {
      const [callee, ...args] = body.operands([node.callee, ...node.args]);
      return call(at(callee, LEVEL.atom), ...args);
    }
    case "lambda":
      return functionValue(body, lambdaOf(body, node, false));
    case "forall":
    case "exists":
      return quantifierValue(body, node);
    case "block":
      writeStatements(body, node.statements);
      return node.result ? body.value(node.result) : NONE;
    case "if":
      return ifValue(body, node);
    case "spawn":
      return spawnValue(body, node);
    case "await":
      return method(body.value(node.task), "result");
    case "match":
    case "try":
    case "mutate":
    case "handle":
    case "scope":
    case "throw":
    case "return":
    case "break":
    case "continue":
    case "unreachable":
    case "hole":
    case "invalid":
      return byStatements(body, node);
  }
}

function byStatements(body: Body, node: Expr): Code {
  const hasValue =
    node.type.kind !== "unit" && !/^(throw|return|break|continue|unreachable|hole|invalid)$/.test(node.kind);
  const target: Target = hasValue ? { kind: "assign", name: body.variables.temporary("value") } : DISCARD;
  into(body, node, target);
  return target.kind === "assign" ? atom(target.name) : NONE;
}

/** `&&`, `||`, `==>` and `??` as an `if`, so that their right side can be a tail call. */
function writeLazy(body: Body, { operator, left, right }: ExprOf<"binary">, target: Target): void {
  const first = operator === "??" ? body.named(left, "found") : body.value(left);
  const decides = operator === "??" ? compare(first, "is not", NONE) : operator === "||" ? first : not(first);
  const decided =
    operator === "??"
      ? body.inside(first, innerTypes(left.type)[0] ?? UNKNOWN)
      : atom(operator === "&&" ? "False" : "True");
  body.write(
    ...ifElse(
      decides,
      body.block(() => body.deliver(decided, target)),
      branch(body, right, target),
    ),
  );
}

const isLazy = ({ operator }: ExprOf<"binary">): boolean => ["&&", "||", "==>", "??"].includes(operator);

/** Whether some way of giving the value of `expr` is a call to the function itself. */
export function endsInSelfCall(body: Pick<Body, "definition" | "unit">, expr: Expr | undefined): boolean {
  const ends = (part: Expr | undefined) => endsInSelfCall(body, part);
  if (expr?.kind === "block") return ends(partsOf(expr)[1]);
  if (expr?.kind === "if") return ends(expr.body) || ends(expr.otherwise);
  if (expr?.kind === "match") return expr.arms.some((arm) => ends(arm.body));
  if (expr?.kind === "binary") return isLazy(expr) && ends(expr.right);
  return expr !== undefined && isSelfCall(body, expr);
}

const isOneLine = (expr: Expr | undefined): boolean =>
  expr?.kind === "block"
    ? expr.statements.length === 0 && isOneLine(expr.result)
    : /^(int|float|bool|string|local|none)$/.test(expr?.kind ?? "");

/** A node that gives no value here. */
function writeJump(body: Body, node: ExprOf<"throw" | "return" | "break" | "continue" | "unreachable" | "hole">): void {
  if (node.kind === "throw") {
    // Python writes a traceback into what it raises, so an error that is kept elsewhere is copied.
    const error = body.value(node.value);
    body.write(`raise ${(node.value.kind === "struct" ? error : body.call("_copy", error)).text}`);
  } else if (node.kind === "return") {
    body.into(node.value, { kind: "return", tail: body.tailLoop !== undefined && body.enclosures === 0 });
  } else if (node.kind === "unreachable") body.write(fault(body, "assert", "unreachable() was reached."));
  else if (node.kind === "hole") body.write(fault(body, "hole", `?${node.name} isn't filled.`));
  else body.write(node.kind);
}

function writeExpression(body: Body, node: Expr, target: Target): void {
  const isTail = target.kind === "return" && target.tail && endsInSelfCall(body, node);
  if (isTail && node.kind === "binary") writeLazy(body, node, target);
  else if (isTail && node.kind === "call") writeTailCall(body, node);
  else if (node.type.kind !== "unit") body.deliver(body.value(node), target);
  else {
    body.deliver(body.value(node), DISCARD);
    body.deliver(NONE, target);
  }
}

function into(body: Body, node: Expr, target: Target): void {
  switch (node.kind) {
    case "block": {
      const [statements, result] = partsOf(node);
      writeStatements(body, statements);
      if (result) body.into(result, target);
      else body.deliver(NONE, target);
      break;
    }
    case "if":
      if (target.kind !== "discard" && isOneLine(node.body) && isOneLine(node.otherwise))
        writeExpression(body, node, target);
      else writeIf(body, node, target);
      break;
    case "match":
      writeMatch(body, node, target);
      break;
    case "try":
      writeTry(body, node, target);
      break;
    case "mutate":
      writeMutate(body, node, target);
      break;
    case "handle":
      writeHandle(body, node, target);
      break;
    case "scope":
      writeScope(body, node, target);
      break;
    case "throw":
    case "return":
    case "break":
    case "continue":
    case "unreachable":
    case "hole":
      writeJump(body, node);
      break;
    case "invalid":
      throw new Error(`${body.definition.id} has errors, and can't be built`);
    default:
      writeExpression(body, node, target);
  }
}

function statement(body: Body, node: Statement): void {
  if (node.kind === "let") writeLet(body, node);
  else if (node.kind === "assign") writeAssign(body, node);
  else if (node.kind === "assert") writeChecks(body, "assert", body.isProved ? [] : [node.condition]);
  else if (node.kind === "expression") body.into(node.value, DISCARD);
  else writeLoop(body, node);
}

export const FORMS: Unit["forms"] = { value, into, statement };
