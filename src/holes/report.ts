// A hole's report: all that is needed to fill it.

import { budgetAt } from "../cost/index.ts";
import { LineIndex } from "../diagnostics/positions.ts";
import { showType } from "../tree/types.ts";
import type { Inferred } from "../verify/verdict.ts";
import type { Snapshot } from "../workspace/snapshot.ts";
import { candidatesFor } from "./candidates.ts";
import { Claims } from "./claims.ts";
import { functionsFor, headerOf, typesFor } from "./declarations.ts";
import { factsAt } from "./facts.ts";
import { bindingsOf, type Hole, siteOf } from "./find.ts";
import { goalOf, isResult } from "./goal.ts";
import { lastingInvariants } from "./inferred.ts";
import { type FillOrder, isInBody } from "./order.ts";

export interface ReportOptions {
  /** What the verifier found in the hole's function, if it has been asked. */
  inferred: Inferred[];
  /** What may be spent on finding candidates, in the search's units. */
  work: number;
}

export function reportOn(snapshot: Snapshot, order: FillOrder, hole: Hole, { inferred, work }: ReportOptions) {
  const { program } = snapshot;
  const { node, definition, module } = hole;
  const spell = (id: string) => module.spell(id);
  const claims = new Claims(definition, module.spell);
  const signature = headerOf(definition);
  const owner = definition.kind === "function" ? definition : undefined;
  const where = snapshot.locate(siteOf(hole));
  return {
    name: node.name,
    id: hole.label === node.name ? undefined : hole.label,
    function: definition.name,
    file: module.file,
    line: where?.line ?? 1,
    column: where?.column ?? 1,
    signature,
    doc: definition.doc,
    context: contextOf(hole),
    expected_type: showType(node.type, spell),
    bindings: bindingsOf(hole).map(({ name, type, mutable }) => ({
      name,
      type: showType(type, spell),
      mutable: mutable || undefined,
    })),
    types: typesFor(program, hole, signature),
    functions: functionsFor(program, hole),
    facts: factsAt(program, hole, lastingInvariants(hole, inferred)),
    goal: goalOf(program, hole),
    examples: owner?.examples.map((example) => claims.text(example)),
    capabilities: node.effects.map(spell),
    errors_to_handle: node.errors.map(spell),
    cost_budget: owner && program.has(owner.id) && isInBody(hole) ? budgetAt(program, owner.id, node.name) : undefined,
    candidates: candidatesFor(program, order, hole, work),
    depends_on: order.dependenciesOf(hole).map(({ label }) => label),
  };
}

/** The hole's line, unless the hole is the function's result and so has nothing around it to fit. */
function contextOf(hole: Hole): string | undefined {
  if (isResult(hole)) return undefined;
  const lines = new LineIndex(hole.definition.text);
  const { line, column } = lines.position(hole.node.span.start);
  const excerpt = lines.excerpt(line, column).trim();
  return excerpt === `?${hole.node.name}` ? undefined : excerpt;
}
