// The text of docstrings: what the author wrote, and then the contract.
import type { Expr } from "../../tree/expr.ts";
import { type Definition, type FunctionDefinition, sourceOf } from "../../tree/program.ts";
import { declaredCost, oneLine } from "../../tree/source.ts";
import { shortName } from "../../tree/types.ts";

function described(definition: Definition, sections: [string, string[]][]): string {
  const filled = sections.filter(([, items]) => items.length > 0);
  const paragraphs = filled.map(([title, items]) => [`${title}:`, ...items].join("\n    "));
  const head = definition.kind === "function" ? oneLine(sourceOf(definition, definition.signature)) : definition.name;
  return [definition.doc?.trim() || (filled.length > 0 ? head : ""), ...paragraphs].join("\n\n");
}

const written = (definition: Definition, clauses: Expr[]): string[] =>
  clauses.map(({ span }) => oneLine(sourceOf(definition, span)));

export function functionDoc(definition: FunctionDefinition): string {
  const cost = declaredCost(definition);
  return described(definition, [
    ["Requires", written(definition, definition.requires)],
    ["Ensures", written(definition, definition.ensures)],
    ["Raises", definition.errors.map(shortName)],
    ["Effects", definition.effects.map(shortName)],
    ["Cost", cost ? [cost] : []],
  ]);
}

export const typeDoc = (definition: Definition): string =>
  described(definition, [
    ["Invariants", definition.kind === "struct" ? written(definition, definition.invariants) : []],
  ]);
