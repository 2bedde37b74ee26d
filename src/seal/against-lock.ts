// Holds a snapshot to one lock file: finds each sealed definition, compares it, and reports one error for it.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Diagnostic, isError, type Span, type SpanEdit } from "../diagnostics/diagnostic.ts";
import { toDiagnostic } from "../diagnostics/positions.ts";
import { removed, removedModule, weakened } from "../diagnostics/wording/seal.ts";
import { reachableFrom } from "../tree/dependencies.ts";
import { type Definition, type Program, sourceOf } from "../tree/program.ts";
import { type Id, innerTypes, type Type } from "../tree/types.ts";
import { displayPath } from "../workspace/files/paths.ts";
import { linesOf } from "../workspace/load.ts";
import type { ProvingOptions } from "../workspace/proving/prover.ts";
import type { Snapshot, SourceModule } from "../workspace/snapshot.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { answerQuestions } from "./answer.ts";
import type { ApprovedModule } from "./approved.ts";
import { type Comparison, compare, type Programs } from "./compare.ts";
import { lockDiagnostic, readLockFile } from "./lock-file.ts";
import { sameBody } from "./same.ts";
import { helpersOf, isSealable } from "./specification.ts";
import { inheritingUnbounded, promisesToEnd } from "./unbounded.ts";

export interface Audit {
  workspace: Workspace;
  snapshot: Snapshot;
  /** Where the lock file is. */
  folder: string;
  /** The snapshot is of the whole project, so a sealed module that isn't in it has been lost. */
  isComplete: boolean;
  proving?: ProvingOptions;
}

interface Changed {
  old: Definition;
  current: Definition;
  module: SourceModule;
  comparison: Comparison;
}

/** Each offer of edits is tried first, which checks its module again. */
const MAX_REPAIRS = 10;
const START: Span = { start: 0, end: 0 };

export async function againstLock(audit: Audit): Promise<Diagnostic[]> {
  const { workspace, snapshot, folder, isComplete } = audit;
  const lock = readLockFile(workspace, folder);
  if ("kind" in lock.content) return [lockDiagnostic(lock, lock.content)];
  const { modules, program } = lock.content;
  const loaded = new Set([...snapshot.modules.values()].map(({ absolutePath }) => absolutePath));
  const present: ApprovedModule[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const sealed of modules) {
    const path = resolve(folder, sealed.file);
    const file = displayPath(workspace.root, path);
    const isUnreadable = () => snapshot.diagnostics.some((found) => found.file === file && isError(found));
    if (snapshot.modules.get(sealed.name)?.absolutePath === path) present.push(sealed);
    else if (!existsSync(path) || loaded.has(path) || (isComplete && !isUnreadable())) {
      const start = Math.max(0, lock.lines.text.indexOf(`file = ${JSON.stringify(sealed.file)}`));
      diagnostics.push(toDiagnostic(removedModule(sealed.name, file, { start, end: start }), lock.file, lock.lines));
    } else if (usesEdited(sealed, program, snapshot)) {
      diagnostics.push(...(await shortfalls([sealed], program, { ...audit, snapshot: loadBeside(path, audit) })));
    }
  }
  return [...diagnostics, ...(await shortfalls(present, program, audit))];
}

/** An edit in the modules that were asked about can weaken a contract in one that imports them. */
function usesEdited({ definitions }: ApprovedModule, program: Program, snapshot: Snapshot): boolean {
  return definitions
    .flatMap((subject) => helpersOf(program, subject))
    .some((helper) => snapshot.modules.has(helper.module) && !sameBody(helper, snapshot.program.get(helper.id)));
}

/** Another file, seeing the snapshot's unsaved texts. */
function loadBeside(path: string, { workspace, snapshot }: Audit): Snapshot {
  let other = workspace.load({ path });
  for (const module of other.modules.values()) {
    const known = snapshot.modules.get(module.name);
    if (known && known.absolutePath === module.absolutePath && known.text !== module.text) {
      other = other.withText(module, known.text);
    }
  }
  return other;
}

