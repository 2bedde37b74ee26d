// Why an obligation wasn't proved, in the program's own terms, and what would help.

import type { Site } from "../diagnostics/diagnostic.ts";
import * as wording from "../diagnostics/wording/verify.ts";
import { decodingNeedsOf } from "../tree/dependencies.ts";
import type { Expr, Loop } from "../tree/expr.ts";
import { printExpr } from "../tree/print.ts";
import { type FunctionDefinition, functionOf, sourceOf } from "../tree/program.ts";
import { type Id, isLibraryId, shortName } from "../tree/types.ts";
import { isLoop, type Node, nodesOf, rootsOf } from "../tree/walk.ts";
import { isCostly } from "./infer/expressions.ts";
import type { Chosen } from "./infer/houdini.ts";
import { isPure } from "./plan.ts";
import type { Unproved } from "./prove.ts";
import { listFacts } from "./smt/session.ts";
import { FloatSort, subterms, type Term } from "./smt/term.ts";
import type { Execution } from "./symbolic/execution.ts";
import type { Failure } from "./verdict.ts";

const show = (expr: Expr): string => printExpr(expr, (id, variant) => variant ?? shortName(id));

const isLemma = (definition: FunctionDefinition): boolean =>
  isPure(definition) && definition.result.type.kind === "unit" && definition.ensures.length > 0;

/** A pure function must terminate, and a contract or lemma must be safe to believe: neither may reach `@unbounded`. */
export function unboundedTrouble(
  definition: FunctionDefinition,
  isUnbounded: (id: Id) => boolean,
): { failure: Failure; advice: wording.Advice } | undefined {
  const { id, requires, ensures, decreases, attributes } = definition;
  if (!isUnbounded(id)) return undefined;
  const everything = rootsOf(definition).flatMap(nodesOf);
  const contracts = [
    ...requires,
    ...ensures,
    ...decreases,
    ...everything.filter(isLoop).flatMap((loop) => [...loop.invariants, ...loop.decreases]),
  ];
  const callIn = (nodes: Node[]) => nodes.find((node) => node.kind === "call" && isUnbounded(node.callee));
  const inContract = callIn(contracts.flatMap(nodesOf));

  if (!inContract && !isLemma(definition) && (attributes.includes("unbounded") || !isPure(definition)))
    return undefined;
  const call = inContract ?? callIn(everything);
  const callee = call?.kind === "call" ? shortName(call.callee) : definition.name;
  const failure: Failure = { kind: "termination", at: { definition: id, span: call?.span ?? definition.nameSpan } };
  return {
    failure,
    advice: inContract || isLemma(definition) ? wording.unboundedInContract(callee) : wording.reachesUnbounded(callee),
  };
}

export function adviseOn(
  { obligation, answer }: Unproved,
  run: Execution,
  clues: { nearMisses: Chosen["nearMisses"]; runaway?: Expr },
): wording.Advice {
  const { program } = run.setting;
  const textAt = (site: Site) => {
    const definition = program.get(site.definition);
    return definition ? sourceOf(definition, site.span) : "";
  };
  const headOf = (loop: Loop) => {
    const last = loop.kind === "while" ? loop.condition : loop.kind === "forRange" ? loop.to : loop.source;
    return sourceOf(run.definition, { start: loop.span.start, end: Math.max(last.span.end, loop.span.start + 5) });
  };
  const {
    kind,
    at,
    clause,
    loops: [loop],
  } = obligation;
  const subject = { kind, place: textAt(at), clause: clause && textAt(clause) };
  if (kind === "termination") {
    const own = obligation.loops.find(({ span }) => span === at.span);
    return wording.noMeasure(
      { ...subject, place: own ? headOf(own) : subject.place },
      own !== undefined,
      clues.runaway && show(clues.runaway),
    );
  }
  const isInRequires =
    at.definition === run.definition.id &&
    run.definition.requires.some(({ span }) => span.start <= at.span.start && at.span.end <= span.end);
  if (isInRequires) return wording.requiresMayFault(subject);
  const holder = program.get(at.definition);
  if (holder?.kind === "struct" && decodingNeedsOf(program, run.definition).includes(holder.id))
    return wording.decodingMayFault(subject, holder.name);

  const [near, far] = [subterms([obligation.goal]), subterms(listFacts(obligation.facts).map(({ term }) => term))];
  const blindIn = (terms: Term[]) =>
    run.blindSpots.filter(({ term }) => terms.some(({ text }) => text === term.text)).map(({ callee }) => callee);
  const isTelling = (id: Id) =>
    isLibraryId(id) ? !/^@(list|set|map)\./.test(id) : functionOf(program, id).role !== "constant";
  const blind = [...blindIn(near), ...blindIn(far)];
  const aboutCallee = (id: Id) => {
    const callee = program.get(id);
    const promises = callee?.kind === "function" ? callee.ensures.map(({ span }) => sourceOf(callee, span)) : [];
    if (isLibraryId(id)) return wording.libraryTooWeak(subject, shortName(id), promises);
    const isOpaque =
      callee?.kind !== "function" || !isPure(callee) || !(run.setting.group.has(id) || run.setting.terminates(id));
    if (promises.length > 0 && run.setting.group.has(id)) return wording.inductionTooWeak(subject, callee?.name ?? id);
    if (promises.length > 0 || isOpaque) return wording.calleeTooWeak(subject, callee?.name ?? id, promises);
    return (isLemma(run.definition) ? wording.needsSteps : wording.needsLemma)(subject, callee.name);
  };
  const culprit =
    blindIn(near).find((id) => isTelling(id) && (!loop || !program.get(id) || isLibraryId(id))) ??
    (loop ? undefined : blind.find(isTelling));
  if (culprit) return aboutCallee(culprit);
  if (loop) {
    // The first guess that a proof leaned on is the closest to the goal, and a bound seldom is the missing idea.
    const misses = clues.nearMisses.filter((each) => obligation.loops.includes(each.loop));
    const miss = misses.find(({ expr }) => isCostly(expr)) ?? misses[0];
    const hasContract = (id: Id) => !isLibraryId(id) && functionOf(program, id).ensures.length > 0;
    const callees = [...new Set(blind.filter(hasContract).map(shortName))];
    return wording.needsInvariant(subject, headOf(miss?.loop ?? loop), miss && show(miss.expr), callees);
  }
  if (blind[0] && answer === "possible") return aboutCallee(blind[0]);
  const isProduct = (term: Term) =>
    /^(\*$|quotient|remainder)/.test(term.op) && term.args.every((arg) => arg.constant === undefined);
  const area = near.some(({ sort }) => sort === FloatSort)
    ? "floats"
    : [...near, ...far].some(isProduct)
      ? "products"
      : "other";
  return wording.tooHard(subject, area, answer === "exhausted");
}
