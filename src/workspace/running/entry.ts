// Where a run starts: which module's names the expression sees, or which function is called.
import { checkExpression } from "../../check/check.ts";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { LineIndex, toDiagnostic } from "../../diagnostics/positions.ts";
import { runRefusals } from "../../diagnostics/wording/run.ts";
import { parseExpression } from "../../syntax/parse.ts";
import { reachableFrom } from "../../tree/dependencies.ts";
import { ENTRY, type FunctionDefinition, type Program } from "../../tree/program.ts";
import { Refusal } from "../refusal.ts";
import type { Snapshot, SourceModule } from "../snapshot.ts";
import type { Start } from "./job.ts";

export interface Entry {
  /** The function that is called, or the one that wraps the expression. */
  definition: FunctionDefinition;
  /** What the sites in `ENTRY` point into. */
  text: string;
  start: Start;
  /** All that it can reach. */
  program: Program;
  errors: Diagnostic[];
  /** Its arguments, where they came from a command line. */
  words?: string[];
}

export const functionsOf = (modules: Iterable<SourceModule>): FunctionDefinition[] =>
  [...modules].flatMap(({ definitions }) =>
    definitions.flatMap(({ definition }) =>
      definition.kind === "function" && definition.role === "function" ? [definition] : [],
    ),
  );

/** By its name in a target, or by its full id. */
export function functionNamed(snapshot: Snapshot, name: string, isCommand = false): FunctionDefinition {
  const own = functionsOf(snapshot.targets);
  const named = own.filter((candidate) => candidate.name === name);
  const found = named.length > 0 ? named : functionsOf(snapshot.modules.values()).filter(({ id }) => id === name);
  const [definition] = found;
  if (!definition) {
    const names = own.map((candidate) => candidate.name);
    throw new Refusal(runRefusals.noFunction(name, names, nearest(name, names), isCommand));
  }
  if (found.length > 1) throw new Refusal(runRefusals.ambiguous(name, found));
  return definition;
}

export function functionEntry(snapshot: Snapshot, name: string, args: string): Entry {
  const definition = functionNamed(snapshot, name);
  if (definition.typeParams.length > 0) throw new Refusal(runRefusals.generic(name));
  const text = `${name}(${definition.params.map((param) => param.name).join(", ")})`;
  const program = reachableFrom(snapshot.program, [definition.id]);
  return { definition, text, start: { callee: definition.id, args }, program, errors: [] };
}

/** A string's text is skipped, but not its interpolations. */
const STRING_OR_NAME = /"(?:[^"\\$]|\\.|\$(?!\{))*"|(?<![.\p{L}\p{N}_])([\p{L}_][\p{L}\p{N}_.]*)/gu;

/** The modules that declare the first name in `text` that any declares. Functions count before types and constants. */
function declaring(snapshot: Snapshot, text: string): { name: string; modules: SourceModule[] } | undefined {
  const paths = Array.from(text.matchAll(STRING_OR_NAME), ([, path]) => path).filter((path) => path !== undefined);
  for (const functionsOnly of [true, false]) {
    for (const path of paths) {
      const [name = ""] = path.split(".");
      const modules = snapshot.targets.filter((module) => {
        const declared = functionsOnly ? functionsOf([module]) : module.definitions.map(({ definition }) => definition);
        return declared.some((definition) => definition.name === name || `${path}.`.startsWith(`${definition.id}.`));
      });
      if (modules.length > 0) return { name, modules };
    }
  }
  return undefined;
}

function homeOf(snapshot: Snapshot, text: string): SourceModule {
  const found = snapshot.targets.length > 1 ? declaring(snapshot, text) : undefined;
  if (found && found.modules.length > 1) {
    const ids = found.modules.map((module) => ({ id: `${module.name}.${found.name}` }));
    throw new Refusal(runRefusals.ambiguous(found.name, ids));
  }
  const withMain = snapshot.targets.find((module) => functionsOf([module]).some(({ name }) => name === "main"));
  return (found?.modules[0] ?? withMain ?? snapshot.targets[0]) as SourceModule;
}

export function expressionEntry(snapshot: Snapshot, given: string): Entry {
  const text = given.replaceAll("\r\n", "\n");
  const { definition, findings } = checkExpression(
    text,
    parseExpression(text),
    homeOf(snapshot, text),
    snapshot.modules,
  );
  const lines = new LineIndex(text);
  const errors = findings.filter(isError).map((finding) => toDiagnostic(finding, ENTRY, lines));
  const program = reachableFrom(new Map([...snapshot.program, [ENTRY, definition]]), [ENTRY]);
  if (!definition.body) throw new Error("the expression was checked without a body");
  return { definition, text, start: { expression: definition.body }, program, errors };
}
