import type { Tool } from "../toolkit/tool.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { createServer } from "./server.ts";
import { StdioTransport } from "./stdio-transport.ts";

export async function serve(tools: Tool[], workspace: Workspace): Promise<void> {
  const transport = new StdioTransport(process.stdin, process.stdout);
  const ended = new Promise<void>((resolve) => {
    transport.onend = resolve;
  });
  await createServer(tools, workspace).connect(transport);
  await ended;
  await transport.idle();
}
