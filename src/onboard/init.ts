// `mortise init`: makes a folder a project, and with `--ai claude` sets Claude Code up for it.
import { resolve } from "node:path";
import { encodingOf } from "../workspace/files/decode.ts";
import { followLinks, isInside } from "../workspace/files/paths.ts";
import { DEFAULT_SOURCE_FOLDER, findProjectRoot, MANIFEST_NAME, readHookSettings } from "../workspace/manifest.ts";
import { Refusal } from "../workspace/refusal.ts";
import { applyChanges, type Change } from "./setup/changes.ts";
import { planMemory, planSkill } from "./setup/claude-notes.ts";
import { planServer, planSettings } from "./setup/claude-settings.ts";
import { launcherFor } from "./setup/launcher.ts";
import { planManifest, planStarter } from "./setup/project.ts";

export interface InitOptions {
  ai?: "claude";
  /** False switches the rule against new TypeScript off. True leaves an existing manifest's choice as it is. */
  enforce: boolean;
}

export interface InitResult {
  ok: true;
  files: Omit<Change, "bytes">[];
  notes: string[];
}

/** A manifest there would take the files below it out of their project. */
function refuseInsideSources(folder: string): void {
  const project = findProjectRoot(folder);
  if (!project || project === folder) return;
  if (!isInside(resolve(project, readHookSettings(project)?.source ?? DEFAULT_SOURCE_FOLDER), folder)) return;
  throw new Refusal(
    `This folder holds source of the project at ${project}, so run \`mortise init\` there. Nothing was changed. ` +
      `For a separate project here, first create an empty ${MANIFEST_NAME}.`,
  );
}

/** Throws a `Refusal`, having changed nothing, if some file can't be updated. */
export function init(folder: string, { ai, enforce }: InitOptions): InitResult {
  const root = followLinks(resolve(folder));
  refuseInsideSources(root);
  const settings = readHookSettings(root);
  const source = settings?.source ?? DEFAULT_SOURCE_FOLDER;
  const changes = [planManifest(root, enforce), ...planStarter(root, source)];
  const notes: string[] = [];
  if (ai) {
    const launcher = launcherFor(root);
    const server = planServer(root, launcher);
    const texts = [planSkill(root), planMemory(root, source, enforce && settings?.enabled !== false)];
    changes.push(server, planSettings(root, launcher), ...texts);
    // Claude Code decodes UTF-16 only in its settings.
    for (const { file, bytes } of [server, ...texts]) {
      if (encodingOf(bytes) !== "utf8")
        notes.push(`${file} is UTF-16, which Claude Code can't read. Save it as UTF-8.`);
    }
    if (!launcher.portable) {
      notes.push(
        "The settings name this copy of Mortise by its full path. For settings that work in a teammate's clone, make mortise-lang a dev dependency and run init again.",
      );
    }
    notes.push("Start Claude Code in this folder, and ask it to fill the holes.");
  } else notes.push("`mortise holes` shows what is left to write. `mortise init --ai claude` sets up Claude Code.");
  applyChanges(root, changes);
  return { ok: true, files: changes.map(({ file, action }) => ({ file, action })), notes };
}

export function renderInit({ files, notes }: InitResult): string {
  return [...files.map(({ file, action }) => `${action.padEnd(10)}${file}`), "", ...notes].join("\n");
}
