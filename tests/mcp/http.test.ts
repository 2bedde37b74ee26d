import { request } from "node:http";
import { text } from "node:stream/consumers";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, test } from "vitest";
import { accessCheck } from "../../src/mcp/access.ts";
import { connectTo, mortise } from "../support/binary.ts";
import { PROBE, start } from "../support/wire.ts";

const PING = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "ping" });
const HEADERS = { "content-type": "application/json", accept: "application/json, text/event-stream" };

async function httpServer({ args = [], token = "", command } = {}) {
  const server = start(["mcp", "--http", "--port", "0", ...args], { command, env: { MORTISE_TOKEN: token } });
  const url = new URL((await server.logged(/http:\/\/127\.0\.0\.1:\d+\/mcp/))[0]);
  const send = (body, headers = {}, options = {}) =>
    new Promise((resolve, reject) => {
      request(url, { method: "POST", headers: { ...HEADERS, ...headers }, ...options }, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response).catch(() => "") }),
      )
        .on("error", reject)
        .end(body);
    });
  return { ...server, url, send, client: () => connectTo(new StreamableHTTPClientTransport(url)) };
}

test("the SDK's client is served, the end of stdin is ignored, and SIGTERM ends it", async () => {
  const server = await httpServer();
  server.child.stdin.end();
  const { call, refusal } = await server.client();
  const results = await Promise.all(["sort", "min", "len"].map((topic) => call("explain", { topic })));
  expect(results.map((result) => result.text.split("\n")[0])).toEqual(["# sort", "# min", "# len"]);
  expect(await refusal("explain", { topik: "sort" })).toContain("Send `topic` instead");
  expect(mortise(["mcp", "--http", "--port", server.url.port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("EADDRINUSE"),
  });
  server.child.kill("SIGTERM");
  expect(await server.exited).toBe(0);
});

test("Host and Origin must be this machine's, or trusted", async () => {
  const { send } = await httpServer({ args: ["--trust-host", "tools.example"] });
  const statusWith = async (headers) => (await send(PING, headers)).status;
  for (const host of ["localhost:1", "[::1]:1", "LOCALHOST", "tools.example"])
    expect(await statusWith({ host }), host).toBe(200);
  for (const host of [
    "other.example",
    "localhost.other.example",
    "127.0.0.1.other.example",
    "other@localhost",
    "192.0.2.1",
  ]) {
    expect(await statusWith({ host }), host).toBe(403);
  }
  for (const origin of ["http://localhost:3000", "https://tools.example"])
    expect(await statusWith({ origin }), origin).toBe(200);
  for (const origin of ["https://other.example", "null", "", "http://localhost.other.example"])
    expect(await statusWith({ origin }), origin).toBe(403);
});

test("bad requests get their status and a JSON-RPC error", async () => {
  const { send } = await httpServer();
  const outcome = async (...args) => {
    const { status, body } = await send(...args);
    return [status, JSON.parse(body).error.code];
  };
  expect(await outcome("{oops")).toEqual([400, -32700]);
  expect(await outcome("[]")).toEqual([400, -32600]);
  expect(await outcome(undefined, {}, { method: "GET" })).toEqual([405, -32000]);
  expect(await outcome(PING, {}, { path: "/" })).toEqual([404, -32000]);
  expect(await outcome(PING, { "content-type": "text/plain" })).toEqual([415, -32000]);
  expect(await outcome(PING.replace("ping", "server/discover"), { "mcp-protocol-version": "2099-01-01" })).toEqual([
    200, -32601,
  ]);
  const huge = PING + " ".repeat(17 << 20);
  expect(await outcome(huge)).toEqual([413, -32000]);
  expect(await outcome(huge, { "transfer-encoding": "chunked" })).toEqual([413, -32000]);
  expect((await send(PING)).status).toBe(200);
});

test("with a token, every request needs it, and it is never logged", async () => {
  const server = await httpServer({ token: "open-sesame" });
  for (const authorization of ["", "Bearer open", "Bearer open-sesame!", "Basic open-sesame"]) {
    expect(await server.send(PING, { authorization })).toMatchObject({
      status: 401,
      headers: { "www-authenticate": expect.stringContaining("Bearer") },
    });
  }
  expect((await server.send(PING, { authorization: "bearer open-sesame" })).status).toBe(200);
  expect(server.seen.stderr).not.toContain("sesame");
});

test("off loopback a token is required, and then addresses pass as Host but unknown names don't", () => {
  for (const host of ["0.0.0.0", "::", "192.0.2.1", "box.example"])
    expect(() => accessCheck({ host, trustedHosts: [] })).toThrow("MORTISE_TOKEN");
  const check = accessCheck({ host: "0.0.0.0", trustedHosts: [], token: "t" });
  expect(check({ host: "192.0.2.1:7411", authorization: "Bearer t" })).toBeUndefined();
  expect(check({ host: "192.0.2.1:7411" }).status).toBe(401);
  expect(check({ host: "other.example", authorization: "Bearer t" }).status).toBe(403);
});

test("a cancellation stops only its own client's call, and so does going away", async () => {
  const server = await httpServer({ command: PROBE });
  const [one, other] = [await server.client(), await server.client()];
  const cancel = new AbortController();
  const progress = [];
  const calls = Promise.allSettled([
    one.call(
      "probe",
      { act: "hang", path: "first" },
      { signal: cancel.signal, onprogress: (news) => progress.push(news) },
    ),
    other.call("probe", { act: "hang", path: "second" }),
  ]);
  await server.logged("hanging second");
  await server.eventually(() => progress.length > 0);
  cancel.abort();
  await server.logged("aborted first");
  await other.call("probe", { act: "echo" });
  expect(server.seen.stderr).not.toContain("aborted second");
  await other.client.close();
  await server.logged("aborted second");
  expect((await calls).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
});
