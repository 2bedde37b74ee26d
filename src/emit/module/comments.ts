// A definition's documentation and contract, as the lines of a doc comment.
import type { Expr } from "../../tree/expr.ts";
import { type Definition, sourceOf } from "../../tree/program.ts";
import { declaredCost, oneLine } from "../../tree/source.ts";
import { shortName } from "../../tree/types.ts";

function contractOf(definition: Definition): string[] {
  const clauses = (keyword: string, all: Expr[]) =>
    all.map(({ span }) => `- ${keyword} \`${oneLine(sourceOf(definition, span))}\``);
  if (definition.kind === "enum") return [];
  if (definition.kind === "struct") return clauses("invariant", definition.opaque ? [] : definition.invariants);
  const cost = declaredCost(definition);
  return [
    ...clauses("requires", definition.requires),
    ...clauses("ensures", definition.ensures),
    ...clauses("example", definition.examples),
    ...(definition.effects.length > 0 ? [`- uses ${definition.effects.map(shortName).join(", ")}`] : []),
    ...(cost ? [`- cost ${cost}`] : []),
  ];
}

export function commentLines(definition: Definition, isProved: boolean): string[] {
  const contract = contractOf(definition);
  const promises = definition.kind === "function" && definition.role === "function" && definition.ensures.length > 0;
  const paragraphs = [
    definition.doc ? [definition.doc] : [],
    contract,
    promises ? [isProved ? "What it ensures is proved." : "What it ensures is checked as it runs."] : [],
    definition.kind === "function" ? definition.errors.map((id) => `@throws {${shortName(id)}}`) : [],
  ];
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, at) => (at > 0 ? ["", ...lines] : lines));
}
