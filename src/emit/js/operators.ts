import type { ArithmeticOperator, ComparisonOperator, Expr, ExprOf, LazyOperator } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { excludesZero, isInt32, isSafeRange } from "./analysis/ranges.ts";
import type { Body, Sink } from "./body.ts";
import { isPlain, isVariant, mayBeOptional, unwrapped } from "./data.ts";
import { METER } from "./module.ts";
import {
  braces,
  call,
  choice,
  constant,
  infix,
  type Js,
  Level,
  member,
  not,
  primary,
  tight,
  UNDEFINED,
} from "./text.ts";

type Binary = ExprOf<"binary">;

const ZERO = constant("0");
const levelOf = (operator: ArithmeticOperator): number => ("+-".includes(operator) ? Level.sum : Level.product);
const plain = (left: Js, operator: ArithmeticOperator, right: Js): Js =>
  infix(left, operator, right, levelOf(operator));
/** Adding 0 turns -0 into 0. */
const unsigned = (js: Js): Js => plain(js, "+", ZERO);

const HELPERS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "remainder" } as const;

/** JavaScript's own arithmetic, where the ranges show that it is exact. */
function onSafeInts(body: Body, node: Binary, operator: ArithmeticOperator, left: Js, right: Js): Js | undefined {
  const [a, b] = [body.ranges.of(node.left), body.ranges.of(node.right)];
  if (![a, b, body.ranges.of(node)].every(isSafeRange)) return undefined;
  const js = plain(left, operator, right);
  if (operator === "+" || operator === "-") return js;
  const isNatural = a.low >= 0 && b.low >= 0;
  if (operator === "*") return isNatural ? js : unsigned(js);
  if (body.checks && !excludesZero(b)) return undefined;
  if (operator === "/") {
    if (isInt32(a)) return { code: `(${js.code}) | 0`, level: Level.choice };
    return isNatural ? call("Math.trunc", js) : unsigned(call("Math.trunc", js));
  }
  // Beyond 32 bits, `%` is slower than the runtime's. A variable seldom gets there.
  if (!isInt32(a) && node.left.kind !== "local") return body.helper("remainder", left, right);
  return a.low >= 0 ? js : unsigned(js);
}

/** Written out at each site, so that large numbers at one don't slow the others. */
function meteredArithmetic(body: Body, node: Binary, operator: ArithmeticOperator, operands: Js[]): Js {
  const [a, b] = body.atoms(operands) as [Js, Js];
  const unsure = [node.left, node.right].map((operand) => !isSafeRange(body.ranges.of(operand)));
  const tests = [a, b].filter((_, position) => unsure[position]).map((js) => `typeof ${tight(js)} === "number"`);
  const slow = call(`${METER}.arithmetic`, a, `"${operator}"`, b, body.site(node.span));
  if (operator === "/" || operator === "%") {
    if (!excludesZero(body.ranges.of(node.right))) tests.push(`${tight(b)} !== 0`);
    const [x, y] = [tight(a), tight(b)];
    const quick =
      operator === "/"
        ? `Math.trunc(${x} / ${y}) + 0`
        : `${x} >= 0 && (${x} | 0) === ${x} && (${y} | 0) === ${y} ? (${x} | 0) % (${y} | 0) : ${body.helper("wideRemainder", a, b).code}`;
    return primary(`(${tests.join(" && ") || "true"} ? ${quick} : ${slow.code})`);
  }
  const result = body.temporary("result");
  body.line(`let ${result};`);
  const exact = operator === "*" ? unsigned(plain(a, "*", b)) : plain(a, operator, b);
  tests.push(`(${result} = ${exact.code}) <= ${Number.MAX_SAFE_INTEGER}`, `${result} >= ${Number.MIN_SAFE_INTEGER}`);
  return primary(`(${tests.join(" && ")} ? ${result} : ${slow.code})`);
}

/** How many elements an atom has, as steps count them. */
export function sizeOf(body: Body, js: Js, type: Type, literal?: Expr): string {
  if (literal?.kind === "string") return `${[...literal.value].length}`;
  if (type.kind === "list") return member(js, ".length").code;
  if (type.kind === "string") return body.helper("lengthOf", js).code;
  if (type.kind === "map" || type.kind === "set") return member(js, ".values.size").code;
  const inner = type.kind === "optional" ? type.inner : type;
  const mayHaveSize = inner.kind === "named" ? inner.id.startsWith("@") : SIZED.has(inner.kind);
  return mayHaveSize ? call(`${METER}.sizeOf`, js).code : "0";
}

const SIZED = new Set(["list", "string", "map", "set", "optional", "parameter"]);

/** Counts the steps of joining or comparing, and gives the operands. */
function paidFor(body: Body, node: Binary, operands: [Js, Js], steps: (a: string, b: string) => string): [Js, Js] {
  const isNone = [node.left, node.right].some(({ kind }) => kind === "none");
  if (!body.metered || isNone || sizeOf(body, ZERO, node.left.type) === "0") return operands;
  const [a, b] = body.atoms(operands) as [Js, Js];
  const site = body.site(node.span);
  if (node.left.type.kind !== "string" || node.operator === "+") body.line(`${METER}.at = ${site};`);
  body.step(steps(sizeOf(body, a, node.left.type, node.left), sizeOf(body, b, node.left.type, node.right)), site);
  return [a, b];
}

