// Walks a body on unknown values, adding up along each path the steps that the interpreter would count.
import type { Expr, Place, Statement } from "../../tree/expr.ts";
import { functionOf } from "../../tree/program.ts";
import { positive, symbol } from "../algebra/bound.ts";
import { constant, minus, ONE, scale, shift, totalOf } from "../algebra/linear.ts";
import { evaluateQuantifier, executeLoop } from "../cycles/loops.ts";
import { callNative, mutate } from "../library/call.ts";
import { rangeOf } from "../library/lists.ts";
import { literal, operate } from "./arithmetic.ts";
import { callFunction } from "./calls.ts";
import { apply, closureOf } from "./closures.ts";
import { type Context, fewerPaths, holeSymbol, type Outcomes, pathsOf, withValue } from "./context.ts";
import { assume } from "./contracts.ts";
import {
  evaluateHandle,
  evaluateIf,
  evaluateLazy,
  evaluateMatch,
  evaluateSpawn,
  evaluateTry,
  interruptible,
} from "./control.ts";
import { knowing, type Outcome, type Path } from "./paths.ts";
import { fold, match, unfold } from "./patterns.ts";
import { changePlace, elementAt, read } from "./places.ts";
import { textLength } from "./text.ts";
import {
  collectionOf,
  EMPTY,
  FALSE,
  intOf,
  intValue,
  limited,
  madeOf,
  measure,
  only,
  partOf,
  someOf,
  TRUE,
  textValue,
  tupleOf,
  type Value,
  withLength,
} from "./values.ts";

const indexesOf = ({ steps }: Place): Expr[] => steps.flatMap((step) => (step.kind === "index" ? [step.index] : []));

