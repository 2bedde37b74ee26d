// Imports that lead nowhere, or in a circle.
import type { Finding, Span, SpanEdit } from "../diagnostic.ts";

export type ImportRepair =
  /** `written` is what to write after `import`. */
  | { kind: "similar"; written: string; edits?: SpanEdit[] }
  | { kind: "built-in"; edits?: SpanEdit[] }
  | { kind: "none"; available: string[] };

const LISTED_MODULES = 8;

function suggest(repair: ImportRepair, file: string): string {
  if (repair.kind === "similar") return `Did you mean \`import ${repair.written}\`?`;
  if (repair.kind === "built-in") return "Remove the import: the standard library is always in scope.";
  const { available } = repair;
  if (available.length === 0) return `Create \`${file}\`, or remove the import. The standard library needs none.`;
  const listed = available.slice(0, LISTED_MODULES).map((name) => `\`${name}\``);
  const more = available.length > listed.length ? ` and ${available.length - listed.length} more` : "";
  return `Create \`${file}\`, or import a module that exists: ${listed.join(", ")}${more}.`;
}

/** `file` is where the module was looked for first. */
export const moduleNotFound = (span: Span, name: string, file: string, repair: ImportRepair): Finding => ({
  severity: "error",
  code: "module/not-found",
  message: `There is no module \`${name}\`: \`${file}\` doesn't exist.`,
  span,
  suggestion: suggest(repair, file),
  edits: "edits" in repair ? repair.edits : undefined,
});

export const moduleOutsideRoot = (span: Span, name: string, file: string): Finding => ({
  severity: "error",
  code: "input/outside-root",
  message: `The module \`${name}\` can't be imported: \`${file}\` leads through a symbolic link out of the project root.`,
  span,
  suggestion: "Put a copy in the link's place, or start the server in a folder that holds both.",
});

export const effectLikeModule = (effect: { text: string; span: Span }, module: string, file: string): Finding => ({
  severity: "error",
  code: "type/duplicate",
  message: `\`${module}\` is the full name of both this effect and the module in \`${file}\`.`,
  span: effect.span,
  suggestion: `Rename the effect, or give the file a name in lower case, \`${effect.text.toLowerCase()}.mort\`, and import that.`,
});

export interface CycleStep {
  module: string;
  file: string;
  /** Of its import of the next. */
  line: number;
}

const LISTED_STEPS = 12;

/** `span` is the import in the first step. */
export function importCycle(span: Span, steps: CycleStep[], removal?: Span): Finding {
  const base = { severity: "error", code: "module/cycle", span } as const;
  const names = steps.map(({ module }) => module);
  if (steps.length === 1) {
    const suggestion = "Remove the import: a module's own declarations are in scope by their names.";
    return {
      ...base,
      message: `\`${names[0]}\` imports itself.`,
      suggestion,
      edits: removal && [{ span: removal, text: "" }],
    };
  }
  const shown = names.length > LISTED_STEPS ? [...names.slice(0, LISTED_STEPS - 1), "...", names.at(-1)] : names;
  return {
    ...base,
    message: `These modules import each other in a cycle: ${[...shown, names[0]].join(" -> ")}.`,
    notes: steps
      .slice(0, LISTED_STEPS)
      .map(({ file, line }, index) => `${file}:${line} imports \`${names[(index + 1) % names.length]}\`.`),
    suggestion: "Move what they share into a module that imports none of them, or remove one of these imports.",
  };
}
