// A call of the library costs what its signature's formula gives, rounded up and at least 1, plus its callbacks.
import type { ExprOf } from "../../tree/expr.ts";
import { DECODE, type FunctionDefinition, functionOf } from "../../tree/program.ts";
import { UNKNOWN } from "../../tree/types.ts";
import { numberOf, product, steps, sum, unknown } from "../algebra/bound.ts";
import type { Bound } from "../algebra/terms.ts";
import { mayFail } from "../flow/closures.ts";
import type { Context, Outcomes } from "../flow/context.ts";
import { assumeContract, type Invocation } from "../flow/contracts.ts";
import type { Path } from "../flow/paths.ts";
import { EMPTY, partOf, type Value } from "../flow/values.ts";
import { formulaOf } from "../formula.ts";
import { CALLBACK_RULES } from "./callbacks.ts";
import { defaultsIn } from "./decoding.ts";
import { LIST_RULES } from "./lists.ts";
import { MUTATION_RULES } from "./mutations.ts";
import { NUMBER_RULES } from "./numbers.ts";
import type { NativeCall } from "./rule.ts";
import { STRING_RULES } from "./strings.ts";

const RULES = new Map([...NUMBER_RULES, ...LIST_RULES, ...STRING_RULES, ...CALLBACK_RULES, ...MUTATION_RULES]);

function priceOf({ cost }: FunctionDefinition, args: Value[], result?: Value): Bound {
  const formula = cost ? formulaOf(cost, args, result) : steps(1);
  const number = numberOf(formula);
  return number === undefined ? sum(formula, steps(1)) : steps(Math.max(1, Math.ceil(number)));
}

function byRule(
  call: NativeCall,
  id: string,
  [first = EMPTY, second = EMPTY, third = EMPTY]: Value[],
): Outcomes | undefined {
  return RULES.get(id)?.(call, first, second, third);
}

export function callNative(cx: Context, start: Path, node: ExprOf<"call">, invocation: Invocation): Outcomes {
  const { callee, args } = invocation;
  const { span } = node;
  const path =
    callee.id === DECODE
      ? cx.pay(start, product(priceOf(callee, args), defaultsIn(cx, start, cx.typeOf(node.type), span)), span)
      : start;
  const types = node.args.map(({ type }) => cx.typeOf(type));
  const origin = cx.obstacle("size", span);
  const byContract = (): Outcomes => {
    const result = cx.any(node.type, span);
    const callsBack = callee.params.some(({ type }) => type.kind === "function");
    const paid = callsBack
      ? cx.pay(path, unknown({ kind: "call", span: cx.site(span), name: callee.name }), span)
      : path;
    return [[assumeContract(cx, paid, invocation, result), result]];
  };
  const call = { cx, path, span, origin, types, type: cx.typeOf(node.type) };
  const [outcomes, exits] = cx.collect(() => byRule(call, callee.id, args) ?? byContract());
  // The formula is paid first, so it counts also where a callback throws.
  const paidEarly = (each: Path) => cx.pay(each, priceOf(callee, args), span);
  for (const exit of exits) cx.leave(exit.kind, paidEarly(exit.path));
  if (callee.errors.length > 0) mayFail(cx, paidEarly(path), node);
  return outcomes.map(([each, result]) => [cx.pay(each, priceOf(callee, args, result), span), result]);
}

/** `args` begins with the variable's value. Gives its new value, and the call's. */
export function mutate(cx: Context, path: Path, node: ExprOf<"mutate">, args: Value[]): [Path, Value, Value][] {
  const { span, place } = node;
  const type = (place.steps.at(-1) ?? place.local).type;
  const paid = cx.pay(path, priceOf(functionOf(cx.program, node.callee), args), span);
  const call = { cx, path: paid, span, origin: cx.obstacle("size", span), types: [cx.typeOf(type)], type: UNKNOWN };
  const pairs = byRule(call, node.callee, args);
  if (!pairs) return [[paid, cx.any(type, span), cx.any(node.type, span)]];
  return pairs.map(([each, pair]) => [each, partOf(pair, ".0"), partOf(pair, ".1")]);
}
