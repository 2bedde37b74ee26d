// PostToolUse and Stop: what the compiler says of a file that was written, and of the project at the end of a turn.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.ts";
import { renderDiagnostics } from "../../diagnostics/render.ts";
import { diagnosticsWithSeal } from "../../seal/check.ts";
import { nodesOf, rootsOf } from "../../tree/walk.ts";
import { followLinks } from "../../workspace/files/paths.ts";
import { findProjectRoot } from "../../workspace/manifest.ts";
import type { Snapshot, Target } from "../../workspace/snapshot.ts";
import { Workspace } from "../../workspace/workspace.ts";
import type { HookAnswer, HookEvent } from "./event.ts";

/** Claude Code moves more than 10,000 characters of a hook's output to a file. */
const MAX_REPORT_LENGTH = 8000;
const MAX_HOLES = 20;

async function inspect(root: string, target: Target): Promise<{ diagnostics: Diagnostic[]; holes: string[] }> {
  const workspace = new Workspace(root);
  try {
    const snapshot = workspace.load(target);
    return { diagnostics: await diagnosticsWithSeal(workspace, snapshot, target), holes: holesIn(snapshot) };
  } finally {
    await workspace.close();
  }
}

function holesIn({ targets }: Snapshot): string[] {
  const holes = targets.flatMap(({ file, definitions }) =>
    definitions.flatMap(({ definition }) =>
      rootsOf(definition, true)
        .flatMap(nodesOf)
        .flatMap((node) => (node.kind === "hole" ? `?${node.name} in ${definition.name} (${file})` : [])),
    ),
  );
  return [...new Set(holes)];
}

function listDiagnostics(diagnostics: Diagnostic[]): string[] {
  const shown: string[] = [];
  let length = 0;
  for (const diagnostic of diagnostics) {
    const text = renderDiagnostics([diagnostic]).slice(0, MAX_REPORT_LENGTH);
    length += text.length;
    if (length > MAX_REPORT_LENGTH) return [...shown, `\`typecheck\` lists ${diagnostics.length - shown.length} more.`];
    shown.push(text);
  }
  return shown;
}

function listHoles(holes: string[]): string[] {
  const more = holes.length > MAX_HOLES ? `, and ${holes.length - MAX_HOLES} more` : "";
  return holes.length > 0 ? [`Open holes: ${holes.slice(0, MAX_HOLES).join(", ")}${more}.`] : [];
}

export async function afterWrite(event: HookEvent, files: string[]): Promise<HookAnswer> {
  const diagnostics = new Map<string, Diagnostic>();
  const holes: string[] = [];
  for (const path of files.map((file) => followLinks(file))) {
    const found = await inspect(findProjectRoot(dirname(path)) ?? event.cwd, { path });
    for (const diagnostic of found.diagnostics) diagnostics.set(JSON.stringify(diagnostic), diagnostic);
    holes.push(...found.holes);
  }
  const next = holes.length > 0 ? "`holes` and `fill` come next." : "`verify` proves its contracts.";
  const verdict = [...diagnostics.values()].some(isError)
    ? "Mortise found errors in what you wrote:"
    : `Mortise checked what you wrote, and it is well typed. ${next}`;
  const additionalContext = [verdict, ...listDiagnostics([...diagnostics.values()]), ...listHoles(holes)].join("\n\n");
  return { output: { hookSpecificOutput: { hookEventName: event.name, additionalContext } } };
}

export async function atStop(event: HookEvent, root: string): Promise<HookAnswer> {
  const { diagnostics, holes } = await inspect(root, {});
  const errors = diagnostics.filter((found) => isError(found) && found.code !== "input/no-source");
  if (errors.length + holes.length === 0) return {};
  const reason = [
    "The Mortise code isn't finished.",
    ...listDiagnostics(errors),
    ...listHoles(holes),
    "Finish what is part of your task, and tell the person what remains.",
  ].join("\n\n");
  // Holes are often left on purpose, so the same ones aren't brought up again on each turn of a conversation.
  if (errors.length === 0 && wasSaid(reason, event.transcript)) return {};
  return { output: { decision: "block", reason } };
}

function wasSaid(text: string, transcript: string): boolean {
  try {
    return readFileSync(transcript).includes(JSON.stringify(text).slice(1, -1));
  } catch {
    return false;
  }
}
