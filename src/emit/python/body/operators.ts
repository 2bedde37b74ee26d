// Operators. Python's own are used wherever they mean what Mortise's do.
import type { ArithmeticOperator, Expr, ExprOf } from "../../../tree/expr.ts";
import { innerTypes, UNKNOWN } from "../../../tree/types.ts";
import {
  at,
  atom,
  type Code,
  compare,
  conditional,
  infix,
  integer,
  isName,
  joined,
  LEVEL,
  method,
  NONE,
  not,
  string,
} from "../text/code.ts";
import { clause, followedBy, ifElse } from "../text/lines.ts";
import { hasNativeEquality, hasNativeOrder, isInteger, mayBeNone } from "../types.ts";
import { type Body, isHarmless } from "./body.ts";

type Binary = ExprOf<"binary">;

const isNumber = (expr: Expr): boolean => expr.kind === "float" && !Number.isNaN(expr.value);

/** `like` is one of the two operands. */
export function equality(body: Body, left: Code, right: Code, like: Expr): Code {
  const isNative = isNumber(like) || hasNativeEquality(body.program, like.type);
  return isNative ? compare(left, "==", right) : body.call("_equal", left, right);
}

function comparison(body: Body, node: Binary): Code {
  const { operator } = node;
  if (operator === "==" || operator === "!=") {
    const equal = equalityOf(body, node);
    return operator === "==" ? equal : not(equal);
  }
  const [left, right] = body.operands([node.left, node.right]);
  const { type } = node.left;
  if (type.kind === "parameter") return body.call("_ordered", left, string(operator), right, body.descriptor(type));
  if (type.kind !== "float" && !hasNativeOrder(type))
    return compare(body.call("_compare", left, right), operator, integer(0));
  return compare(left, operator, right);
}

function equalityOf(body: Body, node: Binary): Code {
  const { left, right } = node;
  // Both kinds of remainder are zero together.
  if (left.kind === "binary" && left.operator === "%" && right.kind === "int" && right.value === 0n) {
    const [a, b] = body.operands([left.left, left.right]);
    return compare(infix(a, "%", b, LEVEL.product), "==", integer(0));
  }
  const [a, b] = body.operands([left, right]);
  // Python warns of `is` on a literal.
  if (
    right.kind === "none" &&
    /^(local|field|item|index|call)$/.test(left.kind) &&
    a.level === LEVEL.atom &&
    /^[\p{L}_]/u.test(a.text)
  ) {
    return compare(a, "is", NONE);
  }
  return equality(body, a, b, isNumber(right) || left.type.kind === "never" ? right : left);
}

function arithmetic(body: Body, node: Binary, operator: ArithmeticOperator): Code {
  const [left, right] = body.operands([node.left, node.right]);
  if (node.type.kind === "list") {
    const isLiteral = node.left.kind === "list" && node.left.items.length > 0 && left.text.startsWith("[");
    return isLiteral
      ? atom(`${left.text.slice(0, -1)}, *${at(right, LEVEL.atom)}]`)
      : body.call("_concat", left, right);
  }
  if (operator === "+" || operator === "-") return infix(left, operator, right, LEVEL.sum);
  if (operator === "*") return infix(left, operator, right, LEVEL.product);
  if (!isInteger(node.type)) {
    if (operator === "%") return body.call("_float_remainder", left, right);
    const isSafe = node.right.kind === "float" && node.right.value !== 0;
    return isSafe ? infix(left, "/", right, LEVEL.product) : body.call("_float_divide", left, right);
  }
  if (body.facts.isNatural(node.left) && body.facts.isNatural(node.right)) {
    return infix(left, operator === "/" ? "//" : "%", right, LEVEL.product);
  }
  return body.call(operator === "/" ? "_divide" : "_remainder", left, right);
}

function logic(body: Body, node: Binary): Code {
  const first = body.value(node.left);
  const left = node.operator === "==>" ? not(first) : first;
  const word = node.operator === "&&" ? "and" : "or";
  const [lines, right] = body.apart(() => body.value(node.right));
  if (lines.length === 0) return joined(word, [left, right]);
  const result = body.save(left, "holds");
  body.write(
    clause(`if ${(word === "and" ? result : not(result)).text}`, followedBy(lines, `${result.text} = ${right.text}`)),
  );
  return result;
}

const isEmptyLiteral = (expr: Expr): boolean =>
  (expr.kind === "list" || expr.kind === "set" ? expr.items : expr.kind === "map" ? expr.entries : [0]).length === 0;

function fallback(body: Body, { left, right }: Binary): Code {
  const [inner = UNKNOWN] = innerTypes(left.type);
  const isEager = isHarmless(right) || isEmptyLiteral(right);
  if (isEager && left.kind === "call" && left.callee === "@map.get") {
    const [map, key, otherwise] = body.operands([...left.args, right]) as [Code, Code, Code];
    return method(map, "get", body.key(key, left.typeArgs[0] ?? UNKNOWN), otherwise);
  }
  if (isEager && left.kind !== "local" && !mayBeNone(inner)) return body.call("_or", ...body.operands([left, right]));
  const code = body.value(left);
  const optional = isName(code) ? code : body.save(code, "found");
  const isThere = compare(optional, "is not", NONE);
  const [lines, otherwise] = body.apart(() => body.value(right));
  if (lines.length === 0) return conditional(isThere, body.inside(optional, inner), otherwise);
  const result = body.variables.temporary("value");
  const orElse = followedBy(lines, `${result} = ${otherwise.text}`);
  body.write(...ifElse(not(isThere), orElse, [`${result} = ${body.inside(optional, inner).text}`]));
  return atom(result);
}

export function binaryValue(body: Body, node: Binary): Code {
  const { operator } = node;
  switch (operator) {
    case "&&":
    case "||":
    case "==>":
      return logic(body, node);
    case "??":
      return fallback(body, node);
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      return arithmetic(body, node, operator);
    default:
      return comparison(body, node);
  }
}