function arithmetic(body: Body, node: Binary, operator: ArithmeticOperator): Js {
  const operands = body.operands([node.left, node.right]);
  const [left, right] = operands;
  const { kind } = node.left.type;
  if (kind === "float") {
    const mayBeZero =
      operator === "/" &&
      node.right.kind !== "float" &&
      !(node.right.kind === "call" && node.right.callee === "@int.to_float");
    return plain(left, operator, mayBeZero ? unsigned(right) : right);
  }
  if (kind === "string" || kind === "list") {
    const joined = paidFor(body, node, operands, (a, b) => `${a} + ${b}`);
    return body.helper(kind === "string" ? "concat" : "concatLists", ...joined);
  }
  const exact = onSafeInts(body, node, operator, left, right);
  if (exact) return exact;
  if (body.metered) return meteredArithmetic(body, node, operator, operands);
  const mayFault = "/%".includes(operator) && body.checks && !excludesZero(body.ranges.of(node.right));
  if (mayFault) return body.helper(operator === "/" ? "checkedDivide" : "checkedRemainder", left, right);
  return body.helper(HELPERS[operator], left, right);
}

/** Whether `left` equals `right`, which is the value of `known`. */
export function equality(body: Body, left: Js, right: Js, type: Type, known: Expr, wanted = true): Js {
  const inner = type.kind === "optional" ? type.inner : type;
  if (isPlain(inner) || known.kind === "none" || (known.kind === "float" && !Number.isNaN(known.value))) {
    return infix(left, wanted ? "===" : "!==", right, Level.equality);
  }
  const isBare = known.kind === "variant" && known.args.length === 0;
  const same = isBare
    ? isVariant(body, left, type, known.variant)
    : body.helper(type.kind === "float" ? "equalFloats" : "equal", left, right);
  return wanted ? same : not(same);
}

function comparison(body: Body, node: Binary, operator: ComparisonOperator): Js {
  const { type } = node.left;
  const operands = body.operands([node.left, node.right]);
  const [left, right] = paidFor(body, node, operands, (a, b) => `Math.min(${a}, ${b})`);
  if (operator === "==" || operator === "!=") return equality(body, left, right, type, node.right, operator === "==");
  if (["int", "float", "duration", "datetime"].includes(type.kind)) return infix(left, operator, right, Level.order);
  const order =
    type.kind === "parameter"
      ? body.helper("ordering", left, right, body.descriptor(type))
      : body.helper("compare", left, right);
  return infix(order, operator, ZERO, Level.order);
}

const isLazy = (operator: string): operator is LazyOperator => ["&&", "||", "==>", "??"].includes(operator);

/** When the right side is needed, and the value when it isn't. `left` is an atom. */
function decision(body: Body, node: Binary, left: Js): { needsRight: Js; otherwise: Js } {
  if (node.operator !== "??") {
    return { needsRight: node.operator === "||" ? not(left) : left, otherwise: constant(`${node.operator !== "&&"}`) };
  }
  const inner = node.left.type.kind === "optional" ? node.left.type.inner : node.type;
  return { needsRight: infix(left, "===", UNDEFINED, Level.equality), otherwise: unwrapped(body, left, inner) };
}

function lazy(body: Body, node: Binary, operator: LazyOperator): Js {
  const left = body.value(node.left);
  const { lines, result: right } = body.branch(node.right);
  if (lines.length === 0) {
    if (operator === "&&") return infix(left, "&&", right, Level.and);
    if (operator !== "??") return infix(operator === "||" ? left : not(left), "||", right, Level.or);
    const inner = node.left.type.kind === "optional" ? node.left.type.inner : node.type;
    // Unit is null, which JavaScript's `??` would take for none.
    if (!mayBeOptional(inner) && inner.kind !== "unit") {
      return { code: `${tight(left, Level.equality)} ?? ${tight(right, Level.equality)}`, level: Level.choice };
    }
  }
  const { needsRight, otherwise } = decision(body, node, operator === "??" ? body.atom(left) : left);
  if (lines.length === 0) return choice(needsRight, right, otherwise);
  const name = body.temporary(operator === "??" ? "value" : "holds");
  body.line(`let ${name} = ${otherwise.code};`);
  body.line(`if (${needsRight.code}) ${braces([...lines, `${name} = ${right.code};`])}`);
  return constant(name);
}

/** The right side of a lazy operator may be a tail call. Tells whether it could be, and the node is written. */
export function lazyInto(body: Body, node: Binary, sink: Sink): boolean {
  const { id } = body.definition;
  if (!isLazy(node.operator) || !nodesOf(node.right).some((part) => part.kind === "call" && part.callee === id))
    return false;
  const left = body.value(node.left);
  const { needsRight, otherwise } = decision(body, node, node.operator === "??" ? body.atom(left) : left);
  const [yes, no] = [body.block(() => body.into(node.right, sink)), body.block(() => sink.put(otherwise, node))];
  body.line(`if (${needsRight.code}) ${yes} else ${no}`);
  return true;
}

export function writeBinary(body: Body, node: Binary): Js {
  const { operator } = node;
  if (isLazy(operator)) return lazy(body, node, operator);
  return Object.hasOwn(HELPERS, operator)
    ? arithmetic(body, node, operator as ArithmeticOperator)
    : comparison(body, node, operator as ComparisonOperator);
}

export function writeUnary(body: Body, node: ExprOf<"unary">): Js {
  const operand = body.value(node.operand);
  if (node.operator === "!") return not(operand);
  const range = body.ranges.of(node.operand);
  if (node.type.kind === "float" || (isSafeRange(range) && excludesZero(range))) {
    const js: Js = { code: `-${tight(operand)}`, level: Level.prefix };
    return node.operand.kind === "int" || node.operand.kind === "float" ? { ...js, atom: "constant" } : js;
  }
  return isSafeRange(range) ? plain(ZERO, "-", operand) : body.helper("negate", operand);
}
