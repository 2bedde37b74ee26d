// Finds holes, and gives each the shortest name that no other has.
import type { Site } from "../diagnostics/diagnostic.ts";
import type { ExprOf, Local } from "../tree/expr.ts";
import type { Definition } from "../tree/program.ts";
import { childrenOf, type Node, rootsOf } from "../tree/walk.ts";
import type { SourceModule } from "../workspace/snapshot.ts";

export interface Hole {
  /** `name`, else `function.name`, else `module.function.name`. */
  label: string;
  node: ExprOf<"hole">;
  /** From the clause or body that it stands in, down to the hole itself. */
  path: Node[];
  definition: Definition;
  module: SourceModule;
  /** Of the definition's text in the module's. */
  offset: number;
}

/** In source order. */
export function holesOf(modules: Iterable<SourceModule>): Hole[] {
  const found = [...modules].flatMap((module) =>
    module.definitions.flatMap(({ definition, offset }) =>
      holesIn(definition).map((place) => ({ ...place, label: "", definition, module, offset })),
    ),
  );
  const uses = new Map<string, number>();
  for (const name of found.flatMap(namesOf)) uses.set(name, (uses.get(name) ?? 0) + 1);
  return found.map((hole) => ({
    ...hole,
    label: namesOf(hole).find((name) => uses.get(name) === 1) ?? namesOf(hole)[2],
  }));
}

function namesOf({ node, definition, module }: Hole): [string, string, string] {
  return [node.name, `${definition.name}.${node.name}`, `${module.name}.${definition.name}.${node.name}`];
}

export const fullNameOf = (hole: Hole): string => namesOf(hole)[2];

/** Those that `name` may mean, with or without its `?`. */
export function holesNamed(holes: Hole[], name: string): Hole[] {
  const wanted = name.trim().replace(/(^|\.)\?/, "$1");
  return holes.filter((hole) => namesOf(hole).includes(wanted));
}

export const siteOf = ({ definition, node }: Hole): Site => ({ definition: definition.id, span: node.span });

/** The variables that can be named at a hole, oldest first. */
export function bindingsOf({ node }: Hole): Local[] {
  const named = node.scope.filter(({ name }) => !name.startsWith("$") && name !== "_");
  const newest = new Map(named.map((local) => [local.name, local]));
  return named.filter((local) => newest.get(local.name) === local);
}

export const mayHaveHoles = (text: string): boolean => /\?[\p{L}_]/u.test(text);

function holesIn(definition: Definition): Pick<Hole, "node" | "path">[] {
  if (!mayHaveHoles(definition.text)) return [];
  const byStart = new Map<number, Pick<Hole, "node" | "path">>();
  const path: Node[] = [];
  const visit = (node: Node) => {
    path.push(node);
    // Desugaring may repeat a hole.
    if (node.kind === "hole" && !byStart.has(node.span.start)) {
      byStart.set(node.span.start, { node, path: [...path] });
    }
    childrenOf(node).forEach(visit);
    path.pop();
  };
  for (const root of rootsOf(definition, true)) visit(root);
  return [...byStart].sort(([a], [b]) => a - b).map(([, place]) => place);
}
