// The life of `mortise mcp`: start, warm up, and end without leaving anything behind.
import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { VERSION } from "../generated/version.ts";
import type { Tool } from "../toolkit/tool.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { HttpOptions } from "./http.ts";
import { connect, type Service } from "./server.ts";
import { StdioTransport } from "./stdio-transport.ts";

export interface ServeOptions {
  /** Absent for stdio. */
  http?: HttpOptions;
  logLevel: string;
}

/** By then a client has had its answers to `initialize` and `tools/list`, which warming up would slow. */
const WARM_UP_DELAY_MS = 300;
/** How long the calls that were already made may go on after the end of input. */
const GRACE_MS = 4000;
/** How long it may take to stop the workers and to tell the client so. */
const FAREWELL_MS = 1000;

const within = (ms: number, ...events: Promise<unknown>[]) => Promise.race([...events, sleep(ms)]);

/** Resolves when the process should exit. */
export async function serve(tools: Tool[], workspace: Workspace, { http, logLevel }: ServeOptions): Promise<void> {
  const log = pino({ name: "mortise", level: logLevel, base: { pid: process.pid } }, process.stderr);
  const service: Service = { tools, workspace, log };
  process.on("unhandledRejection", (err) => log.error({ err }, "internal error"));
  const signalled = new Promise<void>((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.once(signal, () => resolve());
  });

  const start = () => {
    log.info({ version: VERSION, root: workspace.root }, "ready");
    return setTimeout(() => Promise.all(tools.map((tool) => tool.warm?.(workspace))), WARM_UP_DELAY_MS);
  };
  if (http) {
    const { listen } = await import("./http.ts");
    const stop = await listen(service, http);
    const warmUp = start();
    await signalled;
    clearTimeout(warmUp);
    stop();
    await within(FAREWELL_MS, workspace.close());
  } else {
    const transport = new StdioTransport(process.stdin, process.stdout);
    await connect(service, transport);
    const warmUp = start();
    await Promise.race([signalled, transport.ended]);
    clearTimeout(warmUp);
    await within(GRACE_MS, signalled, transport.idle());
    await within(FAREWELL_MS, Promise.all([workspace.close(), transport.idle()]));
  }
  log.info("stopped");
}
