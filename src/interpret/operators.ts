import type { Site } from "../diagnostics/diagnostic.ts";
import { add, divide, isSafe, multiply, negate, remainder, subtract } from "../runtime/integers.ts";
import { concatLists } from "../runtime/lists.ts";
import { compare, equal, equalFloats } from "../runtime/order.ts";
import { isQueue, itemsIn } from "../runtime/queues.ts";
import { concat, lengthOf } from "../runtime/text.ts";
import { type Data, type Int, List, Table, unwrap, type Value } from "../runtime/values.ts";
import type { ArithmeticOperator, ComparisonOperator, ExprOf, LazyOperator } from "../tree/expr.ts";
import type { Type } from "../tree/types.ts";
import type { Code, Flow } from "./flow.ts";
import type { Scope } from "./scope.ts";

/** The number of elements of a collection or a string. Other values have none. */
export function sizeOf(value: Value): number {
  if (value instanceof List) return value.length;
  if (typeof value === "string") return lengthOf(value);
  if (value instanceof Table) return value.values.size;
  return isQueue((value as Data | undefined)?.$) ? itemsIn(value as Data).length : 0;
}

function floatArithmetic(operator: ArithmeticOperator, left: Code<number>, right: Code<number>): Code {
  switch (operator) {
    case "+":
      return (frame) => left(frame) + right(frame);
    case "-":
      return (frame) => left(frame) - right(frame);
    case "*":
      return (frame) => left(frame) * right(frame);
    case "/":
      // Adding 0 turns -0 into 0.
      return (frame) => left(frame) / (right(frame) + 0);
    case "%":
      return (frame) => left(frame) % right(frame);
  }
}

export const INT_OPERATIONS = { "+": add, "-": subtract, "*": multiply, "/": divide, "%": remainder };

function intArithmetic(
  scope: Scope,
  operator: ArithmeticOperator,
  left: Code<Int>,
  right: Code<Int>,
  site: Site,
): Code {
  const { machine } = scope;
  const general = (a: Int, b: Int): Int => {
    if (b === 0 && (operator === "/" || operator === "%")) {
      throw machine.fault("division", site, `${machine.show(a, { kind: "int" })} ${operator} 0`);
    }
    machine.at = site;
    return INT_OPERATIONS[operator](a, b);
  };
  // The commonest cases get closures of their own, which V8 can then specialise.
  if (operator === "+") {
    return (frame) => {
      const a = left(frame);
      const b = right(frame);
      return typeof a === "number" && typeof b === "number" && isSafe(a + b) ? a + b : general(a, b);
    };
  }
  if (operator === "-") {
    return (frame) => {
      const a = left(frame);
      const b = right(frame);
      return typeof a === "number" && typeof b === "number" && isSafe(a - b) ? a - b : general(a, b);
    };
  }
  return (frame) => general(left(frame), right(frame));
}

function joining(scope: Scope, left: Code, right: Code, site: Site): Code {
  return (frame) => {
    const a = left(frame);
    const b = right(frame);
    scope.machine.step(sizeOf(a) + sizeOf(b), site);
    return typeof a === "string" ? concat(a, b as string) : concatLists(a as List, b as List);
  };
}

/** JavaScript's own, which is right for Ints in either form. */
function numberComparison(operator: ComparisonOperator, left: Code<Int>, right: Code<Int>): Code {
  switch (operator) {
    case "==":
      return (frame) => left(frame) === right(frame);
    case "!=":
      return (frame) => left(frame) !== right(frame);
    case "<":
      return (frame) => left(frame) < right(frame);
    case "<=":
      return (frame) => left(frame) <= right(frame);
    case ">":
      return (frame) => left(frame) > right(frame);
    case ">=":
      return (frame) => left(frame) >= right(frame);
  }
}

