// The checks that look at more than one body: comparing functions, and constants that need themselves.
import type { Finding } from "../../diagnostics/diagnostic.ts";
import { circular } from "../../diagnostics/wording/type-declarations.ts";
import { componentsOf, mentionsOf } from "../../tree/dependencies.ts";
import type { Definition } from "../../tree/program.ts";
import { once, type Scope } from "../names/symbols.ts";
import type { CheckedDefinition } from "./chunks.ts";
import { type Comparisons, comparisonFindings, inferComparisons } from "./comparable.ts";

/** The same object each time, so that caches keyed on it stay warm. */
export const asBroken = once((definition: Definition): Definition => ({ ...definition, broken: true }));

/** What evaluating a definition can evaluate: examples are no part of that. */
const needsOf = once((definition: Definition) =>
  mentionsOf(definition.kind === "function" ? { ...definition, examples: [] } : definition),
);

/** The definitions that are broken for these reasons, each with what is to be said at it. */
export function checkTogether(
  scope: Scope,
  all: CheckedDefinition[],
  comparisons: Comparisons,
): Map<Definition, Finding[]> {
  const broken = new Map<Definition, Finding[]>();
  inferComparisons(all, comparisons);
  const constants: Definition[] = [];
  for (const checked of all) {
    const { definition } = checked;
    const findings = comparisonFindings(scope, comparisons, checked);
    if (findings.length > 0) broken.set(definition, findings);
    if (definition.kind === "function" && definition.role === "constant" && needsOf(definition).length > 0)
      constants.push(definition);
  }
  if (constants.length === 0) return broken;
  const byId = new Map(all.map(({ definition }) => [definition.id, definition]));
  const next = (definition: Definition) => needsOf(definition).flatMap((id) => byId.get(id) ?? []);
  for (const component of componentsOf(constants, next)) {
    const [only, other] = component;
    if (!only || (!other && !next(only).includes(only))) continue;
    const ring = constants.filter((constant) => component.includes(constant));
    for (const [index, constant] of ring.entries()) {
      const findings = index === 0 ? [circular(constant.nameSpan, constant.name, "constant")] : [];
      broken.set(constant, [...(broken.get(constant) ?? []), ...findings]);
    }
  }
  return broken;
}
