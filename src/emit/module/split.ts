// Shares out a program's top-level declarations among its modules' files.
//
// A function goes to the module that it was written in. The rest (shapes, codecs, the library's own functions) goes to
// the first module that needs it. Modules come after those that they import, so a file imports only from earlier ones.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { EmittedModule } from "../js/index.ts";
import { statementsIn } from "./statements.ts";

export type Mapping = EmittedModule["mappings"][number];

export interface Declaration {
  name: string;
  lines: string[];
  /** Counted from its own first line. */
  mappings: Mapping[];
  mentions: Set<string>;
  module?: string;
}

/** Of code in which each declaration has its own lines. The comment above one belongs to it. */
export function declarationsIn(
  { code, mappings }: Pick<EmittedModule, "code" | "mappings">,
  moduleOf: (site: Site) => string | undefined,
): Declaration[] {
  const lines = code.split("\n");
  let [end, next] = [0, 0];
  return statementsIn(code).map(({ node, declares: [name = ""], mentions }) => {
    while (lines[end] === "") end++;
    const [start, first] = [end, next];
    end = node.loc?.end.line ?? end;
    while ((mappings[next]?.line ?? end) < end) next++;
    const own = mappings.slice(first, next).map((mapping) => ({ ...mapping, line: mapping.line - start }));
    return { name, lines: lines.slice(start, end), mappings: own, mentions, module: own[0] && moduleOf(own[0].site) };
  });
}

/** Each module's declarations, in their first order, without those that no root reaches. */
export function shareOut(declarations: Declaration[], roots: Map<string, string[]>): Map<string, Declaration[]> {
  const byName = new Map(declarations.map((declaration) => [declaration.name, declaration]));
  const reach = (names: string[], follows: (declaration: Declaration) => boolean) => {
    const pending = new Set(names);
    const reached: Declaration[] = [];
    for (const name of pending) {
      const declaration = byName.get(name);
      if (!declaration || !follows(declaration)) continue;
      reached.push(declaration);
      for (const mention of declaration.mentions) pending.add(mention);
    }
    return reached;
  };
  const live = reach([...roots.values()].flat(), () => true);
  const homes = new Map<Declaration, string>();
  for (const [module, names] of roots) {
    const own = live.filter((declaration) => declaration.module === module).map(({ name }) => name);
    const isFree = (declaration: Declaration) => !homes.has(declaration) && (declaration.module ?? module) === module;
    for (const declaration of reach([...own, ...names], isFree)) homes.set(declaration, module);
  }
  const mentioned = new Set(
    declarations.flatMap(({ name, mentions }) => [...mentions].filter((other) => other !== name)),
  );
  // A constant that nothing reads is there for what loading it does, and any module may be the only one loaded.
  const isSetUp = (each: Declaration) => !homes.has(each) && !mentioned.has(each.name) && !each.module;
  return new Map(
    [...roots.keys()].map((module) => [
      module,
      declarations.filter((each) => homes.get(each) === module || isSetUp(each)),
    ]),
  );
}
