// The value of each kind of expression, as a term.
import type { Expr, ExprOf, Statement } from "../../tree/expr.ts";
import { STRING } from "../../tree/types.ts";
import { bool, FALSE, int } from "../smt/logic.ts";
import type { Term } from "../smt/term.ts";
import { float } from "../theory/numbers.ts";
import { Unmodelled } from "../unmodelled.ts";
import { evaluateCall } from "./calls.ts";
import { evaluateAwait, evaluateHandle, evaluateScope, evaluateSpawn, evaluateThrow, evaluateTry } from "./control.ts";
import type { Execution } from "./execution.ts";
import { applyFunction, deferLambda, evaluateLambda, isOnlyCalled } from "./lambdas.ts";
import { executeLoop } from "./loops.ts";
import { textOf } from "./natives.ts";
import { evaluateBinary, evaluateUnary, readIndex, unwrap } from "./operators.ts";
import { bindPattern, evaluateMatch } from "./patterns.ts";
import { evaluateMutation, executeAssignment } from "./places.ts";
import { evaluateBounds, evaluateQuantifier } from "./sources.ts";
import { checkInvariants, real } from "./values.ts";

export function evaluate(run: Execution, expr: Expr): Term {
  const { theory } = run;
  const type = run.typeOf(expr);
  const each = (exprs: Expr[]) => exprs.map((item) => run.evaluate(item));
  switch (expr.kind) {
    case "int":
      return int(expr.value);
    case "float":
      return float(expr.value);
    case "bool":
      return bool(expr.value);
    case "string":
      return theory.text(expr.value);
    case "unit":
      return theory.unit;
    case "template": {
      const texts = expr.parts.map((part) => textOf(theory, run.typeOf(part), run.evaluate(part)));
      return texts.length === 0 ? theory.text("") : texts.reduce((a, b) => theory.sequence(STRING).concat(a, b));
    }
    case "local":
      return run.get(expr.local);
    case "none":
      return theory.sorts.shape(type, "none").make();
    case "some":
      return theory.sorts.shape(type, "some").make(run.evaluate(expr.value));
    case "list":
      return theory.sequence(type).of(...each(expr.items));
    case "tuple":
      return theory.sorts.shape(type).make(...each(expr.items));
    case "set":
      return each(expr.items).reduce(
        (set, x) => theory.table(type).put(set, x, theory.unit),
        theory.table(type).empty(),
      );
    case "map":
      return expr.entries.reduce(
        (map, { key, value }) => theory.table(type).put(map, run.evaluate(key), run.evaluate(value)),
        theory.table(type).empty(),
      );
    case "range":
      return theory.range(...evaluateBounds(run, expr));
    case "struct":
    case "record":
      return evaluateStruct(run, expr);
    case "variant":
      return theory.sorts.shape(type, expr.variant).make(...each(expr.args));
    case "field":
    case "item": {
      const [part, target] = [expr.kind === "field" ? expr.name : expr.position, run.evaluate(expr.target)];
      return real(run, type, theory.sorts.part(run.typeOf(expr.target), target, part));
    }
    case "index":
      return readIndex(run, run.typeOf(expr.target), run.evaluate(expr.target), run.evaluate(expr.index), expr.span);
    case "unwrap":
      return unwrap(run, run.typeOf(expr.value), run.evaluate(expr.value), expr.span);
    case "unary":
      return evaluateUnary(run, expr);
    case "binary":
      return evaluateBinary(run, expr);
    case "call":
      return evaluateCall(run, expr);
    case "apply":
      return applyFunction(run, run.evaluate(expr.callee), run.typeOf(expr.callee), each(expr.args));
    case "mutate":
      return evaluateMutation(run, expr);
    case "lambda":
      return evaluateLambda(run, expr);
    case "forall":
    case "exists":
      return evaluateQuantifier(run, expr);
    case "block":
      for (const statement of expr.statements) execute(run, statement);
      return expr.result ? run.evaluate(expr.result) : theory.unit;
    case "if": {
      const { condition, body, otherwise } = expr;
      return run.branch(
        run.evaluate(condition),
        () => run.evaluate(body),
        () => (otherwise ? run.evaluate(otherwise) : theory.unit),
      );
    }
    case "match":
      return evaluateMatch(run, expr.subject, expr.arms);
    case "try":
      return evaluateTry(run, expr);
    case "throw":
      return evaluateThrow(run, expr);
    case "return":
      return run.leave(run.frame.returns, run.evaluate(expr.value));
    case "break":
      return run.leave(run.frame.breaks, theory.unit);
    case "continue":
      return run.leave(run.frame.continues, theory.unit);
    case "unreachable":
      run.need("assert", FALSE, run.site(expr.span));
      return run.stop();
    case "handle":
      return evaluateHandle(run, expr);
    case "scope":
      return evaluateScope(run, expr);
    case "spawn":
      return evaluateSpawn(run, expr);
    case "await":
      return evaluateAwait(run, expr);
    case "hole":
      // A run ends at a hole. One in a callee's contract could come to mean anything.
      return run.frame.definition === run.definition.id ? run.stop() : run.fresh(theory.sorts.of(type));
    case "invalid":
      throw new Unmodelled("code that has an error");
  }
}

function evaluateStruct(run: Execution, expr: ExprOf<"struct" | "record">): Term {
  const type = run.typeOf(expr);
  const given = new Map(expr.fields.map(({ name, value }) => [name, run.evaluate(value)]));
  const { make, fields } = run.theory.sorts.shape(type);
  return checkInvariants(run, type, make(...fields.flatMap(({ name }) => given.get(name) ?? [])), run.site(expr.span));
}

function execute(run: Execution, statement: Statement): void {
  switch (statement.kind) {
    case "let": {
      const { pattern, value } = statement;
      const isDeferred = value.kind === "lambda" && pattern.kind === "bind" && isOnlyCalled(run, pattern.local);
      bindPattern(run, pattern, run.typeOf(value), isDeferred ? deferLambda(run, value) : run.evaluate(value));
      break;
    }
    case "assign":
      executeAssignment(run, statement);
      break;
    case "assert": {
      const site = run.site(statement.condition.span);
      if (run.frame.mode !== "trust") run.need("assert", run.evaluate(statement.condition), site, site);
      break;
    }
    case "expression":
      run.evaluate(statement.value);
      break;
    default:
      executeLoop(run, statement);
  }
}
