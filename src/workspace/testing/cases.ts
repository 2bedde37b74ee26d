// Which tests a program has.
import { isError } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { noMatch } from "../../diagnostics/wording/test.ts";
import type { TestName } from "../../testing/report.ts";
import { needsOf } from "../../tree/dependencies.ts";
import type { Expr } from "../../tree/expr.ts";
import type { FunctionDefinition, Program } from "../../tree/program.ts";
import { type Id, isLibraryId } from "../../tree/types.ts";
import { hasHoles } from "../../verify/symbolic/calls.ts";
import { Refusal } from "../refusal.ts";
import type { Snapshot } from "../snapshot.ts";

/** A `function` is no test: it stands for one with holes or errors, so that the report has a line for it. */
export type Case = { definition: FunctionDefinition } & (
  | { kind: "example"; condition: Expr }
  | { kind: "test" | "property" | "function" }
);

/** In source order. */
export function casesOf(snapshot: Snapshot, filter: string | undefined): Case[] {
  const all = snapshot.targets
    .flatMap((module) => module.definitions.map(({ definition }) => definition))
    .filter((definition) => definition.kind === "function")
    .filter(({ role }) => role === "function" || role === "test");
  const chosen = filter === undefined ? all : matching(all, filter);
  if (filter !== undefined && chosen.length === 0 && !snapshot.diagnostics.some(isError)) {
    const names = all.map(({ name }) => name);
    throw new Refusal(noMatch(filter, nearest(filter, names)));
  }
  return chosen.flatMap((definition): Case[] => {
    if (definition.role === "test") return [{ kind: "test", definition }];
    if (hasErrors(snapshot, definition)) return [{ kind: "function", definition }];
    const examples = definition.examples.map((condition): Case => ({ kind: "example", definition, condition }));
    if (definition.requires.length + definition.ensures.length > 0)
      return [...examples, { kind: "property", definition }];
    return hasHoles(definition) ? [...examples, { kind: "function", definition }] : examples;
  });
}

/** A function's whole name means it and the tests that call it. Any other text is looked for in names and titles. */
function matching(all: FunctionDefinition[], filter: string): FunctionDefinition[] {
  const named = all.filter(({ role, id }) => role === "function" && `.${id}`.endsWith(`.${filter}`));
  if (named.length === 0) return all.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
  const isAbout = (test: FunctionDefinition) =>
    test.name === filter || named.some(({ id }) => needsOf(test).includes(id));
  return all.filter((definition) => (definition.role === "test" ? isAbout(definition) : named.includes(definition)));
}

export function nameOf(snapshot: Snapshot, test: Case): TestName {
  const { id, name, nameSpan } = test.definition;
  const span = test.kind === "example" ? test.condition.span : nameSpan;
  const { file = "", line = 1 } = snapshot.locate({ definition: id, span }) ?? {};
  return { name, kind: test.kind, file, line };
}

/** The program's own definitions that running `ids` can need, they included. */
export function neededBy(program: Program, ids: Id[]): Set<Id> {
  const needed = new Set(ids);
  for (const id of needed) {
    const definition = program.get(id);
    for (const next of definition ? needsOf(definition) : []) if (!isLibraryId(next)) needed.add(next);
  }
  return needed;
}

/** An error that leaves it runnable, such as one of cost, counts too. */
export function hasErrors(snapshot: Snapshot, { id, span, broken }: FunctionDefinition): boolean {
  const place = snapshot.locate({ definition: id, span });
  const isInside = ({ file, line, column }: Snapshot["diagnostics"][number]) =>
    file === place?.file &&
    (line - place.line || column - place.column) >= 0 &&
    (line - place.end_line || column - place.end_column) < 0;
  return broken || snapshot.diagnostics.some((diagnostic) => isError(diagnostic) && isInside(diagnostic));
}
