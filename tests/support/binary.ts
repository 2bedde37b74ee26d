// Runs the built command (dist/), as a person or an MCP client would.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { onTestFinished } from "vitest";

export const BINARY = fileURLToPath(new URL("../../dist/mortise.js", import.meta.url));

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mortise test ")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

/** Runs `mortise ...args` to its end. `json` is its output, parsed. */
export function mortise(args, { cwd = folderWith(), input = "", env = {}, command = [BINARY] } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...command, ...args], {
    cwd,
    input,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  // Not enumerable, or printing a failed test's result would parse output that isn't JSON.
  return Object.defineProperty({ status, stdout, stderr }, "json", { get: () => JSON.parse(stdout) });
}

/** The SDK's client on `mortise mcp ...args`, closed when the test ends. */
export async function connect(cwd = folderWith(), args = []) {
  const command = { command: process.execPath, args: [BINARY, "mcp", ...args], cwd, stderr: "ignore" };
  return connectTo(new StdioClientTransport(command));
}

export async function connectTo(transport) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(transport);
  onTestFinished(() => client.close());
  // From now on the client checks each result against the tool's output schema.
  await client.listTools();
  const send = (name, input, options) =>
    client.callTool({ name, arguments: input }, undefined, { timeout: 170_000, ...options });
  return {
    client,
    /** The result of a call that must be served. */
    async call(name, input = {}, options = {}) {
      const result = await send(name, input, options);
      if (result.isError) throw new Error(`${name} refused the call: ${result.content[0].text}`);
      return result.structuredContent;
    },
    /** The text of a call that must be refused. */
    async refusal(name, input = {}) {
      const result = await send(name, input, {});
      if (!result.isError) throw new Error(`${name} served the call: ${result.content[0].text}`);
      return result.content[0].text;
    },
  };
}
