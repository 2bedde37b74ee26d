// Cuts a program down to what is sealed: every declaration but the tests, with a hole in place of each body that no
// specification calls. What is left still checks, which is how it is read back.
import type { Declaration } from "../syntax/ast.ts";
import type { Program } from "../tree/program.ts";
import type { Id } from "../tree/types.ts";
import type { SourceModule } from "../workspace/snapshot.ts";
import { helpersOf, isSealable } from "./specification.ts";
import { inheritingUnbounded, promisesToEnd } from "./unbounded.ts";

/** The functions whose bodies are part of some specification. */
export function pinnedIn(program: Program, modules: SourceModule[]): Set<Id> {
  const subjects = modules.flatMap(({ definitions }) => definitions.map(({ definition }) => definition));
  return new Set(subjects.filter(isSealable).flatMap((subject) => helpersOf(program, subject).map(({ id }) => id)));
}

/** The functions that are `@unbounded` only by their bodies. The lock has to say so, since it drops those. */
export function unmarkedIn(program: Program): Set<Id> {
  return new Set([...inheritingUnbounded(program).keys()].filter((id) => promisesToEnd(program.get(id))));
}

export function sealedSource(module: SourceModule, pinned: ReadonlySet<Id>, unmarked: ReadonlySet<Id>): string {
  const textOf = (declaration: Declaration, text: string): string[] => {
    if (declaration.kind === "test") return [];
    const { start, end } = declaration.span;
    if (declaration.kind !== "function" || !declaration.body) return [text.slice(start, end)];
    const id = `${module.name}.${declaration.name.text}`;
    const kept = pinned.has(id) ? text.slice(start, end) : `${text.slice(start, declaration.body.span.start)}{ ?body }`;
    return [unmarked.has(id) ? `@unbounded\n${kept}` : kept];
  };
  const texts = module.syntax.chunks.flatMap(({ chunk }) =>
    chunk.declarations.flatMap((declaration) => textOf(declaration, chunk.text)),
  );
  return texts.map((text) => `${text}\n`).join("\n");
}