const VALUE_TESTS: Record<ComparisonOperator, (a: Value, b: Value) => boolean> = {
  "==": (a, b) => equal(a, b),
  "!=": (a, b) => !equal(a, b),
  "<": (a, b) => compare(a, b) < 0,
  "<=": (a, b) => compare(a, b) <= 0,
  ">": (a, b) => compare(a, b) > 0,
  ">=": (a, b) => compare(a, b) >= 0,
};

function comparison(scope: Scope, operator: ComparisonOperator, type: Type, left: Code, right: Code, site: Site): Code {
  const asNumbers = numberComparison(operator, left as Code<Int>, right as Code<Int>);
  const isEquality = operator === "==" || operator === "!=";
  if (type.kind === "int" || type.kind === "duration" || type.kind === "datetime") return asNumbers;
  if (type.kind === "float" && !isEquality) return asNumbers;
  if (type.kind === "float") {
    return (frame) => equalFloats(left(frame) as number, right(frame) as number) === (operator === "==");
  }
  const test = VALUE_TESTS[operator];
  const asValues: Code = (frame) => {
    const a = left(frame);
    const b = right(frame);
    scope.machine.step(Math.min(sizeOf(a), sizeOf(b)), site);
    return test(a, b);
  };
  if (type.kind !== "parameter" || isEquality) return asValues;
  const actual = scope.descriptorOf(type);
  return (frame) => (actual(frame).kind === "float" ? asNumbers(frame) : asValues(frame));
}

const SIDE_CHARACTERS = 1000;

/** When it is false, it leaves its operands for the fault to show. */
const comparisonWithSides: typeof comparison = (scope, operator, type, left, right, at) => {
  const { machine } = scope;
  const descriptor = scope.descriptorOf(type);
  let [a, b]: Value[] = [];
  const [first, second] = [() => a, () => b];
  const holds = comparison(scope, operator, type, first, second, at);
  return (frame) => {
    [a, b] = [left(frame), right(frame)];
    if (holds(frame)) return true;
    const show = (value: Value) => machine.show(value, descriptor(frame), SIDE_CHARACTERS);
    machine.sides = { at, left: show(a), right: show(b) };
    return false;
  };
};

function lazy(operator: LazyOperator, left: Code, right: Flow): Flow {
  switch (operator) {
    case "&&":
      return (frame) => left(frame) && right(frame);
    case "||":
      return (frame) => left(frame) || right(frame);
    case "==>":
      return (frame) => !left(frame) || right(frame);
    case "??":
      return (frame) => {
        const optional = left(frame);
        return optional === undefined ? right(frame) : unwrap(optional);
      };
  }
}

export function compileBinary(scope: Scope, node: ExprOf<"binary">, tail: boolean): Flow {
  const { operator } = node;
  const { type } = node.left;
  const site = scope.site(node.span);
  if (operator === "&&" || operator === "||" || operator === "==>" || operator === "??") {
    return scope.operands([node.left], ([left]) => lazy(operator, left, scope.flow(node.right, tail)));
  }
  return scope.operands([node.left, node.right], ([left, right]) => {
    if (operator !== "+" && operator !== "-" && operator !== "*" && operator !== "/" && operator !== "%") {
      const compile = scope.linker.deciding?.has(node) ? comparisonWithSides : comparison;
      return compile(scope, operator, type, left, right, site);
    }
    if (type.kind === "float") return floatArithmetic(operator, left as Code<number>, right as Code<number>);
    if (type.kind === "string" || type.kind === "list") return joining(scope, left, right, site);
    return intArithmetic(scope, operator, left as Code<Int>, right as Code<Int>, site);
  });
}

export function compileUnary(scope: Scope, node: ExprOf<"unary">): Flow {
  return scope.operands([node.operand], ([operand]) => {
    if (node.operator === "!") return (frame) => !operand(frame);
    if (node.type.kind === "float") return (frame) => -(operand(frame) as number);
    return (frame) => negate(operand(frame) as Int);
  });
}
