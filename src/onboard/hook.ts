// `mortise hook`: answers one of Claude Code's hook events, which it reads from stdin.
import { existsSync } from "node:fs";
import { EXTENSION } from "../workspace/files/paths.ts";
import { findProjectRoot } from "../workspace/manifest.ts";
import { beforeTool } from "./hooks/before-tool.ts";
import { editedFile, type HookAnswer, type HookEvent, readEvent, textOf } from "./hooks/event.ts";
import { shellActions } from "./hooks/shell-actions.ts";

/** The compiler is loaded only when there is something to check. */
const reports = () => import("./hooks/reports.ts");

async function answer(event: HookEvent): Promise<HookAnswer> {
  if (event.name === "PreToolUse") return beforeTool(event);
  if (event.name === "PostToolUse") {
    const files = writtenFiles(event).filter((file) => file.endsWith(EXTENSION) && existsSync(file));
    return files.length > 0 ? (await reports()).afterWrite(event, files) : {};
  }
  if (event.name !== "Stop" || event.continued) return {};
  const root = findProjectRoot(event.cwd) ?? findProjectRoot(process.env.CLAUDE_PROJECT_DIR ?? event.cwd);
  return root ? (await reports()).atStop(event, root) : {};
}

function writtenFiles(event: HookEvent): string[] {
  const edited = editedFile(event);
  if (edited) return [edited];
  const actions = shellActions(textOf(event.input.command), event.cwd);
  return [...new Set(actions.flatMap((action) => (action.kind === "write" ? action.path : [])))];
}

export async function hook(): Promise<void> {
  try {
    if (process.stdin.isTTY) throw new Error("Claude Code runs this command, with an event as JSON on stdin");
    const chunks: Buffer[] = [];
    for await (const chunk of process.stdin) chunks.push(chunk);
    const { refusal, output } = await answer(readEvent(new TextDecoder().decode(Buffer.concat(chunks))));
    if (output) process.stdout.write(`${JSON.stringify(output)}\n`);
    if (refusal) {
      process.stderr.write(`${refusal}\n`);
      process.exitCode = 2;
    }
  } catch (error) {
    // A hook that fails must not stop the person's work, so the exit code stays 0.
    process.stderr.write(`mortise hook did nothing: ${error instanceof Error ? error.message : error}\n`);
  }
}
