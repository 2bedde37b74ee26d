import { Command } from "commander";
import { VERSION } from "../generated/version.ts";
import type { Tool } from "../toolkit/tool.ts";

export async function main(tools: Tool[], args: string[]): Promise<void> {
  const program = new Command("mortise").version(VERSION);
  program.command("mcp").action(async () => {
    const { serve } = await import("../mcp/serve.ts");
    const { Workspace } = await import("../workspace/workspace.ts");
    const workspace = new Workspace(process.cwd(), {});
    await serve(tools, workspace);
    await workspace.close();
  });
  await program.parseAsync(args, { from: "user" });
}
