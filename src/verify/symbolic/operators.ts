import type { Span } from "../../diagnostics/diagnostic.ts";
import type { ArithmeticOperator, ExprOf } from "../../tree/expr.ts";
import type { Type } from "../../tree/types.ts";
import { add, eq, FALSE, mul, neg, not, sub, TRUE, ZERO } from "../smt/logic.ts";
import { FloatSort, type Term } from "../smt/term.ts";
import { floatOperation } from "../theory/numbers.ts";
import type { Execution } from "./execution.ts";
import { real } from "./values.ts";

const FLOAT_OPERATIONS = { "+": "fp.add RNE", "-": "fp.sub RNE", "*": "fp.mul RNE", "/": "fp.div RNE" };
const INT_OPERATIONS = { "+": add, "-": sub, "*": mul };

export function evaluateUnary(run: Execution, { operator, operand }: ExprOf<"unary">): Term {
  const value = run.evaluate(operand);
  if (operator === "!") return not(value);
  return value.sort === FloatSort ? floatOperation("fp.neg", value) : neg(value);
}

export function evaluateBinary(run: Execution, expr: ExprOf<"binary">): Term {
  const [type, left] = [run.typeOf(expr.left), run.evaluate(expr.left)];
  const right = () => run.evaluate(expr.right);
  switch (expr.operator) {
    case "&&":
      return run.branch(left, right, () => FALSE);
    case "||":
      return run.branch(left, () => TRUE, right);
    case "==>":
      return run.branch(left, right, () => TRUE);
    case "??": {
      const staysOptional = run.theory.sorts.of(run.typeOf(expr)) === left.sort;
      const present = () => (staysOptional ? left : contentOf(run, type, left));
      return run.branch(run.theory.sorts.shape(type, "some").fits(left), present, right);
    }
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      return arithmetic(run, expr.operator, type, left, right(), expr.span);
    default:
      return run.theory.compare(expr.operator, type, left, right());
  }
}

function arithmetic(run: Execution, operator: ArithmeticOperator, type: Type, a: Term, b: Term, span: Span): Term {
  const { theory } = run;
  if (type.kind === "list" || type.kind === "string") return theory.sequence(type).concat(a, b);
  if (type.kind === "float") {
    if (operator !== "%") return floatOperation(FLOAT_OPERATIONS[operator], a, b);
    // The solver's `fp.rem` rounds to the nearest, where `%` truncates.
    const term = theory.fun("fmod", [FloatSort, FloatSort], FloatSort)(a, b);
    run.blindSpots.push({ term, callee: "@float.%" });
    return real(run, type, term);
  }
  if (operator === "*") run.assume(theory.products.about(a, b));
  if (operator !== "/" && operator !== "%") return INT_OPERATIONS[operator](a, b);
  run.need("division", not(eq(b, ZERO)), run.site(span));
  run.assume(theory.products.about(theory.division.quotient(a, b), b));
  return operator === "/" ? theory.division.quotient(a, b) : theory.division.remainder(a, b);
}

/** Of an optional that is known not to be none. */
function contentOf(run: Execution, type: Type, optional: Term): Term {
  if (type.kind !== "optional") throw new Error("only an optional has a content");
  return real(run, type.inner, run.theory.sorts.part(type, optional, 0, "some"));
}

export function unwrap(run: Execution, type: Type, optional: Term, span: Span): Term {
  run.need("unwrap", run.theory.sorts.shape(type, "some").fits(optional), run.site(span));
  return contentOf(run, type, optional);
}

export function readIndex(run: Execution, type: Type, target: Term, index: Term, span: Span): Term {
  if (type.kind === "map") {
    const table = run.theory.table(type);
    run.need("index", table.has(target, index), run.site(span));
    return real(run, type.value, table.get(target, index));
  }
  const list = run.theory.sequence(type);
  run.need("index", list.hasIndex(target, index), run.site(span));
  return type.kind === "list" ? real(run, type.item, list.at(target, index)) : list.of(list.at(target, index));
}
