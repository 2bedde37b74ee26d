// Checks a program held in a string, with no workspace.
import { checkExpression, checkModule, libraryDefinitions } from "../../src/check/check.ts";
import { parseExpression, parseFile } from "../../src/syntax/parse.ts";

/** The module is called `main`. The spans of `findings` count from the start of `source`. */
export function compile(source: string) {
  const module = checkModule("main", parseFile(source), new Map());
  const program = new Map(libraryDefinitions());
  for (const { definition } of module.definitions) program.set(definition.id, definition);
  const findings = module.findings.map(({ offset, finding }) => {
    const moved = ({ start, end }: { start: number; end: number }) => ({ start: start + offset, end: end + offset });
    return {
      ...finding,
      span: moved(finding.span),
      labels: finding.labels?.map((label) => ({ ...label, span: moved(label.span) })),
      edits: finding.edits?.map((edit) => ({ ...edit, span: edit.inFile ? edit.span : moved(edit.span) })),
    };
  });
  return { program, module, findings };
}

/** `program` is the compiled one together with the expression, whose id is `ENTRY`. */
export function compileExpression(compiled: ReturnType<typeof compile>, text: string) {
  const { module } = compiled;
  const { definition, findings } = checkExpression(text, parseExpression(text), module, new Map([["main", module]]));
  return { definition, findings, program: new Map(compiled.program).set(definition.id, definition) };
}
