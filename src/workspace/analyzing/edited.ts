// A snapshot with one function's text changed.
import type { SpanEdit } from "../../diagnostics/diagnostic.ts";
import { applyEdits } from "../../diagnostics/positions.ts";
import type { FunctionDeclaration } from "../../syntax/ast.ts";
import type { FunctionDefinition } from "../../tree/program.ts";
import { linesOf } from "../load.ts";
import type { Snapshot } from "../snapshot.ts";

function homeOf(snapshot: Snapshot, { module: name, id }: FunctionDefinition) {
  const module = snapshot.modules.get(name);
  const entry = module?.definitions.find(({ definition }) => definition.id === id);
  if (!module || !entry) throw new Error(`no module of the snapshot defines ${id}`);
  return { module, offset: entry.offset };
}

export function declarationOf(snapshot: Snapshot, definition: FunctionDefinition): FunctionDeclaration | undefined {
  const { module, offset } = homeOf(snapshot, definition);
  return module.syntax.chunks
    .find((each) => each.offset === offset)
    ?.chunk.declarations.filter((declaration) => declaration.kind === "function")
    .find(({ name }) => name.span.start === definition.nameSpan.start);
}

export function withEdits(snapshot: Snapshot, definition: FunctionDefinition, edits: SpanEdit[]): Snapshot {
  const { module, offset } = homeOf(snapshot, definition);
  const placed = edits.map(({ span, text }) => ({ ...linesOf(module).range(span, offset), text }));
  return snapshot.withText(module, applyEdits(module.text, placed));
}
