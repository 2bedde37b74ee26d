import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { BUILT_IN_EFFECTS } from "../check/names/symbols.ts";
import { nearest } from "../diagnostics/nearest.ts";
import { flagOf } from "../toolkit/invoke.ts";
import type { Tool } from "../toolkit/tool.ts";
import { statOf } from "../workspace/files/paths.ts";
import { findProjectRoot, type Manifest } from "../workspace/manifest.ts";
import { Refusal } from "../workspace/refusal.ts";
import { Workspace } from "../workspace/workspace.ts";
import { EXIT } from "./exit.ts";

interface McpFlags {
  root?: string;
  allow?: string[];
  allowFolder?: string[];
  http?: boolean;
  host: string;
  port: number;
  trustHost?: string[];
  logLevel: string;
}

const LIMITS: Record<keyof Manifest["limits"], string> = {
  timeout_ms: "The time that a run may take.",
  max_steps: "The steps that a run may take.",
  memory_mb: "The memory that a run may use.",
  max_depth: "How deep a run's calls may nest.",
  max_output_bytes: "How much a run may print.",
};
const HTTP_FLAGS = ["host", "port", "trustHost"];

const wholeNumber = (min: number, max: number) => (text: string) => {
  const number = text.trim() === "" ? Number.NaN : Number(text.replaceAll("_", ""));
  if (Number.isInteger(number) && number >= min && number <= max) return number;
  throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
};

const collect = (text: string, earlier: string[] = []) => [...earlier, ...text.split(",").map((item) => item.trim())];

function addFolder(text: string, earlier: string[] = []): string[] {
  if (!statOf(text)?.isDirectory()) throw new InvalidArgumentError("Give a folder that exists.");
  return [...earlier, resolve(text)];
}

export function addMcpCommand(program: Command, tools: Tool[]): void {
  const limitOptions = Object.entries(LIMITS).map(([key, help]) => ({
    key,
    option: new Option(`${flagOf(key)} <n>`, help).argParser(wholeNumber(1, Number.MAX_SAFE_INTEGER)),
  }));
  const command = program
    .command("mcp")
    .summary("Serve the tools over MCP")
    .description("Serve the tools over MCP, on standard input and output or over HTTP. Logs go to standard error.")
    .option("--root <folder>", "The folder that no path may leave. Default: the project that you are in.")
    .option("--allow <effect>", "Grant an effect to the runs that ask for it. May be repeated.", collect)
    .option("--allow-folder <folder>", "Grant this folder's files, in place of the root's. May be repeated.", addFolder)
    .option("--http", "Serve Streamable HTTP at /mcp.")
    .option("--host <address>", "Any but a loopback address needs a token in MORTISE_TOKEN.", "127.0.0.1")
    .option("--port <n>", "0 takes a free port. The address is logged.", wholeNumber(0, 65_535), 7411)
    .option("--trust-host <name>", "Accept this name in Host and Origin. May be repeated.", collect)
    .addOption(
      new Option("--log-level <level>", "What to log.")
        .choices(["debug", "info", "warn", "error", "silent"])
        .default("info"),
    );
  for (const { option } of limitOptions) command.addOption(option);

  command.action(async (flags: McpFlags) => {
    if (!flags.http && HTTP_FLAGS.some((name) => command.getOptionValueSource(name) === "cli")) {
      throw new Refusal("--host, --port and --trust-host need --http.");
    }
    const limits = limitOptions.map(({ key, option }) => [key, command.getOptionValue(option.attributeName())]);
    const workspace = new Workspace(rootOf(flags), {
      confined: true,
      effects: flags.allow?.map(checkedEffect),
      folders: flags.allowFolder,
      limits: Object.fromEntries(limits.filter(([, value]) => value !== undefined)),
    });
    const token = process.env.MORTISE_TOKEN;
    // Otherwise a program that is granted `Env` could read it.
    delete process.env.MORTISE_TOKEN;
    const http = flags.http
      ? { host: flags.host, port: flags.port, trustedHosts: flags.trustHost ?? [], token }
      : undefined;
    const { serve } = await import("../mcp/serve.ts");
    await serve(tools, workspace, { http, logLevel: flags.logLevel });
    // Not `exit`: a client that no longer reads would keep the server waiting.
    process.exit(EXIT.fine);
  });
}

function rootOf({ root }: McpFlags): string {
  if (root === undefined) return findProjectRoot(process.cwd()) ?? process.cwd();
  if (statOf(root)?.isDirectory()) return root;
  throw new Refusal(`--root must be a folder, and ${JSON.stringify(root)} isn't one.`);
}

function checkedEffect(name: string): string {
  if (BUILT_IN_EFFECTS.includes(name)) return name;
  const meant = nearest(name, BUILT_IN_EFFECTS);
  const advice = meant ? `Did you mean ${meant}?` : `The effects are ${BUILT_IN_EFFECTS.join(", ")}.`;
  throw new Refusal(`There is no effect ${JSON.stringify(name)} to allow. ${advice}`);
}
