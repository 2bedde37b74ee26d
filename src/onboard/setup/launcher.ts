// How Claude Code is to start this program. Never through `npx`, which fetches whatever has the name on the registry.
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, relative, sep } from "node:path";
import { ENTRY_POINT } from "../../workspace/installation.ts";

export interface Launcher {
  /** For .mcp.json, whose servers start in the project's folder. */
  command: string;
  args: string[];
  /** For hooks, which a shell starts in any folder. */
  shell: string;
  /** Whether it names no path of this machine's. */
  portable: boolean;
}

const IN_NODE_MODULES = join("node_modules", "mortise-lang", "dist", "mortise.js");

export function launcherFor(root: string): Launcher {
  const dependency = findDependency(root);
  if (dependency) {
    return { command: "node", args: [dependency], shell: `node "$CLAUDE_PROJECT_DIR/${dependency}"`, portable: true };
  }
  if (isOnPath()) return { command: "mortise", args: [], shell: "mortise", portable: true };
  const quoted = `'${ENTRY_POINT.replaceAll("'", "'\\''")}'`;
  return { command: "node", args: [ENTRY_POINT], shell: `node ${quoted}`, portable: false };
}

/** The project's own copy, found as Node finds it, so also where a monorepo has hoisted it. */
function findDependency(root: string): string | undefined {
  for (let folder = root; ; folder = dirname(folder)) {
    const entry = join(folder, IN_NODE_MODULES);
    if (existsSync(entry)) return relative(root, entry).replaceAll(sep, "/");
    if (folder === dirname(folder)) return undefined;
  }
}

/** npm puts `node_modules/.bin` folders on the path only while it runs something, so those don't count. */
function isOnPath(): boolean {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => folder && !folder.split(sep).includes("node_modules"))
    .map((folder) => join(folder, "mortise"))
    .find((path) => existsSync(path));
  return found !== undefined && realpathSync(found) === realpathSync(ENTRY_POINT);
}

/** Whether a hook's command is one that any launcher would have written. */
export const isOwnHook = (command: unknown): boolean =>
  typeof command === "string" && /^(mortise|node (["']).*mortise\.js\2) hook$/s.test(command);
