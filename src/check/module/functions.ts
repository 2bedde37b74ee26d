// Functions, operations, constants and tests.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { reasons } from "../../diagnostics/wording/type.ts";
import * as say from "../../diagnostics/wording/type-declarations.ts";
import type * as Ast from "../../syntax/ast.ts";
import type { Expr, Local } from "../../tree/expr.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { type Id, isLibraryId, type Type, typeKey, UNIT } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { inferredSink, PURE, reportMissing } from "../body/behaviour.ts";
import { checkClosed } from "../body/closed.ts";
import { allowClauses, checkClauses, checkMeasures } from "../body/contracts.ts";
import { perhaps } from "../body/operators.ts";
import type { Context, Sink } from "../infer/context.ts";
import { coerce, diverges, inferTail } from "../infer/expect.ts";
import { branchesOf } from "../infer/fit.ts";
import { similarNames } from "../names/similar.ts";
import {
  BUILT_IN_EFFECTS,
  type ConstantSymbol,
  type DeclaredSymbol,
  type FunctionSymbol,
  type Slot,
} from "../names/symbols.ts";
import { readSignature, readType, UNRESOLVED, withoutRepeats } from "../names/written-types.ts";
import { readCost } from "./cost.ts";

export function identify({ id, name, home, isPublic, text, typeParams, declaration }: DeclaredSymbol) {
  const { doc, span } = declaration;
  return {
    id,
    name,
    module: home.name,
    isPublic,
    ...(doc && { doc }),
    text,
    span,
    nameSpan: declaration.name.span,
    typeParams,
    broken: false,
  };
}

export function checkAttributes(cx: Context, attributes: Ast.Name[], allowed: string[]): void {
  for (const name of attributes) {
    if (!allowed.includes(name.text))
      cx.report(say.unknownAttribute(name, allowed, similarNames(name.text, allowed)[0]));
  }
}

export function checkDefaults(cx: Context, slots: Slot[], written: Ast.Parameter[]) {
  return slots.flatMap(({ name, type, default: value }, index) =>
    value ? [{ name, value: checkClosed(cx, "default", value, type, written[index]?.type.span) }] : [],
  );
}

export function declareSlots(cx: Context, slots: Slot[], written: Ast.Parameter[], body?: Ast.Expr): Local[] {
  return slots.map(({ name, type }, index) => {
    const local = cx.newLocal(name, type);
    cx.declare({ local, span: written[index]?.name.span ?? { start: 0, end: 0 }, role: "parameter", body });
    return local;
  });
}

const NO_CLAUSES = { params: [], defaults: [], requires: [], ensures: [], examples: [], decreases: [], attributes: [] };

export function checkFunction(cx: Context, symbol: FunctionSymbol): FunctionDefinition {
  const { declaration } = symbol;
  const { clauses } = declaration;
  const signature = readSignature(cx, declaration, symbol.effect);
  const isLibrary = isLibraryId(symbol.id);
  checkAttributes(cx, declaration.attributes, isLibrary ? ["unbounded", "mutates"] : ["unbounded"]);
  allowClauses(cx, clauses, ["requires", "ensures", "example", "decreases", "cost"], "a function");
  withoutRepeats(cx, declaration.params, "parameter");
  const defaults = checkDefaults(cx, signature.params, declaration.params);
  const examples = perhaps(cx, () => checkClauses(cx, clauses, "example"));
  const params = declareSlots(cx, signature.params, declaration.params, declaration.body);
  const requires = checkClauses(cx, clauses, "requires");
  const decreases = checkMeasures(cx, clauses);
  const result = cx.newLocal("result", signature.result);
  const ensures = perhaps(cx, () =>
    cx.scoped(() => {
      cx.declare({ local: result, span: declaration.result?.span ?? declaration.name.span, role: "pattern" });
      return checkClauses(cx, clauses, "ensures");
    }),
  );
  const [cost, again] = clauses.filter((clause) => clause.kind === "cost");
  if (cost && again) cx.report(say.duplicate({ text: "cost", span: again.span }, "clause", cost.span));
  const sink: Sink = { kind: "declared", allowed: signature, missing: [] };
  const body = declaration.body && checkBody(cx, declaration.body, sink, result.type, declaration);
  reportMissing(cx, sink, declaration);
  const reserved = declaration.params.find(({ name }) => name.text === "result");
  if (reserved)
    cx.report(
      say.resultParameter(
        reserved.name.span,
        cx.text,
        declaration,
        body ? usesOf(cx, [body, ...requires, ...decreases], params) : [],
      ),
    );
  const resolved = (ids: Id[]) => ids.filter((id) => id !== UNRESOLVED);
  const isOperation = !!symbol.effect || (isLibrary && !body && signature.effects.length > 0);
  return {
    kind: "function",
    role: isOperation ? "operation" : body ? "function" : "native",
    ...identify(symbol),
    params,
    defaults,
    result,
    errors: resolved(signature.errors),
    effects: resolved(signature.effects),
    signature: declaration.signature,
    requires,
    ensures,
    examples,
    decreases,
    ...(cost && { cost: readCost(cx, cost, params) }),
    attributes: declaration.attributes.map(({ text }) => text),
    ...(body && { body }),
  };
}