async function shortfalls(modules: ApprovedModule[], program: Program, { workspace, snapshot, proving }: Audit) {
  const programs: Programs = { old: program, current: snapshot.program, takerOf: (type) => takerOf(program, type) };
  const diagnostics: Diagnostic[] = [];
  const changed: Changed[] = [];
  // The nearest sealed function gets the error, and its callers don't.
  const wasBounded = (id: Id) => promisesToEnd(program.get(id));
  const unbounded = inheritingUnbounded(snapshot.program, wasBounded);
  for (const { name, definitions } of modules) {
    const module = snapshot.modules.get(name);
    if (!module) continue;
    for (const old of definitions.filter(isSealable)) {
      const current = snapshot.program.get(old.id);
      if (current) {
        let comparison = compareIfChanged(old, current, programs);
        const source = wasBounded(old.id) ? unbounded.get(old.id) : undefined;
        if (source) {
          comparison ??= { breaches: [], questions: [] };
          comparison.breaches.push({ kind: "reaches-unbounded", name: source.name });
        }
        if (comparison) changed.push({ old, current, module, comparison });
      } else if (!module.syntax.chunks.some(({ chunk }) => chunk.findings.some(isError))) {
        diagnostics.push(toDiagnostic(removed(old, START), module.file, linesOf(module)));
      }
    }
  }
  if (changed.length === 0) return diagnostics;
  const open = changed.map(({ comparison, module }) => ({ comparison, spell: module.spell }));
  await answerQuestions(workspace, programs, open, proving);
  for (const [index, change] of changed.filter(({ comparison }) => comparison.breaches.length > 0).entries()) {
    const { current, comparison } = change;
    const finding = weakened(current, comparison.breaches, comparison.versions?.edited ?? []);
    const isInHead = !comparison.breaches.some(({ kind }) => kind === "reaches-unbounded");
    const edits = isInHead && index < MAX_REPAIRS ? restoring(change, snapshot, programs) : undefined;
    diagnostics.push(snapshot.diagnose(current.id, { ...finding, edits }));
  }
  return diagnostics;
}

/** For a sealed definition that was found unchanged: the definitions that this was found of. */
const settled = new WeakMap<Definition, Definition[]>();

/** A definition with errors of its own is passed over: its tree doesn't hold all that was written. */
function compareIfChanged(old: Definition, current: Definition, programs: Programs): Comparison | undefined {
  if (current.broken || settled.get(old)?.every((seen) => programs.current.get(seen.id) === seen)) return undefined;
  const comparison = compare(old, current, programs);
  if (comparison.breaches.length + comparison.questions.length > 0) return comparison;
  settled.set(old, [current, ...helpersOf(programs.old, old).flatMap(({ id }) => programs.current.get(id) ?? [])]);
  return undefined;
}

function takerOf(program: Program, wanted: Id): Definition | undefined {
  const namedIn = (type: Type): Id[] => [
    ...(type.kind === "named" ? [type.id] : []),
    ...innerTypes(type).flatMap(namedIn),
  ];
  const types: Program = new Map([...program].filter(([, { kind }]) => kind !== "function"));
  return [...program.values()].find(
    (definition) =>
      definition.kind === "function" &&
      reachableFrom(
        types,
        definition.params.flatMap(({ type }) => namedIn(type)),
      ).has(wanted),
  );
}

/** All of a declaration but a function's body. */
function headOf(definition: Definition): Span {
  const body = definition.kind === "function" ? definition.body : undefined;
  const text = definition.text.slice(0, body?.span.start ?? definition.span.end);
  return { start: definition.span.start, end: text.trimEnd().length };
}

/** The edit that puts the sealed text back, if that alone ends the matter and breaks nothing. */
function restoring({ old, current, module }: Changed, snapshot: Snapshot, programs: Programs): SpanEdit[] | undefined {
  const offset = module.definitions.find(({ definition }) => definition === current)?.offset ?? 0;
  const edit = { span: headOf(current), text: sourceOf(old, headOf(old)) };
  const text = module.text.slice(0, offset + edit.span.start) + edit.text + module.text.slice(offset + edit.span.end);
  const repaired = snapshot.withText(module, text);
  const restored = repaired.program.get(old.id);
  const errors = ({ diagnostics }: Snapshot) => diagnostics.filter(isError).length;
  if (!restored || restored.broken || errors(repaired) > errors(snapshot)) return undefined;
  const { breaches, questions } = compare(old, restored, { ...programs, current: repaired.program });
  return breaches.length + questions.length === 0 ? [edit] : undefined;
}
