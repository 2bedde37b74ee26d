// Calls of the library: its `requires`, its steps, and its implementation, which for the simplest is written in place.
import { compileCost } from "../../interpret/native-costs.ts";
import type { ExprOf } from "../../tree/expr.ts";
import { type FunctionDefinition, functionOf } from "../../tree/program.ts";
import { type Id, shortName, type Type } from "../../tree/types.ts";
import { excludesZero, isInt32, isSafeRange } from "./analysis/ranges.ts";
import type { Body } from "./body.ts";
import { isPlain, mayBeOptional, textOf } from "./data.ts";
import { METER, type Module } from "./module.ts";
import { sizeOf } from "./operators.ts";
import { call, commas, constant, infix, type Js, Level, member, primary, quoted } from "./text.ts";

type NativeCall = ExprOf<"call" | "mutate">;

/** Checks the callee's `requires`, and gives the arguments. In metered code they are then atoms. */
export function admitted(body: Body, node: NativeCall, callee: FunctionDefinition, given: Js[]): Js[] {
  const [, divisor] = node.args;
  const isMet = /^@int\.(mod|div_floor)$/.test(callee.id) && divisor && excludesZero(body.ranges.of(divisor));
  const isChecked = body.checks && callee.requires.length > 0 && !isMet;
  const args = isChecked || body.metered ? body.atoms(given) : given;
  if (isChecked) {
    const types = node.typeArgs.map((type) => body.descriptor(type));
    body.run(call(body.writers.guard(body.module, callee.id), ...args, ...types, body.site(node.span)));
  }
  return args;
}

function implementationOf(module: Module, id: Id): string {
  const [file, name] = [id.slice(1, id.lastIndexOf(".")), shortName(id)];
  return module.import(name, `runtime/library/${file}.ts`, `${file}_${name}`);
}

const SAME_IN_MATH = /^@float\.(abs|sign|floor|ceil|sqrt|exp|log|a?(sin|cos|tan))$/;
const BIT_OPERATORS = new Map([
  ["@int.bit_and", "&"],
  ["@int.bit_or", "|"],
  ["@int.bit_xor", "^"],
]);

const isZero = (js: Js): Js => infix(js, "===", constant("0"), Level.equality);

function inPlace(body: Body, node: NativeCall, [first, second]: Js[]): Js | undefined {
  if (!first) return undefined;
  const { callee } = node;
  const [key, value] = node.typeArgs;
  const ranges = node.args.map((arg) => body.ranges.of(arg));
  if (SAME_IN_MATH.test(callee)) return call(`Math.${shortName(callee)}`, first);
  const bitOperator = BIT_OPERATORS.get(callee);
  if (bitOperator && second && ranges.every(isInt32))
    return primary(`(${infix(first, bitOperator, second, Level.call - 1).code})`);
  switch (callee) {
    case "@list.len":
      return member(first, ".length");
    case "@list.is_empty":
      return isZero(member(first, ".length"));
    case "@map.len":
    case "@set.len":
      return member(first, ".values.size");
    case "@string.len":
      return body.helper("lengthOf", first);
    case "@int.to_float":
      return ranges.every(isSafeRange) ? first : call("Number", first);
    case "@any.to_string":
      return key && !body.metered ? textOf(body, first, key) : undefined;
    case "@any.min":
    case "@any.max":
      return key?.kind === "int" ? body.helper(callee === "@any.min" ? "minInt" : "maxInt", first, second) : undefined;
    case "@map.contains":
    case "@set.contains":
      return key && isPlain(key) ? call(member(first, ".values.has").code, second) : undefined;
    case "@map.get":
      return key && value && isPlain(key) && !mayBeOptional(value)
        ? call(member(first, ".values.get").code, second)
        : undefined;
    default:
      return undefined;
  }
}

/** The steps that the callee's formula gives. Where that is one size, it is written out. */
function stepsOf(body: Body, callee: FunctionDefinition, args: Js[], result: Js): string {
  const term = callee.cost?.kind === "order" ? callee.cost.term : undefined;
  const sized = (js: Js, type: Type) => `${sizeOf(body, js, type)} || 1`;
  if (term?.kind === "size") return sized(args[term.param] as Js, callee.params[term.param]?.type as Type);
  if (term?.kind === "resultSize") return sized(result, callee.result.type);
  return call(body.module.give(compileCost(callee.cost).steps), `[${commas(args)}]`, result).code;
}

/** A call on arguments that are still to be used. For a mutation, the first is the owned value. */
export function nativeCall(body: Body, node: NativeCall, given: Js[]): Js {
  const { module } = body;
  const callee = functionOf(module.program, node.callee);
  const args = admitted(body, node, callee, given);
  const written = inPlace(body, node, args);
  const callsBack = callee.params.some(({ type }) => type.kind === "function");
  const implementation = () => implementationOf(module, callee.id);
  const called =
    callsBack && module.waits.at(node)
      ? body.awaited(body.helper("callWaiting", quoted(callee.id), implementation(), `[${commas(args)}]`), true)
      : (written ?? call(implementation(), ...args, ...body.typeArgsFor(callee.id, node.typeArgs)));
  if (!body.metered) return called;

  const site = body.site(node.span);
  const { cost } = callee;
  const { afterwards } = compileCost(cost);
  if (!written) body.line(`${METER}.at = ${site};`);
  if (!afterwards)
    body.step(cost?.kind === "order" ? stepsOf(body, callee, args, constant("null")) : (cost?.limit ?? 1), site);
  if (written) return written;
  if (callsBack) body.line(`${METER}.enter(${site});`);
  const result = body.fixed(called);
  if (callsBack) body.line(`${METER}.depth--;`);
  if (afterwards) body.step(stepsOf(body, callee, args, result), site);
  return result;
}
