// What the other phases and the tools ask of the cost analysis. docs/cost.md says how it works.
//
// `costFindings` are part of every snapshot's diagnostics, so a filling that breaks a budget, its own function's or a
// caller's, shows up as a new `cost/exceeded` or `cost/unbounded-call` error of the trial snapshot.
import type { Finding } from "../diagnostics/diagnostic.ts";
import * as say from "../diagnostics/wording/cost.ts";
import { type CostBound, type FunctionDefinition, functionOf, type Program } from "../tree/program.ts";
import { declaredCost } from "../tree/source.ts";
import type { Id } from "../tree/types.ts";
import { obstacleOf } from "./algebra/bound.ts";
import { withinAllowance } from "./algebra/effort.ts";
import { Analysis, isUnbounded } from "./analysis.ts";
import { budgetLeft } from "./budget.ts";
import { paidCallsOf } from "./call-graph.ts";
import type { Summary } from "./flow/context.ts";
import { orderOfTerm, TOTAL } from "./order.ts";
import { orderText, writable } from "./show.ts";
import { growthIn, judge, ownPart, stepsIn } from "./verdict.ts";

const isWritten = (steps: number | undefined): steps is number => Number.isSafeInteger(steps);

/** The inferred bound as it is, and as a `cost` clause could say it. */
function boundTexts(definition: FunctionDefinition, summary: Summary): say.Inferred {
  const growth = growthIn(definition, summary);
  const own = ownPart(summary.inferred);
  const steps = stepsIn(growth, own);
  if (isWritten(steps)) return { text: String(steps), written: String(steps) };
  const order = growth.best(own);
  const { cost } = definition;
  const usesTotal = cost?.kind === "order" && orderOfTerm(cost.term).some((product) => product.has(TOTAL));
  const written = writable(order, definition, usesTotal);
  return { text: `O(${orderText(order, definition)})`, written: written && `O(${orderText(written, definition)})` };
}

/** A number of steps, an `O(...)`, `unbounded` or `unknown`. A hole costs nothing. */
export function inferredCost(program: Program, id: Id): string {
  const analysis = Analysis.of(program);
  const definition = functionOf(program, id);
  if (analysis.unboundedSource(id) || unboundedCalls(analysis, definition).length > 0) return "unbounded";
  const summary = analysis.ownSummary(id);
  const obstacle = obstacleOf(summary.inferred);
  if (definition.broken || (obstacle && obstacle.kind !== "hole")) return "unknown";
  return withinAllowance(() => boundTexts(definition, summary).text) ?? "unknown";
}

function unboundedCalls(analysis: Analysis, definition: FunctionDefinition) {
  return paidCallsOf(definition).flatMap(({ callee, span }) => {
    const source = analysis.program.has(callee) ? analysis.unboundedSource(callee) : undefined;
    return source ? [{ span, callee: functionOf(analysis.program, callee).name, source: source.name }] : [];
  });
}

function check(analysis: Analysis, definition: FunctionDefinition, cost: CostBound): Finding[] {
  const clause: say.Clause = { name: definition.name, span: cost.span, text: definition.text };
  if (isUnbounded(definition)) return [say.boundAndUnbounded(clause)];
  const calls = unboundedCalls(analysis, definition);
  if (calls.length > 0) return calls.map((call) => say.unboundedCall(clause, call));
  const summary = analysis.ownSummary(definition.id);
  const findings = withinAllowance((): Finding[] => {
    const verdict = judge(definition, summary);
    switch (verdict.kind) {
      case "holds":
        return [];
      case "unbounded":
        return [say.noBound(clause, verdict.obstacle)];
      case "exceeded":
        return [say.exceeded(clause, boundTexts(definition, summary), verdict.at)];
      case "no-constant":
        return [say.noConstant(clause, verdict.at)];
      case "by-elements":
        return [say.byElements(clause, boundTexts(definition, summary), verdict.sizes, verdict.at)];
      case "incomparable":
        return [say.incomparable(clause, boundTexts(definition, summary))];
    }
  });
  return findings ?? [say.noBound(clause, { kind: "complex" })];
}

/** What is wrong with a function's declared bound. The spans count from the start of its text. */
export function costFindings(program: Program, id: Id): Finding[] {
  const definition = functionOf(program, id);
  const { cost } = definition;
  if (!cost || definition.broken || !definition.body) return [];
  const analysis = Analysis.of(program);
  return analysis.findingsOf(id, () => check(analysis, definition, cost));
}

/** What one evaluation of a hole in the function's body may cost: steps or an `O(...)`. Undefined with no bound. */
export function budgetAt(program: Program, id: Id, hole: string): string | undefined {
  const definition = functionOf(program, id);
  const { cost } = definition;
  const left =
    cost && !definition.broken && !isUnbounded(definition)
      ? withinAllowance(() => budgetLeft(definition, cost, Analysis.of(program).ownSummary(id), hole))
      : undefined;
  return left ?? declaredCost(definition);
}
