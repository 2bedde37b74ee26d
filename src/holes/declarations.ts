// The declarations that a report has to show, so that its reader needn't open the file.
import { type Definition, type FunctionDefinition, type Program, sourceOf } from "../tree/program.ts";
import { oneLine } from "../tree/source.ts";
import { type Id, innerTypes, isLibraryId, type Type } from "../tree/types.ts";
import { nodesOf } from "../tree/walk.ts";
import { bindingsOf, type Hole } from "./find.ts";
import { contractsAfter } from "./goal.ts";
import { runsOf } from "./order.ts";

const MOST_TYPES = 12;
const MOST_FUNCTIONS = 5;
/** A longer body is left out. */
const LONGEST_BODY = 240;

const idsIn = (type: Type): Id[] => [
  ...(type.kind === "named" ? [type.id] : []),
  ...("errors" in type ? type.errors : []),
  ...innerTypes(type).flatMap(idsIn),
];

/** The types that the hole, its variables and its errors mention, nearest first, then aliases and declared effects. */
export function typesFor(program: Program, hole: Hole, header: string): string[] {
  const { node, definition, module } = hole;
  const result = definition.kind === "function" ? [definition.result.type] : [];
  const ids = new Set([
    ...[node.type, ...bindingsOf(hole).map(({ type }) => type), ...result].flatMap(idsIn),
    ...node.errors,
  ]);
  const texts: string[] = [];
  for (const id of ids) {
    const type = program.get(id);
    if (!type || type.kind === "function" || (type.kind === "struct" && type.opaque)) continue;
    if (texts.push(sourceOf(type, type.span)) === MOST_TYPES) break;
    const fields = type.kind === "struct" ? type.fields : type.variants.flatMap((variant) => variant.fields);
    for (const inner of fields.flatMap((field) => idsIn(field.type))) ids.add(inner);
  }
  const words = new Set([header, ...texts].flatMap((text) => text.match(/\p{Lu}[\p{L}\p{N}_]*/gu) ?? []));
  const others = module.syntax.chunks.flatMap(({ chunk }) =>
    chunk.declarations.flatMap((it) => {
      const isWanted = (it.kind === "alias" || it.kind === "effect") && words.has(it.name.text);
      return isWanted ? [chunk.text.slice(it.span.start, it.span.end)] : [];
    }),
  );
  return [...texts, ...others];
}

/** The program's own functions and constants that the contracts mention: the goal means nothing without them. */
export function functionsFor(program: Program, hole: Hole): string[] {
  const { definition } = hole;
  const clauses = [...contractsAfter(hole), ...(definition.kind === "function" ? definition.requires : [])];
  const ids = new Set(clauses.flatMap(nodesOf).flatMap((node) => (node.kind === "call" ? [node.callee] : [])));
  const texts: string[] = [];
  for (const id of ids) {
    const callee = program.get(id);
    if (callee?.kind !== "function" || isLibraryId(id) || id === definition.id) continue;
    const whole = sourceOf(callee, callee.span);
    if (texts.push(whole.length <= LONGEST_BODY ? whole : outlineOf(callee)) === MOST_FUNCTIONS) break;
    if (whole.length <= LONGEST_BODY) for (const next of runsOf(callee)) ids.add(next);
  }
  return texts;
}

function outlineOf(definition: FunctionDefinition): string {
  const clauses = (["requires", "ensures"] as const).flatMap((keyword) =>
    definition[keyword].map((clause) => `${keyword} ${sourceOf(definition, clause.span)}`),
  );
  return [headerOf(definition), ...clauses].join("\n  ");
}

/** A function's signature, or the start of another declaration, on one line. */
export function headerOf(definition: Definition): string {
  const isFunction = definition.kind === "function" && definition.role === "function";
  if (isFunction) return oneLine(sourceOf(definition, definition.signature));
  const isConstant = definition.kind === "function" && definition.role === "constant";
  const text = sourceOf(definition, definition.span);
  const end = text.indexOf(isConstant ? "=" : "{", definition.nameSpan.end - definition.span.start);
  return text.slice(0, end < 0 ? undefined : end).trim();
}
