import { join } from "node:path";
import { expect, test } from "vitest";
import { tools } from "../../tools/index.ts";
import { connect, folderWith, mortise } from "../support/binary.ts";
import { PROBE, start } from "../support/wire.ts";

const probeServer = (args = [], options = {}) => start(["mcp", ...args], { command: PROBE, ...options });
const probe = (act, more = {}) => ({ name: "probe", arguments: { act, ...more } });

test("a client sees the tools, the instructions, the resources and the prompt", async () => {
  const { client } = await connect();
  expect(client.getServerVersion().name).toBe("mortise");
  expect(Buffer.byteLength(client.getInstructions())).toBeLessThan(2000);
  const listed = (await client.listTools()).tools;
  expect(listed.map(({ name }) => name)).toEqual(tools.map(({ name }) => name));
  expect(listed.find(({ name }) => name === "explain")._meta).toEqual({ "anthropic/alwaysLoad": true });

  const read = async (uri) => (await client.readResource({ uri })).contents[0].text;
  const { resources } = await client.listResources();
  const titles = await Promise.all(resources.map(async ({ uri }) => (await read(uri)).split("\n")[0]));
  expect(titles).toEqual(["# The Mortise language", "# Mortise", "# The library", "# Diagnostic codes"]);
  expect((await client.listResourceTemplates()).resourceTemplates).toHaveLength(2);
  expect(await read("mortise://library/sort")).toContain("fn sort[T]");
  expect(await read("mortise://codes/syntax/foreign")).toContain("mortise wrong");
  await expect(read("mortise://codes/no/such")).rejects.toMatchObject({ code: -32002 });

  expect((await client.listPrompts()).prompts.map(({ name }) => name)).toEqual(["fill-holes"]);
  const { messages } = await client.getPrompt({ name: "fill-holes", arguments: { path: "src/a.mort" } });
  expect(messages[0].content.text).toContain('"src/a.mort"');
});

test("bad messages get the protocol's errors, and the server goes on", async () => {
  const server = start(["mcp"]);
  server.child.stdin.write('{oops\n\n[]\r\n{"id": 7, "method": 1}\n');
  await server.answerTo(7);
  expect(server.messages().map(({ id, error }) => [id, error.code])).toEqual([
    [null, -32700],
    [null, -32600],
    [7, -32600],
  ]);

  const errorOf = async (method, params) => (await server.request(method, params)).error;
  expect((await errorOf("server/discover", {})).code).toBe(-32601);
  expect(await errorOf("tools/call", { name: "explian" })).toEqual({
    code: -32602,
    message: expect.stringContaining("Did you mean explain?"),
  });
  for (const method of ["initialize", "tools/call", "resources/read", "prompts/get"])
    expect((await errorOf(method, {})).code).toBe(-32602);
  expect((await errorOf("prompts/get", { name: "other" })).code).toBe(-32602);

  const huge = { name: "explain", arguments: { source: "x".repeat(17 << 20) } };
  expect((await errorOf("tools/call", huge)).message).toContain("over 16 MiB");
  server.send({ method: "tools/call", params: huge, id: "last" });
  expect((await server.answerTo("last")).error.code).toBe(-32600);
  expect((await server.request("ping")).result).toEqual({});
});

test("a character split between two writes arrives whole", async () => {
  const server = probeServer();
  await server.request("ping");
  const bytes = Buffer.from(
    `${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params: probe("echo", { source: "漢" }) })}\n`,
  );
  const middle = bytes.indexOf("漢") + 1;
  await new Promise((done) => server.child.stdin.write(bytes.subarray(0, middle), () => setTimeout(done, 50)));
  server.child.stdin.write(bytes.subarray(middle));
  const { result } = await server.answerTo(1);
  expect(result.structuredContent.value.source).toBe("漢");
  expect(JSON.parse(result.content[0].text)).toEqual(result.structuredContent);
});

test("a bug is an isError without a stack, which is in the log", async () => {
  const server = probeServer();
  const { result } = await server.request("tools/call", probe("crash"));
  expect(result).toEqual({
    isError: true,
    content: [{ type: "text", text: expect.stringContaining("Internal error in probe") }],
  });
  expect(result.content[0].text).not.toContain("probe-command");
  await server.logged(/"level":50.*probe-command/);
});

