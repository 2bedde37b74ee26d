// The protocol's methods, on the SDK's low-level server: its high-level one turns an unknown tool into a tool result,
// words input errors for programmers, and marks schemas as draft-07.
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import type { RequestHandlerExtra } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import {
  type CallToolRequest,
  CallToolRequestSchema,
  type CallToolResult,
  ErrorCode,
  GetPromptRequestSchema,
  InitializeRequestSchema,
  type JSONRPCMessage,
  ListPromptsRequestSchema,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  ListToolsRequestSchema,
  ReadResourceRequestSchema,
  type ServerNotification,
  type ServerRequest,
} from "@modelcontextprotocol/sdk/types.js";
import type { Logger } from "pino";
import { nearest } from "../diagnostics/nearest.ts";
import { VERSION } from "../generated/version.ts";
import { invoke } from "../toolkit/invoke.ts";
import { describeTool } from "../toolkit/json-schema.ts";
import type { Progress, Tool } from "../toolkit/tool.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { FILL_HOLES, fillHoles, INSTRUCTIONS } from "./guidance.ts";
import { reportProgress } from "./progress.ts";
import { MARKDOWN, RESOURCE_TEMPLATES, RESOURCES, readResource } from "./resources.ts";

/** What outlives a connection. */
export interface Service {
  tools: Tool[];
  workspace: Workspace;
  log: Logger;
}

/** Claude Code keeps these in view, and hides other tools behind a search. */
const CORE_TOOLS = new Set(["typecheck", "holes", "fill", "verify", "run", "explain"]);
const RESOURCE_NOT_FOUND = -32002;
const REQUESTS = [
  InitializeRequestSchema,
  ListToolsRequestSchema,
  CallToolRequestSchema,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  ReadResourceRequestSchema,
  ListPromptsRequestSchema,
  GetPromptRequestSchema,
];

/** Unlike the SDK's `McpError`, it doesn't put a prefix on the message, which clients then put on again. */
const protocolError = (code: number, message: string) => Object.assign(new Error(message), { code });

/** Answers one client until the transport closes, which cancels the calls still running. */
export async function connect(service: Service, transport: Transport): Promise<void> {
  const server = new Server(
    { name: "mortise", title: "Mortise", version: VERSION },
    { capabilities: { tools: {}, resources: {}, prompts: {} }, instructions: INSTRUCTIONS },
  );
  server.onerror = (error) => service.log.warn({ reason: error.message }, "protocol error");
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: service.tools.map(listing) }));
  server.setRequestHandler(CallToolRequestSchema, ({ params }, extra) => callTool(service, params, extra));
  server.setRequestHandler(ListResourcesRequestSchema, () => ({ resources: RESOURCES }));
  server.setRequestHandler(ListResourceTemplatesRequestSchema, () => ({ resourceTemplates: RESOURCE_TEMPLATES }));
  server.setRequestHandler(ReadResourceRequestSchema, async ({ params: { uri } }) => {
    const text = await readResource(uri);
    if (text !== undefined) return { contents: [{ uri, mimeType: MARKDOWN, text }] };
    throw protocolError(
      RESOURCE_NOT_FOUND,
      `Resource not found. There are ${RESOURCES.map((it) => it.uri).join(", ")}.`,
    );
  });
  server.setRequestHandler(ListPromptsRequestSchema, () => ({ prompts: [FILL_HOLES] }));
  server.setRequestHandler(GetPromptRequestSchema, ({ params }) => {
    if (params.name === FILL_HOLES.name) return fillHoles(params.arguments?.path);
    throw protocolError(ErrorCode.InvalidParams, `Unknown prompt. There is only ${FILL_HOLES.name}.`);
  });
  await server.connect(transport);

  // The SDK would report bad parameters as an internal error.
  const deliver = transport.onmessage;
  transport.onmessage = (message, extra) => {
    const rejection = rejectionOfParams(message);
    if (rejection) transport.send(rejection).catch(server.onerror);
    else deliver?.(message, extra);
  };
}

function rejectionOfParams(request: JSONRPCMessage): JSONRPCMessage | undefined {
  if (!("method" in request && "id" in request)) return undefined;
  const schema = REQUESTS.find(({ shape }) => shape.method.value === request.method);
  const issue = schema?.safeParse(request).error?.issues[0];
  if (!issue) return undefined;
  const message = `Invalid ${issue.path.join(".")} in ${request.method}. ${issue.message}.`;
  return { jsonrpc: "2.0", id: request.id, error: { code: ErrorCode.InvalidParams, message } };
}

function listing(tool: Tool) {
  return { ...describeTool(tool), ...(CORE_TOOLS.has(tool.name) && { _meta: { "anthropic/alwaysLoad": true } }) };
}

function toolNamed(tools: Tool[], name: string): Tool {
  const tool = tools.find((candidate) => candidate.name === name);
  if (tool) return tool;
  const names = tools.map((candidate) => candidate.name);
  const meant = tools.find(({ command }) => command.name === name)?.name ?? nearest(name, names);
  const advice = `${meant ? `Did you mean ${meant}? ` : ""}The tools are ${names.join(", ")}.`;
  throw protocolError(ErrorCode.InvalidParams, `Unknown tool: ${name.slice(0, 100)}. ${advice}`);
}

async function callTool(
  { tools, workspace, log }: Service,
  { name, arguments: input = {}, _meta }: CallToolRequest["params"],
  { signal, sendNotification }: RequestHandlerExtra<ServerRequest, ServerNotification>,
): Promise<CallToolResult> {
  const tool = toolNamed(tools, name);
  const started = performance.now();
  const notify = (notification: ServerNotification) =>
    sendNotification(notification).catch((err) => log.debug({ err }, "progress not delivered"));
  const reporter = _meta?.progressToken === undefined ? undefined : reportProgress(_meta.progressToken, name, notify);
  const progress = (news: Progress) => reporter?.report(news);

  const answer = await invoke(tool, input, { workspace, caller: "agent", signal, progress });
  reporter?.stop();
  const outcome = signal.aborted ? "cancelled" : answer.kind;
  const call = { tool: name, outcome, ms: Math.round(performance.now() - started) };
  if (answer.kind === "failed") log.error({ ...call, err: answer.error }, "internal error");
  else log.info(call, "call");

  if (answer.kind !== "served") return { isError: true, content: [{ type: "text", text: answer.message }] };
  return { structuredContent: answer.result, content: [{ type: "text", text: JSON.stringify(answer.result) }] };
}
