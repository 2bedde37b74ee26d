import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Loop, MatchArm, Pattern } from "../../tree/expr.ts";
import { BOOL, INT, NEVER, UNIT } from "../../tree/types.ts";
import { between } from "../infer/build.ts";
import type { Context } from "../infer/context.ts";
import { inferTail } from "../infer/expect.ts";
import { inferData } from "./arguments.ts";
import { elementOf, enterCondition } from "./branches.ts";
import { allowClauses, checkClauses, checkMeasures } from "./contracts.ts";
import { assume, forgetAssignedIn } from "./narrowing.ts";
import { checkCondition } from "./operators.ts";
import { bindCertain } from "./patterns.ts";

function checkHead(cx: Context, clauses: Ast.Clause[]) {
  allowClauses(cx, clauses, ["invariant", "decreases"], "a loop");
  return { invariants: checkClauses(cx, clauses, "invariant"), decreases: checkMeasures(cx, clauses) };
}

function checkBody(cx: Context, body: Ast.Block): { body: Expr; breaks: boolean } {
  const loop = { breaks: false };
  return { body: cx.within({ ...cx.frame, loop }, cx.sink, () => inferTail(cx, body, UNIT)), breaks: loop.breaks };
}

/** `isEndless` where nothing after the loop can run. */
export function checkWhile(cx: Context, node: Ast.Statement & { kind: "while" }): { loop: Loop; isEndless: boolean } {
  const { span, condition } = node;
  const scope = cx.visibleLocals();
  forgetAssignedIn(cx, node);
  const always = cx.narrowed;
  const head = checkHead(cx, node.clauses);
  const { value, pattern, leave, body, breaks } = cx.scoped(() => {
    // In the condition, a `break` would be ambiguous.
    const { frame } = cx;
    cx.frame = { ...frame, loop: undefined };
    const entered = enterCondition(cx, condition, node.body, "`while`");
    cx.frame = frame;
    return { ...entered, ...checkBody(cx, node.body) };
  });
  leave();
  if (breaks) cx.narrowed = always;
  const common = { kind: "while" as const, ...head, scope, span };
  if (!pattern)
    return { loop: { ...common, condition: value, body }, isEndless: value.kind === "bool" && value.value && !breaks };
  const arms: MatchArm[] = [
    { pattern, body },
    { pattern: { kind: "wildcard" }, body: { kind: "break", type: NEVER, span: value.span } },
  ];
  const step: Expr = { kind: "match", subject: value, arms, type: UNIT, span: between(value.span, body.span) };
  return {
    loop: { ...common, condition: { kind: "bool", value: true, type: BOOL, span: value.span }, body: step },
    isEndless: false,
  };
}

export function checkFor(cx: Context, node: Ast.Statement & { kind: "for" }): Loop {
  const scope = cx.visibleLocals();
  const source = inferData(cx, node.source);
  const element = elementOf(cx, source);
  forgetAssignedIn(cx, node);
  const always = cx.narrowed;
  const { pattern: written, filter, span } = node;
  const range =
    source.kind === "range" && (written.kind === "bind" || written.kind === "wildcard") ? source : undefined;
  const name = range && written.kind === "bind" ? written.name.text : undefined;
  const counter = cx.newLocal(name ?? "loop_index", INT);
  const declareCounter = () => cx.declare({ local: counter, span: written.span, role: "pattern", body: node.body });
  const head = cx.scoped(() => {
    declareCounter();
    return checkHead(cx, node.clauses);
  });
  const { pattern, body } = cx.scoped(() => {
    if (name) declareCounter();
    const pattern: Pattern = range
      ? { kind: "wildcard" }
      : bindCertain(cx, written, element, { role: "pattern", body: node.body });
    if (!filter) return { pattern, body: checkBody(cx, node.body).body };
    const condition = cx.within({ ...cx.frame, loop: undefined }, cx.sink, () => checkCondition(cx, filter, "`where`"));
    assume(cx, filter, true);
    const { body } = checkBody(cx, node.body);
    return {
      pattern,
      body: { kind: "if", condition, body, type: UNIT, span: between(condition.span, body.span) } satisfies Expr,
    };
  });
  cx.narrowed = always;
  const { invariants, decreases } = head;
  if (!range) return { kind: "forEach", pattern, source, counter, invariants, decreases, body, scope, span };
  const { from, to, inclusive } = range;
  return { kind: "forRange", from, to, inclusive, counter, invariants, decreases, body, scope, span };
}
