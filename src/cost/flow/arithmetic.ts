// Operators. What isn't linear becomes an atom, with the linear facts that hold of it and a limit.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { ComparisonOperator, ExprOf } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";
import { least, NOTHING, positive, product, steps, sum } from "../algebra/bound.ts";
import { implies, maximum, minimum } from "../algebra/facts.ts";
import {
  constant,
  formOf,
  isConstant,
  isExact,
  isSame,
  keyOf,
  minus,
  newAtom,
  plus,
  scale,
  shift,
  totalOf,
} from "../algebra/linear.ts";
import type { Bound, Linear } from "../algebra/terms.ts";
import { type Branches, type Context, type Outcomes, split, splitOnEqual, truthOf } from "./context.ts";
import { knowing, type Outcome, type Path, provided } from "./paths.ts";
import { intOf, intValue, joined, lengthOf, limited, measure, type Value } from "./values.ts";

export const magnitude = (form: Linear): Bound => sum(positive(form), positive(scale(form, -1)));

export function literal(cx: Context, value: bigint, span: Span): Linear {
  const form = constant(Number(value));
  if (isExact(form)) return form;
  const size = Math.abs(form.constant) * (1 + 1e-9);
  return limited(cx.obstacle("size", span), value > 0 ? 2 ** 40 : -Infinity, (sign) =>
    sign > 0 === value > 0 ? steps(size) : NOTHING,
  );
}

/** A form that has outgrown exact arithmetic keeps only its bounds. */
function exactly(cx: Context, form: Linear, span: Span): Linear {
  if (isExact(form)) return form;
  return limited(cx.obstacle("size", span), -Infinity, (sign) => product(steps(1 + 1e-9), positive(scale(form, sign))));
}

function namedAtom(cx: Context, name: string, make: () => Linear): Linear {
  const form = cx.named.get(name) ?? make();
  cx.named.set(name, form);
  return form;
}

export function multiply(cx: Context, path: Path, a: Linear, b: Linear, span: Span): [Path, Linear] {
  if (isConstant(a)) return [path, exactly(cx, scale(b, a.constant), span)];
  if (isConstant(b)) return multiply(cx, path, b, a, span);
  const result = namedAtom(cx, [keyOf(a), keyOf(b)].sort().join("*"), () =>
    limited(cx.obstacle("size", span), -Infinity, (sign) =>
      sum(product(positive(a), positive(scale(b, sign))), product(positive(scale(a, -1)), positive(scale(b, -sign)))),
    ),
  );
  const facts = isSame(a, b) ? [minus(result, a), plus(result, a)] : [];
  const [lowA, lowB] = [minimum(path.facts, a), minimum(path.facts, b)];
  for (const [own, ownLow, other, low] of [[a, lowA, b, lowB] as const, [b, lowB, a, lowA] as const]) {
    if (ownLow < 0) continue;
    const high = maximum(path.facts, other);
    if (Number.isFinite(low)) facts.push(minus(result, scale(own, low)));
    if (Number.isFinite(high)) facts.push(minus(scale(own, high), result));
  }
  return [knowing(path, ...facts), result];
}

const signOf = (path: Path, form: Linear): number =>
  implies(path.facts, form) ? 1 : implies(path.facts, scale(form, -1)) ? -1 : 0;

