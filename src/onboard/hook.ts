// `mortise hook`: answers one of Claude Code's hook events, which it reads from stdin.
import { beforeTool } from "./hooks/before-tool.ts";
import { type HookAnswer, type HookEvent, readEvent } from "./hooks/event.ts";

async function answer(event: HookEvent): Promise<HookAnswer> {
  if (event.name === "PreToolUse") return beforeTool(event);
  return {};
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
