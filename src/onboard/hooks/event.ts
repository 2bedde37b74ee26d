// What Claude Code sends a hook, and what a hook can answer.
import { resolve } from "node:path";

export interface HookEvent {
  name: string;
  /** Where the agent is now. In a worktree this moves, while CLAUDE_PROJECT_DIR doesn't. */
  cwd: string;
  tool: string;
  input: Record<string, unknown>;
  /** The agent is already going on because of a Stop hook. */
  continued: boolean;
  transcript: string;
}

export interface HookAnswer {
  /** Exit code 2, with this on stderr, refuses a tool call. */
  refusal?: string;
  output?: object;
}

export const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

export function readEvent(json: string): HookEvent {
  const sent: Record<string, unknown> = Object(JSON.parse(json));
  return {
    name: textOf(sent.hook_event_name),
    cwd: resolve(textOf(sent.cwd) || process.env.CLAUDE_PROJECT_DIR || "."),
    tool: textOf(sent.tool_name),
    input: Object(sent.tool_input),
    continued: sent.stop_hook_active === true,
    transcript: textOf(sent.transcript_path),
  };
}

/** The file that a Write, an Edit or a MultiEdit is about. */
export function editedFile({ tool, input, cwd }: HookEvent): string | undefined {
  const path = textOf(input.file_path);
  return path && ["Write", "Edit", "MultiEdit"].includes(tool) ? resolve(cwd, path) : undefined;
}
