// Asks Z3's Horn engine for invariants that no guess has: bounds on several variables at once, and case splits.
//
// Each loop gets an unknown relation over its Ints, lengths and flags. Arriving at its head must establish the relation,
// and with the relations of the loops on the way an obligation must hold. The engine knows linear arithmetic only, so
// any other term becomes a variable. Its solution, turned back into source, is one more guess.
import * as build from "../../tree/build.ts";
import { conjunctsOf } from "../../tree/conditions.ts";
import type { BinaryOperator, Expr, Loop } from "../../tree/expr.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { INT } from "../../tree/types.ts";
import { and, integerOf, not } from "../smt/logic.ts";
import { type Facts, listFacts } from "../smt/session.ts";
import { integerIn, parseSExprs, type SExpr } from "../smt/sexpr.ts";
import type { Solver } from "../smt/solver.ts";
import { BoolSort, IntSort, type Term } from "../smt/term.ts";
import { type Execution, type Obligation, type Probe, type Setting, sharedLength } from "../symbolic/execution.ts";
import { executeFunction } from "../symbolic/function.ts";
import type { Candidates } from "./candidates.ts";
import { minus, negated } from "./expressions.ts";
import type { LoopView } from "./loop-view.ts";

const EFFORT = 300_000;
const MOST_GOALS = 4;
/** The relations must come back as they were stated, so the engine may not inline or slice them. */
const OPTIONS = ["xform.inline_linear", "xform.inline_eager", "xform.slice"]
  .map((name) => `(set-option :fp.${name} false)`)
  .join("");

interface Point {
  facts: Facts | undefined;
  path: readonly Term[];
}

interface Visit extends Point {
  relation: number;
  values: Term[];
}

export function hornCandidates(
  solver: Solver,
  setting: Setting,
  definition: FunctionDefinition,
  views: LoopView[],
  isOpen: (obligation: Obligation) => boolean,
): Candidates {
  const parameters = views.map((view) => {
    const { moving, fixed } = view.quantities;
    return [...moving, ...fixed, ...view.places.filter(({ type }) => type.kind === "bool")];
  });
  const [arrivals, heads]: [Visit[], Visit[]] = [[], []];
  const note = (visits: Visit[]) => (run: Execution, loop: Loop) => {
    const relation = views.findIndex((view) => view.loop === loop);
    const values = parameters[relation]?.map((expr) => run.within({ mode: "trust" }, () => run.evaluate(expr)));
    if (!values) return undefined;
    // A fact of its own marks the point, so that later points can tell that they come after it.
    run.facts = { term: and(), older: run.facts };
    visits.push({ relation, values, facts: run.facts, path: run.state.path });
    return undefined;
  };
  const probe: Probe = { arrive: note(arrivals), begin: note(heads) };
  const { run } = executeFunction({ ...setting, probe }, definition);
  const declarations = parameters.map(
    (exprs, at) =>
      `(declare-fun loop${at} (${exprs.map(({ type }) => (type.kind === "bool" ? "Bool" : "Int")).join(" ")}) Bool)`,
  );
  const rules = arrivals.map((arrival) => rule(arrival, heads, [], arrival));

  const found: Candidates = new Map();
  for (const obligation of run.obligations.filter(isOpen).slice(0, MOST_GOALS)) {
    const context = solver.open();
    const script = [...declarations, ...rules, rule(obligation, heads, [not(obligation.goal)])].join("\n");
    const [answer, model] = parseSExprs(
      context.send(
        `(set-logic HORN)${OPTIONS}${script}(set-option :rlimit ${EFFORT})(check-sat)(set-option :rlimit 0)(get-model)`,
      ),
    );
    context.close();
    for (const [, name, params, , body] of answer === "sat" && Array.isArray(model) ? model : []) {
      const at = Number(String(name).replace("loop", ""));
      const names = Array.isArray(params) ? params.map(([param]) => String(param)) : [];
      const scope = new Map(parameters[at]?.map((expr, position) => [names[position] ?? "", expr]));
      const [loop, solution] = [views[at]?.loop, body && toExpr(body, scope)];
      if (loop && solution) found.set(loop, [...(found.get(loop) ?? []), ...conjunctsOf(solution)]);
    }
  }
  return found;
}

