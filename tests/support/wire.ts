// Talks to a process byte by byte, for what a well-behaved client never does.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { BINARY, folderWith } from "./binary.ts";

const tsx = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;

/** Node's arguments for the command in probe-command.ts. */
export const PROBE = ["--import", tsx, fileURLToPath(new URL("probe-command.ts", import.meta.url))];

const eventually = (find) => vi.waitUntil(find, { timeout: 120_000, interval: 20 });

/** Starts the command, and ends it with the test. */
export function start(args, { command = [BINARY], cwd = folderWith(), env = {} } = {}) {
  const child = spawn(process.execPath, [...command, ...args], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      seen[name] += text;
    });
  }
  const messages = () =>
    seen.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const send = (message) => child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  const answerTo = (id) => eventually(() => messages().find((message) => message.id === id));
  let lastId = 1000;
  return {
    child,
    seen,
    messages,
    send,
    answerTo,
    eventually,
    exited: once(child, "close").then(([code, signal]) => code ?? signal),
    logged: (pattern) => eventually(() => seen.stderr.match(pattern)),
    request(method, params) {
      send({ id: ++lastId, method, params });
      return answerTo(lastId);
    },
  };
}