/** Where the parameter called `result` is read. */
function usesOf(cx: Context, roots: Expr[], params: Local[]) {
  const nodes = roots.flatMap(nodesOf);
  const fields = nodes.flatMap((node) => (node.kind === "struct" || node.kind === "record" ? node.fields : []));
  const isShorthand = ({ start }: Span) =>
    fields.some(({ value }) => value.span.start === start) && !cx.text.slice(0, start).trimEnd().endsWith(":");
  const uses = nodes.filter(
    (node) => node.kind === "local" && node.local.name === "result" && params.includes(node.local),
  );
  return [...new Map(uses.map(({ span }) => [span.start, { span, isShorthand: isShorthand(span) }])).values()];
}

function checkBody(cx: Context, node: Ast.Expr, sink: Sink, type: Type, declaration: Ast.FunctionDeclaration): Expr {
  const span = declaration.result?.span;
  const body = cx.within({ result: { type, span } }, sink, () =>
    coerce(cx, inferTail(cx, node, type), type, () => reasons.result(span)),
  );
  const isLemma = declaration.clauses.some(({ kind }) => kind === "ensures");
  const lost = span || isLemma ? [] : droppedValues(cx, body);
  const [first] = lost;
  const keyOf = (value: Expr | undefined) => value && typeKey(cx.solver.resolve(value.type));
  if (first && !cx.isFaulty(first.type) && lost.every((value) => keyOf(value) === keyOf(first))) {
    const at =
      cx.text.lastIndexOf(")", (declaration.errors ?? declaration.effects)?.span.start ?? declaration.signature.end) +
      1;
    cx.report(say.missingResultType(first.span, declaration.name.text, cx.show(first.type), at));
  }
  return body;
}

/** For each way out of a body, the value that it computes only to drop, if it does. */
function droppedValues(cx: Context, expr: Expr): (Expr | undefined)[] {
  if (diverges(cx, expr)) return [];
  const branches = branchesOf(expr);
  if (branches.length > 0) return branches.flatMap((branch) => droppedValues(cx, branch));
  const [only] = expr.kind === "block" ? expr.statements : [];
  if (only?.kind !== "expression" || only.span !== expr.span) return [undefined];
  const acts = nodesOf(only.value).some((node) =>
    node.kind === "call"
      ? node.effects.length + node.errors.length > 0
      : ["mutate", "assign", "apply", "await", "assert"].includes(node.kind),
  );
  return [acts ? undefined : only.value];
}

export function checkConstant(cx: Context, symbol: ConstantSymbol): FunctionDefinition {
  const { type: written, value, name, span, attributes } = symbol.declaration;
  checkAttributes(cx, attributes, []);
  const type = written && readType(cx, written);
  const body = checkClosed(cx, "constant", value, type, written?.span);
  const signature = { start: span.start, end: (written ?? name).span.end };
  return {
    kind: "function",
    role: "constant",
    ...identify(symbol),
    ...NO_CLAUSES,
    ...PURE,
    result: cx.newLocal("result", type ?? body.type),
    signature,
    body,
  };
}

/** A test, or an expression from outside: its effects and errors are whatever it uses. */
export function checkFreeStanding(
  cx: Context,
  role: "test" | "function",
  id: Id,
  name: string,
  node: Ast.Expr,
  span: Span,
): FunctionDefinition {
  const type = role === "test" ? UNIT : cx.variable(node, "result");
  const sink = inferredSink(undefined, role === "test", { errors: [], effects: [...BUILT_IN_EFFECTS] });
  cx.hasFreeAsserts = true;
  const body = cx.within({ result: { type } }, sink, () => coerce(cx, inferTail(cx, node, type), type));
  const head = role === "test" ? { start: span.start, end: node.span.start } : span;
  return {
    kind: "function",
    role,
    ...{
      id,
      name,
      module: cx.scope.name,
      isPublic: false,
      text: cx.text,
      span,
      nameSpan: head,
      typeParams: [],
      broken: false,
    },
    ...NO_CLAUSES,
    result: cx.newLocal("result", type),
    errors: [...sink.errors],
    effects: [...sink.effects],
    signature: head,
    body,
  };
}
