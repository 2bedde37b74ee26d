// Shares out a program's top-level declarations among its modules' files.
//
// A function goes to the module that it was written in. The rest (shapes, codecs, the library's own functions) goes to
// the first module that needs it. Modules come after those that they import, so a file imports only from earlier ones.
import type { Site } from "../../diagnostics/diagnostic.ts";
import type { EmittedModule } from "../js/index.ts";

export type Mapping = EmittedModule["mappings"][number];

export interface Declaration {
  name: string;
  lines: string[];
  /** Counted from its own first line. */
  mappings: Mapping[];
  /** Every name in it that could be a top-level one. */
  mentions: Set<string>;
  module?: string;
}

const STARTS = /^(?:async )?(?:function\*?|const|let|class) ([\p{ID_Continue}$]+)/u;
const TEXT_OR_NAME = /"(?:[^"\\\n]|\\.)*"|\/\*.*?\*\/|\/\/[^\n]*|(?<!\.)\.[\p{ID_Continue}$]+|([\p{ID_Continue}$]+)/gsu;

const mentionsIn = (code: string): Set<string> =>
  new Set(Array.from(code.matchAll(TEXT_OR_NAME), ([, name]) => name).filter((name) => name !== undefined));

/** Of code in which each declaration, or the comment above it, starts a line, and all else is indented or a bracket. */
export function declarationsIn(
  { code, mappings }: Pick<EmittedModule, "code" | "mappings">,
  moduleOf: (site: Site) => string | undefined,
): Declaration[] {
  const found: Declaration[] = [];
  let next = 0;
  code.split("\n").forEach((text, line) => {
    const name = STARTS.exec(text)?.[1];
    if (text === "") return;
    if (found.at(-1)?.name !== "" && (name || text.startsWith("/"))) {
      found.push({ name: "", lines: [], mappings: [], mentions: new Set() });
    }
    const declaration = found.at(-1) as Declaration;
    declaration.name ||= name ?? "";
    for (let mapping = mappings[next]; mapping && mapping.line <= line; mapping = mappings[++next]) {
      declaration.mappings.push({ ...mapping, line: declaration.lines.length });
    }
    declaration.lines.push(text);
  });
  return found.map((declaration) => ({
    ...declaration,
    mentions: mentionsIn(declaration.lines.join("\n")),
    module: declaration.mappings[0] && moduleOf(declaration.mappings[0].site),
  }));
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
