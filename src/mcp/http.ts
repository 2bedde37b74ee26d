// Streamable HTTP, stateless: each POST gets a server and a transport of its own, over the shared workspace.
//
// A cancellation arrives as another POST, and request ids are unique only within a client. So `initialize` hands out
// a random session id. Nothing is stored under it and no request needs it; it only tells whose call is meant.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { ErrorCode } from "@modelcontextprotocol/sdk/types.js";
import { Refusal } from "../workspace/refusal.ts";
import { type AccessOptions, accessCheck, type Rejection } from "./access.ts";
import { errorResponse, MAX_MESSAGE_BYTES, readMessage, TOO_LARGE } from "./messages.ts";
import { connect, type Service } from "./server.ts";

export interface HttpOptions extends AccessOptions {
  port: number;
}

const ENDPOINT = "/mcp";
const SESSION_HEADER = "mcp-session-id";
const SERVER_ERROR = -32000;

/** The transports of the requests that are being answered, each with its client's session and its id. */
type Running = Map<StreamableHTTPServerTransport, string>;

/** Resolves, once the server listens, to the function that stops it. */
export async function listen(service: Service, options: HttpOptions): Promise<() => void> {
  const checkAccess = accessCheck(options);
  const running: Running = new Map();
  const server = createServer((request, response) => {
    const rejection = checkAccess(request.headers) ?? checkRoute(request);
    if (rejection) {
      service.log.warn({ status: rejection.status, host: request.headers.host }, "request rejected");
      return reject(response, rejection);
    }
    answer(service, running, request, response).catch((err) => {
      service.log.warn({ err }, "request failed");
      response.destroy();
    });
  });
  server.listen(options.port, options.host === "localhost" ? "127.0.0.1" : options.host);
  await once(server, "listening").catch((error: Error) => {
    throw new Refusal(
      `Can't serve there (${error.message}). Choose another --host or --port; port 0 takes a free one.`,
    );
  });
  const { address, family, port } = server.address() as AddressInfo;
  const url = `http://${family === "IPv6" ? `[${address}]` : address}:${port}${ENDPOINT}`;
  service.log.info({ url }, `listening on ${url}`);
  return () => server.close().closeAllConnections();
}

function checkRoute({ url = "", method, headers }: IncomingMessage): Rejection | undefined {
  if (url.split("?")[0] !== ENDPOINT) return { status: 404, message: `The endpoint is ${ENDPOINT}.` };
  if (method !== "POST") return { status: 405, message: "Send messages with POST.", headers: { Allow: "POST" } };
  return Number(headers["content-length"]) > MAX_MESSAGE_BYTES ? { status: 413, message: TOO_LARGE } : undefined;
}

async function answer(service: Service, running: Running, request: IncomingMessage, response: ServerResponse) {
  const body = await readBody(request);
  if (body === undefined) return reject(response, { status: 413, message: TOO_LARGE });
  const { message, fault } = readMessage(body);
  if (!message) return reply(response, 400, fault);

  const method = "method" in message ? message.method : undefined;
  const id = "id" in message ? message.id : undefined;
  // A newer client names a revision that the transport refuses; it falls back only on this answer.
  if (method === "server/discover")
    return reply(response, 200, errorResponse(ErrorCode.MethodNotFound, "Method not found", id));
  if (method === "initialize") response.setHeader(SESSION_HEADER, randomUUID());

  const keyOf = (requestId: unknown) => JSON.stringify([request.headers[SESSION_HEADER], requestId]);
  if (method === "notifications/cancelled" && "params" in message) {
    const key = keyOf(message.params?.requestId);
    const [meant, ...others] = [...running].filter(([, candidate]) => candidate === key);
    if (others.length === 0) await meant?.[0].close();
  }

  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  if (method === "tools/call") running.set(transport, keyOf(id));
  // Also when the client goes away, and closing the transport is what cancels its call.
  response.on("close", () => {
    running.delete(transport);
    void transport.close();
  });
  await connect(service, transport);
  await transport.handleRequest(request, response, message);
}

/** Undefined if it is too large. The rest is still read, and dropped, so that the client gets to see the answer. */
async function readBody(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    if (bytes > MAX_MESSAGE_BYTES) break;
    chunks.push(chunk);
  }
  request.resume();
  return bytes > MAX_MESSAGE_BYTES ? undefined : Buffer.concat(chunks).toString("utf8");
}

function reject(response: ServerResponse, { status, message, headers }: Rejection): void {
  reply(response, status, errorResponse(SERVER_ERROR, message), headers);
}

function reply(response: ServerResponse, status: number, body: object, headers: Record<string, string> = {}): void {
  response.writeHead(status, { "Content-Type": "application/json", ...headers }).end(JSON.stringify(body));
}
