// PreToolUse. It runs before every edit and shell command, so nothing that it imports may load the compiler.
import { existsSync } from "node:fs";
import { followLinks } from "../../workspace/files/paths.ts";
import { editedFile, type HookAnswer, type HookEvent, textOf } from "./event.ts";
import { foreignFileRefusal } from "./foreign-files.ts";
import { type Objection, objectionToEdit, objectionToProgram, objectionToShellChange } from "./owned-files.ts";
import { type ShellAction, shellActions } from "./shell-actions.ts";

export function beforeTool(event: HookEvent): HookAnswer {
  const objections = objectionsTo(event).filter((objection) => objection !== undefined);
  const objection = objections.find(({ decision }) => decision === "deny") ?? objections[0];
  if (!objection) return {};
  if (objection.decision === "deny") return { refusal: objection.reason };
  const decision = { permissionDecision: "ask", permissionDecisionReason: objection.reason };
  return { output: { hookSpecificOutput: { hookEventName: event.name, ...decision } } };
}

function objectionsTo(event: HookEvent): (Objection | undefined)[] {
  if (event.tool === "Bash") return shellActions(textOf(event.input.command), event.cwd).flatMap(objectionsToAction);
  const file = editedFile(event);
  return file ? namesOf(file).flatMap((path) => [objectionToEdit(path, event), objectionToCreating(path)]) : [];
}

function objectionsToAction(action: ShellAction): (Objection | undefined)[] {
  if (action.kind === "run") return [objectionToProgram(action.words, action.document)];
  if (action.kind === "remove") return [objectionToShellChange(action.path)];
  const { path, movedFrom } = action;
  // A glob names files that exist, and so does renaming one that the rule already covers.
  const mayCreate = !/[*?]/.test(path) && !(movedFrom && existsSync(movedFrom) && foreignFileRefusal(movedFrom));
  return namesOf(path).flatMap((name) => [
    objectionToShellChange(name),
    mayCreate ? objectionToCreating(name) : undefined,
  ]);
}

function objectionToCreating(path: string): Objection | undefined {
  const reason = existsSync(path) ? undefined : foreignFileRefusal(path);
  return reason ? { decision: "deny", reason } : undefined;
}

/** The path as given, and where its links lead. */
const namesOf = (path: string): string[] => [...new Set([path, followLinks(path)])];