export function evaluate(cx: Context, node: Expr, path: Path): Outcomes {
  const { span } = node;
  const just = (value: Value): Outcomes => [[path, value]];
  const after = (expr: Expr, next: (path: Path, value: Value) => Outcomes): Outcomes =>
    cx.evaluate(expr, path).flatMap(([each, value]) => next(each, value));
  const afterAll = (exprs: Expr[], next: (path: Path, values: Value[]) => Outcomes): Outcomes =>
    cx.operands(exprs, path).flatMap(([each, values]) => next(each, values));
  const built = (exprs: Expr[], build: (values: Value[]) => Value, cost = 0): Outcomes =>
    afterAll(exprs, (each, values) => [[cx.pay(each, cost, span), build(values)]]);
  const folded = (steps: string[], values: Value[]) =>
    fold(cx, madeOf(values.map((value, index) => [steps[index] ?? "", value])), cx.typeOf(node.type));

  switch (node.kind) {
    case "int":
      return just(intValue(literal(cx, node.value, span)));
    case "bool":
      return just(node.value ? TRUE : FALSE);
    case "string":
      return just(textValue(constant([...node.value].length)));
    case "float":
    case "unit":
    case "none":
      return just(EMPTY);
    case "template":
      return built(node.parts, (values) =>
        textValue(
          totalOf(node.parts.map((part, index) => textLength(cx, values[index] as Value, part.type, part.span))),
        ),
      );
    case "local":
      return just(read(cx, path, node.local, span));
    case "some":
      return after(node.value, (each, value) => [[each, someOf(value)]]);
    case "list":
      return built(node.items, collectionOf, node.items.length);
    case "set":
      return built(node.items, (items) => tableOf(cx, node, items), node.items.length);
    case "map": {
      const parts = node.entries.flatMap(({ key, value }) => [key, value]);
      const pairs = (values: Value[]) =>
        node.entries.map((_, index) => tupleOf(values.slice(2 * index, 2 * index + 2)));
      return built(parts, (values) => tableOf(cx, node, pairs(values)), node.entries.length);
    }
    case "tuple":
      return built(node.items, tupleOf);
    case "range":
      return afterAll([node.from, node.to], (each, [from = EMPTY, to = EMPTY]) =>
        rangeOf(each, intOf(from), shift(intOf(to), node.inclusive ? 1 : 0)).map(
          ([end, list]): Outcome => [cx.pay(end, positive(measure(list, "len")), span), list],
        ),
      );
    case "struct":
    case "record": {
      const steps = node.fields.map(({ name }) => `.${name}`);
      return built(
        node.fields.map(({ value }) => value),
        (values) => folded(steps, values),
      );
    }
    case "variant":
      return built(node.args, (values) =>
        folded(
          values.map((_, index) => `.${node.variant}.${index}`),
          values,
        ),
      );
    case "field":
      return after(node.target, (each, value) => {
        const [opened, parts] = unfold(cx, each, value, cx.typeOf(node.target.type), span);
        return [[opened, partOf(parts, `.${node.name}`)]];
      });
    case "item":
      return after(node.target, (each, value) => [[each, partOf(value, `.${node.position}`)]]);
    case "index":
      return afterAll([node.target, node.index], (each, [whole = EMPTY, index = EMPTY]) => [
        elementAt(cx, each, whole, node.target.type, index, span),
      ]);
    case "unwrap":
      return after(node.value, (each, value) => [
        [knowing(each, shift(measure(value, "some"), -1)), partOf(value, "?")],
      ]);
    case "unary":
      return after(node.operand, (each, value) => {
        if (node.operator === "!") return [[each, only("bool", minus(ONE, measure(value, "bool")))]];
        return [[each, node.type.kind === "int" ? intValue(scale(intOf(value), -1)) : EMPTY]];
      });
    case "binary":
      if (["&&", "||", "==>", "??"].includes(node.operator)) return evaluateLazy(cx, node, path);
      return afterAll([node.left, node.right], (each, [a = EMPTY, b = EMPTY]) => operate(cx, node, each, a, b));
    case "call": {
      const callee = functionOf(cx.program, node.callee);
      const typeArgs = node.typeArgs.map((type) => cx.typeOf(type));
      const call = callee.role === "native" ? callNative : callFunction;
      return afterAll(node.args, (each, args) => call(cx, each, node, { callee, typeArgs, args }));
    }
    case "apply":
      return afterAll([node.callee, ...node.args], (each, [callee = EMPTY, ...args]) =>
        apply(cx, each, callee, node.callee.type, args, span),
      );
    case "mutate": {
      const indexes = indexesOf(node.place);
      return afterAll([...indexes, ...node.args], (each, values) =>
        changePlace(cx, each, node.place, values.slice(0, indexes.length), false, (before, old) =>
          mutate(cx, before, node, [old, ...values.slice(indexes.length)]),
        ),
      );
    }
    case "lambda":
      return just(closureOf(cx, path, node));
    case "forall":
    case "exists":
      return evaluateQuantifier(cx, node, path);
    case "block": {
      let paths = [path];
      for (const statement of node.statements)
        paths = fewerPaths(paths.flatMap((each) => execute(cx, statement, each)));
      const { result } = node;
      return result ? paths.flatMap((each) => cx.evaluate(result, each)) : withValue(paths);
    }
    case "if":
      return evaluateIf(cx, node, path);
    case "match":
      return evaluateMatch(cx, node, path);
    case "try":
      return evaluateTry(cx, node, path);
    case "throw":
    case "return":
      return after(node.value, (each, value) => cx.leave(node.kind, each, value));
    case "break":
    case "continue":
      return cx.leave(node.kind, path);
    case "unreachable":
    case "invalid":
      return cx.leave("stop", path);
    case "handle":
      return evaluateHandle(cx, node, path);
    case "scope": {
      const outcomes = interruptible(cx, () => cx.evaluate(node.body, path));
      for (const [each] of outcomes) cx.leave("throw", each);
      return outcomes;
    }
    case "spawn":
      return evaluateSpawn(cx, node, path);
    case "await":
      return after(node.task, (each, value) => [...cx.leave("throw", each), [each, value]]);
    case "hole": {
      const paid = cx.frame.call ? path : cx.pay(path, symbol(holeSymbol(node.name)), span);
      return [[paid, cx.any(node.type, span, "hole")]];
    }
  }
}

/** Keys may repeat, so its length is only at most the number of entries. */
function tableOf(cx: Context, { span }: Expr, entries: Value[]): Value {
  const whole = collectionOf(entries);
  if (entries.length <= 1) return whole;
  return withLength(
    whole,
    limited(cx.obstacle("size", span), 1, () => positive(constant(entries.length))),
  );
}

function execute(cx: Context, statement: Statement, path: Path): Path[] {
  switch (statement.kind) {
    case "let": {
      const { pattern, value, span } = statement;
      return cx.evaluate(value, path).flatMap(([each, given]) => match(cx, each, pattern, given, value.type, span).yes);
    }
    case "assign":
      return cx.operands([...indexesOf(statement.place), statement.value], path).flatMap(([each, values]) => {
        const value = values.at(-1) as Value;
        return pathsOf(
          changePlace(cx, each, statement.place, values.slice(0, -1), true, (end) => [[end, value, EMPTY]]),
        );
      });
    case "assert":
      return [assume(cx, path, [statement.condition])];
    case "expression":
      return pathsOf(cx.evaluate(statement.value, path));
    default:
      return executeLoop(cx, statement, path);
  }
}