test("a long call reports progress, blocks no other, and can be cancelled", async () => {
  const server = probeServer();
  server.send({ id: 1, method: "tools/call", params: { ...probe("hang"), _meta: { progressToken: "p" } } });
  const [first, second] = await server.eventually(() => server.messages().length > 1 && server.messages());
  expect(first.params).toEqual({ progressToken: "p", progress: 1, total: 2, message: "halfway" });
  expect(second.params.progress).toBeGreaterThan(1);
  expect((await server.request("tools/call", probe("echo"))).result.structuredContent.ok).toBe(true);
  await server.logged("warming");

  server.send({ method: "notifications/cancelled", params: { requestId: 1 } });
  await server.logged("aborted");
  server.child.stdin.end();
  expect(await server.exited).toBe(0);
  expect(server.messages().filter(({ id }) => id === 1)).toEqual([]);
});

test("at the end of input it answers what it can, then exits", async () => {
  const server = probeServer();
  server.send({ id: 1, method: "tools/call", params: probe("hang") });
  server.child.stdin.end(JSON.stringify({ jsonrpc: "2.0", id: 2, method: "tools/call", params: probe("pause") }));
  expect(await server.exited).toBe(0);
  expect((await server.answerTo(2)).result.structuredContent.ok).toBe(true);
});

test("a runaway program blocks no other call, and doesn't outlive the end of input", async () => {
  const server = start(["mcp", "--timeout-ms", "3600000", "--max-steps", "1e15"]);
  const run = (expression) => ({ name: "run", arguments: { source: "", expression } });
  server.send({ id: 1, method: "tools/call", params: run("var n = 0; while true { n += 1 }") });
  expect((await server.request("tools/call", run("1 + 1"))).result.structuredContent.value).toBe(2);
  server.child.stdin.end();
  expect(await server.exited).toBe(0);
  expect((await server.answerTo(1)).result.structuredContent?.ok).not.toBe(true);
});

test("the owner's grant opens an effect only to a run that asks for it", async () => {
  const [plain, granted] = [await connect(), await connect(folderWith(), ["--allow", "Env"])];
  const input = { source: "", expression: 'Env.get("MORTISE_NO_SUCH_VARIABLE")' };
  expect((await plain.call("run", { ...input, allow: ["Env"] })).diagnostics[0].code).toBe("run/denied");
  expect((await granted.call("run", input)).diagnostics[0].code).toBe("run/denied");
  expect(await granted.call("run", { ...input, allow: ["Env"] })).toMatchObject({ ok: true, value: null });
});

test("it exits on SIGTERM, and when nobody reads its output", async () => {
  const [signalled, unread] = [probeServer(), start(["mcp"])];
  signalled.send({ id: 1, method: "tools/call", params: probe("hang") });
  await signalled.logged("hanging");
  signalled.child.kill("SIGTERM");
  unread.child.stdout.destroy();
  unread.send({ id: 1, method: "ping" });
  expect(await Promise.all([signalled.exited, unread.exited])).toEqual([0, 0]);
});

test("the owner's options add to the manifest", async () => {
  const root = folderWith({
    "mortise.toml": '[grants]\neffects = ["Db"]\n[limits]\nmax_steps = 5\ntimeout_ms = 5\n',
    "src/a.mort": "",
  });
  const settingsOf = async (server) =>
    (await server.request("tools/call", probe("settings"))).result.structuredContent.value;
  expect(await settingsOf(probeServer(["--root", root, "--allow", "Env", "--timeout-ms", "60_000"]))).toMatchObject({
    root,
    grants: { effects: ["Db", "Env"] },
    limits: { max_steps: 5, timeout_ms: 60_000 },
  });
  expect((await settingsOf(probeServer([], { cwd: join(root, "src") }))).root).toBe(root);
});

test.for([
  [["--root", "missing"], "must be a folder"],
  [["--allow", "FileRaed"], "Did you mean FileRead?"],
  [["--port", "80"], "need --http"],
  [["--http", "--port", "99999"], "from 0 to 65535"],
  [["--http", "--host", "0.0.0.0", "--port", "0"], "MORTISE_TOKEN"],
  [["--http", "--host", "", "--port", "0"], "MORTISE_TOKEN"],
])("mcp %j doesn't start", ([args, advice]) => {
  expect(mortise(["mcp", ...args], { env: { MORTISE_TOKEN: "" } })).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(advice),
  });
});