const LINEAR = new Set(["and", "or", "not", "=>", "ite", "=", "<=", "+", "-", "*", "div", "mod"]);

function rule(point: Point, heads: Visit[], claims: Term[], conclusion?: Visit): string {
  const variables: string[] = [];
  const definitions: string[] = [];
  const names = new Map<string, string>();
  const write = (term: Term): string => {
    if (term.constant !== undefined) return term.text;
    const known = names.get(term.text);
    if (known) return known;
    const isProduct = term.op === "*" && term.args.every((arg) => integerOf(arg) === undefined);
    const isLinear =
      LINEAR.has(term.op) && !isProduct && term.args.every(({ sort }) => sort === IntSort || sort === BoolSort);
    const text = isLinear ? `(${term.op} ${term.args.map(write).join(" ")})` : undefined;
    if (text && !term.definition) return text;
    const name = `x${names.size}`;
    names.set(term.text, name);
    variables.push(`(${name} ${term.sort.name})`);
    if (text) definitions.push(`(= ${name} ${text})`);
    if (/^(length|size)!/.test(term.op)) definitions.push(`(<= 0 ${name})`);
    return name;
  };
  const holds = ({ relation, values }: Visit) =>
    values.length > 0 ? `(loop${relation} ${values.map(write).join(" ")})` : `loop${relation}`;
  const facts = listFacts(point.facts);
  const passed = heads.filter(
    (head) => facts.some((link) => link === head.facts) && sharedLength(head.path, point.path) === head.path.length,
  );
  const premises = [...passed.map(holds), ...[...facts.map(({ term }) => term), ...point.path, ...claims].map(write)];
  const head = conclusion ? holds(conclusion) : "false";
  return `(assert (forall ((unused Int) ${variables.join(" ")}) (=> (and true ${[...premises, ...definitions].join(" ")}) ${head})))`;
}

const OPERATORS = new Map<string, BinaryOperator>([
  ["and", "&&"],
  ["or", "||"],
  ["=>", "==>"],
  ["=", "=="],
  ["<=", "<="],
  [">=", ">="],
  ["<", "<"],
  [">", ">"],
  ["+", "+"],
  ["-", "-"],
  ["*", "*"],
]);

function toExpr(expr: SExpr, scope: ReadonlyMap<string, Expr | undefined>): Expr | undefined {
  const number = integerIn(expr);
  if (number !== undefined) return build.int(number);
  if (typeof expr === "string")
    return expr === "true" || expr === "false" ? build.bool(expr === "true") : scope.get(expr);
  const [op, ...rest] = expr;
  if (op === "let") {
    const [bindings, body = ""] = rest;
    const bound = Array.isArray(bindings)
      ? bindings.map(([name, value = ""]) => [String(name), toExpr(value, scope)] as const)
      : [];
    return toExpr(body, new Map([...scope, ...bound]));
  }
  const args = rest.flatMap((arg) => toExpr(arg, scope) ?? []);
  const [first, second] = args;
  if (!first || args.length < rest.length) return undefined;
  if (op === "not") return negated(first);
  if (op === "mod" && second) return build.call("@int.mod", args, INT);
  if (op === "-" && !second) return minus(build.int(0), first);
  const operator = OPERATORS.get(String(op));
  return operator && args.reduce((left, right) => tidy(operator, left, right));
}

/** The engine writes `a - b` as `a + -1 * b`. */
function tidy(operator: BinaryOperator, left: Expr, right: Expr): Expr {
  if (operator === "*" && left.kind === "int" && left.value < 0n) {
    return minus(build.int(0), left.value === -1n ? right : build.binary("*", build.int(-left.value), right));
  }
  if (operator === "+" && right.kind === "unary") return build.binary("-", left, right.operand);
  return operator === "+" && left.kind === "unary"
    ? build.binary("-", right, left.operand)
    : build.binary(operator, left, right);
}
