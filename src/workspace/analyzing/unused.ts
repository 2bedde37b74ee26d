// Effects and errors that a signature lists and its body doesn't need.
//
// The checker decides: a name is unused if the program checks without it. That way `try`, `handle`, lambdas and
// recursion mean here exactly what they mean there.
import { type Diagnostic, isError, type SpanEdit } from "../../diagnostics/diagnostic.ts";
import * as say from "../../diagnostics/wording/analyze.ts";
import type { PathList } from "../../syntax/ast.ts";
import { type FunctionDefinition, sourceOf } from "../../tree/program.ts";
import { shortName } from "../../tree/types.ts";
import { nodesOf } from "../../tree/walk.ts";
import { hasHoles } from "../../verify/symbolic/calls.ts";
import type { Snapshot } from "../snapshot.ts";
import { declarationOf, withEdits } from "./edited.ts";

export function unusedIn(snapshot: Snapshot, definition: FunctionDefinition): Diagnostic[] {
  // What fills a hole may need them.
  if (definition.broken || hasHoles(definition)) return [];
  const declaration = declarationOf(snapshot, definition);
  const errorsOf = ({ diagnostics }: Snapshot) => diagnostics.filter(isError).length;
  return (["errors", "effects"] as const).flatMap((kind) => {
    const list = declaration?.[kind];
    if (!list) return [];
    const used = plainlyUsed(definition);
    let unused: PathList["items"] = [];
    for (const item of list.items.filter(({ span }) => !used.has(shortName(sourceOf(definition, span))))) {
      const trial = withEdits(snapshot, definition, removal(definition, list, [...unused, item]));
      if (errorsOf(trial) <= errorsOf(snapshot)) unused = [...unused, item];
    }
    const [first] = unused;
    if (!first) return [];
    const names = unused.map(({ span }) => sourceOf(definition, span));
    const span = { start: first.span.start, end: (unused.at(-1) ?? first).span.end };
    return [
      snapshot.diagnose(
        definition.id,
        say.unused(kind, span, definition.name, names, removal(definition, list, unused)),
      ),
    ];
  });
}

/** Spares most functions a second check. */
function plainlyUsed({ body, id }: FunctionDefinition): Set<string> {
  const nodes = body ? nodesOf(body) : [];
  if (nodes.some(({ kind }) => kind === "try" || kind === "handle" || kind === "lambda")) return new Set();
  const ids = nodes.flatMap((node) => {
    if (node.kind === "throw" && node.value.type.kind === "named") return [node.value.type.id];
    return node.kind === "call" && node.callee !== id ? [...node.effects, ...node.errors] : [];
  });
  return new Set(ids.map(shortName));
}

function removal(definition: FunctionDefinition, list: PathList, unused: PathList["items"]): SpanEdit[] {
  const { items } = list;
  const lastKept = items.findLast((item) => !unused.includes(item));
  if (!lastKept) {
    const before = definition.text.slice(0, list.span.start);
    // After a comment, the line break is what ends it.
    const start = /\/\/.*\s*$/.test(before) ? list.span.start : before.trimEnd().length;
    return [{ span: { start, end: list.span.end }, text: "" }];
  }
  // Each goes with the comma after it, or at the end of the list with the one before it.
  return items.flatMap((item, at) => {
    if (!unused.includes(item)) return [];
    const isBefore = item.span.start < lastKept.span.start;
    const [start, end] = isBefore
      ? [item.span.start, items[at + 1]?.span.start]
      : [items[at - 1]?.span.end, item.span.end];
    return [{ span: { start: start ?? item.span.start, end: end ?? item.span.end }, text: "" }];
  });
}
