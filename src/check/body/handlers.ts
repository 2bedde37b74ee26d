// `handle`, `perform` and tasks.
import type { Span } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/effect.ts";
import { reasons } from "../../diagnostics/wording/type.ts";
import { duplicate } from "../../diagnostics/wording/type-declarations.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, HandlerArm } from "../../tree/expr.ts";
import { bindTypes, type Id, innerTypes, substitute, type Type, UNKNOWN } from "../../tree/types.ts";
import { changedLocals, nodesOf } from "../../tree/walk.ts";
import type { Context, Sink } from "../infer/context.ts";
import { coerce, inferTail } from "../infer/expect.ts";
import { resolvePath } from "../names/paths.ts";
import { dotted, symbolOf } from "../names/scope.ts";
import type { FunctionSymbol } from "../names/symbols.ts";
import { signatureOf, sortedIds, UNRESOLVED, withoutRepeats } from "../names/written-types.ts";
import { freeHoleName } from "./arguments.ts";
import { inferredSink, raise } from "./behaviour.ts";
import { assignedPaths, forget, forgetAssignedIn } from "./narrowing.ts";
import { RETRY } from "./retry.ts";
import { signatureText } from "./suggest.ts";

type Handle = Ast.Expr & { kind: "handle" };

const isOperation = (symbol: FunctionSymbol): boolean =>
  !!symbol.effect || (symbol.id.startsWith("@") && !!symbol.declaration.effects && symbol.id !== RETRY);

const effectsOf = (symbol: FunctionSymbol): Id[] => (symbol.effect ? [symbol.effect] : signatureOf(symbol).effects);

function operationAt(cx: Context, path: Ast.Path): FunctionSymbol | undefined {
  const symbol = resolvePath(cx, path) ?? cx.scope.library.functions.get(dotted(path))?.[0];
  if (symbol?.kind === "function" && isOperation(symbol)) return symbol;
  const owners = [...cx.scope.declared, ...cx.scope.imported].filter(
    ([, each]) => each.kind === "effect" && each.operations.has(dotted(path)),
  );
  if (symbol?.kind !== "broken") cx.report(say.notAnOperation(path.span, dotted(path), owners[0]?.[0]));
  return undefined;
}

export function inferHandle(cx: Context, node: Handle, hint?: Type): Expr {
  const operations = node.arms.map(({ operation }) => operationAt(cx, operation));
  const effects = [...new Set(operations.flatMap((operation) => (operation ? effectsOf(operation) : [UNRESOLVED])))];
  const sink: Sink = { kind: "handle", parent: cx.sink, effects, inTasks: new Map() };
  const floor = cx.locals.length;
  const { volatile } = cx;
  const assigned = assignedPaths(cx, node.arms);
  forget(cx, assigned);
  const entry = cx.narrowed;
  cx.volatile = [...volatile, ...assigned];
  const body = cx.within(cx.frame, sink, () => inferTail(cx, node.body, hint));
  cx.volatile = volatile;
  const exit = cx.narrowed;
  const arms = node.arms.flatMap((written, index) => {
    const operation = operations[index];
    const earlier = operation && node.arms[operations.indexOf(operation)];
    const name = { text: dotted(written.operation), span: written.operation.span };
    if (earlier && earlier !== written) cx.report(duplicate(name, "arm", earlier.operation.span));
    cx.narrowed = entry;
    forgetAssignedIn(cx, node.body);
    const arm = checkArm(cx, written, operation);
    const task =
      operation &&
      effectsOf(operation)
        .map((id) => sink.inTasks.get(id))
        .find(Boolean);
    const changed = task && changedLocals(arm.body).find(({ id }) => id < floor);
    if (task && changed) cx.report(say.taskUsesAssigningArm(task, name, changed.name));
    // An arm that doesn't assign may still use one further out that does.
    if (task) raiseFromTask(cx, arm.body, task);
    return operation ? [arm] : [];
  });
  cx.narrowed = exit;
  if (effects.includes(UNRESOLVED)) cx.gaps++;
  else reportMissingArms(cx, node, effects, arms);
  return { kind: "handle", body, arms, type: body.type, span: node.span };
}

function raiseFromTask(cx: Context, body: Expr, span: Span): void {
  const used = nodesOf(body).flatMap((node) => {
    const callee = node.kind === "apply" ? cx.head(node.callee.type) : undefined;
    return node.kind === "call" ? node.effects : callee?.kind === "function" ? callee.effects : [];
  });
  for (let sink: Sink | undefined = cx.sink; sink; sink = sink.parent) {
    if (sink.kind === "handle") for (const id of used) sink.inTasks.set(id, span);
  }
}

