// Functions can't be compared or be keys. A generic definition that does either to a `T`, itself or through what it
// calls, can't be given a function type for it. That depends on bodies, so it is worked out for a whole module at a time.
import type { Finding } from "../../diagnostics/diagnostic.ts";
import { notComparable } from "../../diagnostics/wording/type.ts";
import { type Id, innerTypes, shortName, showType, type Type, UNIT } from "../../tree/types.ts";
import { symbolOf } from "../names/scope.ts";
import { spell } from "../names/spell.ts";
import type { Scope } from "../names/symbols.ts";
import { heldTypes } from "../names/written-types.ts";
import type { CheckedDefinition } from "./chunks.ts";

/** The positions of the type parameters that each generic definition compares. */
export type Comparisons = Map<Id, Set<number>>;

/** Whether a value of `type` can be, or hold, one whose type passes the test. */
export function holds(scope: Scope, type: Type, test: (type: Type) => boolean, seen = new Set<Id>()): boolean {
  const inside = (id: Id) =>
    !seen.has(id) && seen.add(id) && heldTypes(symbolOf(scope, id)).some((held) => holds(scope, held, test, seen));
  if (test(type) || innerTypes(type).some((inner) => holds(scope, inner, test, seen))) return true;
  return type.kind === "named" ? inside(type.id) : type.kind === "caught" && type.errors.some(inside);
}

const parametersIn = (type: Type): string[] =>
  type.kind === "parameter" ? [type.name] : innerTypes(type).flatMap(parametersIn);

function obligationsOf(table: Comparisons, { compared, instances }: CheckedDefinition) {
  const all = [...compared];
  for (const { id, args, span } of instances) {
    for (const index of table.get(id) ?? []) all.push({ type: args[index] ?? UNIT, span, by: id });
  }
  return all;
}

/** Adds the module's own definitions to `table`. */
export function inferComparisons(definitions: CheckedDefinition[], table: Comparisons): void {
  const generic = definitions.filter(({ definition }) => definition.typeParams.length > 0);
  for (let grew = true; grew; ) {
    grew = false;
    // Callees tend to stand on one side of their callers, so the direction alternates.
    for (const checked of generic.reverse()) {
      const { id, typeParams } = checked.definition;
      const known = table.get(id) ?? new Set();
      const before = known.size;
      for (const name of obligationsOf(table, checked).flatMap(({ type }) => parametersIn(type))) {
        if (typeParams.includes(name)) known.add(typeParams.indexOf(name));
      }
      if (known.size > before) table.set(id, known);
      grew ||= known.size > before;
    }
  }
}

/** At most one for each type, as its uses are one mistake. */
export function comparisonFindings(scope: Scope, table: Comparisons, checked: CheckedDefinition): Finding[] {
  if (checked.compared.length + checked.instances.length === 0) return [];
  const found = new Map<string, Finding>();
  for (const { type, span, by } of obligationsOf(table, checked).sort((a, b) => a.span.start - b.span.start)) {
    if (!holds(scope, type, ({ kind }) => kind === "function" || kind === "task")) continue;
    const shown = showType(type, (id) => spell(scope, id));
    if (!found.has(shown)) found.set(shown, notComparable(span, shown, type.kind === "function", by && shortName(by)));
  }
  return [...found.values()];
}
