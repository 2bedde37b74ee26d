import { reasons } from "../../diagnostics/wording/type.ts";
import { intVariable, severalTargets, undeclaredVariable } from "../../diagnostics/wording/type-changes.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Statement } from "../../tree/expr.ts";
import { UNIT, UNKNOWN } from "../../tree/types.ts";
import { changedLocals } from "../../tree/walk.ts";
import { declared, hoist, isSimple, statementOf } from "../infer/build.ts";
import type { Context, Sink } from "../infer/context.ts";
import { coerce } from "../infer/expect.ts";
import { lookUp } from "../names/scope.ts";
import { similarNames } from "../names/similar.ts";
import { inferData } from "./arguments.ts";
import { forget, pathOf } from "./narrowing.ts";
import { arithmetic, operandHint } from "./operators.ts";
import { placeOf, withIndexes } from "./places.ts";

type Assignment = Ast.Statement & { kind: "assign" };

export function checkAssignment(cx: Context, node: Assignment): Statement[] {
  const { target, operator } = node;
  if (target.kind === "name" && !operator && !cx.lookUp(target.name) && !lookUp(cx.scope, target.name)) {
    return [declareByMistake(cx, node, target.name)];
  }
  if (target.kind === "tuple" && !operator) return [statementOf(assignSeveral(cx, node, target.items))];
  const statements = operator ? update(cx, node, operator) : [store(cx, node)];
  const path = pathOf(cx, target);
  if (path) forget(cx, [path]);
  return statements;
}

/** `x = 1` with no `x`: it is declared all the same, so that its uses give no more errors. */
function declareByMistake(cx: Context, node: Assignment, name: string): Statement {
  const { span } = node.target;
  const [similar] = similarNames(
    name,
    cx
      .visibleLocals()
      .filter(({ mutable }) => mutable)
      .map((local) => local.name),
  );
  const value = cx.fail(undeclaredVariable({ text: name, span }, similar), node.span, [cx.infer(node.value)]);
  cx.declare({ local: cx.newLocal(name, UNKNOWN, true), span, role: "variable" });
  return statementOf(value);
}

/** `(a, b) = (b, a)`, which is repaired through new names for the parts. */
function assignSeveral(cx: Context, node: Assignment, targets: Ast.Expr[]): Expr {
  const taken = new Set(cx.text.match(/[\p{L}\p{N}_]+/gu));
  const parts = targets.map(({ span }) => {
    const place = cx.source(span);
    const wanted = `new_${/(?:^|\.)(\p{Ll}[\p{L}\p{N}_]*)$/u.exec(place)?.[1] ?? "item"}`;
    let name = place === "_" ? place : wanted;
    for (let count = 2; name !== "_" && taken.has(name); count++) name = `${wanted}_${count}`;
    taken.add(name);
    return { place, name };
  });
  return cx.fail(severalTargets(cx.text, node.span, node.target.span, parts), node.span, [cx.infer(node.value)]);
}

/** `var total = 0` that is given a Float: the mistake is in the declaration, and nothing more is said of it. */
function startsAsInt(cx: Context, target: Expr, value: Expr): boolean {
  const statement = target.kind === "local" ? cx.lookUp(target.local.name)?.statement : undefined;
  if (target.kind !== "local" || statement?.value.kind !== "int" || statement.type) return false;
  if (cx.head(value.type).kind !== "float" || cx.head(target.type).kind !== "int") return false;
  cx.report(intVariable(value.span, target.local.name, statement.value.span, statement.value.digits));
  target.local.type = UNKNOWN;
  return true;
}

function store(cx: Context, node: Assignment): Statement {
  const { span } = node;
  const target = declared(inferData(cx, node.target));
  const place = placeOf(cx, target);
  const type = place || cx.solver.isOpen(target.type) ? target.type : UNKNOWN;
  const written = cx.infer(node.value, type);
  if (startsAsInt(cx, target, written)) return statementOf(cx.invalid(span, [written]));
  const value = coerce(cx, written, type, () =>
    reasons.assignment(target.span, cx.source(target.span), cx.show(target.type)),
  );
  return place ? { kind: "assign", place, value, span } : statementOf(cx.invalid(span, [target, value]));
}

/** Under a `handle`, any call may run an arm that changes a variable. */
const isHandled = (sink?: Sink): boolean => !!sink && (sink.kind === "handle" || isHandled(sink.parent));

function update(cx: Context, node: Assignment, operator: Ast.ArithmeticOperator): Statement[] {
  const { span } = node;
  const written = inferData(cx, node.target);
  const place = placeOf(cx, written);
  const right = inferData(cx, node.value, operandHint(cx, written));
  if (!place || startsAsInt(cx, written, right)) return [statementOf(cx.invalid(span, [written, right]))];
  const reported = cx.findings.length;
  const sum = arithmetic(cx, operator, written, right, span, cx.head(written.type));
  const kind = cx.head(written.type).kind;
  const isChanged = () => changedLocals(right).includes(place.local) || (isHandled(cx.sink) && !isSimple(right));
  if (
    sum.kind === "binary" &&
    (kind === "list" || kind === "string") &&
    cx.solver.unify(sum.type, written.type) &&
    !isChanged()
  ) {
    const type = cx.head(written.type);
    const typeArgs = type.kind === "list" ? [type.item] : [];
    return [
      statementOf({ kind: "mutate", callee: `@${kind}.extend`, typeArgs, place, args: [sum.right], type: UNIT, span }),
    ];
  }
  const statements: Statement[] = [];
  const isPlain = place.steps.every((step) => step.kind !== "index" || isSimple(step.index));
  const target = isPlain
    ? written
    : withIndexes(written, (index) => (isSimple(index, true) ? index : hoist(cx, index, statements)));
  const result: Expr = sum.kind === "binary" ? { ...sum, left: withIndexes(target, (index) => ({ ...index })) } : sum;
  const value = coerce(cx, result, declared(target).type, () =>
    reasons.assignment(target.span, cx.source(target.span), cx.show(target.type)),
  );
  // What repairs an operand can't be applied to the left side, or to the whole statement.
  for (const finding of cx.findings.slice(reported)) {
    if (finding.edits?.some((edit) => edit.span.start < node.value.span.start) && finding.code !== "type/maybe-none")
      finding.edits = undefined;
  }
  return [...statements, { kind: "assign", place: placeOf(cx, declared(target)) ?? place, value, span }];
}