function checkArm(cx: Context, arm: Ast.HandlerArm, operation: FunctionSymbol | undefined): HandlerArm {
  const signature = operation && signatureOf(operation);
  const typeParams = operation?.typeParams ?? [];
  // An arm must work for every type, and its type parameters aren't those of the function around it.
  const bindings = bindTypes(
    typeParams,
    typeParams.map((name) => ({ kind: "parameter", name: `${operation?.name}.${name}` })),
  );
  const slots = signature?.params ?? [];
  const fits = arm.params.length <= slots.length && slots.slice(arm.params.length).every((slot) => slot.default);
  if (operation && !fits) {
    const head = {
      start: arm.operation.span.end,
      end: cx.text.indexOf("=>", arm.params.at(-1)?.span.end ?? arm.operation.span.end),
    };
    cx.report(
      say.armArity(
        arm.operation.span,
        head,
        signatureText(operation),
        slots.length,
        arm.params.map(({ text }) => text),
      ),
    );
  }
  withoutRepeats(
    cx,
    arm.params.filter(({ text }) => text !== "_").map((name) => ({ name })),
    "parameter",
  );
  return cx.within({ barrier: "arm", sealed: cx.frame.sealed }, cx.sink, () => {
    const params = Array.from({ length: Math.max(slots.length, arm.params.length) }, (_, index) => {
      const name = arm.params[index];
      const isNamed = name && name.text !== "_";
      const local = cx.newLocal(
        isNamed ? name.text : `$arg${index}`,
        substitute(slots[index]?.type ?? UNKNOWN, bindings),
      );
      if (isNamed) cx.declare({ local, span: name.span, role: "parameter", body: arm.body });
      return local;
    });
    const result = substitute(signature?.result ?? UNKNOWN, bindings);
    const body = coerce(cx, inferTail(cx, arm.body, result), result, () => reasons.arm(dotted(arm.operation)));
    return { operation: operation?.id ?? UNRESOLVED, params, body, span: arm.span };
  });
}

function reportMissingArms(cx: Context, node: Handle, effects: Id[], arms: HandlerArm[]): void {
  const missing = effects.flatMap((id) => {
    const effect = id.includes(".") ? symbolOf(cx.scope, id) : undefined;
    const all = effect?.kind === "effect" ? [...effect.operations] : [];
    return all.filter(([, operation]) => !arms.some((arm) => arm.operation === operation.id));
  });
  const added = missing.map(([name, { id, declaration }]) => ({
    pattern: `${cx.spell(id)}(${declaration.params.map((param) => param.name.text).join(", ")})`,
    hole: freeHoleName(cx, `on_${name}`),
  }));
  if (added.length > 0) cx.report(say.missingArms(cx.text, node, added));
}

export function inferPerform(cx: Context, node: Ast.Expr & { kind: "perform" }, hint?: Type): Expr {
  const value = cx.infer(node.operand, hint);
  const isPure =
    value.kind !== "block" &&
    value.kind !== "invalid" &&
    !nodesOf(value).some((part) => part.kind === "call" && part.effects.length > 0);
  if (isPure) cx.report(say.nothingToPerform({ start: node.span.start, end: node.operand.span.start }));
  return value;
}

const holdsTask = (type: Type): boolean => type.kind === "task" || innerTypes(type).some(holdsTask);

export function inferScope(cx: Context, node: Ast.Expr & { kind: "scope" }, hint?: Type): Expr {
  const { span } = node;
  raise(cx, {
    errors: [],
    effects: ["Spawn"],
    span: { start: span.start, end: span.start + "parallel_scope".length },
    culprit: "parallel_scope",
  });
  const floor = cx.locals.length;
  const body = cx.within({ ...cx.frame, tasks: cx.sink }, cx.sink, () => inferTail(cx, node.body, hint));
  const isNested = !!cx.frame.tasks;
  cx.finally.push(() => {
    const kept = changedLocals(body)
      .filter(({ id }) => id < floor)
      .map(({ type }) => type);
    const leaving = isNested ? [body.type] : [body.type, ...kept];
    if (leaving.some((type) => holdsTask(cx.solver.resolve(type))))
      cx.report(say.taskEscapes({ start: span.start, end: node.body.span.start }));
  });
  return { kind: "scope", body, type: body.type, span };
}

export function inferSpawn(cx: Context, node: Ast.Expr & { kind: "spawn" }): Expr {
  const { span } = node;
  const sink = inferredSink(cx.sink, false);
  const { narrowed } = cx;
  const body = cx.within(cx.sealedFrame("spawn"), sink, () => cx.infer(node.operand));
  cx.narrowed = narrowed;
  const errors = sortedIds(sink.errors);
  const type: Type = { kind: "task", result: body.type, errors };
  const { tasks } = cx.frame;
  if (!tasks) return cx.fail(say.spawnOutsideScope(span, cx.frame.barrier === "lambda"), span, [body], type);
  for (let between: Sink | undefined = cx.sink; between && between !== tasks; between = between.parent) {
    const handled = between.kind === "handle" ? between.effects.find((id) => sink.effects.has(id)) : undefined;
    if (handled) cx.report(say.taskOutlivesHandle(span, cx.spell(handled)));
  }
  raise(cx, { errors: [], effects: [...new Set([...sink.effects, "Spawn"])], span, culprit: "spawn" });
  // A task that fails ends its scope, whether or not it is awaited.
  raise(cx, { errors, effects: [], span, culprit: "spawn" }, tasks);
  return { kind: "spawn", body, type, span };
}

export function inferAwait(cx: Context, node: Ast.Expr & { kind: "await" }): Expr {
  const { span } = node;
  const task = cx.infer(node.operand);
  const type = cx.head(task.type);
  cx.failing.add(node);
  if (cx.solver.isOpen(type)) return cx.stall(type, task.span, [task]);
  if (type.kind !== "task") {
    if (!cx.isFaulty(type)) cx.report(say.notATask({ start: span.start, end: node.operand.span.start }, cx.show(type)));
    return cx.invalid(span, [task], type);
  }
  // A lambda that awaits may have to wait, which its callers learn from its effects.
  raise(cx, { errors: type.errors, effects: ["Spawn"], span, culprit: "await" });
  return { kind: "await", task, type: type.result, span };
}
