import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from "@modelcontextprotocol/sdk/types.js";
import { VERSION } from "../generated/version.ts";
import { invoke } from "../toolkit/invoke.ts";
import { describeTool } from "../toolkit/json-schema.ts";
import type { Tool } from "../toolkit/tool.ts";
import { Refusal } from "../workspace/refusal.ts";
import type { Workspace } from "../workspace/workspace.ts";

export function createServer(tools: Tool[], workspace: Workspace): Server {
  const server = new Server({ name: "mortise", version: VERSION }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: tools.map(describeTool) }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal }) => {
    const tool = tools.find(({ name }) => name === params.name);
    if (!tool) throw new McpError(ErrorCode.InvalidParams, `Unknown tool: ${params.name}`);
    try {
      const result = await invoke(tool, params.arguments ?? {}, { workspace, caller: "agent", signal, progress() {} });
      return { content: [{ type: "text", text: JSON.stringify(result) }], structuredContent: result };
    } catch (error) {
      const text =
        error instanceof Refusal ? error.message : `Internal error: ${error instanceof Error ? error.stack : error}`;
      return { isError: true, content: [{ type: "text", text }] };
    }
  });
  return server;
}
