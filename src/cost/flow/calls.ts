// Calls of functions that have a body, and of operations.
//
// A small callee, or one that is given a lambda, is read in place. Any other is known by its summary. A call within the
// recursive group is only noted on the path, to be solved as a recurrence.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Expr, ExprOf } from "../../tree/expr.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { bindTypes, isLibraryId, typeKey } from "../../tree/types.ts";
import { isLoop, nodesOf } from "../../tree/walk.ts";
import { NOTHING, rewrite, steps, substituted, unknown } from "../algebra/bound.ts";
import { formOf, newAtom, ONE, replaceAtoms, soleAtom } from "../algebra/linear.ts";
import { setLimit } from "../algebra/project.ts";
import type { Atom, Bound, Linear, Obstacle } from "../algebra/terms.ts";
import { mayFail, runBody, withArms } from "./closures.ts";
import { type Context, holeSymbol, type Outcomes, type Summary } from "./context.ts";
import { assumeContract, assumeInvariants, bindAll, type Invocation } from "./contracts.ts";
import { isCost } from "./measures.ts";
import { knowing, type Outcome, type Path } from "./paths.ts";
import { measure, type Value } from "./values.ts";

const MOST_NODES = 60;
const DEEPEST = 3;

const small = new WeakMap<Expr, boolean>();

function isSmall(body: Expr): boolean {
  if (!small.has(body)) {
    const nodes = nodesOf(body);
    const repeats = nodes.some((node) => isLoop(node) || ["forall", "exists"].includes(node.kind));
    const calls = nodes.filter((node) => node.kind === "call" && !isLibraryId(node.callee));
    small.set(body, nodes.length <= MOST_NODES && !repeats && calls.length <= 3);
  }
  return small.get(body) === true;
}

/** From the atoms of some parameters to what is given for them. */
export function substitutionOf(params: readonly Value[], args: readonly Value[]): Map<Atom, Linear> {
  const by = new Map<Atom, Linear>();
  params.forEach((param, index) => {
    for (const [key, form] of param.sizes) {
      const atom = soleAtom(form);
      if (atom) by.set(atom, measure(args[index] as Value, key));
    }
  });
  return by;
}

/** A callee's bound as its caller sees it. */
function adopted(bound: Bound, by: ReadonlyMap<Atom, Linear>, obstacle: Obstacle): Bound {
  const own = rewrite(bound, (leaf) => {
    if (leaf.kind === "unknown") return leaf.obstacle.kind === "hole" ? undefined : unknown(obstacle);
    return leaf.kind === "symbol" && leaf.name.startsWith(holeSymbol("")) ? NOTHING : undefined;
  });
  return substituted(own, by);
}

function resultOf(cx: Context, path: Path, node: ExprOf<"call">, summary: Summary, args: Value[]): Outcome {
  const known = summary.result();
  if (!known) return [path, cx.any(node.type, node.span)];
  const origin = cx.obstacle("size", node.span);
  const by = substitutionOf(summary.params, args);
  for (const [atom, limits] of known.limits) {
    const copy = newAtom(origin, atom.least, atom.most);
    setLimit(copy, (sign) => adopted(limits[sign], by, origin));
    by.set(atom, formOf(copy));
  }
  const sizes = new Map([...known.value.sizes].map(([key, form]) => [key, replaceAtoms(form, by)]));
  return [knowing(path, ...known.facts.map((fact) => replaceAtoms(fact, by))), { sizes }];
}

function inPlace(cx: Context, path: Path, { callee, typeArgs, args }: Invocation, body: Expr, span: Span): Outcomes {
  const frame = {
    definition: callee,
    types: bindTypes(callee.typeParams, typeArgs),
    call: cx.frame.call ?? { span, name: callee.name },
    volatile: new Set<number>(),
    depth: cx.frame.depth + 1,
  };
  return runBody(cx, path, body, frame, bindAll(callee.params, args));
}

function noteInnerCall(cx: Context, path: Path, node: ExprOf<"call">, { callee, typeArgs, args }: Invocation): Outcome {
  const span = cx.site(node.span);
  const result = cx.any(node.type, node.span);
  const own = [...cx.frame.types.values()];
  // The group is solved for one list of type arguments.
  if (typeArgs.some((type, index) => typeKey(type) !== typeKey(own[index] ?? { kind: "unknown" }))) {
    return [cx.pay(path, unknown({ kind: "recursion", span }), span), result];
  }
  const call = { callee: callee.id, span, args, result, facts: path.facts };
  const totals = args.map(({ sizes }) => sizes);
  const batch = { callee: callee.id, calls: [call], times: steps(1), totals, isInLoop: false };
  return [knowing({ ...path, calls: [...path.calls, batch] }, ...cx.supposed(call)), result];
}

function outcomesOf(cx: Context, path: Path, node: ExprOf<"call">, invocation: Invocation): Outcomes {
  const { callee, typeArgs, args } = invocation;
  const { span } = node;
  const obstacle: Obstacle = { kind: "call", ...(cx.frame.call ?? { span, name: callee.name }) };
  const failing = (outcome: Outcome): Outcomes => {
    mayFail(cx, outcome[0], node);
    return [outcome];
  };
  if (callee.role === "operation")
    return failing([cx.pay(path, withArms(callee.effects), span), cx.any(node.type, span)]);
  const { body } = callee;
  const entered = cx.pay(path, 1, span);
  if (callee.broken || !body) return failing([entered, cx.any(node.type, span, "hole")]);
  if (callee.attributes.includes("unbounded"))
    return failing([cx.pay(path, unknown(obstacle), span), cx.any(node.type, span)]);
  if (cx.group.has(callee.id)) return failing(noteInnerCall(cx, entered, node, invocation));

  const isDeclared = !!callee.cost && !isLibraryId(callee.id);
  const takesLambda = args.some(({ closure }) => closure);
  const fits = cx.frame.depth < DEEPEST && cx.callees.isAcyclic(callee.id);
  if (fits && !isDeclared && (takesLambda || isSmall(body))) return inPlace(cx, entered, invocation, body, span);
  const summary = cx.callees.summaryOf(callee.id, typeArgs);
  const by = substitutionOf(summary.params, args);
  if (fits && takesLambda && !summary.isTrusted) {
    // Its bound takes each call of a parameter as one step. What the lambdas really take is found by reading it.
    for (const [key, form] of summary.params.flatMap(({ sizes }) => [...sizes])) {
      if (isCost(key)) by.set(soleAtom(form) as Atom, ONE);
    }
    return inPlace(cx, cx.pay(entered, adopted(summary.charge, by, obstacle), span), invocation, body, span);
  }
  const paid = cx.pay(path, adopted(summary.charge, by, obstacle), span);
  mayFail(cx, paid, node);
  return [resultOf(cx, paid, node, summary, args)];
}

export function callFunction(cx: Context, path: Path, node: ExprOf<"call">, invocation: Invocation): Outcomes {
  const callee: FunctionDefinition = invocation.callee;
  if (callee.role === "constant") {
    const [outcomes] = cx.collect(() => outcomesOf(cx, path, node, invocation));
    return outcomes.map(([{ facts }, value]) => [{ ...path, facts }, value]);
  }
  return outcomesOf(cx, path, node, invocation).map(([after, value]) => [
    assumeInvariants(cx, assumeContract(cx, after, invocation, value), value, node.type),
    value,
  ]);
}