/** `floors` rounds down, where `/` rounds toward zero. */
export function divide(
  cx: Context,
  path: Path,
  [a, b]: [Linear, Linear],
  floors: boolean,
  span: Span,
): { path: Path; quotient: Linear; remainder: Linear } {
  const name = `${keyOf(a)}${floors ? "//" : "/"}${keyOf(b)}`;
  const origin = cx.obstacle("size", span);
  const quotient = namedAtom(cx, name, () => {
    const atom = newAtom(origin);
    atom.limit = () => magnitude(a);
    atom.fraction = { whole: magnitude(a), divisor: b };
    return formOf(atom);
  });
  if (isConstant(b) && b.constant > 0) {
    const by = b.constant;
    const known = (floors ? Math.floor : Math.trunc)(a.constant / by);
    if (isConstant(a)) return { path, quotient: constant(known), remainder: constant(a.constant - known * by) };
    const remainder = minus(a, scale(quotient, by));
    const sign = floors ? 1 : signOf(path, a);
    const facts = [shift(remainder, sign > 0 ? 0 : by - 1), shift(scale(remainder, -1), sign < 0 ? 0 : by - 1)];
    return { path: knowing(path, ...facts), quotient, remainder };
  }
  const remainder = namedAtom(cx, `${name} left`, () => {
    const atom = newAtom(origin);
    atom.limit = () => (floors ? magnitude(b) : least(magnitude(a), magnitude(b)));
    atom.remainderOf = [a, b];
    return formOf(atom);
  });
  const low = minimum(path.facts, b);
  const isNatural = implies(path.facts, a);
  const facts: Linear[] = [];
  // A divisor of zero is a fault.
  if (low >= 0) facts.push(shift(minus(b, remainder), -1), floors ? remainder : shift(plus(b, remainder), -1));
  if (isNatural && (!floors || low >= 0)) facts.push(remainder, minus(a, remainder));
  if (isNatural && low >= 0 && low < Infinity) facts.push(quotient, minus(a, scale(quotient, Math.max(1, low))));
  return { path: knowing(path, ...facts), quotient, remainder };
}

/** The elements that a comparison looks at. An optional is held as what is in it. */
const outerLength = ({ sizes }: Value): Linear =>
  totalOf([...sizes].flatMap(([key, form]) => (/^(\?\/)*len$/.test(key) ? [form] : [])));

export function equality(path: Path, type: Type, a: Value, b: Value): Branches {
  if (type.kind === "int" || type.kind === "bool")
    return splitOnEqual(path, measure(a, type.kind), measure(b, type.kind));
  const key = type.kind === "optional" ? "some" : ["list", "string", "set", "map"].includes(type.kind) && "len";
  if (!key) return { yes: [path], no: [path] };
  const [left, right] = [measure(a, key), measure(b, key)];
  // There is only one value that is empty, or none.
  if ([left, right].some((form) => isConstant(form) && form.constant === 0)) return splitOnEqual(path, left, right);
  const facts = [minus(left, right), minus(right, left)];
  if (type.kind === "optional" && type.inner.kind === "int" && [left, right].some(isConstant)) {
    facts.push(minus(measure(a, "?/int"), measure(b, "?/int")), minus(measure(b, "?/int"), measure(a, "?/int")));
  }
  return { yes: provided(path, ...facts), no: [path] };
}

function comparison(path: Path, operator: ComparisonOperator, type: Type, a: Value, b: Value): Branches {
  if (operator === "==" || operator === "!=") {
    const { yes, no } = equality(path, type, a, b);
    return operator === "==" ? { yes, no } : { yes: no, no: yes };
  }
  if (type.kind !== "int") return { yes: [path], no: [path] };
  const gap = operator[0] === ">" ? minus(intOf(a), intOf(b)) : minus(intOf(b), intOf(a));
  return split(path, shift(gap, operator.length === 1 ? -1 : 0));
}

/** An operator that evaluates both its operands. */
export function operate(cx: Context, node: ExprOf<"binary">, path: Path, a: Value, b: Value): Outcomes {
  const { operator, span } = node;
  const type = cx.typeOf(node.left.type);
  const int = (after: Path, form: Linear): Outcome[] => [[after, intValue(exactly(cx, form, span))]];
  if (operator !== "+" && operator !== "-" && operator !== "*" && operator !== "/" && operator !== "%") {
    const paid = cx.pay(path, least(positive(outerLength(a)), positive(outerLength(b))), span);
    return truthOf(comparison(paid, operator as ComparisonOperator, type, a, b));
  }
  if (type.kind === "list" || type.kind === "string") {
    return [[cx.pay(path, positive(plus(lengthOf(a), lengthOf(b))), span), joined([a, b])]];
  }
  if (type.kind !== "int") return [[path, cx.any(node.type, span)]];
  if (operator === "+" || operator === "-") return int(path, (operator === "+" ? plus : minus)(intOf(a), intOf(b)));
  if (operator === "*") return int(...multiply(cx, path, intOf(a), intOf(b), span));
  const division = divide(cx, path, [intOf(a), intOf(b)], false, span);
  return int(division.path, operator === "/" ? division.quotient : division.remainder);
}
