// What only the person may change: the lock file, and the manifest's grants and limits.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parse } from "smol-toml";
import { LOCK_NAME } from "../../seal/lock-name.ts";
import { readTextFile } from "../../workspace/files/read.ts";
import { findProjectRoot, MANIFEST_NAME } from "../../workspace/manifest.ts";
import { type HookEvent, textOf } from "./event.ts";
import { matchesGlob } from "./glob.ts";

export interface Objection {
  decision: "deny" | "ask";
  reason: string;
}

const deny = (reason: string): Objection => ({ decision: "deny", reason });
const ask = (reason: string): Objection => ({ decision: "ask", reason });

const LOCK_IS_THEIRS = deny(
  `${LOCK_NAME} records the specifications that the person approved, and only their \`mortise seal\` changes it. Make the code meet them, or tell the person which one should change and why.`,
);

/** Without regard to case, as on the file systems of macOS and Windows. */
const isNamed = (path: string, name: string) => basename(path).toLowerCase() === name;

/** To a Write, an Edit or a MultiEdit of `path`. */
export function objectionToEdit(path: string, event: HookEvent): Objection | undefined {
  if (isNamed(path, LOCK_NAME)) return LOCK_IS_THEIRS;
  if (!isNamed(path, MANIFEST_NAME)) return undefined;
  const file = readTextFile(path);
  const text = file.problem ? "" : file.text;
  const edited = editedText(text, event);
  const after = edited === undefined ? undefined : tablesOf(edited);
  if (!after) {
    const fault = edited === undefined ? "doesn't match the text of" : "would leave invalid TOML in";
    return deny(`This edit ${fault} ${MANIFEST_NAME}, so nobody can tell what it does to the grants and limits.`);
  }
  const before = tablesOf(text) ?? {};
  const differs = (table: string) => !isDeepStrictEqual({ ...Object(before[table]) }, { ...Object(after[table]) });
  const owned = ["grants", "limits"].find(differs);
  if (owned) {
    return deny(`Only the person may change [${owned}] in ${MANIFEST_NAME}. Tell them what is needed and why.`);
  }
  const changesRule = file.problem
    ? findProjectRoot(dirname(path)) !== undefined
    : differs("enforce") || Object(before.package).source !== Object(after.package).source;
  return changesRule ? ask("This changes where new code has to be written in Mortise.") : undefined;
}

function tablesOf(text: string): Record<string, unknown> | undefined {
  try {
    return parse(text.replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
}

/** Undefined where some edit's old text isn't there as it stands: Claude Code may still find it, by a looser match. */
function editedText(text: string, { tool, input }: HookEvent): string | undefined {
  if (tool === "Write") return textOf(input.content);
  let result = text;
  for (const item of Array.isArray(input.edits) ? input.edits : [input]) {
    const edit: Record<string, unknown> = Object(item);
    const old = textOf(edit.old_string).replaceAll("\r\n", "\n");
    if (!result.includes(old)) return undefined;
    const replacement = () => textOf(edit.new_string);
    result = edit.replace_all && old ? result.replaceAll(old, replacement) : result.replace(old, replacement);
  }
  return result;
}

/** To a shell command that writes or removes `path`, which may be a glob. */
export function objectionToShellChange(path: string): Objection | undefined {
  const hits = (name: string) =>
    isNamed(path, name) || (matchesGlob(name, basename(path)) && existsSync(join(dirname(path), name)));
  if (hits(LOCK_NAME)) return LOCK_IS_THEIRS;
  if (!hits(MANIFEST_NAME)) return undefined;
  return deny(
    `The grants and limits in ${MANIFEST_NAME} are the person's, and a shell command could change them unseen. Use the Edit tool for its other settings.`,
  );
}

/** To a program whose doings can't be told from its command line. */
export function objectionToProgram(words: string[], document: string): Objection | undefined {
  const at = words.findIndex((word) => /(^|[\\/])mortise(\.js|\.cmd|-lang(@.*)?)?$/.test(word));
  const args = at < 0 ? [] : words.slice(at + 1);
  const has = (...wanted: string[]) => wanted.some((word) => args.includes(word));
  if (has("seal") && !has("--check", "--help", "-h") && args[0] !== "help" && args[0] !== "explain") {
    return ask("`mortise seal` records the present specifications as approved by you. Read their changes first.");
  }
  if (has("init") && has("--no-enforce")) return ask("This lets new TypeScript and JavaScript into the source folder.");
  // Of our own commands, only those that run a program can write a file that they are told of.
  if (at >= 0 && !has("run", "bench")) return undefined;
  const text = `${words.join(" ")} ${document}`.toLowerCase();
  const named = [LOCK_NAME, MANIFEST_NAME].find((name) => text.includes(name));
  return named ? ask(`This command may change ${named}, which holds what only you approve.`) : undefined;
}
